//! Finds the row of the table: what kind of decision makes the value bad.

use cvet_ir::{Block, BranchKind, Operation, Scalar, Terminator};

use super::causes::Grounds;
use super::route::Decision;
use super::slice::Slice;
use super::table::{self, Cause};
use crate::execution::Provenance;
use crate::execution::explain::{Holder, Origin, Replay, Stay};
use crate::execution::trail::EventKind;
use crate::solver::{Term, Value};

impl<'p> Replay<'_, 'p> {
    /// Gives the position from which on the value is sure to be bad.
    pub(super) fn weigh_causes(
        &self,
        slice: &mut Slice<'p>,
        decisions: Vec<Decision>,
        grounds: &Grounds,
        origins: &[Origin],
    ) -> Option<usize> {
        let mut last = None;
        for decision in decisions {
            let (cause, position) = self.cause_of(slice, decision, grounds, origins);
            // A test of a callee's result is the same decision as the case that it sees.
            if last.is_some_and(|last| last >= position) {
                continue;
            }
            slice.cause = match (slice.cause, cause) {
                (Cause::None | Cause::Environment, new) => new,
                (old, Cause::Environment) => old,
                _ => Cause::Several,
            };
            slice.causes.push(position);
            last = Some(position);
        }
        if let Some(birth) = self.candidate.failure {
            let cause = if self.is_in_last_call(birth) || !self.is_output_of(birth, origins, true) {
                Cause::Case
            } else {
                self.expectation(slice, birth, true)
            };
            slice.cause = if matches!(
                slice.cause,
                Cause::None | Cause::Environment | Cause::ExternalBranch | Cause::Branch
            ) {
                cause
            } else {
                Cause::Several
            };
            last = self.path.iter().rposition(|event| event.tick <= birth);
        } else if self.rests_on_assumed_case(grounds) {
            slice.cause = Cause::Case;
        }
        last
    }

    /// Whether the value is zero because a callee's only case, or a model, demands it.
    pub(super) fn rests_on_assumed_case(&self, grounds: &Grounds) -> bool {
        let is_decided = |tick| {
            (0..self.path.len())
                .any(|it| self.path[it].tick == tick && self.route.decision_at(it).is_some())
        };
        self.candidate.defect.measures.is_empty()
            && self.candidate.failure.is_none()
            && grounds.assumptions.iter().any(|&it| !is_decided(self.path[it].tick))
    }

    /// Other paths get here with a good value, for a reason that the slice does not show.
    pub(super) fn weigh_unexplained(
        &self,
        slice: &mut Slice<'p>,
        grounds: &Grounds,
        origins: &[Origin],
    ) -> Option<usize> {
        let own = self.route.tick_in(0, self.route.tick);
        let together =
            self.engine.good_arrivals(self.group, self.candidate).filter(|it| Some(it.0) == own);
        let Some(decision) =
            together.filter_map(|it| self.route.parting(it.1)).max_by_key(|it| it.position)
        else {
            slice.cause = if slice.cause == Cause::None && self.candidate.arrival.is_some() {
                Cause::Round
            } else {
                slice.cause
            };
            return None;
        };
        match self.candidate.arrival {
            Some(_) => self.weigh_causes(slice, vec![decision], grounds, origins),
            None => None,
        }
    }

    fn cause_of(
        &self,
        slice: &mut Slice<'p>,
        decision: Decision,
        grounds: &Grounds,
        origins: &[Origin],
    ) -> (Cause, usize) {
        let Decision { position, provenance } = decision;
        let is_environment = provenance == Provenance::Environment;
        let is_assumption = grounds.is_assumed_at(&self.route, position);
        if self.route.frame_of(position) == 0
            && self.route.terminator_at(position).is_some()
            && !self.is_macro_test(position)
        {
            let cause = match () {
                () if is_environment => Cause::Environment,
                () if self.route.stays_in_loop(position).is_some() => Cause::LoopEnd,
                () if self.is_unwritten(position, is_assumption) => Cause::Unwritten,
                () if provenance == Provenance::External => Cause::ExternalBranch,
                () => Cause::Branch,
            };
            return (cause, position);
        }
        if matches!(self.path[position].kind, EventKind::Threw) {
            return (Cause::ExternalBranch, position);
        }
        if let Some(witness) = self.witness(position, origins) {
            return (if is_environment { Cause::Environment } else { Cause::Branch }, witness);
        }
        let call = self.route.tick_in(0, self.path[position].tick).unwrap_or(0);
        // A caller that never asks whether a callee has acquired something must allow for it.
        let is_acquisition = self.candidate.defect.is_loss
            && slice.source.is_some_and(|it| self.path[position].tick <= self.path[it].tick);
        if is_acquisition && is_environment && !self.is_result_tested(position, call) {
            return (Cause::Environment, position);
        }
        if self.only_finds_object(decision) {
            return (Cause::Environment, position);
        }
        let is_about_result = is_environment || !is_assumption;
        let is_unchecked = is_about_result && !self.is_result_tested(position, call);
        let is_unchecked = is_unchecked && !self.is_in_last_call(call);
        // What callers test is a result. They say nothing of what a callee keeps or releases.
        let is_about_state = self.candidate.defect.is_loss || self.latest_state().is_some();
        let is_expectable =
            is_unchecked && !is_about_state && self.is_output_of(call, origins, is_environment);
        let is_left_unset = slice.source.is_none_or(|it| self.path[it].tick < call);
        let cause = match if is_expectable {
            self.expectation(slice, call, is_environment)
        } else {
            Cause::Case
        } {
            // Of a value that the callee gives by design, only the other callers can speak.
            Cause::Case if is_unchecked && self.is_free(decision) && is_left_unset => {
                Cause::FreeCase
            }
            cause => cause,
        };
        (cause, position)
    }

    /// Whether a callee's decision is just that the object which gets into a bad state exists.
    fn only_finds_object(&self, decision: Decision) -> bool {
        let (terms, defect) = (&self.engine.terms, &self.candidate.defect);
        let Some(state) =
            self.latest_state().filter(|&it| !defect.is_loss && decision.position < it)
        else {
            return false;
        };
        let is_subject = |leaf| defect.subjects.iter().any(|&it| terms.base(it) == leaf);
        let is_null_test = self
            .tested_at(decision.position)
            .is_some_and(|it| !terms.any_leaf(it, |leaf| !is_subject(leaf)));
        let is_earlier =
            !self.is_same_step(self.path[decision.position].tick, self.path[state].tick);
        is_null_test || is_earlier && decision.provenance == Provenance::Environment
    }

    /// Whether the value is the result of a call, or perhaps what that leaves in a local.
    fn is_output_of(&self, call: u32, origins: &[Origin], may_be_stored: bool) -> bool {
        let terms = &self.engine.terms;
        let is_result = |&at: &usize| {
            self.route.frame_of(at) == 0
                && self.is_same_step(self.path[at].tick, call)
                && matches!(self.path[at].kind, EventKind::Executed { .. })
        };
        let is_local = |stay: &Stay| match stay.holder {
            Holder::Memory(address) => matches!(terms[address], Term::Local { frame: 0, .. }),
            _ => false,
        };
        origins.iter().any(|origin| {
            origin.moves.iter().any(is_result) || may_be_stored && origin.stays.iter().any(is_local)
        })
    }

    /// Whether nothing that the function can rely on has a say in a callee's decision.
    fn is_free(&self, Decision { position, provenance }: Decision) -> bool {
        let terms = &self.engine.terms;
        let tests_pointer = self.tested_at(position).is_some_and(|it| {
            terms.any_leaf(it, |leaf| terms.type_of(leaf).is_some_and(Scalar::is_pointer))
        });
        let is_written =
            self.route.stays_in_loop(position).is_none() && !self.is_unwritten(position, false);
        let is_exported = self.engine.frames[0].function.link_name.is_some();
        is_written
            && !tests_pointer
            && (provenance == Provenance::External
                || provenance == Provenance::Parameter && is_exported)
    }

    pub(super) fn tested_at(&self, position: usize) -> Option<Value> {
        match self.path[position].kind {
            EventKind::Jumped { tested, .. } => Some(tested),
            _ => None,
        }
    }

    /// A macro that makes both the test and the use speaks for itself.
    fn is_macro_test(&self, position: usize) -> bool {
        let used_at =
            self.route.tick_in(0, self.route.tick).map(|tick| self.engine.span_at(tick).start);
        matches!(
            self.route.terminator_at(position),
            Some((Terminator::Branch { kind: BranchKind::Macro(tokens), .. }, _))
                if used_at.is_none_or(|at| !(tokens.start..tokens.end).contains(&at))
        )
    }

    /// Whether the edge is there without anyone having said that it can be taken.
    fn is_unwritten(&self, position: usize, is_assumption: bool) -> bool {
        let (route, frame) = (&self.route, self.engine.frame_at(self.path[position].tick));
        if self.tested_at(position).is_some_and(|it| self.engine.reads_constant_table(it)) {
            return true;
        }
        match route.terminator_at(position) {
            Some((&Terminator::Switch { mut default, .. }, taken)) if taken == default => {
                let join = frame.plan.joins(frame.body).of(route.block_of(position));
                while let Block { instructions, terminator: Terminator::Goto(next), .. } =
                    &frame.body.cfg[default]
                    && instructions.is_empty()
                    && *next > default
                {
                    default = *next;
                }
                Some(default) == join
            }
            Some((Terminator::Branch { .. }, _)) => {
                let is_pointer =
                    |&it: &Value| self.engine.terms.type_of(it).is_some_and(Scalar::is_pointer);
                is_assumption
                    && self.candidate.causes.iter().any(is_pointer)
                    && route.compared_with_constant(position).is_none_or(|it| {
                        !frame.body.type_of(it, self.engine.terms.pointer_type()).is_pointer()
                    })
            }
            Some((Terminator::Choose(_), _)) => true,
            _ => false,
        }
    }

    /// A later branch of the function itself that only paths with this case take, or that tests the
    /// bad value. Whoever wrote it allows for the case.
    fn witness(&self, case: usize, origins: &[Origin]) -> Option<usize> {
        let route = &self.route;
        let own = (case + 1..self.path.len())
            .filter(|&it| route.frame_of(it) == 0 && route.terminator_at(it).is_some());
        own.filter(|&it| {
            !self.is_macro_test(it)
                && route.stays_in_loop(it).is_none()
                && !self.is_unwritten(it, true)
        })
        .find(|&position| {
            let is_named = origins
                .iter()
                .any(|origin| origin.is_pointer && route.tests_variable(position, origin));
            let sees_case = route.decision_at(position).is_none()
                && route.companions(position).any(|it| !it.1)
                && route
                    .companions(position)
                    .all(|(other, is_alike)| !is_alike || route.agrees(other, case));
            is_named && self.latest_state().is_none()
                || sees_case && !route.other_arms(position).is_empty()
        })
    }

    /// Whether the function branches on the outcome of a call, so that it ignores no failure.
    fn is_result_tested(&self, case: usize, call: u32) -> bool {
        let route = &self.route;
        let own = (case + 1..self.path.len())
            .filter(|&it| route.frame_of(it) == 0 && route.terminator_at(it).is_some());
        own.take(3)
            .filter_map(|it| route.deciding(it, None))
            .any(|it| route.tick_in(0, self.path[it.position].tick) == Some(call))
    }

    /// What the other callers of the function that is called at a tick make of its failing.
    fn expectation(&self, slice: &mut Slice<'p>, tick: u32, is_environment: bool) -> Cause {
        let unit = self.engine.unit;
        let call = self.route.tick_in(0, tick).and_then(|tick| self.engine.instruction_at(tick));
        let Some(callee) = call.and_then(|it| match &it.operation {
            Operation::Call(call) => unit.callee_of(call),
            _ => None,
        }) else {
            return Cause::Case;
        };
        let (name, belief) = (callee.name.as_str(), &callee.belief);
        // The tests of what `operator new` gives are the compiler's.
        if name.contains("operator new") {
            return Cause::Case;
        }
        let has_no_other_callers = belief.tested == 0 && belief.untested <= 2;
        let (cause, evidence) = match is_environment {
            true if table::expects_failure(belief) => (Cause::ExpectedFailure, (name, belief)),
            true if has_no_other_callers && table::expects_no_memory(unit.allocations()) => {
                (Cause::ExpectedFailure, ("", unit.allocations()))
            }
            false if table::expects_case(belief) => (Cause::ExpectedCase, (name, belief)),
            _ => return Cause::Case,
        };
        slice.evidence = Some(evidence);
        cause
    }
}
