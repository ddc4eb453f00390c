//! The signatures, names and attributes of functions.

use std::fmt::Write;

use cvet_frontend::Span;
use cvet_sema::ast::{
    self, Attribute, AttributeArgument, DeclId, DeclName, Operator, RecordFlags, Type, TypeKind,
};

use super::library::{is_in_standard_library, wants_body};
use super::{Pending, Unit};
use crate::{
    Function, FunctionFlags, FunctionId, FunctionKind, Name, Nullability, Ownership, Parameter,
    Passing,
};

const FLAG_ATTRIBUTES: [(&str, FunctionFlags); 9] = [
    ("noreturn", FunctionFlags::NO_RETURN),
    ("analyzer_noreturn", FunctionFlags::NO_RETURN),
    ("nothrow", FunctionFlags::NO_THROW),
    ("pure", FunctionFlags::PURE),
    ("const", FunctionFlags::CONST),
    ("malloc", FunctionFlags::MALLOC),
    ("reinitializes", FunctionFlags::REINITIALIZES),
    ("returns_twice", FunctionFlags::RETURNS_TWICE),
    ("weak", FunctionFlags::WEAK),
];

const COPIED_FLAGS: [(ast::FunctionFlags, FunctionFlags); 5] = [
    (ast::FunctionFlags::METHOD, FunctionFlags::HAS_THIS),
    (ast::FunctionFlags::VIRTUAL, FunctionFlags::VIRTUAL),
    (ast::FunctionFlags::PURE, FunctionFlags::PURE_VIRTUAL),
    (ast::FunctionFlags::DEFAULTED, FunctionFlags::IMPLICIT),
    (ast::FunctionFlags::BUILTIN, FunctionFlags::SYSTEM),
];

impl Unit<'_> {
    pub(super) fn function(&mut self, decl: DeclId) -> FunctionId {
        let ast = self.ast;
        let decl = ast.first_declaration(decl);
        if let Some(&known) = self.functions.get(&decl) {
            return known;
        }
        let mut function = self.signature(decl);
        let definition = ast.function_definition(decl).filter(|&definition| {
            !self.is_in_system_header(definition)
                || wants_body(ast, decl, 0)
                || ast.followed.contains(&decl)
        });
        if definition.is_some_and(|definition| self.is_users_definition(definition)) {
            function.flags |= FunctionFlags::ANALYZED;
        }
        let id = self.program.functions.alloc(function);
        self.functions.insert(decl, id);
        if let Some(definition) = definition {
            self.executed.insert(id);
            self.pending.push(Pending::Body(id, definition));
        }
        self.apply_attributes(id, decl);
        self.add_stand_ins(id, decl);
        id
    }

    /// The constructor or destructor of a base class. If that has virtual bases, their place
    /// depends on the complete object, so the function is left unknown.
    pub(super) fn base_variant(&mut self, decl: DeclId) -> FunctionId {
        let class = self.ast.parent_record(decl).map(|class| self.ast.record_flags(class));
        if !class.is_some_and(|flags| flags.contains(RecordFlags::HAS_VIRTUAL_BASE)) {
            return self.function(decl);
        }
        if let Some(&known) = self.base_variants.get(&decl) {
            return known;
        }
        let function = Function { link_name: None, ..self.signature(decl) };
        let id = self.program.functions.alloc(function);
        self.base_variants.insert(decl, id);
        id
    }

    pub(super) fn va_arg_function(&mut self) -> FunctionId {
        if let Some(known) = self.va_arg {
            return known;
        }
        let list = self.pointer_parameter(Type::VOID);
        let id = self.program.functions.alloc(Function {
            name: "va_arg".into(),
            qualified_name: "va_arg".into(),
            flags: FunctionFlags::SYSTEM | FunctionFlags::NO_THROW,
            parameters: vec![list],
            ..Function::default()
        });
        *self.va_arg.insert(id)
    }

    pub(super) fn signature(&mut self, decl: DeclId) -> Function {
        let ast = self.ast;
        let written = ast.function_flags(decl);
        let definition = ast.function_definition(decl).unwrap_or(decl);
        let mut name = ast.name_of(decl);
        if written.contains(ast::FunctionFlags::BUILTIN) {
            name = name.strip_prefix("__builtin_").unwrap_or(&name).to_owned();
        }
        let name = Name::from(name);
        let is_c = !self.program.is_cpp
            || written.intersects(ast::FunctionFlags::EXTERN_C | ast::FunctionFlags::BUILTIN);
        let mut function = Function {
            qualified_name: if is_c {
                name.clone()
            } else {
                ast.qualified_template_name(decl).into()
            },
            link_name: if is_c { Some(name.clone()) } else { self.link_name(decl) }
                .filter(|_| !written.contains(ast::FunctionFlags::INTERNAL_LINKAGE)),
            name,
            span: Span::single(ast[definition].name_token),
            kind: self.function_kind(decl),
            class: ast.parent_record(decl).map(|class| self.type_id(ast.type_of(class))),
            ..Function::default()
        };
        for (from, to) in COPIED_FLAGS {
            function.flags.set(to, written.contains(from));
        }
        let is_implicit_global = ast[decl].is_implicit && !is_c && function.class.is_none();
        if is_implicit_global || self.is_in_system_header(decl) {
            function.flags |= FunctionFlags::SYSTEM;
        } else if ast.language.switches.contains(cvet_frontend::Switches::NO_BUILTIN)
            && !written.contains(ast::FunctionFlags::BUILTIN)
        {
            function.flags |= FunctionFlags::NOT_LIBRARY;
        }
        self.add_parameters(&mut function, decl, definition);
        self.add_outer_parameters(&mut function, decl);
        function
    }

    fn add_parameters(&mut self, function: &mut Function, decl: DeclId, definition: DeclId) {
        let ast = self.ast;
        let Some(ty) = ast.function_type(definition) else { return };
        let is_noexcept =
            ty.is_noexcept || ast.function_flags(decl).contains(ast::FunctionFlags::NOEXCEPT);
        let never_throws = is_noexcept || function.kind == FunctionKind::Destructor;
        function.flags.set(FunctionFlags::NO_THROW, never_throws);
        function.flags.set(FunctionFlags::VARIADIC, ty.is_variadic);
        function.flags.set(FunctionFlags::NO_PROTOTYPE, !ty.has_prototype);
        if function.flags.contains(FunctionFlags::HAS_THIS) {
            let class = ast.parent_record(decl).map_or(Type::VOID, |class| ast.type_of(class));
            let this = self.pointer_parameter(class.with(ty.qualifiers));
            let is_lifetimebound = ast.attribute(decl, "lifetimebound").is_some();
            function.parameters.push(Parameter {
                name: Some("this".into()),
                is_lifetimebound,
                ..this
            });
        }
        // One standard library has annotations where another has none, and the models know better.
        let nullability = |it| ast.nullability(it).filter(|_| !is_in_standard_library(ast, decl));
        let declared = ast.function(definition).map_or(&[][..], |it| &it.parameters);
        let types = ast.types.list(ty.parameters);
        for index in 0..types.len().max(declared.len()) {
            let variable = declared.get(index).copied();
            let ty = types.get(index).copied().or(variable.map(|it| ast.type_of(it)));
            let mut parameter = self.parameter(ty.unwrap_or(Type::ERROR));
            parameter.name = variable.and_then(|variable| self.name(variable));
            parameter.is_nonnull =
                variable.is_some_and(|it| ast.attribute(it, "nonnull").is_some());
            let first = ast.function(decl).and_then(|it| it.parameters.get(index).copied());
            parameter.is_lifetimebound = variable
                .into_iter()
                .chain(first)
                .any(|it| ast.attribute(it, "lifetimebound").is_some());
            annotate(&mut parameter, variable.into_iter().chain(first).find_map(nullability));
            function.parameters.push(parameter);
        }
        function.result = (!ty.result.is_void()).then(|| self.parameter(ty.result));
        if let Some(result) = &mut function.result {
            annotate(result, nullability(decl));
        }
    }

    pub(super) fn parameter(&mut self, ty: Type) -> Parameter {
        let target = self.ast.pointee(ty).or(self.ast.referee(ty)).unwrap_or(ty);
        Parameter {
            name: None,
            passing: self.passing(ty),
            scalar: self.scalar(ty).unwrap_or(self.program.pointer_type()),
            ty: self.type_id(target),
            is_nonnull: false,
            is_lifetimebound: false,
            nullability: None,
        }
    }

    pub(super) fn pointer_parameter(&mut self, target: Type) -> Parameter {
        Parameter {
            name: None,
            passing: if target.is_const() { Passing::ConstPointer } else { Passing::Pointer },
            scalar: self.program.pointer_type(),
            ty: self.type_id(target),
            is_nonnull: false,
            is_lifetimebound: false,
            nullability: None,
        }
    }

    fn function_kind(&self, decl: DeclId) -> FunctionKind {
        let ast = self.ast;
        let Some(class) = ast.parent_record(decl) else { return FunctionKind::Ordinary };
        let parameters =
            ast.function_type(decl).map_or(&[][..], |it| ast.types.list(it.parameters));
        let source = match parameters {
            [only] if ast.record_of(ast.non_reference(*only)) == Some(class) => Some(*only),
            _ => None,
        };
        let moves = source.map(|source| matches!(ast.kind(source), TypeKind::RValueReference(_)));
        const ASSIGN: DeclName = DeclName::Operator(Operator::Binary(ast::BinaryOperator::Assign));
        match (ast[decl].name, moves) {
            (DeclName::Constructor, None) => FunctionKind::Constructor,
            (DeclName::Constructor, Some(false)) => FunctionKind::CopyConstructor,
            (DeclName::Constructor, Some(true)) => FunctionKind::MoveConstructor,
            (ASSIGN, Some(false)) => FunctionKind::CopyAssignment,
            (ASSIGN, Some(true)) => FunctionKind::MoveAssignment,
            (DeclName::Destructor, _) => FunctionKind::Destructor,
            (DeclName::Conversion, _) => FunctionKind::Conversion,
            (DeclName::Operator(Operator::Call), _) if self.lambdas.contains_key(&class) => {
                FunctionKind::Lambda
            }
            _ => FunctionKind::Ordinary,
        }
    }

    /// `None` for a function that no other unit of the project could define.
    fn link_name(&self, decl: DeclId) -> Option<Name> {
        let ast = self.ast;
        let is_private = |outer: DeclId| {
            ast.function(outer).is_some()
                || (outer != ast.root && ast[outer].name == DeclName::Anonymous)
        };
        if is_in_standard_library(ast, decl) || ast.ancestors(decl).any(is_private) {
            return None;
        }
        let mut name = ast.qualified_name(decl);
        if let Some(from) = ast[decl].specialization {
            name += &ast.arguments_text(from.arguments);
        }
        let ty = ast.function_type(decl)?;
        for &parameter in ast.types.list(ty.parameters) {
            let _ = write!(name, ",{}", ast.type_name(parameter));
        }
        let _ = write!(name, ";{}{}", ty.qualifiers.bits(), ty.ref_qualifier as u8);
        Some(name.into())
    }

    fn apply_attributes(&mut self, id: FunctionId, decl: DeclId) {
        let ast = self.ast;
        for attribute in &ast[decl].attributes {
            let name = ast.text(attribute.name);
            let ownership = self.ownership(name, attribute);
            let function = &mut self.program.functions[id];
            function.ownership.extend(ownership);
            if let Some(&(_, flag)) = FLAG_ATTRIBUTES.iter().find(|entry| entry.0 == name) {
                function.flags |= flag;
            } else if name == "nonnull" {
                for (index, parameter) in function.parameters.iter_mut().enumerate() {
                    let is_listed = attribute.arguments.is_empty()
                        || parameter_indices(attribute).any(|listed| listed == index);
                    parameter.is_nonnull |= is_listed
                        && matches!(parameter.passing, Passing::Pointer | Passing::ConstPointer);
                }
            } else if let ("returns_nonnull", Some(result)) = (name, &mut function.result) {
                result.is_nonnull = true;
            }
        }
    }

    fn ownership(&mut self, name: &str, attribute: &Attribute) -> Vec<Ownership> {
        let mut indices = parameter_indices(attribute);
        let family: Name = match (name, attribute.arguments.first()) {
            ("malloc", Some(&AttributeArgument::Function(deallocator))) => {
                let (deallocator, parameter) = (self.function(deallocator), indices.next());
                return vec![Ownership::ReleasedBy {
                    deallocator,
                    parameter: parameter.unwrap_or(0),
                }];
            }
            (_, Some(&AttributeArgument::Identifier(family))) => self.ast.text(family).into(),
            (_, Some(&AttributeArgument::Function(family))) => self.ast.name_of(family).into(),
            _ => return Vec::new(),
        };
        let family = || family.clone();
        match name {
            "ownership_returns" => {
                vec![Ownership::Returns { family: family(), size_parameter: indices.next() }]
            }
            "ownership_takes" => {
                indices.map(|parameter| Ownership::Takes { family: family(), parameter }).collect()
            }
            "ownership_holds" => {
                indices.map(|parameter| Ownership::Holds { family: family(), parameter }).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn annotate(parameter: &mut Parameter, nullability: Option<Nullability>) {
    if matches!(parameter.passing, Passing::Pointer | Passing::ConstPointer) {
        parameter.nullability = nullability;
        parameter.is_nonnull |= nullability == Some(Nullability::Nonnull);
    }
}

/// The parameters that an attribute lists, counting from zero.
fn parameter_indices(attribute: &Attribute) -> impl Iterator<Item = usize> {
    attribute.arguments.iter().filter_map(|argument| match argument {
        AttributeArgument::Integer(position) => usize::try_from(*position).ok()?.checked_sub(1),
        _ => None,
    })
}
