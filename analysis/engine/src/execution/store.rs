//! The contents of memory.
//!
//! A region is named by the value that points to its start: a local, a global or a symbol. Fields,
//! elements and bases are ranges of bits within it, so unions and casts need no special cases.
//! Different symbols are taken to point to different regions.

use std::rc::Rc;

use cvet_ir::{BinaryOperator, Scalar};
use smallvec::SmallVec;

use crate::solver::{Term, Terms, Value};

/// A half-open range of bits in a region.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Bits {
    pub start: i64,
    pub end: i64,
}

impl Bits {
    const LIMIT: i128 = 1 << 60;
    pub const ALL: Self = Self { start: -(Self::LIMIT as i64), end: Self::LIMIT as i64 };

    pub fn of_bytes(start: i128, end: i128) -> Self {
        let bit = |byte: i128| byte.saturating_mul(8).clamp(-Self::LIMIT, Self::LIMIT) as i64;
        Self { start: bit(start), end: bit(end) }
    }

    /// All that the range covers when it is moved by between `low` and `high` bytes.
    pub fn moved(self, low: i128, high: i128) -> Self {
        let bit = |bit: i64, bytes: i128| {
            (i128::from(bit) + bytes.saturating_mul(8)).clamp(-Self::LIMIT, Self::LIMIT) as i64
        };
        Self { start: bit(self.start, low), end: bit(self.end, high) }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn intersect(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    pub fn width(self) -> i64 {
        self.end - self.start
    }
}

/// Holds one scalar, or a filling that can be cut anywhere: see [`is_filling`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Cell {
    pub bits: Bits,
    pub value: Value,
}

/// A scalar that was written at an offset that is not constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct IndexedCell {
    pub offset: Value,
    pub size: u64,
    /// Where it may be.
    pub window: Bits,
    pub value: Value,
}

/// What one region holds.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct Cluster {
    /// Whatever no cell covers.
    pub filling: Value,
    /// Sorted and disjoint.
    pub cells: Vec<Cell>,
    pub indexed: Vec<IndexedCell>,
    /// Its address is kept where any unknown function may find it.
    pub is_exposed: bool,
}

pub(super) fn is_filling(terms: &Terms, value: Value) -> bool {
    matches!(
        terms[value],
        Term::Undefined | Term::Ended | Term::Repeated(_) | Term::Contents { .. }
    )
}

impl Cell {
    /// The cell for some of this cell's bits.
    pub fn part(self, terms: &mut Terms, bits: Bits, is_big_endian: bool) -> Cell {
        if bits == self.bits || is_filling(terms, self.value) {
            return Cell { bits, value: self.value };
        }
        let skipped =
            if is_big_endian { self.bits.end - bits.end } else { bits.start - self.bits.start };
        let (word, ty) = (Scalar::unsigned(64), Scalar::unsigned(bits.width() as u16));
        let count = terms.integer(skipped.into());
        let whole = match terms.as_integer(self.value) {
            Some(number) => terms.integer(ty.wrap(number >> skipped.min(127))),
            None => {
                let whole = terms.convert(self.value, word);
                terms.binary(BinaryOperator::ShiftRight, whole, count, word)
            }
        };
        Cell { bits, value: terms.convert(whole, ty) }
    }
}

impl Cluster {
    pub fn filled_with(filling: Value) -> Self {
        Self { filling, cells: Vec::new(), indexed: Vec::new(), is_exposed: false }
    }

    fn overlapping_range(&self, bits: Bits) -> std::ops::Range<usize> {
        let first = self.cells.partition_point(|cell| cell.bits.end <= bits.start);
        first..first + self.cells[first..].partition_point(|cell| cell.bits.start < bits.end)
    }

    pub fn overlapping(&self, bits: Bits) -> &[Cell] {
        &self.cells[self.overlapping_range(bits)]
    }

    /// Every scalar and filling that may lie in the range, but for the cluster's own filling.
    pub fn values(&self, bits: Bits) -> impl Iterator<Item = Value> {
        let indexed = self.indexed.iter().filter(move |cell| cell.window.overlaps(bits));
        self.overlapping(bits).iter().map(|cell| cell.value).chain(indexed.map(|cell| cell.value))
    }

    /// Cells that cover exactly the range.
    pub fn pieces(
        &self,
        terms: &mut Terms,
        bits: Bits,
        is_big_endian: bool,
    ) -> SmallVec<[Cell; 4]> {
        let mut pieces = SmallVec::new();
        let mut start = bits.start;
        for cell in self.overlapping(bits) {
            if start < cell.bits.start {
                pieces
                    .push(Cell { bits: Bits { start, end: cell.bits.start }, value: self.filling });
            }
            pieces.push(cell.part(terms, cell.bits.intersect(bits), is_big_endian));
            start = cell.bits.end;
        }
        if start < bits.end {
            pieces.push(Cell { bits: Bits { start, end: bits.end }, value: self.filling });
        }
        pieces
    }

    /// Replaces the cells of a range by others that lie within it. Indexed cells are left alone.
    pub fn replace(&mut self, terms: &mut Terms, bits: Bits, new: &[Cell], is_big_endian: bool) {
        let range = self.overlapping_range(bits);
        let old = &mut self.cells[range.clone()];
        if let ([old], [new]) = (&mut *old, new)
            && old.bits == bits
        {
            *old = *new;
            return;
        }
        let before = (old.first().filter(|cell| cell.bits.start < bits.start))
            .map(|cell| cell.part(terms, Bits { end: bits.start, ..cell.bits }, is_big_endian));
        let after = (old.last().filter(|cell| cell.bits.end > bits.end))
            .map(|cell| cell.part(terms, Bits { start: bits.end, ..cell.bits }, is_big_endian));
        self.cells.splice(range, before.into_iter().chain(new.iter().copied()).chain(after));
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Store {
    /// Sorted by region. A region that is missing holds what it did at the start.
    pub clusters: Vec<(Value, Rc<Cluster>)>,
    /// When the globals that have no cluster last may have changed.
    pub globals_version: u32,
}

impl Store {
    fn position(&self, region: Value) -> Result<usize, usize> {
        self.clusters.binary_search_by_key(&region, |entry| entry.0)
    }

    pub fn get(&self, region: Value) -> Option<&Cluster> {
        self.position(region).ok().map(|position| &*self.clusters[position].1)
    }

    pub fn get_or_fill(&mut self, region: Value, filling: impl FnOnce() -> Value) -> &mut Cluster {
        let position = self.position(region).unwrap_or_else(|position| {
            self.clusters.insert(position, (region, Rc::new(Cluster::filled_with(filling()))));
            position
        });
        Rc::make_mut(&mut self.clusters[position].1)
    }

    pub fn set(&mut self, region: Value, cluster: Cluster) {
        match self.position(region) {
            Ok(position) => self.clusters[position].1 = Rc::new(cluster),
            Err(position) => self.clusters.insert(position, (region, Rc::new(cluster))),
        }
    }

    pub fn remove(&mut self, region: Value) {
        if let Ok(position) = self.position(region) {
            self.clusters.remove(position);
        }
    }
}
