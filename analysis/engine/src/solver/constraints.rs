//! What a path has assumed, and what follows from it about any value.

use cvet_ir::BinaryOperator::{self, *};
use cvet_ir::Scalar;
use smallvec::SmallVec;

use super::memo::mix;
use super::set::HUGE;
use super::{IntegerSet, SetId, Term, Terms, Value};

/// The possible values of some terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constraints {
    /// The digests of all entries, joined by exclusive or.
    digest: u64,
    /// Sorted by term.
    entries: Vec<(Value, SetId)>,
}

fn digest(value: Value, set: SetId) -> u64 {
    mix((value.index() as u64) << 32 | set.index() as u64)
}

/// Bits that are known to be zero and one, in the two's complement of a value.
#[derive(Clone, Copy, Default)]
struct KnownBits {
    zeros: i128,
    ones: i128,
}

/// The values of `left - right` for which the comparison holds.
pub(super) fn satisfying(operator: BinaryOperator) -> IntegerSet {
    match operator {
        Equal => IntegerSet::only(0),
        Less => IntegerSet::at_most(-1),
        LessOrEqual => IntegerSet::at_most(0),
        Greater => IntegerSet::at_least(1),
        GreaterOrEqual => IntegerSet::at_least(0),
        _ => IntegerSet::except(0),
    }
}

impl Constraints {
    pub fn entries(&self) -> &[(Value, SetId)] {
        &self.entries
    }

    /// Gives the entries that go.
    pub(crate) fn retain(
        &mut self,
        mut keep: impl FnMut(Value) -> bool,
    ) -> SmallVec<[(Value, SetId); 4]> {
        let mut dropped = SmallVec::new();
        self.entries.retain(|&(value, set)| {
            let is_kept = keep(value);
            if !is_kept {
                self.digest ^= digest(value, set);
                dropped.push((value, set));
            }
            is_kept
        });
        dropped
    }

    /// Gives the position of the entry.
    pub(super) fn insert(&mut self, value: Value, set: SetId) -> usize {
        let position = self.entries.partition_point(|entry| entry.0 < value);
        match self.entries.get_mut(position) {
            Some(entry) if entry.0 == value => {
                self.digest ^= digest(value, std::mem::replace(&mut entry.1, set));
            }
            _ => self.entries.insert(position, (value, set)),
        }
        self.digest ^= digest(value, set);
        position
    }

    pub(crate) fn recorded(&self, value: Value) -> Option<SetId> {
        let index = self.entries.binary_search_by_key(&value, |entry| entry.0).ok()?;
        Some(self.entries[index].1)
    }

    /// The number, if the value can be only one.
    pub fn constant(&self, terms: &Terms, value: Value) -> Option<i128> {
        match terms[value] {
            Term::Integer(number) => Some(number),
            Term::Symbol { .. } => terms[self.recorded(value)?].single(),
            Term::Binary { .. } | Term::Convert { .. } => self.possible(terms, value).single(),
            _ => None,
        }
    }

    /// Whether the value is non-zero, if that is certain either way.
    pub fn truth(&self, terms: &Terms, value: Value) -> Option<bool> {
        let set = match terms[value] {
            Term::Integer(number) => return Some(number != 0),
            Term::Local { .. } | Term::Global(_) | Term::Function(_) => return Some(true),
            Term::Address { base, .. } => return self.truth(terms, base),
            Term::Symbol { .. } => &terms[self.recorded(value)?],
            _ => &self.possible(terms, value),
        };
        if set.contains(0) { set.single().map(|_| false) } else { Some(true) }
    }

    pub fn bounds(&self, terms: &Terms, value: Value) -> (i128, i128) {
        self.possible(terms, value).bounds()
    }

    /// Every number that the value may be. It is empty only on an impossible path.
    #[inline]
    pub fn possible(&self, terms: &Terms, value: Value) -> IntegerSet {
        match terms[value] {
            Term::Integer(number) => IntegerSet::only(number),
            Term::Symbol { ty, .. } => {
                let recorded = self.recorded(value);
                recorded.map_or_else(|| IntegerSet::of_type(ty), |set| terms[set].clone())
            }
            _ => terms.memo.get_or_compute(self.digest, value, || self.of_compound(terms, value)),
        }
    }

    fn of_compound(&self, terms: &Terms, value: Value) -> IntegerSet {
        let by_structure = match terms[value] {
            Term::Local { .. } | Term::Global(_) | Term::Function(_) => {
                IntegerSet::between(1, terms.pointer_type().max_value())
            }
            Term::Address { base, .. } => {
                let least = i128::from(self.truth(terms, base) == Some(true));
                IntegerSet::between(least, terms.pointer_type().max_value())
            }
            Term::Convert { value, ty } => self.possible(terms, value).wrapped(ty),
            Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                let (difference, wanted) =
                    (self.difference(terms, left, right), satisfying(operator));
                let holding = difference.intersect(&wanted);
                IntegerSet::between((holding == difference).into(), (!holding.is_empty()).into())
            }
            Term::Binary { operator, left, right, ty } => {
                self.of_arithmetic(terms, value, operator, [left, right], ty)
            }
            Term::Difference(left, right) => self.difference_of_bounds(terms, left, right),
            _ => IntegerSet::between(-HUGE, HUGE),
        };
        match self.recorded(value) {
            Some(set) => by_structure.intersect(&terms[set]),
            None => by_structure,
        }
    }

    fn of_arithmetic(
        &self,
        terms: &Terms,
        value: Value,
        operator: BinaryOperator,
        [left, right]: [Value; 2],
        ty: Scalar,
    ) -> IntegerSet {
        let (left_set, right_set) = (self.possible(terms, left), self.possible(terms, right));
        let ((a, b), (c, d)) = (left_set.bounds(), right_set.bounds());
        if a > b || c > d {
            return IntegerSet::default();
        }
        let whole = IntegerSet::of_type(ty);
        if a == b && c == d {
            return super::build::fold(operator, a, c, ty).map_or(whole, IntegerSet::only);
        }
        let corners = |combine: fn(i128, i128) -> i128| {
            let all = [combine(a, c), combine(a, d), combine(b, c), combine(b, d)];
            let (low, high) = all.iter().fold((HUGE, -HUGE), |(low, high), &corner| {
                (low.min(corner.max(-HUGE)), high.max(corner.min(HUGE)))
            });
            if low == HUGE || high == -HUGE {
                whole.clone()
            } else {
                IntegerSet::between(low, high)
            }
        };
        let is_valid_shift = c >= 0 && d < i128::from(ty.bits);
        let exact = match operator {
            Add if c == d => left_set.shifted(c),
            Add => IntegerSet::between(a + c, b + d),
            Subtract => self.difference(terms, left, right),
            Multiply if !left_set.contains(0) && !right_set.contains(0) => {
                corners(i128::saturating_mul).intersect(&terms[SetId::NONZERO])
            }
            Multiply => corners(i128::saturating_mul),
            Divide if c > 0 || d < 0 => corners(|a, b| a / b),
            Divide if a >= 0 && c >= 0 => IntegerSet::between(0, b),
            Remainder => {
                let most = (c.abs().max(d.abs()) - 1).max(0);
                IntegerSet::between(a.clamp(-most, 0), b.clamp(0, most))
            }
            // Shifting into the sign bit is common, so it wraps.
            ShiftLeft if is_valid_shift => {
                return corners(|a, b| a.saturating_mul(1 << b)).wrapped(ty);
            }
            ShiftLeft if (a, b) == (1, 1) => return whole.intersect(&terms[SetId::NONZERO]),
            ShiftRight if is_valid_shift => corners(|a, b| a >> b),
            ShiftRight if a >= 0 => IntegerSet::between(0, b),
            And | Or | Xor => return self.of_bitwise(terms, value, operator, [(a, b), (c, d)], ty),
            _ => return whole,
        };
        // Signed arithmetic is taken not to overflow, unless it must.
        let within = exact.intersect(&whole);
        if ty.is_signed() && !within.is_empty() { within } else { exact.wrapped(ty) }
    }

    fn of_bitwise(
        &self,
        terms: &Terms,
        value: Value,
        operator: BinaryOperator,
        [(a, b), (c, d)]: [(i128, i128); 2],
        ty: Scalar,
    ) -> IntegerSet {
        let bits = self.known_bits(terms, value);
        let mut set = match () {
            () if bits.zeros < 0 || bits.ones < 0 => IntegerSet::between(bits.ones, !bits.zeros),
            () if bits.ones != 0 => IntegerSet::except(0),
            () => IntegerSet::of_type(ty),
        };
        if set.bounds().0 == 0 && (!bits.zeros).count_ones() == 1 {
            set = IntegerSet::only(0).union(&IntegerSet::only(!bits.zeros));
        }
        let by_size = match operator {
            And if a >= 0 && c >= 0 => IntegerSet::at_most(b.min(d)),
            Or if a >= 0 && c >= 0 => IntegerSet::at_least(a.max(c)),
            _ => return set.intersect(&IntegerSet::of_type(ty)),
        };
        set.intersect(&by_size)
    }

    fn known_bits(&self, terms: &Terms, value: Value) -> KnownBits {
        let of = |value| self.known_bits(terms, value);
        let mut bits = match terms[value] {
            Term::Integer(number) => return KnownBits { zeros: !number, ones: number },
            Term::Binary { operator: operator @ (And | Or | Xor), left, right, .. } => {
                let (a, b) = (of(left), of(right));
                let (zeros, ones) = match operator {
                    And => (a.zeros | b.zeros, a.ones & b.ones),
                    Or => (a.zeros & b.zeros, a.ones | b.ones),
                    _ => (a.zeros & b.zeros | a.ones & b.ones, a.zeros & b.ones | a.ones & b.zeros),
                };
                KnownBits { zeros, ones }
            }
            Term::Binary { operator: ShiftLeft, right, .. }
                if let Some(count @ 0..64) = terms.as_integer(right) =>
            {
                KnownBits { zeros: (1 << count) - 1, ones: 0 }
            }
            // An allocator aligns its blocks at least as a pointer needs.
            Term::Symbol { origin: super::Origin::Allocation { .. }, ty } => {
                KnownBits { zeros: i128::from(ty.size()) - 1, ones: 0 }
            }
            _ => match self.bounds(terms, value) {
                (low, high) if low == high => return KnownBits { zeros: !low, ones: low },
                (0.., high @ 0..) => {
                    KnownBits { zeros: -1 << (128 - high.leading_zeros()), ones: 0 }
                }
                _ => KnownBits::default(),
            },
        };
        // A term comes after its parts.
        for &(masked, set) in
            &self.entries[self.entries.partition_point(|entry| entry.0 <= value)..]
        {
            if let Term::Binary { operator: And, left, right, .. } = terms[masked]
                && left == value
                && let (Some(mask), Some(result)) = (terms.as_integer(right), terms[set].single())
            {
                bits.zeros |= mask & !result;
                bits.ones |= mask & result;
            }
        }
        bits
    }

    /// Writes the value as `rest + constant` with no wrapping in between.
    pub(super) fn peel(&self, terms: &Terms, mut value: Value) -> (Value, i128) {
        let mut constant = 0;
        loop {
            let (rest, amount) = match terms[value] {
                Term::Convert { value, ty } if self.possible(terms, value).fits(ty) => (value, 0),
                Term::Address { base, offset } => match terms.as_integer(offset) {
                    Some(amount) => (base, amount),
                    None => break,
                },
                Term::Binary { operator: Add, left, right, ty } => {
                    let Some(amount) = terms.as_integer(right) else { break };
                    let amount = Scalar::signed(ty.bits).wrap(amount);
                    let sum = self.possible(terms, left).shifted(amount);
                    let may_fit = || !sum.intersect(&IntegerSet::of_type(ty)).is_empty();
                    if !(sum.fits(ty) || ty.is_signed() && may_fit()) {
                        break;
                    }
                    (left, amount)
                }
                _ => break,
            };
            (value, constant) = (rest, constant + amount);
        }
        (value, constant)
    }

    fn difference_of_bounds(&self, terms: &Terms, left: Value, right: Value) -> IntegerSet {
        let (left, right) = (self.possible(terms, left), self.possible(terms, right));
        let ((a, b), (c, d)) = (left.bounds(), right.bounds());
        match () {
            () if a > b || c > d => IntegerSet::default(),
            () if c == d => left.shifted(-c),
            () if a == b => right.negated().shifted(a),
            () => IntegerSet::between(a - d, b - c),
        }
    }

    fn recorded_difference(&self, terms: &Terms, left: Value, right: Value) -> Option<IntegerSet> {
        let term = terms.find(Term::Difference(left.min(right), left.max(right)))?;
        let set = &terms[self.recorded(term)?];
        Some(if left < right { set.clone() } else { set.negated() })
    }

    /// Every number that the exact `left - right` may be.
    pub fn difference(&self, terms: &Terms, left: Value, right: Value) -> IntegerSet {
        let mut set = self.difference_of_bounds(terms, left, right);
        if terms.as_integer(left).is_some() || terms.as_integer(right).is_some() {
            return set;
        }
        let ((a, a_constant), (b, b_constant)) = (self.peel(terms, left), self.peel(terms, right));
        let constant = a_constant - b_constant;
        if a == b {
            return IntegerSet::only(constant);
        }
        if (a, b) != (left, right)
            && let Some(known) = self.recorded_difference(terms, left, right)
        {
            set = set.intersect(&known);
        }
        if let Some(known) = self.recorded_difference(terms, a, b) {
            set = set.intersect(&known.shifted(constant));
        }
        // One step of transitivity: a - b = (a - middle) + (middle - b).
        for &(term, first) in &self.entries[self.entries.partition_point(|entry| entry.0 <= a)..] {
            let Term::Difference(x, y) = terms[term] else { continue };
            let (low, high) = terms[first].bounds();
            let (middle, low, high) = match () {
                () if x == a => (y, low, high),
                () if y == a => (x, -high, -low),
                () => continue,
            };
            if let Some(second) = self.recorded_difference(terms, middle, b) {
                let (least, most) = second.bounds();
                set =
                    set.intersect(&IntegerSet::between(low + least, high + most).shifted(constant));
            }
        }
        set
    }
}
