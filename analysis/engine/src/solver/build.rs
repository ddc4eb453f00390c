//! Builds terms in a normal form: constants are folded, stand on the right and are added last.

use cvet_ir::BinaryOperator::{self, *};
use cvet_ir::{Scalar, ScalarKind};

use super::{Origin, Term, Terms, Value};

/// `None` where C gives the operation no meaning.
pub(super) fn fold(operator: BinaryOperator, left: i128, right: i128, ty: Scalar) -> Option<i128> {
    let shift = || u32::try_from(right).ok().filter(|&count| count < u32::from(ty.bits));
    let exact = match operator {
        Add => left.wrapping_add(right),
        Subtract => left.wrapping_sub(right),
        Multiply => left.wrapping_mul(right),
        Divide => left.checked_div(right)?,
        Remainder => left.checked_rem(right)?,
        ShiftLeft => left.wrapping_shl(shift()?),
        ShiftRight => left.wrapping_shr(shift()?),
        And => left & right,
        Or => left | right,
        Xor => left ^ right,
        Equal => i128::from(left == right),
        NotEqual => i128::from(left != right),
        Less => i128::from(left < right),
        LessOrEqual => i128::from(left <= right),
        Greater => i128::from(left > right),
        GreaterOrEqual => i128::from(left >= right),
    };
    Some(ty.wrap(exact))
}

/// The operations of [`Origin::Applied`] above those that are binary operators.
const REINTERPRET: u32 = 32;

impl Terms {
    /// A value of which only its operands are known.
    pub(crate) fn applied(&mut self, operation: u32, operands: [Value; 2], ty: Scalar) -> Value {
        let [left, right] = operands;
        self.symbol(Origin::Applied { operation, left, right }, ty)
    }

    /// Both operands must be values of `ty`, except for the count of a shift.
    pub fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Value,
        right: Value,
        ty: Scalar,
    ) -> Value {
        if left == Value::UNDEFINED || right == Value::UNDEFINED {
            return Value::UNDEFINED;
        }
        if !ty.is_tracked() {
            return self.untracked(operator, left, right, ty);
        }
        if operator.is_comparison() {
            return self.compare(operator, left, right);
        }
        match (self.as_integer(left), self.as_integer(right)) {
            (Some(a), Some(b)) => match fold(operator, a, b, ty) {
                Some(result) => self.integer(result),
                None => self.applied(operator as u32, [left, right], ty),
            },
            (None, Some(constant)) => self.with_constant(operator, left, constant, ty),
            (Some(constant), None) if matches!(operator, Add | Multiply | And | Or | Xor) => {
                self.with_constant(operator, right, constant, ty)
            }
            (Some(0), None) if operator != Subtract => Value::ZERO,
            _ => self.with_symbols(operator, left, right, ty),
        }
    }

    fn untracked(&mut self, operator: BinaryOperator, a: Value, b: Value, ty: Scalar) -> Value {
        match operator {
            NotEqual => {
                let equal = self.untracked(Equal, a, b, ty);
                self.not(equal)
            }
            Greater | GreaterOrEqual => self.untracked(operator.mirrored(), b, a, ty),
            // NaN is disregarded, as programs that test a number twice do.
            LessOrEqual => {
                let greater = self.untracked(Less, b, a, ty);
                self.not(greater)
            }
            Equal | Less => match (self[a], self[b]) {
                (Term::Float(a), Term::Float(b)) => {
                    let order = f64::from_bits(a).partial_cmp(&f64::from_bits(b));
                    let holds = order.is_some_and(|it| match operator {
                        Equal => it.is_eq(),
                        _ => it.is_lt(),
                    });
                    self.integer(holds.into())
                }
                _ => self.applied(operator as u32, [a, b], Scalar::BOOL),
            },
            _ => self.applied(operator as u32, [a, b], ty),
        }
    }

    fn with_constant(
        &mut self,
        operator: BinaryOperator,
        left: Value,
        constant: i128,
        ty: Scalar,
    ) -> Value {
        match (operator, constant) {
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, 0) | (Multiply | Divide, 1) => {
                return left;
            }
            (Multiply | And, 0) | (Remainder, 1) => return Value::ZERO,
            (Add | Subtract, _) if self.is_address(left) => {
                let amount = Scalar::signed(ty.bits).wrap(constant);
                let amount = self.integer(if operator == Add { amount } else { -amount });
                return self.offset_by(left, amount);
            }
            (Subtract, _) if !ty.is_signed() || constant != ty.min_value() => {
                return self.with_constant(Add, left, ty.wrap(-constant), ty);
            }
            _ => {}
        }
        if let Term::Binary { operator: inner, left: rest, right, ty: inner_ty } = self[left]
            && inner_ty == ty
            && let Some(first) = self.as_integer(right)
        {
            let is_exact =
                |exact: Option<i128>| !ty.is_signed() || exact == exact.map(|it| ty.wrap(it));
            let combines = match (inner, operator) {
                (Add, Add) => is_exact(Some(first + constant)),
                (Multiply, Multiply) => is_exact(first.checked_mul(constant)),
                (And, And) | (Or, Or) | (Xor, Xor) => true,
                _ => false,
            };
            if combines && let Some(combined) = fold(operator, first, constant, ty) {
                return self.with_constant(operator, rest, combined, ty);
            }
            match (inner, operator) {
                (Or, And) if first & constant == 0 => {
                    return self.with_constant(And, rest, constant, ty);
                }
                (Multiply, Divide) if ty.is_signed() && first == constant => return rest,
                // Offsets keep their constant part apart, so that neighbours are seen as such.
                (Add, Multiply) if ty == Scalar::OFFSET => {
                    let scaled = self.with_constant(Multiply, rest, constant, ty);
                    return self.with_constant(Add, scaled, ty.wrap(first * constant), ty);
                }
                _ => {}
            }
        }
        let right = self.integer(constant);
        self.intern(Term::Binary { operator, left, right, ty })
    }

    fn with_symbols(
        &mut self,
        operator: BinaryOperator,
        mut left: Value,
        mut right: Value,
        ty: Scalar,
    ) -> Value {
        match operator {
            Subtract | Xor if left == right => return Value::ZERO,
            And | Or if left == right => return left,
            Add | Subtract => {
                let (a, a_constant) = self.split_constant(left, ty);
                let (b, b_constant) = self.split_constant(right, ty);
                let is_offset = ty == Scalar::OFFSET || !ty.is_signed() || a == b;
                if is_offset && (a_constant != 0 || b_constant != 0) {
                    let rest = self.binary(operator, a, b, ty);
                    let constant = fold(operator, a_constant, b_constant, ty).unwrap_or(0);
                    let constant = self.integer(constant);
                    return self.binary(Add, rest, constant, ty);
                }
                if operator == Subtract
                    && let Term::Binary { operator: Add, left: x, right: y, ty: inner } = self[left]
                    && inner == ty
                    && (x == right || y == right)
                {
                    return if x == right { y } else { x };
                }
            }
            _ => {}
        }
        if matches!(operator, Add | Multiply | And | Or | Xor) && left > right {
            std::mem::swap(&mut left, &mut right);
        }
        self.intern(Term::Binary { operator, left, right, ty })
    }

    /// Splits `rest + constant`, where the sum is computed in `ty`.
    pub(crate) fn split_constant(&self, value: Value, ty: Scalar) -> (Value, i128) {
        match self[value] {
            Term::Binary { operator: Add, left, right, ty: sum_type } if sum_type == ty => {
                self.as_integer(right).map_or((value, 0), |constant| (left, constant))
            }
            _ => (value, 0),
        }
    }

    fn is_address(&self, value: Value) -> bool {
        self.type_of(value).is_some_and(Scalar::is_pointer)
    }

    pub(crate) fn is_object(&self, value: Value) -> bool {
        matches!(self[value], Term::Local { .. } | Term::Global(_) | Term::Function(_))
    }

    /// Whether two different bases cannot point into one object, null aside.
    fn are_apart(&self, a: Value, b: Value) -> bool {
        let is_new = |value| match self[value] {
            Term::Symbol { origin, .. } => matches!(origin, Origin::Allocation { .. }),
            term => matches!(term, Term::Local { .. }),
        };
        let is_parameter =
            |value| matches!(self[value], Term::Symbol { origin: Origin::Parameter(_), .. });
        let one_way = |object, other| {
            self.is_object(object)
                && (self.is_object(other) || is_new(other) || is_new(object) && is_parameter(other))
        };
        one_way(a, b) || one_way(b, a)
    }

    /// Gives 0 or 1.
    pub fn compare(&mut self, operator: BinaryOperator, left: Value, right: Value) -> Value {
        if left == Value::UNDEFINED || right == Value::UNDEFINED {
            return Value::UNDEFINED;
        }
        let constants = (self.as_integer(left), self.as_integer(right));
        let decide = |a, b| match fold(operator, a, b, Scalar::BOOL) {
            Some(1) => Value::ONE,
            _ => Value::ZERO,
        };
        match constants {
            (Some(a), Some(b)) => return decide(a, b),
            (Some(_), None) => return self.compare(operator.mirrored(), right, left),
            _ if left == right => return decide(0, 0),
            _ => {}
        }
        let is_equality = matches!(operator, Equal | NotEqual);
        let ((left_base, left_offset), (right_base, right_offset)) =
            (self.split_address(left), self.split_address(right));
        if right == Value::ZERO && is_equality {
            match self[left] {
                Term::Address { base, .. } => return self.compare(operator, base, right),
                Term::Binary { operator: inner, left: a, right: b, ty }
                    if inner.is_comparison() =>
                {
                    let inner = if operator == Equal { inner.negated() } else { inner };
                    return self.intern(Term::Binary { operator: inner, left: a, right: b, ty });
                }
                _ if self.is_object(left) => return decide(1, 0),
                _ => {}
            }
        } else if left_base == right_base {
            return self.compare(operator, left_offset, right_offset);
        } else if is_equality && self.are_apart(left_base, right_base) {
            return decide(1, 0);
        }
        self.intern(Term::Binary { operator, left, right, ty: Scalar::BOOL })
    }

    pub fn not(&mut self, value: Value) -> Value {
        self.compare(Equal, value, Value::ZERO)
    }

    /// Converts between integers and pointers as C does. To or from any other type, the result is
    /// an unknown function of the operand.
    pub fn convert(&mut self, value: Value, ty: Scalar) -> Value {
        let source = match self[value] {
            Term::Undefined => return value,
            Term::Integer(number) if ty.is_tracked() => return self.integer(ty.wrap(number)),
            Term::Float(_) if ty.kind == ScalarKind::Float => return value,
            _ => self.type_of(value),
        };
        if source == Some(ty) {
            return value;
        }
        let Some(source) = source.filter(|source| source.is_tracked() && ty.is_tracked()) else {
            return self.applied(REINTERPRET, [value, Value::ZERO], ty);
        };
        // Whoever keeps a pointer in a narrower integer knows that it fits.
        if let Term::Convert { value: inner, .. } = self[value]
            && ty.is_pointer()
            && source.bits >= 32
            && self.is_address(inner)
        {
            return inner;
        }
        if ty.min_value() <= source.min_value() && source.max_value() <= ty.max_value() {
            return value;
        }
        if ty.kind == ScalarKind::Bool {
            return self.compare(NotEqual, value, Value::ZERO);
        }
        match self[value] {
            Term::Convert { value: inner, .. } if ty.bits <= source.bits => self.convert(inner, ty),
            Term::Binary { operator: And, right, .. }
                if self.as_integer(right).is_some_and(|it| (0..=ty.max_value()).contains(&it)) =>
            {
                value
            }
            // The difference between two neighbouring indexes stays visible in their offsets.
            Term::Binary { operator: Add, left, right, .. }
                if ty == Scalar::OFFSET && self.as_integer(right).is_some() =>
            {
                let (left, right) = (self.convert(left, ty), self.convert(right, ty));
                self.binary(Add, left, right, ty)
            }
            _ => self.intern(Term::Convert { value, ty }),
        }
    }

    /// The pointer `bytes` further on. `bytes` is a value of [`Scalar::OFFSET`].
    pub fn offset_by(&mut self, pointer: Value, bytes: Value) -> Value {
        if bytes == Value::ZERO || pointer == Value::UNDEFINED {
            return pointer;
        }
        let (base, offset) = self.split_address(pointer);
        match self.binary(Add, offset, bytes, Scalar::OFFSET) {
            Value::UNDEFINED => Value::UNDEFINED,
            Value::ZERO => base,
            offset => self.intern(Term::Address { base, offset }),
        }
    }
}
