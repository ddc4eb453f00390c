//! Takes paths through the blocks of a function.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::atomic::Ordering;

use cvet_ir::dataflow::Loop;
use cvet_ir::{
    BlockId, FunctionFlags, FunctionId, Instruction, Operand, Operation, Passing, SwitchCase,
    Terminator, TypeId,
};

use super::loops::Round;
use super::state::{Exception, State};
use super::trail::EventKind;
use super::{Context, Engine, Events, Frame};
use crate::solver::{IntegerSet, Origin, SetId, Value};
use crate::summary::Usage;

/// The steps that a function may take before the engine economises: a fixed and a linear part.
const BASE_BUDGET: u64 = 12_000;
const BUDGET_PER_INSTRUCTION: u64 = 120;

/// The paths that are under way in one frame.
#[derive(Default)]
pub(super) struct Activation<'p> {
    pub pending: BTreeMap<BlockId, Vec<State>>,
    pub round: Option<Round<'p>>,
    pub returned: Vec<State>,
    pub thrown: Vec<State>,
}

impl Activation<'_> {
    fn send(&mut self, target: BlockId, state: State) {
        if !state.is_stopped {
            self.pending.entry(target).or_default().push(state);
        }
    }
}

impl<'p> Engine<'p> {
    pub(super) fn explore_from(&mut self, id: FunctionId) {
        if !self.push_frame(id, None, false) {
            return;
        }
        let Frame { function, body, plan, .. } = *self.current();
        self.starts_program = !self.unit.program.is_cpp && &*function.qualified_name == "main";
        self.budget = BASE_BUDGET + BUDGET_PER_INSTRUCTION * plan.size;
        self.is_reached = vec![false; body.cfg.node_count()];
        self.advance(body.entry, 0);
        let mut state = State::new();
        let mut cx = Context { engine: self, state: &mut state };
        for (index, &slot) in body.parameters.iter().chain(&body.result_address).enumerate() {
            let value =
                cx.engine.terms.symbol(Origin::Parameter(index as u32), body.slots[slot].ty);
            cx.set_slot(slot, value);
            cx.engine.draft.pinned.extend(body.slots[slot].ty.is_pointer().then_some(value));
            let is_this = index == 0 && function.flags.contains(FunctionFlags::HAS_THIS);
            let may_be_null = function.parameters.get(index).is_some_and(|parameter| {
                use Passing::*;
                matches!(parameter.passing, Value | Pointer | ConstPointer) && !parameter.is_nonnull
            });
            if body.slots[slot].ty.is_pointer() && (is_this || !may_be_null) {
                cx.assume(value, true);
            }
        }
        self.run_frame(vec![state]);
        self.effort.blocks = self.is_reached.len() as u64;
        self.effort.blocks_reached = self.is_reached.iter().filter(|&&it| it).count() as u64;
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.effort.steps > 4 * self.budget
    }

    /// Makes a new frame the current one, if the function has a body.
    pub(super) fn push_frame(
        &mut self,
        id: FunctionId,
        call_tick: Option<u32>,
        is_guarded: bool,
    ) -> bool {
        let function = &self.unit.program.functions[id];
        let (Some(body), Some(plan)) = (&function.body, self.unit.plan(id)) else { return false };
        let (depth, slot_base) = call_tick.map_or((0, 0), |tick| {
            let caller = self.frame_at(tick);
            (caller.depth + 1, caller.slot_base + caller.body.slots.len() as u32)
        });
        self.frame = self.frames.len() as u32;
        self.frames.push(Frame {
            function,
            body,
            plan,
            call_tick,
            depth,
            slot_base,
            is_active: true,
            is_guarded,
        });
        true
    }

    /// Runs the current frame, whose parameters are set, to its end.
    pub(super) fn run_frame(&mut self, mut states: Vec<State>) -> Activation<'p> {
        let entry = self.current().body.entry;
        self.advance(entry, 0);
        self.for_each(&mut states, |cx| {
            cx.notify(Events::BEGIN_FUNCTION, |it, cx| it.begin_function(cx))
        });
        let mut activation = Activation::default();
        activation.pending.insert(entry, states);
        self.run_pending(&mut activation, None);
        self.frames[self.frame as usize].is_active = false;
        activation
    }

    /// Lets each path take a step, and keeps those that go on.
    pub(super) fn for_each(
        &mut self,
        states: &mut Vec<State>,
        mut step: impl FnMut(&mut Context<'_, 'p>),
    ) {
        states.retain_mut(|state| {
            state.fresh_count = 0;
            step(&mut Context { engine: self, state });
            !state.is_stopped
        });
        self.forks.clear();
    }

    /// Runs the pending blocks, or those of them that are in the body of a loop.
    pub(super) fn run_pending(
        &mut self,
        activation: &mut Activation<'p>,
        within: Option<&'p Loop>,
    ) {
        let loops = &self.current().plan.loops;
        loop {
            let start = within.map_or(Bound::Unbounded, |it| Bound::Excluded(it.header));
            let mut waiting =
                activation.pending.range((start, Bound::Unbounded)).map(|entry| *entry.0);
            let Some(block) = waiting.find(|&block| within.is_none_or(|it| it.contains(block)))
            else {
                return;
            };
            if self.effort.steps > 40 * self.budget || self.unit.cancelled.load(Ordering::Relaxed) {
                self.draft.is_cut_short = true;
                return activation.pending.clear();
            }
            if let Some(inner) = loops.headed_by(block) {
                self.run_loop(activation, inner);
            } else if let Some(states) = activation.pending.remove(&block) {
                self.run_block(activation, block, states);
            }
        }
    }

    pub(super) fn run_block(
        &mut self,
        activation: &mut Activation<'p>,
        id: BlockId,
        mut states: Vec<State>,
    ) {
        let body = self.current().body;
        let block = &body.cfg[id];
        self.advance(id, 0);
        let is_join = body.cfg.neighbors_directed(id, petgraph::Incoming).nth(1).is_some();
        let is_folded = states.len() > 1 && (is_join || states.len() > self.most_paths());
        self.for_each(&mut states, |cx| {
            cx.state.arrival = cx.state.arrival.filter(|_| cx.depth() > 0);
            cx.enter_block(id, is_folded)
        });
        if is_folded {
            self.thin_out(&mut states);
        }
        if self.frame == 0 {
            self.is_reached[id.index()] = true;
        }
        self.add_to_graph(&states);
        for (index, instruction) in block.instructions.iter().enumerate() {
            if states.is_empty() {
                return;
            }
            self.advance(id, index);
            self.effort.steps += states.len() as u64;
            states = self.run_instruction(activation, instruction, states);
        }
        self.advance(id, block.instructions.len());
        self.effort.steps += states.len() as u64;
        if let Terminator::Goto(target) = block.terminator {
            if !states.is_empty() {
                activation.pending.entry(target).or_default().append(&mut states);
            }
            return;
        }
        self.count_arrivals(&mut states);
        for mut state in states {
            state.fresh_count = 0;
            self.terminate(activation, id, state);
        }
    }

    fn count_arrivals(&mut self, states: &mut [State]) {
        self.width = states.len().max(1);
        for state in states.iter_mut().filter(|_| self.frame == 0) {
            state.arrival = Some(self.history.arrivals.len() as u32);
            self.history.arrivals.push((self.tick, state.last_event));
        }
    }

    fn run_instruction(
        &mut self,
        activation: &mut Activation<'p>,
        instruction: &'p Instruction,
        mut states: Vec<State>,
    ) -> Vec<State> {
        self.count_arrivals(&mut states);
        let outer = std::mem::take(&mut self.faulted);
        if let Operation::Call(call) = &instruction.operation {
            states = self.run_call(activation, instruction, call, states);
        } else {
            for state in &mut states {
                state.fresh_count = 0;
                Context { engine: self, state }.execute(instruction);
            }
            self.forks.clear();
            self.faulted.extend(
                states
                    .extract_if(.., |state| state.is_stopped)
                    .filter(|state| state.fault.is_some()),
            );
        }
        let faulted = std::mem::replace(&mut self.faulted, outer);
        if states.is_empty() {
            states = faulted;
            self.for_each(&mut states, |cx| cx.revive(instruction));
        }
        states
    }

    fn terminate(&mut self, activation: &mut Activation<'p>, id: BlockId, mut state: State) {
        let terminator = &self.current().body.cfg[id].terminator;
        let mut cx = Context { engine: self, state: &mut state };
        match *terminator {
            Terminator::Goto(target) => activation.send(target, state),
            Terminator::Branch { condition, if_true, if_false, .. } => {
                if let Some(value) = cx.test(condition) {
                    self.branch(activation, id, value, [if_false, if_true], state);
                }
            }
            Terminator::Switch { value, ref cases, default } => {
                if let Some(value) = cx.test(value) {
                    self.switch(activation, value, cases, default, &state);
                }
            }
            Terminator::Choose(ref targets) => {
                for &target in targets {
                    let mut copy = state.clone();
                    Context { engine: self, state: &mut copy }.record(EventKind::Jumped {
                        target,
                        is_assumed: true,
                        tested: Value::UNDEFINED,
                        set: SetId::NONZERO,
                    });
                    activation.send(target, copy);
                }
            }
            Terminator::Return(operand) => {
                cx.leave_function(operand);
                activation.returned.extend((!state.is_stopped && self.frame != 0).then_some(state));
            }
            Terminator::Throw { exception, unwind } => {
                if let Some((object, ty)) = exception {
                    let object = cx.value(object);
                    cx.escape(object);
                    cx.state.exception = Some(Exception { object, ty: Some(ty) });
                    cx.record(EventKind::Threw);
                }
                self.unwind(activation, unwind, state);
            }
            Terminator::Catch { ref handlers, otherwise } => {
                self.catch(activation, handlers, otherwise, state)
            }
            Terminator::Unreachable => {}
        }
    }

    /// `targets` has the block for false first.
    fn branch(
        &mut self,
        activation: &mut Activation<'p>,
        id: BlockId,
        value: Value,
        targets: [BlockId; 2],
        mut state: State,
    ) {
        let mut cx = Context { engine: self, state: &mut state };
        let known = cx.truth(value);
        let round = activation
            .round
            .filter(|it| it.the_loop.contains(targets[0]) != it.the_loop.contains(targets[1]));
        let mut ends = None;
        if let Some(round) = &round {
            let counter = round.counter_at(id);
            cx.mark_exit_test(round, counter, known.map(|_| value));
            ends = counter.and_then(|counter| Some((counter, cx.counter_ends(round, counter)?)));
        }
        let outcomes = match known {
            Some(truth) => [Some((truth, state)), None],
            None => [Some((true, state.clone())), Some((false, state))],
        };
        for (truth, mut state) in outcomes.into_iter().flatten() {
            let target = targets[usize::from(truth)];
            let mut cx = Context { engine: self, state: &mut state };
            if known.is_none() {
                cx.assume_undecided(value, truth);
            }
            cx.record(EventKind::Jumped {
                target,
                is_assumed: known.is_none(),
                tested: value,
                set: SetId::of_truth(truth),
            });
            if known.is_none() {
                cx.note_decision(value);
                cx.settle_reallocations();
                cx.unify(id, value, truth);
                cx.notify(Events::AFTER_BRANCH, |checker, cx| checker.after_branch(cx));
            }
            match ends {
                _ if cx.is_stopped() => {}
                // The last round is where overruns happen, so it gets a path of its own.
                Some((counter, [last, _]))
                    if round.is_some_and(|it| it.the_loop.contains(target)) =>
                {
                    let mut copy = state.clone();
                    Context { engine: self, state: &mut copy }.pin_counter(counter, last);
                    activation.send(target, copy);
                }
                Some((counter, [_, end])) => cx.pin_counter(counter, end),
                None => {}
            }
            activation.send(target, state);
        }
    }

    fn switch(
        &mut self,
        activation: &mut Activation<'p>,
        value: Value,
        cases: &[SwitchCase],
        default: BlockId,
        state: &State,
    ) {
        let possible = state.constraints.possible(&self.terms, value);
        let labels = |cases: &[SwitchCase]| {
            IntegerSet::from_intervals(cases.iter().map(|it| (it.low, it.high)))
        };
        // Zero keeps a path of its own, as it matters to more checkers than any other number.
        let groups = cases.chunk_by(|a, b| a.target == b.target && a.low != 0 && b.low != 0);
        let arms = groups.map(|group| (labels(group), group[0].target));
        for (set, target) in arms.chain([(labels(cases).complement(), default)]) {
            let set = set.intersect(&possible);
            if set.is_empty() {
                continue;
            }
            let mut copy = state.clone();
            let mut cx = Context { engine: self, state: &mut copy };
            let is_assumed = set != possible;
            if is_assumed {
                cx.restrict(value, &set);
                cx.note_decision(value);
            }
            let set = cx.engine.terms.intern_set(set);
            cx.record(EventKind::Jumped { target, is_assumed, tested: value, set });
            if let Some(round) = &activation.round.filter(|_| is_assumed) {
                cx.mark_exit_test(round, None, None);
            }
            activation.send(target, copy);
        }
    }

    /// Sends a path with an exception to a block, or out of the function.
    pub(super) fn unwind(
        &mut self,
        activation: &mut Activation<'p>,
        target: Option<BlockId>,
        mut state: State,
    ) {
        match target {
            Some(target) => activation.send(target, state),
            None => {
                Context { engine: self, state: &mut state }.drop_frame();
                activation.thrown.extend((!state.is_stopped && self.frame != 0).then_some(state));
            }
        }
    }

    fn catch(
        &mut self,
        activation: &mut Activation<'p>,
        handlers: &[(Option<TypeId>, BlockId)],
        otherwise: Option<BlockId>,
        state: State,
    ) {
        let types = &self.unit.program.types;
        let thrown = state.exception.and_then(|exception| exception.ty);
        let derives = |derived: TypeId, base| {
            derived == base || types[derived].bases.iter().any(|it| it.0 == base)
        };
        for &(caught, target) in handlers {
            let matches = match (thrown, caught) {
                (_, None) => Some(true),
                (None, _) => None,
                (Some(thrown), Some(caught)) if derives(thrown, caught) => Some(true),
                // Pointers convert in more ways than the types here record.
                (Some(thrown), Some(caught)) => {
                    let is_pointer =
                        |ty: TypeId| types[ty].scalar.is_some_and(|it| it.is_pointer());
                    (!is_pointer(thrown) || !is_pointer(caught)).then_some(false)
                }
            };
            // A handler shows that the program expects the exception, so it is no longer a guess.
            let caught = |state: State| State {
                exception: state.exception.filter(|it| it.ty.is_some()),
                ..state
            };
            match matches {
                Some(true) => return activation.send(target, caught(state)),
                None => activation.send(target, caught(state.clone())),
                Some(false) => {}
            }
        }
        self.unwind(activation, otherwise, state);
    }
}

impl Context<'_, '_> {
    /// The value that a branch tests, unless the path ends here.
    fn test(&mut self, condition: Operand) -> Option<Value> {
        self.notify(Events::BRANCH, |checker, cx| checker.branch(cx, condition));
        let value = self.value(condition);
        self.note_use(value, Usage::Operand);
        self.trust_address(value);
        Some(value).filter(|&value| value != Value::UNDEFINED && !self.is_stopped())
    }

    fn leave_function(&mut self, operand: Option<Operand>) {
        self.notify(Events::END_FUNCTION, |checker, cx| checker.end_function(cx, operand));
        let value = operand.map(|operand| self.value(operand));
        self.state.result = value;
        let pinned = if self.depth() == 0 {
            std::mem::take(&mut self.engine.draft.pinned)
        } else {
            Vec::new()
        };
        if self.depth() == 0 {
            if !self.is_stopped() {
                let result = value.zip(operand.map(|it| self.type_of(it)));
                self.log_exit(result);
                self.export_exit(result, &pinned);
            }
            let result = self.body().result_address.map(|slot| self.value(Operand::Slot(slot)));
            self.escape_all(&value.into_iter().chain(result).collect::<Vec<_>>());
            self.state.result = None;
        }
        self.drop_frame();
        self.engine.draft.pinned.extend(pinned);
        self.record(EventKind::Returned { value });
    }
}
