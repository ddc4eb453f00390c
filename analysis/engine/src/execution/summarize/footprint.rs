//! What a path has done to its function's inputs, as far as the rest of its state does not show it.

use std::rc::Rc;

use cvet_ir::Scalar;

use crate::execution::invalidate::Exposure;
use crate::execution::state::State;
use crate::execution::{Context, Engine, Provenance};
use crate::models::Effects;
use crate::solver::{Origin, SetId, Term, Value};
use crate::summary::{Havoc, Parameters};

/// Of this, only `kept_pointers` makes two states differ. Paths would stop folding otherwise.
#[derive(Clone, Default)]
pub(in crate::execution) struct Footprint {
    pub kept_pointers: Parameters,
    pub havoc: Havoc,
    /// The constraints on inputs that the function has no more use for, sorted.
    pub retired: Option<Rc<[(Value, SetId)]>>,
    /// The path has supposed that the environment failed.
    pub has_failed: bool,
    /// The least free of its decisions that are not about inputs.
    pub hidden: Option<Provenance>,
}

/// How a value is reached from a parameter.
enum Reach {
    Parameter(u32),
    Loaded(u32),
    /// It is a global, or an object that the path has made.
    Apart,
    Unknown,
}

impl Engine<'_> {
    fn reach_of(&self, value: Value) -> Reach {
        let root = self.root_of(value);
        match self.terms[root] {
            Term::Symbol { origin: Origin::Parameter(index), .. } if root == value => {
                Reach::Parameter(index)
            }
            Term::Symbol { origin: Origin::Parameter(index), .. } => Reach::Loaded(index),
            Term::Symbol { origin: Origin::Allocation { .. }, .. } | Term::Local { .. }
                if root == value =>
            {
                Reach::Apart
            }
            Term::Symbol { .. } if self.provenance(root) == Some(Provenance::Environment) => {
                Reach::Apart
            }
            Term::Symbol { .. } | Term::Local { .. } => Reach::Unknown,
            Term::Global(_) if root != value => Reach::Unknown,
            _ => Reach::Apart,
        }
    }

    /// Makes a state stand for an equivalent one too.
    pub(in crate::execution) fn fold_footprint(
        &mut self,
        kept: &mut Footprint,
        folded: &Footprint,
    ) {
        kept.havoc = kept.havoc.union(folded.havoc);
        kept.has_failed |= folded.has_failed;
        kept.hidden = kept.hidden.min(folded.hidden);
        kept.retired = match (&kept.retired, &folded.retired) {
            (Some(own), Some(other)) if Rc::ptr_eq(own, other) => return,
            (Some(own), Some(other)) => {
                let common = own.iter().filter_map(|&(value, set)| {
                    let other = other[other.binary_search_by_key(&value, |it| it.0).ok()?].1;
                    let union = || self.terms[set].union(&self.terms[other]);
                    Some((
                        value,
                        if set == other {
                            set
                        } else {
                            let union = union();
                            self.terms.intern_set(union)
                        },
                    ))
                });
                Some(common.collect())
            }
            _ => None,
        };
    }

    /// Forgets the conditions on inputs in which the states that go on do not cover the dropped ones.
    pub(in crate::execution) fn cover_dropped(&mut self, kept: &mut [State], dropped: &[State]) {
        for state in &mut *kept {
            (state.footprint.havoc.is_framed, state.footprint.hidden) =
                (true, Some(Provenance::Havoc));
        }
        for (index, state) in kept.iter().enumerate() {
            for &(value, set) in state.constraints.entries() {
                let is_first =
                    || kept[..index].iter().all(|it| it.constraints.recorded(value).is_none());
                if !self.is_input(value) || self.draft.blurred.contains(&value) || !is_first() {
                    continue;
                }
                let is_covered = |other: Option<SetId>| {
                    other == Some(set)
                        || kept
                            .iter()
                            .any(|it| [None, other].contains(&it.constraints.recorded(value)))
                };
                if !dropped.iter().all(|it| is_covered(it.constraints.recorded(value))) {
                    self.draft.blurred.insert(value);
                }
            }
        }
    }
}

impl Context<'_, '_> {
    /// Keeps for the summary the constraints on inputs that the state is about to lose.
    pub(in crate::execution) fn retire(&mut self, constraints: &[(Value, SetId)]) {
        let mut inputs =
            constraints.iter().copied().filter(|it| self.engine.is_input(it.0)).peekable();
        if inputs.peek().is_some() {
            let retired = &mut self.state.footprint.retired;
            let mut all: Vec<_> =
                inputs.chain(retired.iter().flat_map(|it| it.iter().copied())).collect();
            all.sort_by_key(|it| it.0);
            all.dedup_by_key(|it| it.0);
            *retired = Some(all.into());
        }
    }

    /// Notes that someone else may now have the value.
    pub(in crate::execution) fn note_kept(&mut self, value: Value) {
        let footprint = &mut self.state.footprint;
        match self.engine.reach_of(value) {
            Reach::Parameter(index) => {
                footprint.havoc.keeps.insert(index);
                if self.engine.terms.type_of(value).is_some_and(Scalar::is_pointer) {
                    footprint.kept_pointers.insert(index);
                }
            }
            Reach::Loaded(index) => footprint.havoc.keeps_contents.insert(index),
            Reach::Apart | Reach::Unknown => {}
        }
    }

    /// Notes that someone else may now have what is stored in the object.
    pub(in crate::execution) fn note_contents_kept(&mut self, object: Value) {
        if let Reach::Parameter(index) | Reach::Loaded(index) = self.engine.reach_of(object) {
            self.state.footprint.havoc.keeps_contents.insert(index);
        }
    }

    /// Notes what unknown code may do to memory that this path has not looked at.
    pub(in crate::execution) fn note_exposure(&mut self, exposure: &Exposure) {
        let object = self.base(exposure.pointer);
        if exposure.effects.contains(Effects::KEEPS_CONTENTS) {
            self.note_contents_kept(object);
        }
        if exposure.effects.contains(Effects::WRITES_DEEPLY) {
            self.note_deep_write(object);
        }
    }

    /// Notes writes to the object, or beyond it, that the summary will not spell out.
    pub(in crate::execution) fn note_deep_write(&mut self, object: Value) {
        let havoc = &mut self.state.footprint.havoc;
        match self.engine.reach_of(object) {
            Reach::Parameter(index) | Reach::Loaded(index) => havoc.writes_deeply.insert(index),
            Reach::Unknown => havoc.is_framed = true,
            Reach::Apart => {}
        }
    }
}
