//! Objects with static storage, and their constant initial contents.

use cvet_frontend::Span;
use cvet_sema::ast::{
    BinaryOperator, CastKind, DeclId, Duration, ExprId, ExprKind, FunctionFlags, InitList,
    StorageClass, Subobject, Type, UnaryOperator, Value, VariableFlags,
};

use super::library::is_in_standard_library;
use super::{Pending, Unit};
use crate::{Constant, Global, GlobalFlags, GlobalId, InitialData};

/// A longer range of equal elements, as in `[0 ... 99999] = 1`, is left unknown.
const MAX_REPEATED_ELEMENTS: u64 = 1024;

impl Unit<'_> {
    pub(super) fn global(&mut self, variable: DeclId) -> GlobalId {
        let ast = self.ast;
        let variable = ast.first_declaration(variable);
        if let Some(&known) = self.globals.get(&variable) {
            return known;
        }
        let declared = ast.variable(variable);
        let definition = declared.and_then(|it| it.definition).unwrap_or(variable);
        let ty = ast.type_of(definition);
        let is_local = ast[variable].parent.is_some_and(|parent| ast.function(parent).is_some())
            && declared.is_some_and(|it| it.storage != StorageClass::Extern);
        let is_internal =
            declared.is_some_and(|it| it.flags.contains(VariableFlags::INTERNAL_LINKAGE));
        let mut flags = GlobalFlags::empty();
        flags.set(GlobalFlags::STATIC_LOCAL, is_local);
        flags.set(GlobalFlags::INTERNAL, is_local || is_internal);
        flags.set(GlobalFlags::SYSTEM, self.is_in_system_header(variable));
        flags.set(GlobalFlags::WEAK, ast.attribute(variable, "weak").is_some());
        flags.set(GlobalFlags::CONSTANT, self.is_immutable(ty));
        flags.set(GlobalFlags::HOOK, self.is_hook(ty));
        let size = if ast.is_reference(ty) {
            Some(self.program.pointer_type().size())
        } else {
            ast.size_of(ty).filter(|_| !self.ends_in_flexible_array(ty))
        };
        let (name, span) = (self.name(variable), Span::single(ast[definition].name_token));
        let link_name =
            (!flags.contains(GlobalFlags::INTERNAL)).then(|| ast.qualified_name(variable).into());
        let id = self.program.globals.alloc(Global {
            name,
            link_name,
            span,
            size,
            flags,
            ..Global::default()
        });
        self.globals.insert(variable, id);
        self.pending.push(Pending::Initializer(id, variable));
        id
    }

    fn ends_in_flexible_array(&self, ty: Type) -> bool {
        let last = self.ast.record_of(ty).and_then(|record| self.ast.fields(record).last());
        last.is_some_and(|&field| self.ast.size_of(self.ast.type_of(field)).unwrap_or(0) == 0)
    }

    fn is_immutable(&self, ty: Type) -> bool {
        self.ast.is_reference(ty) || (ty.is_const() && !ty.is_volatile() && !self.has_mutable(ty))
    }

    fn has_mutable(&self, ty: Type) -> bool {
        let ast = self.ast;
        ast.record_of(ast.innermost_element(ty)).is_some_and(|record| {
            let mut fields = ast.fields(record).iter().filter_map(|&field| ast.field(field));
            fields.any(|field| field.is_mutable || self.has_mutable(field.ty))
                || ast.bases(record).iter().any(|base| self.has_mutable(ast.type_of(base.record)))
        })
    }

    pub(super) fn lower_initializer(&mut self, id: GlobalId, variable: DeclId) {
        let contents = self.constant_contents(variable);
        let is_dynamic = contents.is_none() && self.initializer_of(variable).is_some();
        let mut functions = Vec::new();
        if let Some(initializer) = self.initializer_of(variable) {
            self.collect_functions(initializer, None, &mut functions);
        }
        let global = &mut self.program.globals[id];
        global.initial_functions = functions;
        if is_dynamic && global.flags.contains(GlobalFlags::STATIC_LOCAL) {
            global.flags -= GlobalFlags::CONSTANT;
        }
        global.initializer = contents.filter(|_| !global.flags.contains(GlobalFlags::WEAK));
    }

    pub(super) fn initializer_of(&self, variable: DeclId) -> Option<ExprId> {
        let ast = self.ast;
        ast.variable(variable)?
            .initializer
            .or(ast.variable(ast.first_declaration(variable))?.initializer)
    }

    /// Whether code runs to initialise a static variable.
    pub(super) fn is_dynamic(&mut self, variable: DeclId) -> bool {
        self.program.is_cpp
            && self.initializer_of(variable).is_some()
            && self.constant_contents(variable).is_none()
    }

    fn constant_contents(&mut self, variable: DeclId) -> Option<Vec<InitialData>> {
        let ast = self.ast;
        let ty = ast.type_of(variable);
        let Some(initializer) = self.initializer_of(variable) else {
            // A system header's initialiser may not have been typed.
            let is_defined = ast.variable(variable)?.definition.is_some();
            let is_typed = !self.is_in_system_header(variable) && !ast.is_instantiated(variable);
            return (is_defined && is_typed).then(Vec::new);
        };
        let mut contents = Vec::new();
        if self.write_constant(initializer, ty, 0, &mut contents).is_none() {
            contents.clear();
            self.write_evaluated(ast.constant_value(variable)?, ty, 0, &mut contents);
        }
        Some(without_overridden(contents))
    }

    pub(super) fn string_literal(&mut self, literal: ExprId) -> GlobalId {
        let ast = self.ast;
        let expr = &ast[literal];
        let ExprKind::StringLiteral(text) = &expr.kind else { return self.static_object(literal) };
        let key = (text.clone(), expr.ty.unqualified());
        if let Some(&known) = self.strings.get(&key) {
            return known;
        }
        let id = self.program.globals.alloc(Global {
            name: None,
            span: expr.span,
            size: ast.size_of(expr.ty),
            flags: GlobalFlags::CONSTANT | GlobalFlags::INTERNAL | GlobalFlags::STRING_LITERAL,
            initializer: Some(self.string_data(text, expr.ty, 0).into_iter().collect()),
            ..Global::default()
        });
        self.strings.insert(key, id);
        id
    }

    fn string_data(&self, text: &[u8], ty: Type, offset: u64) -> Option<InitialData> {
        let ast = self.ast;
        let size = ast.size_of(ty).map_or(text.len(), |size| text.len().min(size as usize));
        let mut bytes: Box<[u8]> = text[..size].into();
        if self.program.is_big_endian {
            let width = ast.element(ty).and_then(|element| ast.size_of(element)).unwrap_or(1);
            bytes.chunks_mut(width.max(1) as usize).for_each(<[u8]>::reverse);
        }
        (size > 0).then_some(InitialData {
            offset,
            size: size as u64,
            value: Constant::Bytes(bytes),
        })
    }

    /// An unnamed object of unknown contents that belongs to an expression.
    pub(super) fn static_object(&mut self, expr: ExprId) -> GlobalId {
        let (ast, globals) = (self.ast, &mut self.program.globals);
        *self.static_objects.entry(expr).or_insert_with(|| {
            let (span, size) = (ast[expr].span, ast.size_of(ast[expr].ty));
            globals.alloc(Global { span, size, flags: GlobalFlags::INTERNAL, ..Global::default() })
        })
    }

    /// A static compound literal, or a temporary that a static reference keeps alive.
    pub(super) fn constant_object(&mut self, expr: ExprId, value: ExprId) -> Option<GlobalId> {
        let (ty, mut contents) = (self.ast[expr].ty, Vec::new());
        self.write_constant(value, ty, 0, &mut contents)?;
        let (id, is_immutable) = (self.static_object(expr), self.is_immutable(ty));
        let global = &mut self.program.globals[id];
        global.initializer = Some(without_overridden(contents));
        global.flags.set(GlobalFlags::CONSTANT, is_immutable);
        Some(id)
    }

    /// Fails only in C++, where what is not constant runs at start-up.
    fn write_constant(
        &mut self,
        expr: ExprId,
        ty: Type,
        offset: u64,
        into: &mut Vec<InitialData>,
    ) -> Option<()> {
        let ast = self.ast;
        let expr = ast.ignore_parens(expr);
        let size = self.scalar(ty).map_or(ast.size_of(ty).unwrap_or(0), |scalar| scalar.size());
        let value = match &ast[expr].kind {
            _ if ast.is_reference(ty) => self.constant_address(expr),
            ExprKind::ZeroInit => Some(Constant::Integer(0)),
            ExprKind::InitList(list) => return self.write_list(list, ty, offset, into),
            ExprKind::StringLiteral(text) if ast.is_array(ty) => {
                into.extend(self.string_data(text, ty, offset));
                return Some(());
            }
            ExprKind::CompoundLiteral { initializer: inner, .. }
            | ExprKind::DefaultInit(inner)
            | ExprKind::Cast { kind: CastKind::NoOp, operand: inner, .. } => {
                return self.write_constant(*inner, ty, offset, into);
            }
            ExprKind::Construct(construct) => {
                let flags = ast.function_flags(construct.constructor);
                let does_nothing =
                    flags.contains(FunctionFlags::TRIVIAL) && construct.arguments.is_empty();
                does_nothing.then_some(Constant::Integer(0))
            }
            _ if ast.int_kind(ty).is_some() => ast.fold_integer(expr).map(Constant::Integer),
            _ if ast.is_pointer(ty) => self.constant_pointer(expr),
            _ => (!self.is_object(ty)).then_some(Constant::Unknown),
        };
        let value = value.or((!self.program.is_cpp).then_some(Constant::Unknown))?;
        into.push(InitialData { offset, size, value });
        Some(())
    }

    /// Writes what sema's evaluator made of a `constexpr` variable, as far as it is integers.
    fn write_evaluated(&self, value: &Value, ty: Type, offset: u64, into: &mut Vec<InitialData>) {
        let ast = self.ast;
        let size = self.scalar(ty).map_or(self.data_size(ty), |scalar| scalar.size());
        let is_plain = |record| {
            ast.bases(record).is_empty()
                && ast
                    .fields(record)
                    .iter()
                    .all(|&it| ast.field(it).is_some_and(|it| it.bit_width.is_none()))
                && !is_in_standard_library(ast, record)
        };
        match (value, ast.record_of(ty), ast.element(ty)) {
            (Value::Record(values), Some(record), _) if is_plain(record) => {
                let fields = ast.fields(record).iter().filter_map(|&field| ast.field(field));
                for (field, value) in fields.zip(values.iter()) {
                    self.write_evaluated(value, field.ty, offset + field.bit_offset / 8, into);
                }
            }
            (Value::Array(array), _, Some(element)) if array.length <= MAX_REPEATED_ELEMENTS => {
                let stride = ast.size_of(element).unwrap_or(0);
                for index in 0..array.length {
                    self.write_evaluated(array.get(index), element, offset + index * stride, into);
                }
            }
            _ => {
                let value = value.as_integer().map_or(Constant::Unknown, Constant::Integer);
                into.push(InitialData { offset, size, value });
            }
        }
    }

    fn write_list(
        &mut self,
        list: &InitList,
        ty: Type,
        offset: u64,
        into: &mut Vec<InitialData>,
    ) -> Option<()> {
        let ast = self.ast;
        if list.filler.is_some() {
            return None;
        }
        let unknown = |offset, size| InitialData { offset, size, value: Constant::Unknown };
        for &(subobject, value) in &list.elements {
            match subobject {
                Subobject::Elements { first, count } => {
                    let element = ast.element(ty).unwrap_or(ast[value].ty);
                    let stride = ast.size_of(element).unwrap_or(0);
                    let at = |index: u64| offset.wrapping_add(index.wrapping_mul(stride));
                    if count > MAX_REPEATED_ELEMENTS {
                        into.push(unknown(at(first), count.saturating_mul(stride)));
                        continue;
                    }
                    for index in first..first.saturating_add(count) {
                        self.write_constant(value, element, at(index), into)?;
                    }
                }
                Subobject::Field(field) => {
                    let field = ast.field(field)?;
                    let start = offset + field.bit_offset / 8;
                    match field.bit_width {
                        Some(width) => {
                            let bits = field.bit_offset % 8 + u64::from(width);
                            into.push(unknown(start, bits.div_ceil(8)));
                        }
                        None => self.write_constant(value, field.ty, start, into)?,
                    }
                }
                Subobject::Base(base) => {
                    let start = offset + ast.base_offset(ast.record_of(ty)?, base)?;
                    self.write_constant(value, ast.type_of(base), start, into)?;
                }
            }
        }
        Some(())
    }

    pub(super) fn constant_pointer(&mut self, expr: ExprId) -> Option<Constant> {
        let ast = self.ast;
        match ast[ast.ignore_parens(expr)].kind {
            ExprKind::NullLiteral | ExprKind::Cast { kind: CastKind::NullToPointer, .. } => {
                Some(Constant::Integer(0))
            }
            ExprKind::Unary { operator: UnaryOperator::AddressOf, operand }
            | ExprKind::Cast {
                kind: CastKind::ArrayToPointerDecay | CastKind::FunctionToPointerDecay,
                operand,
                ..
            } => self.constant_address(operand),
            ExprKind::Cast { kind: CastKind::NoOp | CastKind::BitCast, operand, .. } => {
                self.constant_pointer(operand)
            }
            ExprKind::Cast { kind: CastKind::IntegralToPointer, operand, .. } => {
                ast.fold_integer(operand).map(Constant::Integer)
            }
            ExprKind::Binary { operator: BinaryOperator::Add, left, right, .. } => {
                self.constant_element(left, right)
            }
            _ => None,
        }
    }

    fn constant_element(&mut self, base: ExprId, index: ExprId) -> Option<Constant> {
        let ast = self.ast;
        let stride = ast.size_of(ast.pointee(ast[base].ty)?)?;
        let distance = ast.fold_integer(index)?.checked_mul(stride.into())?;
        displaced(self.constant_pointer(base)?, distance)
    }

    fn constant_address(&mut self, expr: ExprId) -> Option<Constant> {
        let ast = self.ast;
        let expr = ast.ignore_parens(expr);
        let object = match ast[expr].kind {
            ExprKind::DeclRef(decl) if ast.function(decl).is_some() => {
                return Some(Constant::Function(self.function(decl)));
            }
            ExprKind::DeclRef(decl) => {
                let variable = ast.variable(decl).filter(|it| !ast.is_reference(it.ty))?;
                (variable.duration != Duration::Automatic).then(|| self.global(decl))?
            }
            ExprKind::StringLiteral(_) => self.string_literal(expr),
            ExprKind::CompoundLiteral { initializer: value, .. }
            | ExprKind::MaterializeTemporary { value, .. } => self.constant_object(expr, value)?,
            ExprKind::Cast { kind: CastKind::NoOp, operand, .. } => {
                return self.constant_address(operand);
            }
            ExprKind::Subscript { base, index } => return self.constant_element(base, index),
            ExprKind::Member { base, member, is_arrow, .. } => {
                let field = ast.field(member).filter(|it| !ast.is_reference(it.ty))?;
                let base = if is_arrow {
                    self.constant_pointer(base)
                } else {
                    self.constant_address(base)
                };
                return displaced(base?, (field.bit_offset / 8).into());
            }
            _ => return None,
        };
        Some(Constant::Global(object, 0))
    }
}

fn displaced(address: Constant, distance: i128) -> Option<Constant> {
    match address {
        Constant::Global(global, offset) => {
            Some(Constant::Global(global, offset.checked_add(distance.try_into().ok()?)?))
        }
        Constant::Integer(address) => address.checked_add(distance).map(Constant::Integer),
        _ => None,
    }
}

/// Sorts by offset. Of two writes to one place the later wins, and partial overlaps become unknown.
fn without_overridden(mut contents: Vec<InitialData>) -> Vec<InitialData> {
    contents.sort_by_key(|data| data.offset);
    contents.dedup_by(|later, kept| {
        let kept_end = kept.offset.saturating_add(kept.size);
        if later.offset >= kept_end {
            return false;
        }
        if (later.offset, later.size) == (kept.offset, kept.size) {
            std::mem::swap(later, kept);
        } else {
            kept.size = kept_end.max(later.offset.saturating_add(later.size)) - kept.offset;
            kept.value = Constant::Unknown;
        }
        true
    });
    contents.retain(|data| data.size > 0 && !matches!(data.value, Constant::Integer(0)));
    contents
}
