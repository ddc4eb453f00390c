//! Runs loops: a few rounds as they are, or all if they are few and cheap. Then one round stands
//! for all the later ones, with whatever the loop changes made unknown.

use cvet_ir::dataflow::Loop;
use cvet_ir::{BinaryOperator, Operand, Scalar, SlotId};

use super::explore::Activation;
use super::invalidate::Exposure;
use super::loop_plan::{Change, Counter, Extent, LoopPlan, Write};
use super::state::State;
use super::trail::EventKind;
use super::{Context, Engine};
use crate::models::Effects;
use crate::solver::{IntegerSet, Origin, Term, Value};

/// A loop whose tests all have known outcomes goes on within these limits.
const MOST_ROUNDS: u32 = 130;
const MOST_TICKS: u32 = 2500;
const MOST_STEPS: u64 = 6000;
/// How many rounds a path may run after it has skipped to the end of a long loop.
const LAST_ROUNDS: u32 = 3;
/// Deeper loops are not entered. Each level has a bit in the state's marks.
const DEEPEST_NESTING: u32 = 32;

/// The round that is being run.
#[derive(Clone, Copy)]
pub(super) struct Round<'p> {
    pub the_loop: &'p Loop,
    plan: &'p LoopPlan,
    mark: u32,
    /// In the widened round: the number of terms from before it, which are the same in all rounds.
    widened_after: Option<usize>,
}

impl<'p> Engine<'p> {
    pub(super) fn run_loop(&mut self, activation: &mut Activation<'p>, the_loop: &'p Loop) {
        let header = the_loop.header;
        if self.loop_depth == DEEPEST_NESTING {
            activation.pending.remove(&header);
            self.draft.is_cut_short = true;
            return;
        }
        let plan = &self.current().plan.loop_plans[&header];
        let mark = 1 << self.loop_depth;
        let outer = activation.round.replace(Round { the_loop, plan, mark, widened_after: None });
        let plain_rounds = match self.loop_depth {
            _ if self.is_exhausted() => 0,
            0 | 1 => 2,
            2 | 3 => 1,
            _ => 0,
        };
        self.loop_depth += 1;
        let (first_tick, first_step) = (self.tick, self.effort.steps);
        let mut to_widen = Vec::new();
        for round in 0.. {
            let Some(mut states) = activation.pending.remove(&header) else { break };
            let is_affordable = round < MOST_ROUNDS
                && self.tick - first_tick < MOST_TICKS
                && self.effort.steps - first_step < MOST_STEPS
                && self.effort.steps < 2 * self.budget
                && plain_rounds > 0;
            if round >= plain_rounds {
                to_widen.extend(states.extract_if(.., |state| {
                    let marks = state.loop_marks;
                    !is_affordable || (marks.counted | marks.decided & !marks.open) & mark == 0
                }));
            }
            for state in &mut states {
                let marks = &mut state.loop_marks;
                [&mut marks.counted, &mut marks.decided, &mut marks.open]
                    .into_iter()
                    .for_each(|it| *it &= !mark);
            }
            self.run_round(activation, states);
        }
        if !to_widen.is_empty() {
            let widened_after = Some(if plain_rounds > 0 { self.terms.count() } else { 0 });
            activation.round = Some(Round { the_loop, plan, mark, widened_after });
            self.advance(header, 0);
            let mut near_end = Vec::new();
            for state in &mut to_widen {
                state.fresh_count = 0;
                let mut cx = Context { engine: self, state };
                let skip = cx.skip_to_end(plan, mark).filter(|_| plain_rounds > 0);
                cx.record(EventKind::Widened);
                cx.engine.is_widening = true;
                cx.widen(plan);
                cx.engine.is_widening = false;
                if let Some(values) = skip {
                    let mut state = state.clone();
                    let mut cx = Context { engine: self, state: &mut state };
                    values.into_iter().for_each(|(slot, value)| cx.set_slot(slot, value));
                    near_end.push(state);
                }
            }
            self.run_round(activation, to_widen);
            activation.pending.remove(&header);
            for _ in 0..LAST_ROUNDS {
                self.run_round(activation, near_end);
                near_end = activation.pending.remove(&header).unwrap_or_default();
            }
        }
        self.loop_depth -= 1;
        activation.round = outer;
    }

    fn run_round(&mut self, activation: &mut Activation<'p>, states: Vec<State>) {
        if let Some(round) = activation.round.filter(|_| !states.is_empty()) {
            self.run_block(activation, round.the_loop.header, states);
            self.run_pending(activation, Some(round.the_loop));
        }
    }
}

impl Round<'_> {
    pub fn counter_at(&self, block: cvet_ir::BlockId) -> Option<Counter> {
        self.plan.counter.filter(|counter| counter.block == block)
    }
}

impl Context<'_, '_> {
    /// Notes how a test that can leave the loop went. `decided` is its condition, if that is known.
    pub(super) fn mark_exit_test(
        &mut self,
        round: &Round,
        counter: Option<Counter>,
        decided: Option<Value>,
    ) {
        let is_decided = decided.is_some();
        // What is decided by the bounds of a symbol stays so for more rounds than are worth running.
        let is_constant = decided.is_some_and(|it| self.terms().as_integer(it).is_some());
        let remaining = counter.filter(|_| is_decided).and_then(|counter| {
            let (current, limit) = self.counter_values(counter)?;
            let (low, high) = self.margin(limit, current);
            (low == high).then(|| low / counter.step)
        });
        let marks = &mut self.state.loop_marks;
        match remaining {
            Some(rounds) if rounds < MOST_ROUNDS.into() => marks.counted |= round.mark,
            None if is_constant => marks.decided |= round.mark,
            _ => marks.open |= round.mark,
        }
    }

    /// For a loop with a known number of rounds, what the variables that step in each hold shortly
    /// before the end. A plain counter needs none of this, as [`Context::counter_ends`] covers it.
    fn skip_to_end(&mut self, plan: &LoopPlan, mark: u32) -> Option<Vec<(SlotId, Value)>> {
        let counter = plan.counter?;
        let is_plain =
            plan.inductions.len() == 1 && counter.step.abs() == 1 && counter.is_tested_first;
        let is_limit_changed = plan.variables.iter().any(|it| Operand::Slot(it.0) == counter.limit);
        if is_plain
            || is_limit_changed
            || self.state.loop_marks.decided & mark != 0
            || !plan.inductions.contains(&(counter.slot, counter.step))
        {
            return None;
        }
        let (current, limit) = self.counter_values(counter)?;
        let distance = self.terms().as_integer(limit)? - self.terms().as_integer(current)?;
        let rounds = Some(distance / counter.step - 1).filter(|&rounds| rounds > 0)?;
        let advance = |&(slot, step): &(SlotId, i128)| {
            let (old, ty) = (self.value(Operand::Slot(slot)), self.body().slots[slot].ty);
            let amount = rounds.checked_mul(step)?;
            if ty.is_pointer() {
                let amount = self.integer(Scalar::OFFSET.wrap(amount));
                return Some((slot, self.offset_by(old, amount)));
            }
            let amount = self.integer(ty.wrap(amount));
            Some((slot, self.binary(BinaryOperator::Add, old, amount, ty)))
        };
        plan.inductions.iter().map(advance).collect()
    }

    /// The counter and its limit, as offsets if they are pointers into one object.
    fn counter_values(&mut self, counter: Counter) -> Option<(Value, Value)> {
        let (current, limit) = (self.value(Operand::Slot(counter.slot)), self.value(counter.limit));
        match () {
            () if current == Value::UNDEFINED || limit == Value::UNDEFINED => None,
            () if !self.body().slots[counter.slot].ty.is_pointer() => Some((current, limit)),
            () => (self.base(current) == self.base(limit))
                .then(|| (self.offset(current), self.offset(limit))),
        }
    }

    /// In the widened round, the value with which the counter passes the test for the last time,
    /// and the one with which it leaves the loop.
    pub(super) fn counter_ends(&mut self, round: &Round, counter: Counter) -> Option<[Value; 2]> {
        use BinaryOperator::*;
        let (current, limit) = self.counter_values(counter)?;
        let ty = self.body().slots[counter.slot].ty;
        // A limit as large as `SIZE_MAX` stands for none.
        let is_invariant = match self.terms().as_integer(limit) {
            Some(number) => number.abs() < i32::MAX.into(),
            None => limit.index() < round.widened_after?,
        };
        let is_widened =
            matches!(self.terms()[current], Term::Symbol { origin: Origin::Widened { .. }, .. });
        let follows_plain_round = round.widened_after? > 0;
        // Another test that depends on the round may end the loop sooner.
        let has_other_limit = self.state.loop_marks.decided & round.mark != 0;
        if has_other_limit
            || !(is_invariant
                && is_widened
                && follows_plain_round
                && (ty.is_pointer() || counter.step.abs() == 1))
        {
            return None;
        }
        let first = if matches!(counter.operator, LessOrEqual | GreaterOrEqual) { 0 } else { -1 };
        let limit = self.value(counter.limit);
        let limit = self.convert(limit, ty);
        let ends = [first, first + 1].map(|steps| {
            let amount =
                if ty.is_pointer() { Scalar::OFFSET } else { ty }.wrap(steps * counter.step);
            let amount = self.integer(amount);
            if ty.is_pointer() {
                self.offset_by(limit, amount)
            } else {
                self.binary(Add, limit, amount, ty)
            }
        });
        Some(ends)
    }

    /// Puts in place of a widened counter a value that it can have.
    pub(super) fn pin_counter(&mut self, counter: Counter, value: Value) {
        let old = self.value(Operand::Slot(counter.slot));
        let is_equal = self.compare(BinaryOperator::Equal, old, value);
        self.assume(is_equal, true);
        self.set_slot(counter.slot, value);
    }

    fn widen(&mut self, plan: &LoopPlan) {
        if plan.is_opaque {
            return self.forget_everything();
        }
        let exposures: Vec<Exposure> =
            plan.writes.iter().filter_map(|it| self.exposure_of(it)).collect();
        self.expose(&exposures, plan.writes_globals);
        for (slot, change) in &plan.variables {
            let is_tested = plan.counter.is_some_and(|counter| counter.slot == *slot);
            let value = self.widened_value(*slot, change, is_tested);
            self.set_slot(*slot, value);
        }
    }

    fn exposure_of(&mut self, write: &Write) -> Option<Exposure> {
        let mut pointer = self.value(write.root);
        for &offset in &write.loads {
            let offset = self.integer(offset.into());
            let address = self.offset_by(pointer, offset);
            pointer = self.load(address, self.terms().pointer_type());
        }
        self.terms().type_of(self.base(pointer))?;
        let offset = self.integer(write.offset.into());
        let pointer = self.offset_by(pointer, offset);
        let mut effects = write.effects;
        if let Some((callee, argument)) = write.receiver
            && (self.engine.unit.summaries)(callee).is_some_and(|it| it.borrows(argument))
        {
            effects -= Effects::KEEPS;
        }
        if write.extent == Extent::Reachable {
            if effects.intersects(Effects::WRITES | Effects::WRITES_DEEPLY) {
                effects |= Effects::WRITES_DEEPLY;
            }
            if effects.contains(Effects::KEEPS) {
                effects |= Effects::KEEPS_CONTENTS;
            }
        }
        let size = if let Extent::Bytes(size) = write.extent { Some(size) } else { None };
        Some(self.exposure(pointer, size, effects))
    }

    fn widened_value(&mut self, slot: SlotId, change: &Change, is_tested: bool) -> Value {
        let (old, ty) = (self.value(Operand::Slot(slot)), self.body().slots[slot].ty);
        if *change == Change::Kept {
            return old;
        }
        let widened = |tick, index| Origin::Widened { tick, index };
        // Whatever kept the earlier rounds from moving a null pointer may be forgotten now.
        if ty.is_pointer()
            && old != Value::UNDEFINED
            && !self.is_null(old)
            && let Change::Steps { .. } | Change::Moves = change
        {
            let offset = self.new_symbol(Scalar::OFFSET, widened);
            if let Change::Steps { step, .. } = *change {
                self.continue_from(offset, self.offset(old), step);
            }
            return self.offset_by(self.base(old), offset);
        }
        self.escape(old);
        let value = self.new_symbol(ty, widened);

        match change {
            _ if old == Value::UNDEFINED || !ty.is_tracked() => {}
            Change::Constants(numbers)
                if let Some(only) = self.terms().as_integer(old)
                    && numbers.iter().all(|&it| it == only) =>
            {
                return old;
            }
            Change::Constants(numbers) => {
                let assigned = IntegerSet::from_intervals(numbers.iter().map(|&it| (it, it)));
                self.restrict(value, &assigned.union(&self.possible(old)));
            }
            &Change::Steps { step, .. } => {
                // An unsigned variable may wrap, unless a test stops it or it has a long way to go.
                let (low, high) = self.bounds(old);
                let is_far =
                    step > 0 && ty.bits >= 32 && (low != high || high < ty.max_value() / 2);
                if ty.is_signed() || is_far || is_tested && step.abs() == 1 {
                    self.continue_from(value, old, step);
                }
            }
            _ => {}
        }
        value
    }

    fn continue_from(&mut self, value: Value, start: Value, step: i128) {
        let operator =
            if step >= 0 { BinaryOperator::GreaterOrEqual } else { BinaryOperator::LessOrEqual };
        let has_moved_on = self.compare(operator, value, start);
        self.assume(has_moved_on, true);
    }
}
