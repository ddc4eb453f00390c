//! Glvalues: the slots and addresses that expressions designate.

use cvet_frontend::Span;
use cvet_sema::ast::{
    ArrayLength, BinaryOperator, CastKind, Category, DeclId, DeclKind, Duration, ExprId, ExprKind,
    RecordKind, Type, TypeKind, UnaryOperator,
};

use super::builder::{Builder, integer};
use super::cleanups::Extent;
use super::types::access_to;
use super::values::Target;
use super::variables::Storage;
use crate::{
    self as ir, Access, BitField, Callee, LocalKind, Member, Operand, Operation, Scalar, SlotId,
};

#[derive(Clone, Copy)]
pub(super) enum Place {
    Slot(SlotId),
    Memory(Operand, Access),
}

impl Place {
    pub fn at(address: Operand, ty: Type) -> Place {
        Place::Memory(address, access_to(ty))
    }
}

impl Builder<'_, '_> {
    pub fn load(&mut self, place: Place, ty: Scalar, span: Span) -> Operand {
        match place {
            Place::Slot(slot) => Operand::Slot(slot),
            Place::Memory(address, access) => {
                self.compute(ty, span, |dest| Operation::Load { dest, address, access })
            }
        }
    }

    pub fn store(&mut self, place: Place, value: Operand, is_initialization: bool, span: Span) {
        let operation = match place {
            Place::Slot(dest) => Operation::Assign { dest, value, is_initialization },
            Place::Memory(address, access) => {
                Operation::Store { address, value, access: Access { is_initialization, ..access } }
            }
        };
        self.emit(operation, span);
    }

    pub fn address(&mut self, expr: ExprId) -> Operand {
        let place = self.place(expr);
        self.address_of(place)
    }

    pub fn address_of(&mut self, place: Place) -> Operand {
        match place {
            Place::Memory(address, _) => address,
            Place::Slot(slot) => {
                self.in_memory.extend(self.slot_variables.get(&slot));
                Operand::Unknown(self.pointer())
            }
        }
    }

    /// The address to which a reference binds.
    pub fn bind_reference(&mut self, expr: ExprId) -> Operand {
        let address = self.address(expr);
        if self.is_behind_pointer(expr) {
            self.emit(Operation::BindReference { address }, self.ast[expr].span);
        }
        address
    }

    fn is_behind_pointer(&self, mut expr: ExprId) -> bool {
        let ast = self.ast;
        loop {
            match ast[ast.ignore_parens(expr)].kind {
                ExprKind::Cast { operand: inner, .. }
                | ExprKind::Member { base: inner, is_arrow: false, .. } => expr = inner,
                ExprKind::Unary { operator: UnaryOperator::Deref, operand: pointer }
                | ExprKind::Subscript { base: pointer, .. }
                | ExprKind::Member { base: pointer, .. } => {
                    let pointer = ast.ignore_parens_and_implicit_casts(pointer);
                    return ast.is_pointer(ast[pointer].ty)
                        && !matches!(ast[pointer].kind, ExprKind::This { .. });
                }
                _ => return false,
            }
        }
    }

    pub fn place(&mut self, expr: ExprId) -> Place {
        let expr = self.ast.ignore_parens(expr);
        let unknown = Place::Memory(Operand::Unknown(self.pointer()), Access::default());
        self.nested(self.ast[expr].span, |this| this.designate(expr)).unwrap_or(unknown)
    }

    fn designate(&mut self, expr: ExprId) -> Place {
        let ast = self.ast;
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        let address = match ast[expr].kind {
            ExprKind::DeclRef(decl) => return self.named_place(decl, ty, span),
            ExprKind::Member { base, member, is_arrow, .. } => {
                return self.member_place(expr, base, member, is_arrow);
            }
            ExprKind::StringLiteral(_) => Operand::Global(self.unit.string_literal(expr)),
            ExprKind::CompoundLiteral { initializer, is_static } => {
                self.compound_literal(expr, initializer, is_static)
            }
            ExprKind::MaterializeTemporary { value, extended_by } => {
                self.temporary(expr, value, extended_by)
            }
            ExprKind::Error | ExprKind::Dependent(_) => self.opaque(self.pointer(), span),
            _ if ast[expr].category == Category::PrValue && !ast.is_function(ty) => {
                self.materialize(expr, Extent::Innermost)
            }
            ExprKind::Unary { operator, operand } => {
                return self.unary_place(expr, operator, operand);
            }
            ExprKind::Subscript { base, index } => self.subscript(base, index, ty, span),
            ExprKind::Binary { operator, left, right, .. } => {
                return self.binary_place(expr, operator, left, right);
            }
            ExprKind::CompoundAssign { .. } => return self.compound_assignment(expr).0,
            ExprKind::Cast {
                kind: CastKind::NoOp | CastKind::UserDefinedConversion,
                operand,
                ..
            }
            | ExprKind::DefaultArgument(operand) => return self.place(operand),
            ExprKind::Cast { kind, operand, .. } => {
                let address = self.address(operand);
                self.convert_any_address(kind, address, ast[operand].ty, ty, span)
            }
            ExprKind::DefaultInit(inner) => return self.in_default_init(|this| this.place(inner)),
            ExprKind::OpaqueValue(source) => match self.evaluated.get(&source) {
                Some(&address) => address,
                None => return self.place(source),
            },
            ExprKind::Conditional { .. }
            | ExprKind::BinaryConditional { .. }
            | ExprKind::StmtExpr(_) => {
                let dest = self.temporary_slot(self.pointer(), span);
                self.evaluate_into(Target::Address(dest), expr);
                Operand::Slot(dest)
            }
            ExprKind::Call { .. }
            | ExprKind::MemberCall { .. }
            | ExprKind::OperatorCall { .. }
            | ExprKind::Await(_) => self.call(expr, None),
            ExprKind::TypeId { operand, .. } => {
                let object = operand.filter(|&it| ast.record_of(ast[it].ty).is_some());
                object.into_iter().for_each(|object| self.discard(object));
                Operand::Global(self.unit.static_object(expr))
            }
            ExprKind::TemplateValue(_) | ExprKind::VaArg(_) => Operand::Unknown(self.pointer()),
            _ => self.opaque(self.pointer(), span),
        };
        Place::at(address, ty)
    }

    pub fn named_place(&mut self, decl: DeclId, ty: Type, span: Span) -> Place {
        let ast = self.ast;
        let address = match self.storage.get(&decl) {
            Some(&Storage::Slot(slot)) => return Place::Slot(slot),
            Some(&Storage::Local(local)) => Operand::Local(local),
            Some(&Storage::Indirect(slot)) => Operand::Slot(slot),
            None => match (self.captured(Some(decl)), &ast[decl].kind) {
                (Some((closure, field)), _) => return self.field_place(closure, field, ty, span),
                (None, DeclKind::Binding { value, .. }) => return self.place(*value),
                (None, DeclKind::Function(_)) => self.function_address(decl, span),
                (None, DeclKind::Variable(variable))
                    if variable.duration != Duration::Automatic =>
                {
                    let global = Operand::Global(self.unit.global(decl));
                    if ast.is_reference(variable.ty) {
                        self.load(Place::at(global, variable.ty), self.pointer(), span)
                    } else {
                        global
                    }
                }
                // Its declaration was not understood, or it is a constant of an enclosing function.
                _ => Operand::Unknown(self.pointer()),
            },
        };
        Place::at(address, ty)
    }

    /// The closure and its field for a captured variable, or for `this`.
    fn captured(&self, variable: Option<DeclId>) -> Option<(Operand, DeclId)> {
        let capture = self.lambda?.captures.iter().find(|it| it.variable == variable)?;
        Some((self.this?, capture.field))
    }

    pub fn this_pointer(&mut self, span: Span) -> Operand {
        let unknown = Operand::Unknown(self.pointer());
        match (self.this_override, self.captured(None)) {
            (Some(object), _) => object,
            (None, Some((closure, field))) => {
                let (ty, address) =
                    (self.ast.type_of(field), self.field_address(closure, field, span));
                if self.unit.is_object(ty) {
                    address
                } else {
                    self.load(Place::at(address, ty), self.pointer(), span)
                }
            }
            (None, None) => self.this.filter(|_| self.lambda.is_none()).unwrap_or(unknown),
        }
    }

    pub fn in_default_init<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.this_override, self.initialized_object);
        let result = lower(self);
        self.this_override = outer;
        result
    }

    /// The address of the object before `.` or `->`.
    pub fn object_address(&mut self, base: ExprId, is_arrow: bool) -> Operand {
        if is_arrow { self.value(base) } else { self.address(base) }
    }

    fn member_place(
        &mut self,
        expr: ExprId,
        base: ExprId,
        member: DeclId,
        is_arrow: bool,
    ) -> Place {
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        if self.ast.field(member).is_none() {
            self.discard(base);
            return self.named_place(member, ty, span);
        }
        let object = self.object_address(base, is_arrow);
        self.field_place(object, member, ty, span)
    }

    /// The field, or what it refers to.
    fn field_place(&mut self, object: Operand, field: DeclId, ty: Type, span: Span) -> Place {
        let place = self.field_storage(object, field, ty, span);
        if self.ast.is_reference(self.ast.type_of(field)) {
            Place::at(self.load(place, self.pointer(), span), ty)
        } else {
            place
        }
    }

    pub fn field_storage(&mut self, object: Operand, field: DeclId, ty: Type, span: Span) -> Place {
        let bit_field = self.ast.field(field).and_then(|it| {
            let width = u8::try_from(it.bit_width?).unwrap_or(u8::MAX);
            Some(BitField { offset: (it.bit_offset % 8) as u8, width })
        });
        Place::Memory(
            self.field_address(object, field, span),
            Access { bit_field, ..access_to(ty) },
        )
    }

    pub fn field_address(&mut self, object: Operand, id: DeclId, span: Span) -> Operand {
        let Some(field) = self.ast.field(id) else { return self.opaque(self.pointer(), span) };
        let size = match field.bit_width {
            Some(width) => (field.bit_offset % 8 + u64::from(width)).div_ceil(8),
            None if self.ast.is_reference(field.ty) => self.pointer().size(),
            None => self.ast.size_of(field.ty).unwrap_or(0),
        };
        let member = Member::Field(self.unit.name(id).unwrap_or_default());
        let (offset, field) = ((field.bit_offset / 8) as i64, Some(self.unit.field(id)));
        self.compute(self.pointer(), span, |dest| Operation::Member {
            dest,
            base: object,
            offset,
            size,
            member,
            field,
        })
    }

    /// `&Class::member`. Which function a virtual one stands for depends on the object.
    pub fn member_pointer(&mut self, name: ExprId, ty: Scalar) -> Operand {
        let ast = self.ast;
        let ExprKind::DeclRef(member) = ast[ast.ignore_parens(name)].kind else {
            return Operand::Unknown(ty);
        };
        match &ast[member].kind {
            DeclKind::Field(field) => integer((field.bit_offset / 8 + 1).into(), ty),
            DeclKind::Function(_)
                if let Callee::Direct(function) = self.dispatch(member, false) =>
            {
                Operand::Function(function)
            }
            _ => Operand::Unknown(ty),
        }
    }

    pub fn base_address(
        &mut self,
        object: Operand,
        class: DeclId,
        base: DeclId,
        span: Span,
    ) -> Operand {
        let (from, to) = (self.ast.type_of(class), self.ast.type_of(base));
        self.convert_address(CastKind::DerivedToBase, object, from, to, span)
    }

    fn subscript(&mut self, base: ExprId, index: ExprId, element: Type, span: Span) -> Operand {
        let is_pointer = self.ast.is_pointer(self.ast[base].ty);
        let start = self.object_address(base, is_pointer);
        let index = self.value(index);
        self.element(start, index, element, false, self.declared_length(base), span)
    }

    /// The length of the array that a pointer expression decayed from, if code must respect it.
    pub fn declared_length(&self, pointer: ExprId) -> Option<u64> {
        let ast = self.ast;
        let ExprKind::Cast { kind: CastKind::ArrayToPointerDecay, operand, .. } =
            ast[ast.ignore_parens(pointer)].kind
        else {
            return None;
        };
        let TypeKind::Array { length: ArrayLength::Fixed(length), .. } = ast.kind(ast[operand].ty)
        else {
            return None;
        };
        let is_trailing = match ast[ast.ignore_parens(operand)].kind {
            ExprKind::Member { member, .. } => {
                let class = ast.parent_record(member).and_then(|class| ast.record(class));
                class.is_some_and(|it| {
                    it.kind == RecordKind::Union || it.fields.last() == Some(&member)
                })
            }
            _ => false,
        };
        (length > 1 || (length == 1 && !is_trailing)).then_some(length)
    }

    /// Pointer arithmetic.
    pub fn element(
        &mut self,
        base: Operand,
        index: Operand,
        element: Type,
        is_backward: bool,
        length: Option<u64>,
        span: Span,
    ) -> Operand {
        let (index, stride, length) = match self.size_of(element, span) {
            Operand::Integer(stride, _) => (index, stride, length),
            size => {
                let ty = Scalar::OFFSET;
                let (index, size) = (self.convert(index, ty, span), self.convert(size, ty, span));
                (self.binary(ir::BinaryOperator::Multiply, index, size, ty, span), 1, None)
            }
        };
        let stride = if is_backward { stride.wrapping_neg() } else { stride };
        self.compute(self.pointer(), span, |dest| Operation::Element {
            dest,
            base,
            index,
            stride,
            length,
        })
    }

    fn unary_place(&mut self, expr: ExprId, operator: UnaryOperator, operand: ExprId) -> Place {
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        let address = match operator {
            UnaryOperator::Deref => self.value(operand),
            UnaryOperator::PreIncrement | UnaryOperator::PreDecrement => {
                return self.step(operator, operand, span).0;
            }
            UnaryOperator::Real | UnaryOperator::Imaginary => {
                let (whole, index) = (self.address(operand), operator == UnaryOperator::Imaginary);
                self.nth_element(whole, index.into(), ty, span)
            }
            _ => self.opaque(self.pointer(), span),
        };
        Place::at(address, ty)
    }

    fn binary_place(
        &mut self,
        expr: ExprId,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> Place {
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        let address = match operator {
            BinaryOperator::Assign => return self.assignment(left, right, span).0,
            BinaryOperator::Comma => {
                self.discard(left);
                return self.place(right);
            }
            BinaryOperator::MemberPointer | BinaryOperator::ArrowMemberPointer => {
                let is_arrow = operator == BinaryOperator::ArrowMemberPointer;
                let (object, member) = (self.object_address(left, is_arrow), self.value(right));
                let scalar = self.scalar_of(member);
                let offset = self.binary(
                    ir::BinaryOperator::Subtract,
                    member,
                    integer(1, scalar),
                    scalar,
                    span,
                );
                self.element(object, offset, Type::CHAR, false, None, span)
            }
            _ => self.opaque(self.pointer(), span),
        };
        Place::at(address, ty)
    }

    fn compound_literal(&mut self, expr: ExprId, initializer: ExprId, is_static: bool) -> Operand {
        if is_static && let Some(global) = self.unit.constant_object(expr, initializer) {
            return Operand::Global(global);
        }
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        let address = Operand::Local(self.start_local(ty, LocalKind::CompoundLiteral, span));
        self.initialize_as(address, ty, initializer, span);
        address
    }

    fn temporary(&mut self, expr: ExprId, value: ExprId, extended_by: Option<DeclId>) -> Operand {
        match extended_by.and_then(|variable| self.ast.variable(variable)) {
            None => self.materialize(value, Extent::Innermost),
            Some(it) if it.duration == Duration::Automatic => {
                self.materialize(value, Extent::Extended)
            }
            Some(_) => {
                let address = Operand::Global(self.unit.static_object(expr));
                self.initialize(address, value);
                address
            }
        }
    }
}
