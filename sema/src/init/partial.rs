//! An aggregate's initialiser while its list is being read. Designators may come back to any
//! subobject, so nothing is final before the closing brace.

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
    Nested(Partial),
}

#[derive(Clone)]
pub(super) struct Partial {
    pub ty: Type,
    /// A later part overrides an earlier one.
    pub parts: Vec<(Run, Part)>,
    /// One past the highest index so far.
    pub end: u64,
    is_union: bool,
}

impl Partial {
    pub(super) fn new(ty: Type, is_union: bool) -> Self {
        Partial { ty, parts: Vec::new(), end: 0, is_union }
    }

    pub(super) fn set(&mut self, run: Run, part: Part) {
        if self.is_union {
            self.parts.clear();
        } else if run.first < self.end {
            self.parts.retain(|(earlier, _)| !run.contains(*earlier));
        }
        self.end = self.end.max(run.end());
        self.parts.push((run, part));
    }

    /// The subobject at `run`, to be initialised piece by piece. `reopen` gives its starting state
    /// from the value that it has so far.
    pub(super) fn enter(
        &mut self,
        run: Run,
        reopen: impl FnOnce(Option<ExprId>) -> Partial,
    ) -> Option<&mut Partial> {
        let latest = match run.first < self.end {
            true => self.parts.iter().rposition(|(earlier, _)| earlier.overlaps(run)),
            false => None,
        };
        let index = match latest.map(|index| (index, &self.parts[index])) {
            Some((index, (earlier, Part::Nested(_)))) if *earlier == run => index,
            latest => {
                let start = match latest.filter(|(_, (earlier, _))| earlier.contains(run)) {
                    Some((_, (_, Part::Nested(nested)))) => nested.clone(),
                    Some((_, (_, Part::Value(value)))) => reopen(Some(*value)),
                    None => reopen(None),
                };
                self.set(run, Part::Nested(start));
                self.parts.len() - 1
            }
        };
        match &mut self.parts[index].1 {
            Part::Nested(nested) => Some(nested),
            Part::Value(_) => None,
        }
    }
}
