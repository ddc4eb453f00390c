//! Doubts about a number that is out of range only because of what the path supposes.
//!
//! A loop that ends at once, or a limit in a general-purpose callee, bounds a number without
//! saying that it ever gets there.

use cvet_ir::{Operand, Operation};
use rustc_hash::FxHashSet;

use super::Replay;
use super::origin::Origin;
use crate::execution::loop_plan::Change;
use crate::solver::{self, Term, Value};

impl Replay<'_, '_> {
    pub(super) fn rests_on_supposition(&self, origins: &[Origin]) -> bool {
        let defect = &self.candidate.defect;
        defect.needs_known_rounds && self.supposes_rounds()
            || defect.is_arithmetic && (self.repeats_a_guess() || self.supposes_a_count(origins))
            || !defect.measures.is_empty() && self.is_bounded_in_passing(origins)
            || defect.object.is_some_and(|object| {
                self.has_supposed_size(object) || self.is_guarded_by_callee(object)
            })
    }

    /// Whether the path guesses that a loop with no known limit goes round again.
    fn supposes_rounds(&self) -> bool {
        let (mut tested, mut guessed) = (FxHashSet::default(), FxHashSet::default());
        let tests = (0..self.path.len()).filter(|&index| self.stays_in_loop(index).is_some());
        tests.into_iter().any(|index| {
            let site = self.engine.sites[self.path[index].tick as usize];
            let is_repeated = !tested.insert((site.frame, site.block));
            self.guessed_value(index).is_some_and(|value| {
                (!guessed.insert((site.frame, site.block))
                    || is_repeated && !self.is_widened(value))
                    && !self.has_constant_limit(index)
            })
        })
    }

    /// Whether the loop around a branch counts up or down to a number that is written in it.
    fn has_constant_limit(&self, index: usize) -> bool {
        let tick = self.path[index].tick;
        let plan = self.engine.frame_at(tick).plan;
        let the_loop = plan.loops.innermost(self.engine.sites[tick as usize].block);
        the_loop.and_then(|it| plan.loop_plans[&it.header].counter).is_some_and(|counter| {
            matches!(counter.limit, Operand::Integer(..))
                && counter.block != self.engine.sites[tick as usize].block
        })
    }

    /// Whether the number is counted up by a loop that the path supposes to end.
    fn supposes_a_count(&self, origins: &[Origin]) -> bool {
        let counts = |index: usize| {
            let site = self.engine.sites[self.path[index].tick as usize];
            let plan = self.engine.frames[site.frame as usize].plan;
            let variables =
                plan.loops.innermost(site.block).map(|it| &plan.loop_plans[&it.header].variables);
            variables.into_iter().flatten().any(|&(slot, ref change)| {
                matches!(change, Change::Steps { .. })
                    && origins
                        .iter()
                        .any(|it| it.variables.contains(&(site.frame, Operand::Slot(slot))))
            })
        };
        self.guesses().any(|(index, value)| {
            self.stays_in_loop(index) == Some(false) && !self.is_widened(value) && counts(index)
        })
    }

    fn repeats_a_guess(&self) -> bool {
        let mut guessed = FxHashSet::default();
        self.guesses().any(|(index, _)| {
            let site = self.engine.sites[self.path[index].tick as usize];
            !guessed.insert((site.frame, site.block))
        })
    }

    /// A guess at a number that ends a loop or is made in a callee that has returned.
    fn is_in_passing(&self, index: usize, value: Value) -> bool {
        !self.compares_pointers(value)
            && (!self.is_on_stack(self.frame_of(index))
                || self.stays_in_loop(index) == Some(false) && !self.is_widened(value))
    }

    fn is_bounded_in_passing(&self, origins: &[Origin]) -> bool {
        let terms = &self.engine.terms;
        let mut symbols = Vec::new();
        for &value in &self.candidate.defect.measures {
            terms.for_each_leaf(value, &mut |leaf| symbols.push(leaf));
        }
        self.guesses().any(|(index, value)| {
            let is_about = terms.any_leaf(value, |leaf| symbols.contains(&leaf))
                || origins.iter().any(|origin| self.tests_variable(index, origin));
            is_about && self.is_in_passing(index, value)
        })
    }

    /// Whether the size of an allocation was computed, by code whose guesses may have made it small.
    fn has_supposed_size(&self, object: Value) -> bool {
        let Term::Symbol { origin: solver::Origin::Allocation { tick, .. }, .. } =
            self.engine.terms[object]
        else {
            return false;
        };
        let is_literal = |operand| !matches!(operand, Operand::Slot(_));
        let is_stated = match self.engine.instruction_at(tick).map(|it| &it.operation) {
            Some(Operation::Call(call)) => call.arguments.iter().all(|it| is_literal(it.value)),
            Some(&Operation::New { size, .. }) => is_literal(size),
            _ => false,
        };
        let allocators: Vec<u32> =
            self.engine.lineage(self.engine.sites[tick as usize].frame).collect();
        let is_fixed = self.candidate.defect.needs_known_rounds;
        !is_stated
            && self.guesses().any(|(index, value)| {
                let frame = self.frame_of(index);
                let bears_on_size = match self.path[index].tick < tick {
                    true => is_fixed,
                    false => allocators.contains(&frame) && !self.is_on_stack(frame),
                };
                bears_on_size && self.is_in_passing(index, value)
            })
    }

    /// Whether a function that was lent a local gets to the defect by a guess at a number.
    fn is_guarded_by_callee(&self, object: Value) -> bool {
        let Term::Local { frame: owner, .. } = self.engine.terms[object] else { return false };
        self.guesses().any(|(index, value)| {
            let frame = self.frame_of(index);
            frame > owner
                && self.is_on_stack(frame)
                && self.stays_in_loop(index).is_none()
                && !self.compares_pointers(value)
                && self.alone_leads_to_defect(index)
        })
    }
}
