use cvet_ir::BinaryOperator::{self, *};
use cvet_ir::Scalar;

use super::*;

const SIZE: Scalar = Scalar::unsigned(64);

fn symbols<const N: usize>(ty: Scalar) -> (Terms, [Value; N]) {
    let mut terms = Terms::new(Scalar::pointer(64));
    let values = std::array::from_fn(|index| terms.symbol(Origin::Parameter(index as u32), ty));
    (terms, values)
}

#[test]
fn a_nonzero_product_has_nonzero_factors() {
    let (mut terms, [a, b]) = symbols(SIZE);
    let product = terms.binary(Multiply, a, b, SIZE);
    let mut known = Constraints::default();
    assert!(known.assume(&mut terms, product, true));
    assert_eq!(known.truth(&terms, a), Some(true));
    assert_eq!(known.truth(&terms, b), Some(true));
}

#[test]
fn order_is_transitive() {
    let (mut terms, [a, b, c]) = symbols(Scalar::INT);
    let mut known = Constraints::default();
    for (left, right) in [(a, b), (b, c)] {
        let less = terms.compare(Less, left, right);
        assert!(known.assume(&mut terms, less, true));
    }
    let reversed = terms.compare(LessOrEqual, c, a);
    assert_eq!(known.truth(&terms, reversed), Some(false));
}

#[test]
fn margins_see_through_scaling() {
    let (mut terms, [count]) = symbols(Scalar::INT);
    let four = terms.integer(4);
    let size = terms.convert(count, SIZE);
    let size = terms.binary(Multiply, size, four, SIZE);
    let next = terms.binary(Add, count, Value::ONE, Scalar::INT);
    let offset = terms.binary(Multiply, next, four, Scalar::OFFSET);
    assert_eq!(Constraints::default().margin(&terms, offset, size), (4, 4));
}

#[cfg(feature = "z3")]
#[test]
fn z3_refutes_and_finds_inputs() {
    let (mut terms, [x]) = symbols(Scalar::unsigned(32));
    let ty = Scalar::unsigned(32);
    let below = terms.binary(Subtract, x, Value::ONE, ty);
    let other_bits = terms.binary(And, x, below, ty);
    let [six, four] = [6, 4].map(|number| terms.integer(number));
    let masked = terms.binary(And, x, six, ty);
    let [has_both, has_one] = [six, four].map(|bits| terms.compare(Equal, masked, bits));
    let path = |condition| [(other_bits, SetId::ZERO), (condition, SetId::NONZERO)];
    assert_eq!(verify(&mut terms, &path(has_both), &[x], true), Verdict::Impossible);
    assert_eq!(verify(&mut terms, &path(has_one), &[x], true), Verdict::Possible(vec![(x, 4)]));
}

/// Builds random terms together with their value for one choice of the symbols.
struct Examples {
    seed: u64,
    terms: Terms,
    values: Vec<(Value, i128)>,
}

impl Examples {
    fn below(&mut self, limit: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn number(&mut self, ty: Scalar) -> i128 {
        let small = self.below(9) as i128 - 4;
        ty.wrap(self.pick(&[0, 0, 0, ty.max_value(), 100, 1 << 31]) + small)
    }

    fn operand(&mut self, ty: Scalar) -> (Value, i128) {
        if self.below(3) == 0 {
            let number = self.number(ty);
            return (self.terms.integer(number), number);
        }
        let index = self.below(self.values.len());
        let (value, number) = self.values[index];
        (self.terms.convert(value, ty), ty.wrap(number))
    }

    fn combine(&mut self, operator: BinaryOperator, ty: Scalar) -> Option<(Value, i128)> {
        let ((left, a), (right, b)) = (self.operand(ty), self.operand(ty));
        let number = build::fold(operator, a, b, ty)?;
        let overflows = ty.is_signed()
            && matches!(operator, Add | Subtract | Multiply | Divide)
            && build::fold(operator, a, b, Scalar::signed(128)) != Some(number);
        (!overflows).then(|| (self.terms.binary(operator, left, right, ty), number))
    }
}

#[test]
fn true_assumptions_never_exclude_the_true_value() {
    let types = [Scalar::INT, Scalar::unsigned(32), SIZE, Scalar::OFFSET, Scalar::BYTE];
    let operators = [
        Add,
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        ShiftLeft,
        ShiftRight,
        And,
        Or,
        Xor,
        Equal,
        NotEqual,
        Less,
        LessOrEqual,
        Greater,
        GreaterOrEqual,
    ];
    for seed in 0..1500 {
        let mut examples =
            Examples { seed, terms: Terms::new(Scalar::pointer(64)), values: vec![] };
        for index in 0..3 {
            let ty = examples.pick(&types);
            let symbol = (examples.terms.symbol(Origin::Parameter(index), ty), examples.number(ty));
            examples.values.push(symbol);
        }
        let mut known = Constraints::default();
        for _ in 0..12 {
            let (operator, ty) = (examples.pick(&operators), examples.pick(&types));
            let Some((value, number)) = examples.combine(operator, ty) else { continue };
            examples.values.push((value, number));
            if operator.is_comparison() || examples.below(3) == 0 {
                assert!(known.assume(&mut examples.terms, value, number != 0), "seed {seed}");
            }
        }
        for &(value, number) in &examples.values {
            let possible = known.possible(&examples.terms, value);
            assert!(possible.contains(number), "seed {seed}: {number} is not in {possible}");
        }
    }
}
