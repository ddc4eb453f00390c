//! Finds the column of the table: how free the decisions are that lead on to the use.

use super::route::Decision;
use super::slice::Slice;
use super::table::{Cause, Guard};
use crate::execution::Provenance;
use crate::execution::explain::{Origin, Replay};
use crate::solver::Value;

impl Replay<'_, '_> {
    /// The least free of the guards that are still open once the value is bad.
    pub(super) fn weigh_guards(
        &self,
        guards: &[usize],
        last_cause: Option<usize>,
        slice: &Slice,
        origins: &[Origin],
    ) -> Guard {
        let route = &self.route;
        let start = last_cause.or(slice.source.filter(|_| slice.cause != Cause::Round));
        let is_enclosed =
            last_cause.is_some_and(|it| route.frame_of(it) == 0 && route.encloses(it, route.tick));
        let open = guards.iter().filter(|&&it| {
            start.is_none_or(|start| it > start)
                || route.frame_of(it) != 0 && last_cause != Some(it)
        });
        let guards = open.filter_map(|&position| {
            let decision = route.deciding(position, last_cause)?;
            let is_in_callee = route.frame_of(position) != 0;
            if let Some(bound) = self.open_bound_of_fixed_array(position) {
                return Some(Guard::of(bound, is_in_callee));
            }
            if self.is_expected_round(position, decision, slice)
                || !is_in_callee && self.tests_same_numbers(position, last_cause)
            {
                return Some(Guard::Independent).filter(|_| !self.is_counted_to_end(position));
            }
            let is_tied = decision.provenance == Provenance::External
                && self.is_told_of_value(decision.position, &slice.causes, origins);
            let is_callees = is_in_callee
                || decision.provenance == Provenance::Havoc
                    && self.tests_what_source_lost(position, slice);
            let guard = Guard::of(
                if is_tied { Provenance::Havoc } else { decision.provenance },
                is_callees,
            );
            (is_in_callee
                || !is_enclosed
                || slice.cause == Cause::Environment && guard < Guard::Havoc)
                .then_some(guard)
        });
        let in_summary =
            self.candidate.demand.as_ref().and_then(|it| it.guard).map(|it| Guard::of(it, true));
        guards.chain(in_summary).max().unwrap_or(Guard::None)
    }

    /// Whether the test is that of a loop's counter, in the round that stands for the last.
    fn is_counted_to_end(&self, position: usize) -> bool {
        let (plan, block) =
            (self.engine.frame_at(self.path[position].tick).plan, self.route.block_of(position));
        let counter =
            plan.loops.innermost(block).and_then(|it| plan.loop_plans[&it.header].counter);
        counter.is_some_and(|it| it.block == block)
            && self.tested_at(position).is_some_and(|it| self.engine.terms.is_widened(it))
    }

    /// Where the bound of a counted loop comes from, if nothing ties it to the array that overruns.
    fn open_bound_of_fixed_array(&self, position: usize) -> Option<Provenance> {
        let engine = self.engine;
        let is_fixed = engine.provenance(self.candidate.defect.object?).is_none();
        let tested =
            self.tested_at(position).filter(|_| is_fixed && self.is_counted_to_end(position))?;
        let mut bound = None;
        engine.terms.for_each_leaf(tested, &mut |leaf| {
            if !engine.terms.is_widened(leaf) {
                bound = bound.max(engine.provenance(leaf));
            }
        });
        bound
    }

    /// A loop is there to go round, though not often enough to take a number out of its range.
    fn is_expected_round(&self, position: usize, decision: Decision, slice: &Slice) -> bool {
        let defect = &self.candidate.defect;
        let is_arithmetic = !defect.measures.is_empty() || defect.object.is_some();
        let is_own_round = self.route.stays_in_loop(position) == Some(true)
            && self.route.frame_of(position) == 0
            && decision.position == position;
        self.is_counted_to_end(position)
            || is_own_round && !is_arithmetic && slice.cause == Cause::Round
    }

    /// The solver knows all that ties two tests of the same numbers together.
    fn tests_same_numbers(&self, position: usize, cause: Option<usize>) -> bool {
        let terms = &self.engine.terms;
        let Some((guard, cause)) =
            self.tested_at(position).zip(cause.and_then(|it| self.tested_at(it)))
        else {
            return false;
        };
        self.engine.provenance(guard).is_some_and(|it| it < Provenance::Havoc)
            && !terms.any_leaf(guard, |leaf| !terms.any_leaf(cause, |it| it == leaf))
    }

    /// Whether a branch tests a value that the very call which starts the trouble left unknown.
    fn tests_what_source_lost(&self, position: usize, slice: &Slice) -> bool {
        let Some((tested, source)) = self.tested_at(position).zip(slice.source) else {
            return false;
        };
        let is_from_source = |leaf| {
            self.engine
                .birth_of(leaf)
                .is_some_and(|tick| self.is_same_step(tick, self.path[source].tick))
        };
        self.engine.terms.any_leaf(tested, is_from_source)
    }

    /// Whether the external call that a branch tests was given the value, or what a cause tests.
    fn is_told_of_value(&self, position: usize, causes: &[usize], origins: &[Origin]) -> bool {
        let (engine, terms) = (self.engine, &self.engine.terms);
        let mut known: Vec<Value> = origins.iter().map(|it| terms.base(it.value)).collect();
        for value in
            known.clone().into_iter().chain(causes.iter().filter_map(|&it| self.tested_at(it)))
        {
            terms.for_each_leaf(value, &mut |leaf| known.push(engine.root_of(leaf)));
        }
        let is_told = |result| {
            let arguments =
                engine.birth_of(result).and_then(|tick| engine.sources.arguments.get(&tick));
            arguments
                .into_iter()
                .flatten()
                .any(|&argument| known.contains(&engine.root_of(argument)))
        };
        self.tested_at(position).is_some_and(|tested| terms.any_leaf(tested, is_told))
    }
}
