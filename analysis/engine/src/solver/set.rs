//! Sets of integers, as sorted intervals.

use std::fmt;

use cvet_ir::Scalar;
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

/// Stands for infinity: far beyond every 64-bit value, and safe to add to.
pub(super) const HUGE: i128 = 1 << 100;

/// Inclusive intervals in ascending order, with a gap between each two.
#[derive(Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct IntegerSet(SmallVec<[(i128, i128); 2]>);

/// `SmallVec` would clone element by element, which takes several times as long.
impl Clone for IntegerSet {
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl IntegerSet {
    #[inline]
    pub fn between(low: i128, high: i128) -> Self {
        Self(SmallVec::from_buf_and_len([(low, high); 2], usize::from(low <= high)))
    }

    pub fn only(value: i128) -> Self {
        Self::between(value, value)
    }

    pub fn at_least(low: i128) -> Self {
        Self::between(low, HUGE)
    }

    pub fn at_most(high: i128) -> Self {
        Self::between(-HUGE, high)
    }

    pub fn except(value: i128) -> Self {
        Self(smallvec![(-HUGE, value - 1), (value + 1, HUGE)])
    }

    /// The numbers for which the comparison with `number` holds.
    pub fn compared(operator: cvet_ir::BinaryOperator, number: i128) -> Self {
        super::constraints::satisfying(operator).shifted(number)
    }

    pub fn of_type(ty: Scalar) -> Self {
        Self::between(ty.min_value().max(-HUGE), ty.max_value().min(HUGE))
    }

    /// The union of intervals in any order.
    pub fn from_intervals(intervals: impl IntoIterator<Item = (i128, i128)>) -> Self {
        let mut sorted: SmallVec<[_; 4]> =
            intervals.into_iter().filter(|(low, high)| low <= high).collect();
        sorted.sort_unstable();
        let mut set = Self::default();
        for (low, high) in sorted {
            match set.0.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => set.0.push((low, high)),
            }
        }
        set
    }

    pub fn intervals(&self) -> &[(i128, i128)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, value: i128) -> bool {
        self.0.iter().any(|&(low, high)| low <= value && value <= high)
    }

    /// The least and the greatest member. For the empty set, the first is above the second.
    #[inline]
    pub fn bounds(&self) -> (i128, i128) {
        match (self.0.first(), self.0.last()) {
            (Some(first), Some(last)) => (first.0, last.1),
            _ => (1, 0),
        }
    }

    pub fn single(&self) -> Option<i128> {
        let (low, high) = self.bounds();
        (low == high).then_some(low)
    }

    /// The member that is easiest to read: the smallest in magnitude, positive if there is a tie.
    pub fn simplest(&self) -> Option<i128> {
        let nearest = self.0.iter().map(|&(low, high)| 0.clamp(low, high));
        nearest.min_by_key(|&value| (value.abs(), value < 0))
    }

    pub fn intersect(&self, other: &Self) -> Self {
        if let ([a], [b]) = (self.intervals(), other.intervals()) {
            return Self::between(a.0.max(b.0), a.1.min(b.1));
        }
        let mut common = Self::default();
        let (mut mine, mut theirs) = (self.intervals(), other.intervals());
        while let (Some(a), Some(b)) = (mine.first(), theirs.first()) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                common.0.push((low, high));
            }
            if a.1 < b.1 {
                mine = &mine[1..];
            } else {
                theirs = &theirs[1..];
            }
        }
        common
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_intervals(self.0.iter().chain(&other.0).copied())
    }

    pub fn complement(&self) -> Self {
        let starts = std::iter::once(-HUGE).chain(self.0.iter().map(|interval| interval.1 + 1));
        let ends = self.0.iter().map(|interval| interval.0 - 1).chain([HUGE]);
        Self(starts.zip(ends).filter(|(low, high)| low <= high).collect())
    }

    pub(super) fn shifted(&self, amount: i128) -> Self {
        let mut set = self.clone();
        for (low, high) in &mut set.0 {
            (*low, *high) = (*low + amount, *high + amount);
        }
        set
    }

    pub(super) fn negated(&self) -> Self {
        Self(self.0.iter().rev().map(|&(low, high)| (-high, -low)).collect())
    }

    pub(super) fn fits(&self, ty: Scalar) -> bool {
        let (low, high) = self.bounds();
        ty.min_value() <= low && high <= ty.max_value()
    }

    /// What the members become when converted to `ty`.
    pub(super) fn wrapped(self, ty: Scalar) -> Self {
        if self.fits(ty) {
            return self;
        }
        let (min, max) = (ty.min_value(), ty.max_value());
        Self::from_intervals(self.0.iter().flat_map(|&(low, high)| {
            let (first, last) = (ty.wrap(low), ty.wrap(high));
            match () {
                () if high - low >= max - min => [(min, max), (1, 0)],
                () if first <= last => [(first, last), (1, 0)],
                () => [(first, max), (min, last)],
            }
        }))
    }
}

impl fmt::Display for IntegerSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &(low, high)) in self.0.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            if low == high {
                write!(formatter, "{separator}{low}")?;
            } else {
                write!(formatter, "{separator}{low}..={high}")?;
            }
        }
        Ok(())
    }
}
