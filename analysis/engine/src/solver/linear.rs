//! Compares sizes and offsets as sums of multiples, on the premise that nothing wraps.

use cvet_ir::BinaryOperator::*;
use cvet_ir::Scalar;
use smallvec::SmallVec;

use super::set::HUGE;
use super::{Constraints, Term, Terms, Value};

#[derive(Default)]
struct Sum {
    multiples: SmallVec<[(Value, i128); 4]>,
    constant: i128,
}

impl Sum {
    fn add(&mut self, terms: &Terms, value: Value, factor: i128) {
        let small = |value, ty: Scalar| {
            let number = Scalar::signed(ty.bits).wrap(terms.as_integer(value)?);
            (number.abs() < 1 << 31 && factor.abs() < 1 << 31).then_some(number)
        };
        match terms[value] {
            Term::Integer(number) => {
                self.constant += number.saturating_mul(factor).clamp(-HUGE, HUGE)
            }
            Term::Convert { value, ty }
                if terms.type_of(value).is_some_and(|it| it.bits <= ty.bits) =>
            {
                self.add(terms, value, factor);
            }
            Term::Binary { operator: operator @ (Add | Subtract), left, right, ty } => {
                let right_factor = if operator == Add { factor } else { -factor };
                self.add(terms, left, factor);
                match small(right, ty) {
                    Some(number) => self.constant += number * right_factor,
                    None => self.add(terms, right, right_factor),
                }
            }
            Term::Binary { operator: Multiply, left, right, ty }
                if let Some(number) = small(right, ty) =>
            {
                self.add(terms, left, factor * number);
            }
            Term::Binary { operator: ShiftLeft, left, right, ty }
                if let Some(count @ 0..31) = small(right, ty) =>
            {
                self.add(terms, left, factor << count);
            }
            _ => match self.multiples.iter_mut().find(|multiple| multiple.0 == value) {
                Some(multiple) => multiple.1 += factor,
                None => self.multiples.push((value, factor)),
            },
        }
    }
}

impl Constraints {
    /// The bounds of `left - right` if no step of either computation wraps. It sees that
    /// `4 * (n + 1)` exceeds `n * 4` by four, whatever the types.
    pub fn margin(&self, terms: &Terms, left: Value, right: Value) -> (i128, i128) {
        let mut sum = Sum::default();
        sum.add(terms, left, 1);
        sum.add(terms, right, -1);
        sum.multiples.retain(|multiple| multiple.1 != 0);
        let scale = |(low, high): (i128, i128), factor: i128| {
            let [a, b] = [low, high].map(|it| it.saturating_mul(factor).clamp(-HUGE, HUGE));
            (a.min(b), a.max(b))
        };
        let (low, high) = match sum.multiples[..] {
            [(a, factor), (b, opposite)] if factor == -opposite => {
                scale(self.difference(terms, a, b).bounds(), factor)
            }
            _ => sum.multiples.iter().fold((0, 0), |total, &(value, factor)| {
                let (low, high) = scale(self.bounds(terms, value), factor);
                (total.0 + low, total.1 + high)
            }),
        };
        (low + sum.constant, high + sum.constant)
    }
}
