//! The three ways to evaluate an expression: for its value, for its place, or for its effects.

use super::Evaluator;
use super::memory::array_value;
use crate::ast::*;
use crate::error::{Problem, Res, fail};

impl Evaluator<'_, '_> {
    /// The value of a prvalue, or the address of a glvalue.
    pub(super) fn operand(&mut self, id: ExprId) -> Res<Value> {
        match self.sema.ast[id].category {
            Category::PrValue => self.value(id),
            _ => Ok(self.place(id)?.into_value()),
        }
    }

    pub(super) fn discard(&mut self, id: ExprId) -> Res<()> {
        let Expr { ty, category, .. } = self.sema.ast[id];
        if category != Category::PrValue || self.is_compound(ty) {
            return self.place(id).map(drop);
        }
        self.value(id).map(drop)
    }

    pub(super) fn integer(&mut self, id: ExprId) -> Res<i128> {
        match self.value(id)? {
            Value::Integer(value) => Ok(value),
            _ => self.refuse("an address is used as an integer"),
        }
    }

    pub(super) fn truth(&mut self, id: ExprId) -> Res<bool> {
        let value = self.value(id)?;
        self.is_true(&value)
    }

    pub(super) fn is_true(&self, value: &Value) -> Res<bool> {
        match value {
            Value::Integer(value) => Ok(*value != 0),
            Value::Float(value) => Ok(*value != 0.0),
            Value::Null => Ok(false),
            Value::Address(_) | Value::Member(_) => self.check_placed(value).map(|()| true),
            Value::Array(parts) => Ok(self.is_true(parts.get(0))? || self.is_true(parts.get(1))?),
            _ => self.refuse("a condition has no value"),
        }
    }

    /// A glvalue is read.
    pub(super) fn value(&mut self, id: ExprId) -> Res<Value> {
        let Expr { ty, category, span, .. } = self.sema.ast[id];
        self.step(span, |evaluator| {
            if category != Category::PrValue {
                if ty.is_volatile() {
                    return evaluator.refuse("it reads a volatile object");
                }
                let address = evaluator.place(id)?;
                return evaluator.load(&address, ty);
            }
            if evaluator.is_compound(ty) {
                let address = evaluator.temporary(id)?;
                return evaluator.read(&address);
            }
            evaluator.computed_value(id)
        })
    }

    /// The value of a prvalue that needs no object of its own.
    pub(super) fn computed_value(&mut self, id: ExprId) -> Res<Value> {
        let ast = &self.sema.ast;
        let ty = ast[id].ty;
        match ast[id].kind {
            ExprKind::IntegerLiteral(value) => {
                Ok(Value::Integer(ast.wrap_integer(value.into(), ty)))
            }
            ExprKind::CharacterLiteral(value) => {
                Ok(Value::Integer(ast.wrap_integer(value.into(), ty)))
            }
            ExprKind::BoolLiteral(value) => Ok(Value::Integer(value.into())),
            ExprKind::FloatingLiteral(value) => Ok(self.rounded(value, ty)),
            ExprKind::Computed { value, .. } => Ok(Value::Integer(value)),
            ExprKind::SizeOf { value: Some(value), .. } => Ok(Value::Integer(value.into())),
            ExprKind::NullLiteral | ExprKind::ZeroInit => Ok(self.zero(ty)),
            ExprKind::StringLiteral(_) => Ok(self.string_value(id)),
            ExprKind::TemplateValue(value) => Ok(ast.types.value(value).clone()),
            ExprKind::ImaginaryLiteral(part) => {
                let parts = vec![self.zero(ast[part].ty), self.value(part)?];
                Ok(array_value(2, parts, Value::Uninitialized))
            }
            ExprKind::DeclRef(decl) | ExprKind::Member { member: decl, .. }
                if let DeclKind::Enumerator { value, .. } = ast[decl].kind =>
            {
                Ok(Value::Integer(value))
            }
            ExprKind::DeclRef(_) | ExprKind::Member { .. } | ExprKind::Subscript { .. } => {
                let address = self.located(id)?;
                self.load(&address, ty)
            }
            ExprKind::This { .. } => Ok(self.this()?.into_value()),
            ExprKind::AddressOfLabel(label) => {
                Ok(Address::of(Object::Declared(label)).into_value())
            }
            ExprKind::ArrayInitIndex => Ok(Value::Integer(self.array_index.into())),
            ExprKind::Unary { operator, operand } => self.unary(operator, operand, ty),
            ExprKind::Cast { kind, operand, .. } => self.cast_value(kind, operand, ty),
            ExprKind::Binary { operator: BinaryOperator::Assign, .. }
            | ExprKind::CompoundAssign { .. } => {
                let address = self.located(id)?;
                self.read(&address)
            }
            ExprKind::Binary { operator, left, right, .. } if operator != BinaryOperator::Comma => {
                self.binary(operator, left, right, ty)
            }
            ExprKind::Call { .. } | ExprKind::MemberCall { .. } | ExprKind::OperatorCall { .. } => {
                self.call(id, None)
            }
            ExprKind::InitList(_) => {
                let address = self.temporary(id)?;
                self.read(&address)
            }
            ExprKind::CompoundLiteral { initializer, .. } => self.value(initializer),
            ExprKind::OpaqueValue(source) => self.opaque_value(source),
            ExprKind::StmtExpr(body) => self.statement_value(body),
            ExprKind::New(ref new) => self.new_object(&new.clone()),
            ExprKind::Delete { operand, .. } => self.delete_object(operand),
            ExprKind::PseudoDestructorCall(object) => {
                self.discard(object).map(|()| Value::Uninitialized)
            }
            _ => self.forward(id, Self::value),
        }
    }

    /// Where a glvalue is. A prvalue is put in a temporary.
    pub(super) fn place(&mut self, id: ExprId) -> Res<Address> {
        let Expr { category, span, .. } = self.sema.ast[id];
        self.step(span, |evaluator| match category {
            Category::PrValue => evaluator.temporary(id),
            _ => evaluator.located(id),
        })
    }

    fn located(&mut self, id: ExprId) -> Res<Address> {
        let ast = &self.sema.ast;
        let ty = ast[id].ty;
        match ast[id].kind {
            ExprKind::DeclRef(decl) => self.declared_place(decl),
            ExprKind::StringLiteral(_) => Ok(Address::of(Object::Literal(id))),
            ExprKind::TemplateValue(value) => match ast.types.value(value) {
                Value::Address(address) => Ok(Address::clone(address)),
                _ => Ok(Address::of(Object::Literal(id))),
            },
            ExprKind::Member { base, member, .. } if ast.field(member).is_none() => {
                // The object of a static member is often not a constant, and rarely has an effect.
                self.discard(base).ok();
                self.declared_place(member)
            }
            ExprKind::Member { base, member, is_arrow, .. } => {
                let object = self.object_of(base, is_arrow)?;
                self.field_place(&object, member)
            }
            ExprKind::Subscript { base, index } => {
                let base_type = ast[base].ty;
                if let TypeKind::Vector { count, .. } = ast.kind(base_type) {
                    let (vector, index) = (self.place(base)?, self.integer(index)?);
                    return Ok(self.element_address(&vector, ty, index as u64, count.into()));
                }
                let (pointer, index) = (self.value(base)?, self.integer(index)?);
                self.target(self.advance(pointer, base_type, index)?)
            }
            ExprKind::Unary { operator, operand } => self.unary_place(operator, operand, ty),
            ExprKind::Binary { operator: BinaryOperator::Assign, left, right, .. } => {
                let (value, address) = (self.value(right)?, self.place(left)?);
                self.write(&address, value).map(|()| address)
            }
            ExprKind::Binary { operator, left, right, .. } if operator != BinaryOperator::Comma => {
                let (object, member) = self.member_through_pointer(operator, left, right)?;
                self.field_place(&object, member)
            }
            ExprKind::CompoundAssign { operator, left, right, computation, .. } => {
                self.compound_assign(operator, left, right, computation)
            }
            ExprKind::Cast { kind, operand, .. } => self.cast_place(kind, operand, ty),
            ExprKind::Call { .. } | ExprKind::MemberCall { .. } | ExprKind::OperatorCall { .. } => {
                let reference = self.call(id, None)?;
                self.target(reference)
            }
            ExprKind::MaterializeTemporary { value, extended_by: None } => self.temporary(value),
            ExprKind::MaterializeTemporary { value, extended_by: Some(variable) } => {
                let is_static =
                    self.statics.iter().any(|(own, _)| *own == Object::Declared(variable));
                self.lasting_temporary(id, value, is_static)
            }
            ExprKind::CompoundLiteral { initializer, is_static } => {
                self.lasting_temporary(id, initializer, is_static)
            }
            ExprKind::TypeId { operand_type, operand } => {
                let class = ast.record_of(operand_type);
                let polymorphic =
                    class.filter(|&c| ast.record_flags(c).contains(RecordFlags::POLYMORPHIC));
                let Some((class, operand)) = polymorphic.zip(operand) else {
                    return Ok(Address::of(Object::TypeInfo(operand_type.unqualified())));
                };
                let object = self.place(operand)?;
                let (_, dynamic) = self.most_derived(object, class)?;
                Ok(Address::of(Object::TypeInfo(self.sema.ast.type_of(dynamic))))
            }
            ExprKind::OpaqueValue(source) => self.target(self.opaque_value(source)?),
            _ => self.forward(id, Self::place),
        }
    }

    /// Passes `evaluate` on to the operand that gives an expression its result.
    pub(super) fn forward<T>(
        &mut self,
        id: ExprId,
        evaluate: impl FnOnce(&mut Self, ExprId) -> Res<T>,
    ) -> Res<T> {
        match self.sema.ast[id].kind {
            ExprKind::Paren(inner)
            | ExprKind::Selection(inner)
            | ExprKind::DefaultArgument(inner)
            | ExprKind::DefaultInit(inner) => evaluate(self, inner),
            ExprKind::Binary { operator: BinaryOperator::Comma, left, right, .. } => {
                self.discard(left)?;
                evaluate(self, right)
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let chosen = if self.truth(condition)? { then } else { otherwise };
                evaluate(self, chosen)
            }
            ExprKind::BinaryConditional { common, condition, then, otherwise } => {
                let value = self.operand(common)?;
                self.opaque_values.push((common, value));
                let chosen = if self.truth(condition)? { then } else { otherwise };
                let result = evaluate(self, chosen);
                self.opaque_values.pop();
                result
            }
            ExprKind::Error => fail(self.span, Problem::Poisoned),
            ExprKind::Throw(_) => self.refuse("it throws an exception"),
            _ => self.refuse("it has an operation that needs a running program"),
        }
    }

    fn opaque_value(&self, source: ExprId) -> Res<Value> {
        match self.opaque_values.iter().rfind(|(evaluated, _)| *evaluated == source) {
            Some((_, value)) => Ok(value.clone()),
            None => self.refuse("an operand has no value"),
        }
    }

    /// The object before `.` or `->`.
    pub(super) fn object_of(&mut self, base: ExprId, is_arrow: bool) -> Res<Address> {
        if !is_arrow {
            return self.place(base);
        }
        let pointer = self.value(base)?;
        self.target(pointer)
    }

    /// The operands of `.*` or `->*`, the object converted to the member's class.
    pub(super) fn member_through_pointer(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> Res<(Address, DeclId)> {
        let object = self.object_of(left, operator == BinaryOperator::ArrowMemberPointer)?;
        let pointer = self.value(right)?;
        let ast = &self.sema.ast;
        if let Value::Member(member) = pointer
            && let Some(from) = ast.record_of(ast.pointee(ast[left].ty).unwrap_or(ast[left].ty))
            && let Some(to) = ast.parent_record(member)
        {
            return Ok((self.related_object(&object, from, to)?, member));
        }
        self.refuse("it uses a null member pointer")
    }

    /// The storage of a field or of a member of an anonymous union.
    pub(super) fn member_address(&self, object: &Address, member: DeclId) -> Address {
        match &self.sema.ast[member].kind {
            DeclKind::IndirectField(path) => {
                path.iter().fold(object.clone(), |outer, &field| self.field_address(&outer, field))
            }
            _ => self.field_address(object, member),
        }
    }

    fn field_place(&mut self, object: &Address, field: DeclId) -> Res<Address> {
        let address = self.member_address(object, field);
        if !self.sema.ast.is_reference(self.sema.ast.type_of(field)) {
            return Ok(address);
        }
        self.referent(&address)
    }

    fn referent(&mut self, reference: &Address) -> Res<Address> {
        let bound = self.read(reference)?;
        self.target(bound)
    }

    fn declared_place(&mut self, decl: DeclId) -> Res<Address> {
        if let Some((_, address)) = self.frame.locals.iter().rfind(|(local, _)| *local == decl) {
            return Ok(address.clone());
        }
        if let Some((closure, field)) = self.captured(Some(decl)) {
            return self.field_place(&closure, field);
        }
        let address = Address::of(Object::Declared(decl));
        match &self.sema.ast[decl].kind {
            &DeclKind::Binding { value, .. } => self.place(value),
            // What is not known about a reference matters only once something is read through it.
            DeclKind::Variable(variable) if self.sema.ast.is_reference(variable.ty) => {
                self.referent(&address).or(Ok(address))
            }
            _ => Ok(address),
        }
    }

    /// In a lambda: the closure object, and its field for a variable or for `this`.
    fn captured(&self, variable: Option<DeclId>) -> Option<(Address, DeclId)> {
        let closure = self.sema.ast[self.frame.function?].parent?;
        let mut captures = self.sema.evaluator.lambdas.get(&closure)?.captures.iter();
        Some((
            self.frame.this.clone()?,
            captures.find(|capture| capture.variable == variable)?.field,
        ))
    }

    fn this(&mut self) -> Res<Address> {
        match (self.captured(None), &self.frame.this) {
            (Some((closure, field)), _) => {
                let address = self.field_address(&closure, field);
                let is_pointer = self.sema.ast.is_pointer(self.sema.ast.type_of(field));
                if is_pointer { self.referent(&address) } else { Ok(address) }
            }
            (None, Some(this)) => Ok(this.clone()),
            (None, None) => self.refuse("it uses `this`"),
        }
    }
}
