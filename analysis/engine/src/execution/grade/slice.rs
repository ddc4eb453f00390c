//! Slices the path of a defect, and sorts what is left into the rows and columns of the table.

use cvet_ir::{FunctionFlags, FunctionKind};
use cvet_reports::Confidence;

use super::causes::Grounds;
use super::route::Decision;
use super::table::{self, Cause, Guard};
use crate::execution::explain::{Origin, Replay};
use crate::execution::trail::EventKind;
use crate::project::Belief;
use crate::solver::Value;

/// Lost knowledge on which the bad value itself rests.
#[derive(Clone, Copy, Debug)]
pub(in crate::execution) enum Doubt {
    /// The store at this position may have gone to the same object.
    Alias(usize),
    /// A value that the engine made up, with no test to back it.
    Havoc(Value),
    /// The process ends, and takes the resource with it.
    EndOfProgram,
    /// The result tells the caller that it now has what is not released.
    HandedOver,
}

/// The decisions of a path that bear on its defect.
pub(in crate::execution) struct Slice<'p> {
    /// The positions of the decisions that make the value bad, and of those that lead to its use.
    pub causes: Vec<usize>,
    pub guards: Vec<usize>,
    /// The position at which the trouble starts.
    pub source: Option<usize>,
    pub doubt: Option<Doubt>,
    /// The name of a callee, and what its other callers believe.
    pub evidence: Option<(&'p str, &'p Belief)>,
    pub cause: Cause,
    pub guard: Guard,
}

impl Slice<'_> {
    pub fn confidence(&self) -> Confidence {
        if self.doubt.is_some() {
            Confidence::Possible
        } else {
            table::grade(self.cause, self.guard)
        }
    }
}

impl<'p> Replay<'_, 'p> {
    /// `zero_tests` has, for each origin and then for the null state, the assumption that makes it zero.
    pub(in crate::execution) fn slice(
        &self,
        origins: &[Origin],
        zero_tests: &[Option<usize>],
    ) -> Slice<'p> {
        let grounds = self.grounds(origins, zero_tests);
        let decisions = self.decisions(&grounds);
        let guards = self.route.guards();
        let mut slice = Slice {
            causes: decisions.iter().map(|it| it.position).collect(),
            guards: guards
                .iter()
                .copied()
                .filter(|&it| self.route.decision_at(it).is_some())
                .collect(),
            source: grounds.first_source(),
            doubt: origins
                .iter()
                .find_map(|it| {
                    self.route
                        .aliasing_store(it, self.latest_state().unwrap_or(0))
                        .or_else(|| self.route.stale_read(it, grounds.first_source()?))
                })
                .map(Doubt::Alias),
            evidence: None,
            cause: Cause::None,
            guard: Guard::None,
        };
        // Paths with other sizes may have been dropped, so a size that was decided proves nothing.
        let is_sized = self.candidate.defect.object.is_some();
        let is_decided_before = !decisions.iter().any(|it| {
            self.is_in_last_call(self.path[it.position].tick)
                || is_sized && self.route.frame_of(it.position) != 0
        });
        let is_always_bad = is_decided_before
            && self.engine.good_arrivals(self.group, self.candidate).next().is_none();
        let mut last = self.weigh_causes(&mut slice, self.outermost(decisions), &grounds, origins);
        if last.is_none() && !is_always_bad && !self.candidate.defect.is_loss {
            last = self.weigh_unexplained(&mut slice, &grounds, origins);
        }
        let was_open = !matches!(slice.cause, Cause::None | Cause::Environment);
        let by_cause = self.weigh_guards(&guards, last, &slice, origins);
        slice.guard =
            if self.candidate.defect.is_loss && was_open { Guard::None } else { by_cause };
        if is_always_bad
            && slice.confidence() == Confidence::Possible
            && !self.rests_on_assumed_case(&grounds)
        {
            // Whatever it takes to get here, the use is dead code or the defect is real.
            slice.cause = Cause::None;
            slice.guard = self.weigh_guards(&guards, None, &slice, origins).max(Guard::Input);
        }
        if self.is_callees_affair(&slice) {
            slice.guard = Guard::Callee;
        }
        slice.doubt = slice.doubt.or_else(|| self.other_doubt(&slice, is_always_bad));
        slice
    }

    /// A defect that starts and ends in one call is graded where that callee is analyzed on its
    /// own, unless this caller leaves nothing open in it.
    fn is_callees_affair(&self, slice: &Slice) -> bool {
        let first =
            self.engine.stack(self.route.last_frame()).filter(|frame| frame.depth == 1).last();
        first.is_some_and(|callee| {
            callee.function.flags.contains(FunctionFlags::ANALYZED)
                && callee.function.kind != FunctionKind::Lambda
        }) && slice
            .source
            .or_else(|| (0..self.path.len()).rfind(|&it| self.note_at(it).is_some()))
            .is_some_and(|it| {
                self.route.frame_of(it) != 0 && self.is_in_last_call(self.path[it].tick)
            })
            && (0..self.path.len())
                .rev()
                .take_while(|&it| self.route.frame_of(it) != 0)
                .any(|it| self.route.decision_at(it).is_some())
    }

    /// Whether two ticks belong to one instruction of the first function.
    pub(super) fn is_same_step(&self, first: u32, second: u32) -> bool {
        let [first, second] = [first, second].map(|tick| self.route.tick_in(0, tick));
        first.zip(second).is_some_and(|(a, b)| {
            a == b
                || self.engine.is_same_call(a, b)
                    && self.path.iter().all(|it| {
                        it.tick <= a.min(b)
                            || it.tick >= a.max(b)
                            || self.engine.sites[it.tick as usize].frame != 0
                    })
        })
    }

    /// The position of the last note that tells of a bad state, such as a release.
    pub(super) fn latest_state(&self) -> Option<usize> {
        (0..self.path.len()).rfind(|&it| self.note_at(it).is_some_and(|note| note.is_state))
    }

    pub(super) fn is_in_last_call(&self, tick: u32) -> bool {
        self.is_same_step(tick, self.route.tick)
    }

    fn grounds(&self, origins: &[Origin], zero_tests: &[Option<usize>]) -> Grounds {
        let (route, defect, terms) = (&self.route, &self.candidate.defect, &self.engine.terms);
        let mut grounds = Grounds::default();
        let note = self.latest_state();
        grounds.assumptions.extend(zero_tests.iter().flatten());
        if defect.is_loss {
            let acquired = (0..self.path.len())
                .find(|&it| self.note_at(it).is_some())
                .map_or(0, |it| self.path[it].tick);
            let start = self.path.partition_point(|event| event.tick < acquired);
            grounds.add_source(start);
            defect.subjects.iter().for_each(|&it| {
                grounds.add_loss(
                    route,
                    if defect.is_transferable { it } else { terms.base(it) },
                    start,
                )
            });
            return grounds;
        }
        if let Some(note) = note.filter(|_| grounds.assumptions.is_empty()) {
            grounds.add_source(note);
            for &subject in defect.subjects.iter().filter(|_| origins.is_empty()) {
                grounds.add_memory(
                    route,
                    subject,
                    2 * i128::from(terms.pointer_type().size()),
                    note..self.path.len(),
                );
            }
        }
        for (origin, test) in origins.iter().zip(zero_tests) {
            let is_symbolic = self.engine.provenance(terms.base(origin.value)).is_some();
            if let Some(start) = test.or(note).or((!is_symbolic).then_some(0)) {
                grounds.add_origin(route, origin, start);
            }
        }
        let mut symbols = Vec::new();
        defect
            .measures
            .iter()
            .for_each(|&it| terms.for_each_leaf(it, &mut |leaf| symbols.push(leaf)));
        let is_about_measure = |&position: &usize| match self.path[position].kind {
            EventKind::Assumed { value, .. } => terms.any_leaf(value, |it| symbols.contains(&it)),
            _ => false,
        };
        grounds.assumptions.extend((0..self.path.len()).filter(is_about_measure));
        for origin in defect.object.iter().flat_map(|&object| self.origins_of_size(object)) {
            grounds.add_origin(route, &origin, 0);
        }
        grounds
    }

    /// What it takes to acquire a resource counts only if its release is passed by too.
    fn decisions(&self, grounds: &Grounds) -> Vec<Decision> {
        let route = &self.route;
        if self.candidate.defect.is_loss {
            let passes = route.open_decisions(|it| grounds.is_passed_at(route, it));
            let is_tied = |it: usize| {
                route.frame_of(it) == 0
                    && route.terminator_at(it).is_some()
                    && grounds.is_chosen_at(route, it)
            };
            let is_skipped = |it: &Decision| !route.encloses(it.position, route.tick);
            return match passes.iter().any(is_skipped) {
                true => route.open_decisions(|it| grounds.is_passed_at(route, it) || is_tied(it)),
                false => passes,
            };
        }
        // To go round a loop is to lead on to the use, and so a guard.
        route.open_decisions(|it| {
            route.stays_in_loop(it) != Some(true)
                && (grounds.is_assumed_at(route, it)
                    || grounds.is_chosen_at(route, it)
                    || grounds.is_passed_at(route, it))
        })
    }

    /// Nested decisions count as the innermost, and those in one call as the last of them.
    fn outermost(&self, mut decisions: Vec<Decision>) -> Vec<Decision> {
        let call_of = |it: &Decision| self.route.tick_in(0, self.path[it.position].tick);
        let all = decisions.clone();
        decisions.retain(|decision| {
            !all.iter().filter(|later| later.position > decision.position).any(|later| {
                call_of(later) == call_of(decision)
                    || self.route.frame_of(decision.position) == 0
                        && self.route.encloses(decision.position, self.path[later.position].tick)
            })
        });
        decisions
    }
}
