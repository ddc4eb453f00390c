//! Arithmetic, comparison and assignment.

use cvet_frontend::Span;
use cvet_sema::ast::{self, CastKind, ExprId, ExprKind, FunctionFlags, Type, UnaryOperator};

use super::builder::{Builder, constant_value, integer};
use super::places::Place;
use crate::{self as ir, Access, BinaryOperator, Operand, Operation, Scalar};

pub(super) fn is_step(operator: UnaryOperator) -> bool {
    matches!(as_prefix(operator), UnaryOperator::PreIncrement | UnaryOperator::PreDecrement)
}

pub(super) fn as_prefix(operator: UnaryOperator) -> UnaryOperator {
    match operator {
        UnaryOperator::PostIncrement => UnaryOperator::PreIncrement,
        UnaryOperator::PostDecrement => UnaryOperator::PreDecrement,
        other => other,
    }
}

fn arithmetic_operator(operator: ast::BinaryOperator) -> Option<BinaryOperator> {
    use ast::BinaryOperator as Written;
    Some(match operator {
        Written::Multiply => BinaryOperator::Multiply,
        Written::Divide => BinaryOperator::Divide,
        Written::Remainder => BinaryOperator::Remainder,
        Written::Add => BinaryOperator::Add,
        Written::Subtract => BinaryOperator::Subtract,
        Written::ShiftLeft => BinaryOperator::ShiftLeft,
        Written::ShiftRight => BinaryOperator::ShiftRight,
        Written::Less => BinaryOperator::Less,
        Written::Greater => BinaryOperator::Greater,
        Written::LessEqual => BinaryOperator::LessOrEqual,
        Written::GreaterEqual => BinaryOperator::GreaterOrEqual,
        Written::Equal => BinaryOperator::Equal,
        Written::NotEqual => BinaryOperator::NotEqual,
        Written::BitAnd => BinaryOperator::And,
        Written::BitXor => BinaryOperator::Xor,
        Written::BitOr => BinaryOperator::Or,
        _ => return None,
    })
}

/// The exact result for constants, unless it overflows or is undefined, which checkers must see.
fn fold(operator: BinaryOperator, left: Operand, right: Operand, ty: Scalar) -> Option<i128> {
    let (a, b) = (constant_value(left)?, constant_value(right)?);
    let shift = u32::try_from(b).ok().filter(|&by| by < ty.bits.min(64).into() && a >= 0);
    let exact = match operator {
        BinaryOperator::Add => a.checked_add(b)?,
        BinaryOperator::Subtract => a.checked_sub(b)?,
        BinaryOperator::Multiply => a.checked_mul(b)?,
        BinaryOperator::Divide => a.checked_div(b)?,
        BinaryOperator::Remainder => a.checked_rem(b)?,
        BinaryOperator::ShiftLeft => a.checked_mul(1 << shift?)?,
        BinaryOperator::ShiftRight => a >> shift?,
        BinaryOperator::And => a & b,
        BinaryOperator::Or => a | b,
        BinaryOperator::Xor => a ^ b,
        BinaryOperator::Equal => (a == b).into(),
        BinaryOperator::NotEqual => (a != b).into(),
        BinaryOperator::Less => (a < b).into(),
        BinaryOperator::LessOrEqual => (a <= b).into(),
        BinaryOperator::Greater => (a > b).into(),
        BinaryOperator::GreaterOrEqual => (a >= b).into(),
    };
    (ty.is_tracked() && (!ty.is_signed() || ty.wrap(exact) == exact)).then_some(exact)
}

impl Builder<'_, '_> {
    pub fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        mut right: Operand,
        ty: Scalar,
        span: Span,
    ) -> Operand {
        if !matches!(operator, BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight) {
            right = self.convert(right, self.scalar_of(left), span);
        }
        let is_tracked = self.scalar_of(left).is_tracked();
        match fold(operator, left, right, ty).filter(|_| is_tracked) {
            Some(value) => integer(value, ty),
            None => {
                self.compute(ty, span, |dest| Operation::Binary { dest, operator, left, right })
            }
        }
    }

    pub fn unary(&mut self, expr: ExprId, operator: UnaryOperator, operand: ExprId) -> Operand {
        let ast = self.ast;
        let (ty, span) = (self.scalar(ast[expr].ty), ast[expr].span);
        let operator = match operator {
            UnaryOperator::Minus => ir::UnaryOperator::Negate,
            UnaryOperator::Complement => ir::UnaryOperator::Complement,
            UnaryOperator::Not => ir::UnaryOperator::Not,
            UnaryOperator::AddressOf if self.ast.is_pointer(self.ast[expr].ty) => {
                return self.address(operand);
            }
            UnaryOperator::AddressOf => return self.member_pointer(operand, ty),
            // Only a pointer to `void` gives no lvalue.
            UnaryOperator::Deref => return self.value(operand),
            _ if is_step(operator) => return self.step(operator, operand, span).1,
            _ => return self.value_as(operand, ty),
        };
        let operand = self.value(operand);
        let folded =
            constant_value(operand).filter(|_| ty.is_tracked()).and_then(|value| match operator {
                ir::UnaryOperator::Negate => {
                    (value != ty.min_value() || value == 0).then_some(-value)
                }
                ir::UnaryOperator::Complement => Some(!value),
                ir::UnaryOperator::Not => Some((value == 0).into()),
            });
        match folded {
            Some(value) => integer(value, ty),
            None => self.compute(ty, span, |dest| Operation::Unary { dest, operator, operand }),
        }
    }

    /// Lowers a binary operator, walking a long chain such as `a + b + c` in a loop.
    pub fn binary_chain(&mut self, expr: ExprId) -> Operand {
        let ast = self.ast;
        let mut chain = smallvec::SmallVec::<[_; 4]>::new();
        let mut first = expr;
        while let ExprKind::Binary { operator, left, right, .. } = ast[first].kind
            && let Some(operator) = arithmetic_operator(operator)
        {
            chain.push((first, operator, left, right));
            first = left;
        }
        if chain.is_empty() {
            return self.logical_value(expr);
        }
        let mut result = self.value(first);
        for (node, operator, left, right) in chain.into_iter().rev() {
            let right = (self.value(right), ast[right].ty);
            result =
                self.combine(operator, (result, ast[left].ty), right, ast[node].ty, ast[node].span);
        }
        result
    }

    fn combine(
        &mut self,
        operator: BinaryOperator,
        (left, left_type): (Operand, Type),
        (right, right_type): (Operand, Type),
        result: Type,
        span: Span,
    ) -> Operand {
        let ty = self.scalar(result);
        let is_backward = operator == BinaryOperator::Subtract;
        match (self.ast.pointee(left_type), self.ast.pointee(right_type)) {
            _ if operator.is_comparison() => self.binary(operator, left, right, ty, span),
            (Some(element), None) => self.element(left, right, element, is_backward, None, span),
            (None, Some(element)) => self.element(right, left, element, false, None, span),
            (Some(element), Some(_)) => match constant_value(self.size_of(element, span)) {
                Some(size @ 1..) => {
                    let stride = size as u64;
                    self.compute(ty, span, |dest| Operation::PointerDifference {
                        dest,
                        left,
                        right,
                        stride,
                    })
                }
                _ => Operand::Unknown(ty),
            },
            (None, None) => {
                let left = self.convert(left, ty, span);
                self.binary(operator, left, right, ty, span)
            }
        }
    }

    /// Stores, and gives the place and the value of the assignment.
    fn update(&mut self, place: Place, value: Operand, span: Span) -> (Place, Operand) {
        self.store(place, value, false, span);
        match place {
            Place::Slot(_) | Place::Memory(_, Access { bit_field: Some(_), .. }) => {
                (place, self.load(place, self.scalar_of(value), span))
            }
            Place::Memory(..) => (place, value),
        }
    }

    pub fn assignment(&mut self, left: ExprId, right: ExprId, span: Span) -> (Place, Operand) {
        let ty = self.ast[left].ty;
        let source = match self.copied_object(right) {
            None if self.unit.is_object(ty) => Some(right),
            source => source,
        };
        if let Some(source) = source {
            let (from, to) = (self.address(source), self.address(left));
            self.copy(to, from, ty, span);
            return (Place::at(to, ty), to);
        }
        let value = self.value_as(right, self.scalar(ty));
        let place = self.place(left);
        self.update(place, value, span)
    }

    /// The glvalue whose bytes a prvalue copies, uninitialised or not. In a special member that the
    /// compiler wrote, that goes for scalars too.
    pub fn copied_object(&self, value: ExprId) -> Option<ExprId> {
        let ast = self.ast;
        let ExprKind::Cast { kind: CastKind::LValueToRValue, operand, .. } =
            ast[ast.ignore_parens(value)].kind
        else {
            return None;
        };
        let is_defaulted = self
            .function
            .is_some_and(|it| ast.function_flags(it).contains(FunctionFlags::DEFAULTED));
        let is_plain_field = matches!(ast[ast.ignore_parens_and_implicit_casts(operand)].kind,
            ExprKind::Member { member, .. } if ast.field(member).is_some_and(|it| it.bit_width.is_none()));
        (self.unit.is_object(ast[value].ty) || (is_defaulted && is_plain_field)).then_some(operand)
    }

    pub fn copy(&mut self, to: Operand, from: Operand, ty: Type, span: Span) {
        let size = self.unit.data_size(ty);
        if size > 0 {
            self.emit(Operation::CopyMemory { to, from, size }, span);
        }
    }

    pub fn compound_assignment(&mut self, expr: ExprId) -> (Place, Operand) {
        let ast = self.ast;
        let span = ast[expr].span;
        let ExprKind::CompoundAssign { operator, left, right, computation, .. } = ast[expr].kind
        else {
            let unknown = self.opaque(self.pointer(), span);
            return (Place::at(unknown, ast[expr].ty), unknown);
        };
        let (ty, right) = (ast[left].ty, (self.value(right), ast[right].ty));
        let place = self.place(left);
        let old = self.load(place, self.scalar(ty), ast[left].span);
        let computation = if ast.is_pointer(ty) { ty } else { computation };
        let operator = arithmetic_operator(operator).unwrap_or(BinaryOperator::Add);
        let new = self.combine(operator, (old, computation), right, computation, span);
        let new = self.convert(new, self.scalar(ty), span);
        self.update(place, new, span)
    }

    /// `++` or `--`.
    pub fn step(
        &mut self,
        operator: UnaryOperator,
        operand: ExprId,
        span: Span,
    ) -> (Place, Operand) {
        let ast = self.ast;
        let (ty, is_prefix) = (ast[operand].ty, as_prefix(operator) == operator);
        let scalar = self.scalar(ty);
        let place = self.place(operand);
        let old = self.load(place, scalar, ast[operand].span);
        let old = if is_prefix { old } else { self.snapshot(old, ast[operand].span) };
        let is_promoted = scalar.is_integer() && scalar.bits < self.scalar(Type::INT).bits;
        let computation = if is_promoted { Type::INT } else { ty };
        let operator = match as_prefix(operator) {
            UnaryOperator::PreIncrement => BinaryOperator::Add,
            _ => BinaryOperator::Subtract,
        };
        let one = (integer(1, Scalar::INT), Type::INT);
        let new = self.combine(operator, (old, computation), one, computation, span);
        let new = self.convert(new, scalar, span);
        let (place, new) = self.update(place, new, span);
        (place, if is_prefix { new } else { old })
    }
}
