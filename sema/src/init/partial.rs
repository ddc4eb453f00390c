//! An aggregate's initialiser while its list is being read. Designators may come back to any
//! subobject, so nothing is final before the closing brace.

use std::collections::BTreeMap;

use crate::ast::{ExprId, Type};

/// A run of array elements, or one member of a class counted from its first base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub first: u64,
    pub count: u64,
}

impl Run {
    pub(super) fn single(index: u64) -> Self {
        Run { first: index, count: 1 }
    }

    pub(super) fn end(self) -> u64 {
        self.first.saturating_add(self.count)
    }

    fn contains(self, other: Run) -> bool {
        self.first <= other.first && other.end() <= self.end()
    }

    fn overlaps(self, other: Run) -> bool {
        self.first < other.end() && other.first < self.end()
    }
}

#[derive(Clone)]
pub(super) enum Part {
    Value(ExprId),
    Nested(Box<Partial>),
}

#[derive(Clone)]
pub(super) struct Partial {
    pub ty: Type,
    /// A later part overrides an earlier one.
    pub parts: Vec<(Run, Part)>,
    /// One past the highest index so far.
    pub end: u64,
    /// The gaps below `end` that no part covers, from their starts to their ends.
    gaps: BTreeMap<u64, u64>,
    is_union: bool,
}

impl Partial {
    pub(super) fn new(ty: Type, is_union: bool) -> Self {
        Partial { ty, parts: Vec::new(), end: 0, gaps: BTreeMap::new(), is_union }
    }

    pub(super) fn set(&mut self, run: Run, part: Part) {
        if self.is_union {
            self.parts.clear();
        } else if run.first > self.end {
            self.gaps.insert(self.end, run.first);
        } else if run.first < self.end && !self.fill_gap(run) {
            if run.count > 1 {
                self.gaps.clear();
            }
            self.parts.retain(|(earlier, _)| !run.contains(*earlier));
        }
        self.end = self.end.max(run.end());
        self.parts.push((run, part));
    }

    /// Designators in any order mostly land in gaps, where no earlier part has to be sought.
    fn gap_around(&self, run: Run) -> Option<(u64, u64)> {
        let (&first, &end) = self.gaps.range(..=run.first).next_back()?;
        (run.end() <= end).then_some((first, end))
    }

    fn fill_gap(&mut self, run: Run) -> bool {
        let Some((first, end)) = self.gap_around(run) else { return false };
        self.gaps.remove(&first);
        self.gaps.extend([(first, run.first), (run.end(), end)].into_iter().filter(|(a, b)| a < b));
        true
    }

    /// The subobject at `run`, to be initialised piece by piece. `reopen` gives its starting state
    /// from the value that it has so far.
    pub(super) fn enter(
        &mut self,
        run: Run,
        reopen: impl FnOnce(Option<ExprId>) -> Partial,
    ) -> Option<&mut Partial> {
        let latest = match run.first < self.end && self.gap_around(run).is_none() {
            true => self.parts.iter().rposition(|(earlier, _)| earlier.overlaps(run)),
            false => None,
        };
        let index = match latest.map(|index| (index, &self.parts[index])) {
            Some((index, (earlier, Part::Nested(_)))) if *earlier == run => index,
            latest => {
                let start = match latest.filter(|(_, (earlier, _))| earlier.contains(run)) {
                    Some((_, (_, Part::Nested(nested)))) => Partial::clone(nested),
                    Some((_, (_, Part::Value(value)))) => reopen(Some(*value)),
                    None => reopen(None),
                };
                self.set(run, Part::Nested(Box::new(start)));
                self.parts.len() - 1
            }
        };
        match &mut self.parts[index].1 {
            Part::Nested(nested) => Some(nested),
            Part::Value(_) => None,
        }
    }
}
