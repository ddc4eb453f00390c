//! The compilers' built-in functions, types and templates. Each is declared when its name is first looked up.

mod atomics;
mod generic;
mod signature;
mod target;
mod templates;
mod transforms;

use cvet_frontend::builtins::{self, Builtin, Prototype};
use cvet_frontend::target::VaListShape;
use cvet_frontend::{Span, Standard, Symbol, sym};
use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::names::Found;
use crate::sema::Sema;
use signature::Signature;

/// The type of a builtin whose calls are typed one by one.
const GENERIC_SIGNATURE: &str = "int(...)";

#[derive(Default)]
pub(crate) struct State {
    functions: FxHashMap<Symbol, DeclId>,
    templates: Vec<(builtins::Template, DeclId)>,
    va_list: Option<Type>,
    has_allocation_functions: bool,
}

impl Sema<'_> {
    pub(crate) fn builtin_function(&mut self, name: Symbol) -> Option<DeclId> {
        if let Some(&known) = self.builtins.functions.get(&name) {
            return Some(known);
        }
        let text = self.parser.interner.text(name);
        if text == "__builtin_c23_va_start" {
            return self.builtin_function(self.intern("__builtin_va_start"));
        }
        let signature = self.builtin_signature(text)?;
        let flags = FunctionFlags::BUILTIN | FunctionFlags::EXTERN_C;
        let (root, span) = (self.ast.root, Span::default());
        let function = self.ast.add_implicit_function(
            root,
            DeclName::Identifier(name),
            signature.ty,
            flags,
            span,
        );
        if signature.never_returns {
            self.ast[function].attributes.push(Attribute {
                name: sym::noreturn,
                arguments: Vec::new(),
                span,
            });
        }
        self.builtins.functions.insert(name, function);
        Some(function)
    }

    /// The type that GCC gives a C library function that is called without a declaration.
    pub(crate) fn library_prototype(&mut self, name: Symbol) -> Option<FunctionType> {
        let prototype = builtins::library_function(self.ast.text(name))?;
        Some(self.read_prototype(prototype)?.ty)
    }

    /// Whether `_Float128` is a type of its own, and not another name for `__float128`.
    pub(crate) fn has_iso_floats(&self) -> bool {
        self.is_cxx()
            && matches!(self.ast.language.dialect, cvet_frontend::Dialect::Gcc { major: 13.. })
    }

    fn read_prototype(&mut self, (text, parameter): Prototype) -> Option<Signature> {
        self.read_signature(text, crate::decl::builtin(parameter))
    }

    fn builtin_signature(&mut self, name: &str) -> Option<Signature> {
        match Builtin::named(name) {
            Some(Builtin::Function((text, _)))
                if name.ends_with("f128") && self.has_iso_floats() =>
            {
                self.read_signature(text, Type::float(FloatKind::IsoFloat128))
            }
            Some(Builtin::Function(prototype)) => self.read_prototype(prototype),
            Some(Builtin::Generic(_) | Builtin::Atomic(_) | Builtin::Processor) => {
                self.read_signature(GENERIC_SIGNATURE, Type::VOID)
            }
            // Compilers have a builtin for most of the C library: take the type from the header.
            Some(Builtin::Declared) | None => {
                let plain = DeclName::Identifier(self.intern(name.strip_prefix("__builtin_")?));
                let Found::Functions(found) = self.lookup_in_namespace(self.ast.root, plain) else {
                    return None;
                };
                Some(Signature {
                    ty: self.ast.function_type(*found.first()?)?,
                    never_returns: false,
                })
            }
            Some(_) => None,
        }
    }

    pub(crate) fn builtin_type(&mut self, name: Symbol) -> Option<Type> {
        let is_c = !self.is_cxx();
        Some(match self.ast.text(name) {
            "__builtin_va_list" | "__builtin_sysv_va_list" => self.va_list_type(),
            "__builtin_ms_va_list" => self.ast.types.pointer(Type::CHAR),
            "__int128_t" => Type::int(IntKind::Int128),
            "__uint128_t" => Type::int(IntKind::UnsignedInt128),
            "__float128" => Type::float(FloatKind::Float128),
            "__float80" => Type::float(FloatKind::LongDouble),
            "_Float16" | "__fp16" => Type::float(FloatKind::Float16),
            "__bf16" => Type::float(FloatKind::BFloat16),
            "_Float32" if is_c => Type::float(FloatKind::Float32),
            "_Float64" if is_c => Type::float(FloatKind::Float64),
            "_Float32x" if is_c => Type::float(FloatKind::Float32x),
            "_Float64x" if is_c => Type::float(FloatKind::Float64x),
            "_Float128" if is_c => Type::float(FloatKind::Float128),
            _ => return None,
        })
    }

    fn va_list_type(&mut self) -> Type {
        if let Some(known) = self.builtins.va_list {
            return known;
        }
        let (address, int, unsigned) =
            (self.ast.types.pointer(Type::VOID), Type::INT, Type::UNSIGNED);
        let ty = match self.ast.target.va_list_shape() {
            VaListShape::CharPointer => self.ast.types.pointer(Type::CHAR),
            VaListShape::ArmStruct => self.implicit_struct("__va_list", &[("__ap", address)]),
            VaListShape::AArch64Struct => self.implicit_struct(
                "__va_list",
                &[
                    ("__stack", address),
                    ("__gr_top", address),
                    ("__vr_top", address),
                    ("__gr_offs", int),
                    ("__vr_offs", int),
                ],
            ),
            VaListShape::X86_64Array => {
                let tag = self.implicit_struct(
                    "__va_list_tag",
                    &[
                        ("gp_offset", unsigned),
                        ("fp_offset", unsigned),
                        ("overflow_arg_area", address),
                        ("reg_save_area", address),
                    ],
                );
                self.ast.types.array(tag, ArrayLength::Fixed(1))
            }
        };
        *self.builtins.va_list.insert(ty)
    }

    fn implicit_decl(&mut self, name: &str, kind: DeclKind) -> DeclId {
        let decl = Decl::new(DeclName::Identifier(self.intern(name)), Span::default(), 0, kind);
        self.ast.decls.alloc(Decl { parent: Some(self.ast.root), is_implicit: true, ..decl })
    }

    fn implicit_struct(&mut self, name: &str, fields: &[(&str, Type)]) -> Type {
        let record = self.implicit_decl(name, DeclKind::Label);
        let ty = self.ast.types.intern(TypeKind::Record(record));
        let fields: Vec<DeclId> = (0..)
            .zip(fields)
            .map(|(index, &(name, ty))| {
                let field = Field {
                    ty,
                    index,
                    bit_width: None,
                    bit_offset: 0,
                    is_mutable: false,
                    has_initializer: false,
                    initializer: None,
                };
                self.implicit_decl(name, DeclKind::Field(field))
            })
            .collect();
        self.ast[record].kind = DeclKind::Record(Box::new(Record {
            kind: RecordKind::Struct,
            ty,
            completion: Completion::BeingDefined,
            flags: RecordFlags::empty(),
            bases: Vec::new(),
            fields: fields.clone(),
            members: Vec::new(),
            destructor: None,
            max_field_alignment: None,
            typedef_name: None,
            layout: RecordLayout::default(),
        }));
        for field in fields {
            self.add_member(record, field);
        }
        self.finish_record(record);
        ty
    }

    pub(crate) fn declare_allocation_functions(&mut self) {
        if std::mem::replace(&mut self.builtins.has_allocation_functions, true) {
            return;
        }
        let mut forms = vec![
            ([Operator::New, Operator::NewArray], "void*(size) throws"),
            ([Operator::Delete, Operator::DeleteArray], "void(void*)"),
        ];
        if self.at_least(Standard::Cxx14) {
            forms.push(([Operator::Delete, Operator::DeleteArray], "void(void*, size)"));
        }
        for (operators, text) in forms {
            let Some(signature) = self.read_signature(text, Type::VOID) else { continue };
            for name in operators.map(DeclName::Operator) {
                let (root, flags) = (self.ast.root, FunctionFlags::empty());
                let function = self.ast.add_implicit_function(
                    root,
                    name,
                    signature.ty,
                    flags,
                    Span::default(),
                );
                self.add_member(root, function);
            }
        }
    }
}
