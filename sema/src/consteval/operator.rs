//! The built-in operators.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::Evaluator;
use super::memory::array_value;
use crate::ast::*;
use crate::error::Res;

/// A value with its type.
type Typed = (Value, Type);

impl Evaluator<'_, '_> {
    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        operand: ExprId,
        ty: Type,
    ) -> Res<Value> {
        use UnaryOperator::*;
        match operator {
            Plus | Extension => self.value(operand),
            Not => Ok(Value::Integer((!self.truth(operand)?).into())),
            Minus => match self.value(operand)? {
                Value::Float(value) => Ok(Value::Float(-value)),
                value => self.combine(BinaryOperator::Subtract, (self.zero(ty), ty), (value, ty)),
            },
            Complement => {
                let value = self.integer(operand)?;
                Ok(Value::Integer(self.sema.ast.wrap_integer(!value, ty)))
            }
            AddressOf => {
                let ast = &self.sema.ast;
                match (&ast[ast.ignore_parens(operand)].kind, ast.kind(ty)) {
                    (&ExprKind::DeclRef(member), TypeKind::MemberPointer { .. }) => {
                        Ok(Value::Member(member))
                    }
                    _ => Ok(self.place(operand)?.into_value()),
                }
            }
            PostIncrement | PostDecrement => Ok(self.increment(operator, operand)?.1),
            Real | Imaginary => match self.value(operand)? {
                Value::Array(parts) => Ok(parts.get((operator == Imaginary).into()).clone()),
                _ if operator == Imaginary => Ok(self.zero(ty)),
                real => Ok(real),
            },
            Deref if ty.is_void() => self.value(operand).map(|_| Value::Uninitialized),
            Deref | PreIncrement | PreDecrement => {
                let address = self.unary_place(operator, operand, ty)?;
                self.load(&address, ty)
            }
        }
    }

    pub(super) fn unary_place(
        &mut self,
        operator: UnaryOperator,
        operand: ExprId,
        ty: Type,
    ) -> Res<Address> {
        use UnaryOperator::*;
        match operator {
            Deref => self.object_of(operand, true),
            PreIncrement | PreDecrement => Ok(self.increment(operator, operand)?.0),
            Real | Imaginary if self.array_length(self.sema.ast[operand].ty).is_some() => {
                let number = self.place(operand)?;
                Ok(self.element_address(&number, ty, (operator == Imaginary).into(), 2))
            }
            _ => self.place(operand),
        }
    }

    /// Gives the operand's place and its old value.
    fn increment(&mut self, operator: UnaryOperator, operand: ExprId) -> Res<(Address, Value)> {
        let ty = self.sema.ast[operand].ty.unqualified();
        let address = self.place(operand)?;
        let old = self.load(&address, ty)?;
        let goes_up =
            matches!(operator, UnaryOperator::PreIncrement | UnaryOperator::PostIncrement);
        let operator = if goes_up { BinaryOperator::Add } else { BinaryOperator::Subtract };
        let computation = self.sema.promoted_type(ty);
        let one = if self.sema.ast.is_floating(ty) { Value::Float(1.0) } else { Value::Integer(1) };
        let new = self.combine(operator, (old.clone(), computation), (one, computation))?;
        self.write(&address, self.convert(new, computation, ty)?)?;
        Ok((address, old))
    }

    pub(super) fn compound_assign(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        computation: Type,
    ) -> Res<Address> {
        let (ty, right_type) = (self.sema.ast[left].ty, self.sema.ast[right].ty);
        let (operand, address) = (self.value(right)?, self.place(left)?);
        let old = self.load(&address, ty)?;
        let old = self.convert(old, ty, computation)?;
        let new = self.combine(operator, (old, computation), (operand, right_type))?;
        self.write(&address, self.convert(new, computation, ty)?)?;
        Ok(address)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        ty: Type,
    ) -> Res<Value> {
        let left_type = self.sema.ast[left].ty;
        match operator {
            BinaryOperator::ThreeWay => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                let name = match self.order(&left, &right, left_type, false)? {
                    Some(Ordering::Less) => "less",
                    Some(Ordering::Equal) => "equivalent",
                    Some(Ordering::Greater) => "greater",
                    None => "unordered",
                };
                let constant = self.sema.ordering_constant(ty, name, self.span)?;
                self.value(constant)
            }
            _ => self.chain(operator, left, right),
        }
    }

    /// Walks `a + b + c` in a loop, as generated code has very long chains.
    fn chain(&mut self, operator: BinaryOperator, mut left: ExprId, right: ExprId) -> Res<Value> {
        use BinaryOperator::*;
        let mut links: SmallVec<[_; 4]> = smallvec![(operator, left, right)];
        while let ExprKind::Binary { operator, left: inner, right, .. } = self.sema.ast[left].kind
            && !matches!(operator, Assign | Comma | ThreeWay | MemberPointer | ArrowMemberPointer)
            && !self.is_compound(self.sema.ast[left].ty)
        {
            links.push((operator, inner, right));
            left = inner;
        }
        let mut value = match links.last() {
            Some((And | Or, ..)) => Value::Integer(self.truth(left)?.into()),
            _ => self.value(left)?,
        };
        for (operator, left, right) in links.into_iter().rev() {
            self.charge(1)?;
            value = match operator {
                And => Value::Integer((self.is_true(&value)? && self.truth(right)?).into()),
                Or => Value::Integer((self.is_true(&value)? || self.truth(right)?).into()),
                _ => {
                    let second = (self.value(right)?, self.sema.ast[right].ty);
                    self.combine(operator, (value, self.sema.ast[left].ty), second)?
                }
            };
        }
        Ok(value)
    }

    fn order(
        &self,
        left: &Value,
        right: &Value,
        ty: Type,
        is_equality: bool,
    ) -> Res<Option<Ordering>> {
        Ok(match (left, right) {
            (&Value::Integer(left), &Value::Integer(right)) => {
                Some(self.sema.ast.compare_integers(left, right, ty))
            }
            (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
            (Value::Array(_), _) if !matches!(self.sema.ast.kind(ty), TypeKind::Complex(_)) => {
                return self.refuse("it compares vectors");
            }
            _ => self.pointer_order(left, right, is_equality)?,
        })
    }

    /// Applies an arithmetic or comparison operator to converted operands.
    fn combine(
        &self,
        operator: BinaryOperator,
        (left, ty): Typed,
        (right, right_type): Typed,
    ) -> Res<Value> {
        use BinaryOperator::*;
        let ast = &self.sema.ast;
        if operator.holds_for(None).is_some() {
            let order = self.order(&left, &right, ty, matches!(operator, Equal | NotEqual))?;
            return Ok(Value::Integer((operator.holds_for(order) == Some(true)).into()));
        }
        match (left, right) {
            (Value::Integer(left), Value::Integer(right)) => {
                match ast.integer_operation(operator, left, right, ty) {
                    Ok(value) => Ok(Value::Integer(value)),
                    Err(ArithmeticFault::Overflow(wrapped)) if !self.is_strict => {
                        Ok(Value::Integer(wrapped))
                    }
                    Err(ArithmeticFault::Overflow(_)) => self.refuse("it overflows"),
                    Err(ArithmeticFault::DivisionByZero) => self.refuse("it divides by zero"),
                    Err(ArithmeticFault::ShiftOutOfRange) if ast.language.is_c() && right > 0 => {
                        // GCC's C folds it as if the bits were shifted out one by one.
                        Ok(Value::Integer(if operator == ShiftRight && left < 0 { -1 } else { 0 }))
                    }
                    Err(ArithmeticFault::ShiftOutOfRange) => self.refuse("a shift is out of range"),
                    Err(ArithmeticFault::NotArithmetic) => {
                        self.refuse("the operands are not numbers")
                    }
                }
            }
            (Value::Float(left), Value::Float(right)) => match operator {
                Add => Ok(self.rounded(left + right, ty)),
                Subtract => Ok(self.rounded(left - right, ty)),
                Multiply => Ok(self.rounded(left * right, ty)),
                _ if right == 0.0 && self.is_strict => self.refuse("it divides by zero"),
                _ => Ok(self.rounded(left / right, ty)),
            },
            (pointer, Value::Integer(count)) if ast.is_pointer(ty) => self.advance(
                pointer,
                ty,
                if operator == Add { count } else { count.wrapping_neg() },
            ),
            (Value::Integer(count), pointer) if ast.is_pointer(right_type) => {
                self.advance(pointer, right_type, count)
            }
            (left, right) if ast.is_pointer(ty) => {
                self.pointer_difference(&left, &right, ty).map(Value::Integer)
            }
            (left, right) => self.combine_parts(operator, (left, ty), (right, right_type)),
        }
    }

    /// Arithmetic on vectors and complex numbers.
    fn combine_parts(
        &self,
        operator: BinaryOperator,
        (left, left_type): Typed,
        (right, right_type): Typed,
    ) -> Res<Value> {
        use BinaryOperator::*;
        let ty = if self.array_length(left_type).is_some() { left_type } else { right_type };
        let operands = (self.convert(left, left_type, ty)?, self.convert(right, right_type, ty)?);
        let (Value::Array(left), Value::Array(right)) = operands else {
            return self.refuse("the operands are not numbers");
        };
        let (is_complex, part) = match self.sema.ast.kind(ty) {
            TypeKind::Vector { element, .. } => (false, element),
            TypeKind::Complex(part) => (true, part),
            _ => return self.refuse("the operands are not numbers"),
        };
        let apply = |operator, a: &Value, b: &Value| {
            self.combine(operator, (a.clone(), part), (b.clone(), part))
        };
        let products = |operator, [a, b, c, d]: [&Value; 4]| {
            apply(operator, &apply(Multiply, a, b)?, &apply(Multiply, c, d)?)
        };
        let parts = match operator {
            Multiply | Divide if is_complex => {
                let [a, b, c, d] = [left.get(0), left.get(1), right.get(0), right.get(1)];
                if operator == Multiply {
                    vec![products(Subtract, [a, c, b, d])?, products(Add, [a, d, b, c])?]
                } else {
                    let norm = products(Add, [c, c, d, d])?;
                    let parts = [products(Add, [a, c, b, d])?, products(Subtract, [b, c, a, d])?];
                    parts.iter().map(|part| apply(Divide, part, &norm)).collect::<Res<_>>()?
                }
            }
            _ => (0..left.length)
                .map(|i| apply(operator, left.get(i), right.get(i)))
                .collect::<Res<_>>()?,
        };
        Ok(array_value(left.length, parts, Value::Uninitialized))
    }
}
