//! Adds an assumption, and passes it down to the parts of its term.

use cvet_ir::BinaryOperator::{self, *};
use cvet_ir::Scalar;

use super::constraints::satisfying;
use super::{Constraints, IntegerSet, SetId, Term, Terms, Value};

/// How many related values one assumption may narrow in a chain.
const PROPAGATION_DEPTH: u8 = 2;

impl Constraints {
    /// Assumes that the value is non-zero, or zero. False if that is impossible, and then the
    /// constraints are of no further use.
    pub fn assume(&mut self, terms: &mut Terms, value: Value, truth: bool) -> bool {
        let set = terms[SetId::of_truth(truth)].clone();
        let value = terms.base(value);
        self.restrict(terms, value, &set)
    }

    /// Assumes that the value is in the set. False if that is impossible.
    pub fn restrict(&mut self, terms: &mut Terms, value: Value, set: &IntegerSet) -> bool {
        Narrowing { constraints: self, terms, depth: 0 }.restrict(value, set)
    }
}

struct Narrowing<'a> {
    constraints: &'a mut Constraints,
    terms: &'a mut Terms,
    depth: u8,
}

impl Narrowing<'_> {
    fn possible(&self, value: Value) -> IntegerSet {
        self.constraints.possible(self.terms, value)
    }

    fn nonzero(&mut self, value: Value) -> bool {
        self.restrict(value, &IntegerSet::except(0))
    }

    fn restrict(&mut self, value: Value, allowed: &IntegerSet) -> bool {
        let before = self.possible(value);
        let set = before.intersect(allowed);
        if set.is_empty() || set == before {
            return !set.is_empty();
        }
        match self.terms[value] {
            Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                let operator = if set.contains(0) { operator.negated() } else { operator };
                self.relate(left, right, &satisfying(operator))
            }
            Term::Binary { operator, left, right, ty } => match self.terms.as_integer(right) {
                Some(amount) if operator == Add => {
                    self.restrict(left, &set.shifted(-amount).wrapped(ty))
                }
                _ => self.record(value, &set) && self.operands(operator, [left, right], ty, &set),
            },
            Term::Convert { value: source, ty } => {
                let is_address = self.terms.type_of(source).is_some_and(Scalar::is_pointer);
                if is_address && ty.bits >= 32 && set.single() == Some(0) {
                    return self.restrict(source, &set);
                }
                let (low, high) = self.possible(source).bounds();
                let modulus = 1 << ty.bits;
                if high - low < modulus {
                    let start = low - ty.wrap(low);
                    let sources = set.shifted(start).union(&set.shifted(start + modulus));
                    return self.restrict(source, &sources);
                }
                self.record(value, &set) && (set.contains(0) || self.nonzero(source))
            }
            Term::Difference(left, right) => {
                self.record(value, &set) && self.balance(left, right, &set)
            }
            Term::Symbol { .. } | Term::Address { .. } => self.record(value, &set),
            _ => true,
        }
    }

    /// Assumes that the exact `left - right` is in the set.
    fn relate(&mut self, left: Value, right: Value, set: &IntegerSet) -> bool {
        if let Some(constant) = self.terms.as_integer(right) {
            return self.restrict(left, &set.shifted(constant));
        }
        if let Some(constant) = self.terms.as_integer(left) {
            return self.restrict(right, &set.negated().shifted(constant));
        }
        let (a, a_constant) = self.constraints.peel(self.terms, left);
        let (b, b_constant) = self.constraints.peel(self.terms, right);
        let set = set.shifted(b_constant - a_constant);
        if a == b {
            return set.contains(0);
        }
        let difference = self.terms.intern(Term::Difference(a.min(b), a.max(b)));
        self.restrict(difference, &if a < b { set } else { set.negated() })
    }

    /// Narrows each of two values by the other, given their difference.
    fn balance(&mut self, left: Value, right: Value, difference: &IntegerSet) -> bool {
        let sum = |a: &IntegerSet, b: &IntegerSet| match (a.single(), b.single()) {
            (Some(amount), _) => b.shifted(amount),
            (_, Some(amount)) => a.shifted(amount),
            _ => IntegerSet::between(a.bounds().0 + b.bounds().0, a.bounds().1 + b.bounds().1),
        };
        // Addresses have no numbers worth recording, but for null.
        let is_pointer = |value| self.terms.type_of(value).is_some_and(Scalar::is_pointer);
        if (is_pointer(left) || is_pointer(right))
            && difference.single() != Some(0)
            && [left, right].iter().all(|&it| self.possible(it).single().is_none())
        {
            return true;
        }
        self.restrict(left, &sum(&self.possible(right), difference))
            && self.restrict(right, &sum(&self.possible(left), &difference.negated()))
    }

    fn operands(
        &mut self,
        operator: BinaryOperator,
        [left, right]: [Value; 2],
        ty: Scalar,
        result: &IntegerSet,
    ) -> bool {
        let (low, high) = result.bounds();
        let (is_zero, is_nonzero) = (result.single() == Some(0), !result.contains(0));
        let (least, most) = self.possible(left).bounds();
        let factor = self.terms.as_integer(right).and_then(|constant| match operator {
            ShiftLeft | ShiftRight => (0..64).contains(&constant).then(|| 1 << constant),
            _ => (constant > 0).then_some(constant),
        });
        let fits = |factor: i128| {
            let products = [least, most].map(|bound| bound.saturating_mul(factor));
            ty.min_value() <= products[0] && products[1] <= ty.max_value()
        };
        let is_consistent = match (operator, factor) {
            (Multiply | ShiftLeft, Some(factor)) if fits(factor) => {
                let first = (low + factor - 1).div_euclid(factor);
                self.restrict(left, &IntegerSet::between(first, high.div_euclid(factor)))
            }
            (Divide | ShiftRight, Some(factor)) if least >= 0 => {
                let last = (high + 1).saturating_mul(factor) - 1;
                self.restrict(left, &IntegerSet::between(low.saturating_mul(factor), last))
            }
            (Subtract, _) if self.constraints.difference(self.terms, left, right).fits(ty) => {
                self.relate(left, right, result)
            }
            (Subtract | Xor, _) if is_zero || is_nonzero => {
                self.relate(left, right, &satisfying(if is_zero { Equal } else { NotEqual }))
            }
            (Or, _) if is_zero => self.restrict(left, result) && self.restrict(right, result),
            _ => true,
        };
        is_consistent
            && match operator {
                Multiply | And if is_nonzero => self.nonzero(left) && self.nonzero(right),
                Divide | Remainder | ShiftLeft | ShiftRight if is_nonzero => self.nonzero(left),
                _ => true,
            }
    }

    /// Stores the set, and revisits what was assumed about terms that contain the value.
    fn record(&mut self, value: Value, set: &IntegerSet) -> bool {
        let id = self.terms.intern_set(set.clone());
        let position = self.constraints.insert(value, id);
        if self.depth == PROPAGATION_DEPTH {
            return true;
        }
        let users: Vec<_> = (self.constraints.entries()[position + 1..].iter().copied())
            .filter(|&(user, _)| match self.terms[user] {
                Term::Binary { left, right, .. } | Term::Difference(left, right) => {
                    left == value || right == value
                }
                Term::Convert { value: source, .. } => source == value,
                _ => false,
            })
            .collect();
        self.depth += 1;
        let is_consistent = users.into_iter().all(|(user, _)| {
            let set = self.possible(user);
            match self.terms[user] {
                _ if set.is_empty() => false,
                Term::Difference(left, right) => self.balance(left, right, &set),
                _ => true,
            }
        });
        self.depth -= 1;
        is_consistent
    }
}
