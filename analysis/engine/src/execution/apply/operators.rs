//! The arithmetic that compilers offer as functions: checked operations, and counts of bits.

use cvet_ir::{BinaryOperator, Scalar};

use crate::execution::{CallEvent, Context};
use crate::models::{Arithmetic, BitCount};
use crate::solver::{IntegerSet, Value};

/// The least and the greatest exact result.
fn exact_bounds(operation: Arithmetic, (a, b): (i128, i128), (c, d): (i128, i128)) -> (i128, i128) {
    match operation {
        Arithmetic::Add => (a + c, b + d),
        Arithmetic::Subtract => (a - d, b - c),
        Arithmetic::Multiply => {
            let corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| x.saturating_mul(y));
            corners.iter().fold((i128::MAX, i128::MIN), |all, &it| (all.0.min(it), all.1.max(it)))
        }
    }
}

/// The values of one operand for which the result fits, if the other is a constant.
fn fitting(
    operation: Arithmetic,
    constant: i128,
    is_constant_first: bool,
    ty: Scalar,
) -> IntegerSet {
    let (least, most) = (ty.min_value(), ty.max_value());
    // Division rounds towards zero, which is inwards here.
    let (low, high) = match operation {
        Arithmetic::Add => (least - constant, most - constant),
        Arithmetic::Subtract if is_constant_first => (constant - most, constant - least),
        Arithmetic::Subtract => (least + constant, most + constant),
        Arithmetic::Multiply if constant > 0 => (least / constant, most / constant),
        Arithmetic::Multiply if constant < 0 => (most / constant, least / constant),
        Arithmetic::Multiply => return IntegerSet::default().complement(),
    };
    IntegerSet::between(low, high)
}

impl Context<'_, '_> {
    /// The arguments are the operands, where to store the result or null, and a zero of its type.
    /// False if the types are too wide to compute with.
    pub(super) fn compute_checked(&mut self, call: &CallEvent, operation: Arithmetic) -> bool {
        let &[left, right, out, _] = call.arguments else { return false };
        let types = [0, 1, 3].map(|index| self.type_of(call.call.arguments[index].value));
        if !types.iter().all(|it| it.is_tracked()) || call.arguments.contains(&Value::UNDEFINED) {
            return false;
        }
        let ty = types[2];
        let operator = match operation {
            Arithmetic::Add => BinaryOperator::Add,
            Arithmetic::Subtract => BinaryOperator::Subtract,
            Arithmetic::Multiply => BinaryOperator::Multiply,
        };
        let [a, b] = [left, right].map(|operand| self.convert(operand, ty));
        let result = self.binary(operator, a, b, ty);
        let (low, high) = exact_bounds(operation, self.bounds(left), self.bounds(right));
        let finish = |cx: &mut Context, has_overflowed: bool| {
            cx.assume_overflow(operation, [left, right, result], ty, has_overflowed);
            // The solver takes signed arithmetic not to wrap.
            let is_lost = has_overflowed && ty.is_signed() && low != high;
            let stored = if is_lost { cx.fresh(ty) } else { result };
            if !cx.is_null(out) {
                cx.store(out, stored, ty);
            }
            cx.set_result(if has_overflowed { Value::ONE } else { Value::ZERO });
        };
        let (least, most) = (low.max(ty.min_value()), high.min(ty.max_value()));
        if least > most {
            finish(self, true);
            return true;
        }
        if (least, most) != (low, high) {
            self.fork(|cx| finish(cx, true));
        }
        finish(self, false);
        self.restrict(result, &IntegerSet::between(least, most));
        true
    }

    fn assume_overflow(
        &mut self,
        operation: Arithmetic,
        [left, right, result]: [Value; 3],
        ty: Scalar,
        has_overflowed: bool,
    ) {
        for (constant, other, is_first) in [(right, left, false), (left, right, true)] {
            if let Some(constant) = self.constant(constant) {
                let set = fitting(operation, constant, is_first, ty);
                self.restrict(other, &if has_overflowed { set.complement() } else { set });
                return;
            }
        }
        let ranges = [left, right].map(|operand| self.bounds(operand));
        if ranges.iter().any(|&(low, high)| low < 0 || high > ty.max_value()) {
            return;
        }
        for (operand, other, other_least) in
            [(left, right, ranges[1].0), (right, left, ranges[0].0)]
        {
            let (greater, lesser) = match operation {
                Arithmetic::Subtract if operand == left && !ty.is_signed() => (operand, other),
                Arithmetic::Add if !has_overflowed || !ty.is_signed() => (result, operand),
                Arithmetic::Multiply if !has_overflowed && other_least > 0 => (result, operand),
                _ => continue,
            };
            let holds = self.compare(BinaryOperator::GreaterOrEqual, greater, lesser);
            self.assume(holds, !has_overflowed);
        }
    }

    /// Narrows the count by what is known of the first argument.
    pub(super) fn count_bits(&mut self, call: &CallEvent, count: BitCount) {
        let (Some(value), Some(result)) = (call.argument(0), self.result()) else { return };
        let ty = Scalar::unsigned(self.type_of(call.call.arguments[0].value).bits);
        if !ty.is_tracked() || value == Value::UNDEFINED {
            return;
        }
        let value = self.convert(value, ty);
        let (low, high) = self.bounds(value);
        let length = |number: i128| 128 - number.max(1).leading_zeros();
        let (width, is_set) = (u32::from(ty.bits), u32::from(low > 0));
        let (least, most) = match count {
            // Counting the zeros of zero is undefined.
            BitCount::LeadingZeros | BitCount::TrailingZeros if high == 0 => return,
            BitCount::LeadingZeros => (width - length(high), width - length(low)),
            _ if high == 0 => (0, 0),
            BitCount::TrailingZeros if low == high => (low.trailing_zeros(), low.trailing_zeros()),
            BitCount::TrailingZeros => (0, length(high) - 1),
            BitCount::FirstOne if low == high => {
                (low.trailing_zeros() + 1, low.trailing_zeros() + 1)
            }
            BitCount::Ones if low == high => (low.count_ones(), low.count_ones()),
            BitCount::FirstOne | BitCount::Ones => (is_set, length(high)),
        };
        match least == most {
            true => self.state.result = Some(self.integer(least.into())),
            false => _ = self.restrict(result, &IntegerSet::between(least.into(), most.into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fitting_operands_are_exactly_those_whose_result_fits() {
        let operations = [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply];
        for (operation, ty) in
            operations.iter().flat_map(|&it| [(it, Scalar::signed(8)), (it, Scalar::BYTE)])
        {
            for (constant, is_first) in
                [-200, -3, -1, 0, 1, 7, 255].into_iter().flat_map(|it| [(it, true), (it, false)])
            {
                let set = fitting(operation, constant, is_first, ty);
                for other in -300..300 {
                    let (a, b) = if is_first { (constant, other) } else { (other, constant) };
                    let exact = exact_bounds(operation, (a, a), (b, b)).0;
                    assert_eq!(
                        set.contains(other),
                        ty.wrap(exact) == exact,
                        "{operation:?} {a} {b}"
                    );
                }
            }
        }
    }
}
