//! Integer arithmetic, and the folding of expressions that need no evaluator.

use std::cmp::Ordering;

use super::*;

/// Deeper expressions are left unfolded, which bounds the stack and repeated attempts.
const MAX_DEPTH: u32 = 128;

/// Why an integer operation has no defined result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticFault {
    /// With the result in two's complement.
    Overflow(i128),
    DivisionByZero,
    ShiftOutOfRange,
    NotArithmetic,
}

impl BinaryOperator {
    /// Whether a comparison holds for operands in this order; `None` for other operators.
    pub fn holds_for(self, order: Option<Ordering>) -> Option<bool> {
        Some(match self {
            BinaryOperator::Less => order.is_some_and(Ordering::is_lt),
            BinaryOperator::Greater => order.is_some_and(Ordering::is_gt),
            BinaryOperator::LessEqual => order.is_some_and(Ordering::is_le),
            BinaryOperator::GreaterEqual => order.is_some_and(Ordering::is_ge),
            BinaryOperator::Equal => order.is_some_and(Ordering::is_eq),
            BinaryOperator::NotEqual => !order.is_some_and(Ordering::is_eq),
            _ => return None,
        })
    }
}

impl Ast {
    pub fn compare_integers(&self, left: i128, right: i128, ty: Type) -> Ordering {
        if self.int_kind(ty) == Some(IntKind::UnsignedInt128) {
            (left as u128).cmp(&(right as u128))
        } else {
            left.cmp(&right)
        }
    }

    /// Applies an operator to two values of type `ty`. A shift's count may have any type.
    pub fn integer_operation(
        &self,
        operator: BinaryOperator,
        left: i128,
        right: i128,
        ty: Type,
    ) -> Result<i128, ArithmeticFault> {
        use BinaryOperator::*;
        let kind = self.int_kind(ty).ok_or(ArithmeticFault::NotArithmetic)?;
        let is_signed = self.is_signed(kind);
        let (exact, overflows) = match operator {
            Add => left.overflowing_add(right),
            Subtract => left.overflowing_sub(right),
            Multiply => left.overflowing_mul(right),
            Divide | Remainder if right == 0 => return Err(ArithmeticFault::DivisionByZero),
            Divide if is_signed => left.overflowing_div(right),
            Remainder if is_signed => left.overflowing_rem(right),
            Divide => return Ok((left as u128 / right as u128) as i128),
            Remainder => return Ok((left as u128 % right as u128) as i128),
            ShiftLeft | ShiftRight if !(0..i128::from(self.int_width(kind))).contains(&right) => {
                return Err(ArithmeticFault::ShiftOutOfRange);
            }
            ShiftLeft => return Ok(self.wrap_integer(left << right, ty)),
            ShiftRight if is_signed => return Ok(left >> right),
            ShiftRight => return Ok((left as u128 >> right) as i128),
            BitAnd => return Ok(left & right),
            BitOr => return Ok(left | right),
            BitXor => return Ok(left ^ right),
            _ => {
                let holds = operator.holds_for(Some(self.compare_integers(left, right, ty)));
                return holds.map(i128::from).ok_or(ArithmeticFault::NotArithmetic);
            }
        };
        let wrapped = self.wrap_integer(exact, ty);
        if is_signed && (overflows || wrapped != exact) {
            return Err(ArithmeticFault::Overflow(wrapped));
        }
        Ok(wrapped)
    }

    /// Truncates a floating value to an integer type, if it fits.
    pub fn float_to_integer(&self, value: f64, ty: Type) -> Option<i128> {
        let limit = 2f64.powi(127);
        if self.int_kind(ty)? == IntKind::UnsignedInt128 {
            return (value > -1.0 && value < 2.0 * limit).then_some(value as u128 as i128);
        }
        let whole = (-limit..limit).contains(&value).then_some(value as i128)?;
        (self.wrap_integer(whole, ty) == whole).then_some(whole)
    }

    /// The value of a `const` or `constexpr` variable whose initialiser is constant.
    pub fn constant_value(&self, variable: DeclId) -> Option<&Value> {
        self.constants.get(&self.first_declaration(variable))
    }

    /// The value of an integer expression that is made of literals, enumerators, constant variables
    /// and operators, has no side effect and no undefined behaviour. It makes no calls.
    pub fn fold_integer(&self, id: ExprId) -> Option<i128> {
        self.fold_within(id, MAX_DEPTH)
    }

    fn fold_within(&self, id: ExprId, depth: u32) -> Option<i128> {
        let ty = self[id].ty;
        self.int_kind(ty)?;
        let depth = depth.checked_sub(1)?;
        let fold = |operand| self.fold_within(operand, depth);
        match self[id].kind {
            ExprKind::IntegerLiteral(value) => Some(self.wrap_integer(value.into(), ty)),
            ExprKind::CharacterLiteral(value) => Some(self.wrap_integer(value.into(), ty)),
            ExprKind::BoolLiteral(value) => Some(value.into()),
            ExprKind::NullLiteral | ExprKind::ZeroInit => Some(0),
            ExprKind::Computed { value, .. } => Some(value),
            ExprKind::SizeOf { value, .. } => value.map(i128::from),
            ExprKind::DeclRef(decl) => match self[decl].kind {
                DeclKind::Enumerator { value, .. } => Some(value),
                _ if ty.is_volatile() => None,
                _ => self.constant_value(decl)?.as_integer(),
            },
            ExprKind::Paren(inner)
            | ExprKind::Selection(inner)
            | ExprKind::DefaultArgument(inner) => fold(inner),
            ExprKind::Cast { kind, operand, .. } => match kind {
                CastKind::NoOp | CastKind::LValueToRValue => fold(operand),
                CastKind::IntegralCast | CastKind::IntegralToBoolean => {
                    Some(self.wrap_integer(fold(operand)?, ty))
                }
                CastKind::FloatingToIntegral => match self[self.ignore_parens(operand)].kind {
                    ExprKind::FloatingLiteral(value) => self.float_to_integer(value, ty),
                    _ => None,
                },
                _ => None,
            },
            ExprKind::Unary { operator, operand } => match operator {
                UnaryOperator::Plus | UnaryOperator::Extension => fold(operand),
                UnaryOperator::Minus => {
                    self.integer_operation(BinaryOperator::Subtract, 0, fold(operand)?, ty).ok()
                }
                UnaryOperator::Not => Some((fold(operand)? == 0).into()),
                UnaryOperator::Complement => Some(self.wrap_integer(!fold(operand)?, ty)),
                _ => None,
            },
            ExprKind::Binary { operator, left, right, .. } => {
                let first = fold(left)?;
                match operator {
                    BinaryOperator::And => Some((first != 0 && fold(right)? != 0).into()),
                    BinaryOperator::Or => Some((first != 0 || fold(right)? != 0).into()),
                    _ => self.integer_operation(operator, first, fold(right)?, self[left].ty).ok(),
                }
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                fold(if fold(condition)? != 0 { then } else { otherwise })
            }
            _ => None,
        }
    }
}
