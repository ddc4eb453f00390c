//! Calls: finds the callee, and has a checker, the callee's body or its model carry it out.

use cvet_ir::{Call, Callee, FunctionFlags, FunctionId, Instruction, Operand, Passing, TypeId};
use smallvec::SmallVec;

use super::delegate::Delegation;
use super::explore::Activation;
use super::state::{Exception, State};
use super::trail::EventKind;
use super::unit::Target;
use super::{CallEvent, Context, Engine, Events, Fact, Region};
use crate::models::{Returns, Source};
use crate::solver::{Term, Value};

/// A function up to this size is inlined almost anywhere.
const TINY: u64 = 16;
const DEEPEST_TINY: u32 = 12;
/// The largest function that is inlined at each depth, while the budget lasts.
const LARGEST_AT_DEPTH: [u64; 6] = [160, 100, 70, 50, 40, 30];

/// The class of the complete object of which the subject is a base, `offset` bytes into it.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct DynamicType {
    pub class: TypeId,
    pub offset: u64,
}

impl Fact for DynamicType {
    fn is_hazard(&self) -> bool {
        false
    }
}

type Arguments = SmallVec<[Value; 6]>;

/// Where a call goes on one path.
#[derive(Clone, Copy, PartialEq)]
struct Dispatch {
    function: Option<FunctionId>,
    /// A virtual function whose overrider is not known.
    is_open: bool,
    /// What to add to the first argument, to get from a base to the overrider's class.
    adjustment: i64,
}

/// The callee, and what runs in its place.
type Route = (Dispatch, Option<Delegation>);

impl<'p> Engine<'p> {
    pub(super) fn run_call(
        &mut self,
        activation: &mut Activation<'p>,
        instruction: &Instruction,
        call: &'p Call,
        states: Vec<State>,
    ) -> Vec<State> {
        let mut done = Vec::with_capacity(states.len());
        let mut inlined: Vec<(Route, Vec<State>)> = Vec::new();
        let is_guarded = self.current().is_guarded
            || call.unwind.is_some_and(|it| self.current().plan.leads_to_handler(it));
        for mut state in states {
            state.fresh_count = 0;
            state.result = None;
            let mut cx = Context { engine: self, state: &mut state };
            cx.drop_used_temporaries(0);
            cx.notify(Events::INSTRUCTION, |checker, cx| checker.instruction(cx, instruction));
            let dispatch = cx.dispatch(call);
            let target = cx.engine.target(dispatch);
            let is_carried_out = cx.with_event(call, dispatch, &target, |cx, event| {
                cx.tell(&target, |checker, cx| checker.before_call(cx, event));
                let is_evaluated =
                    cx.is_stopped() || target.checkers.iter().any(|it| it.evaluate_call(cx, event));
                if !is_evaluated && !cx.engine.should_inline(dispatch, call) {
                    cx.tell(&target, |checker, cx| checker.before_summarized_call(cx, event));
                    cx.forget_errno(event.model);
                    cx.apply_model(event);
                    return true;
                }
                if is_evaluated {
                    cx.forget_errno(event.model);
                }
                is_evaluated
            });
            let delegation = self.delegation.take().filter(|_| !state.is_stopped);
            if !is_carried_out || delegation.is_some() {
                let route = (
                    dispatch,
                    delegation.map(|it| Delegation { result: state.result.take(), ..it }),
                );
                match inlined.iter_mut().find(|group| group.0 == route) {
                    Some(group) => group.1.push(state),
                    None => inlined.push((route, vec![state])),
                }
                continue;
            }
            // Outside a `try`, a call of the library has no edge to the function's cleanups.
            let has_cleanups =
                call.unwind.is_some() || !target.function.flags.contains(FunctionFlags::SYSTEM);
            let may_throw = is_guarded
                && has_cleanups
                && !target.function.flags.contains(FunctionFlags::NO_THROW)
                && target.model.source != Source::Table;
            if may_throw && !state.is_stopped {
                self.suppose_exception(activation, call, state.clone());
            }
            state.is_stopped |= target.model.returns == Returns::Never;
            self.forks.insert(0, state);
            for state in std::mem::take(&mut self.forks) {
                self.finish_call(call, dispatch, state, &mut done);
            }
        }
        for (route, states) in inlined {
            self.inline(activation, call, route, is_guarded, states, &mut done);
        }
        if done.len() > self.most_paths() {
            self.thin_out(&mut done);
        }
        done
    }

    fn target(&self, dispatch: Dispatch) -> Target<'p> {
        let unit = self.unit;
        let mut target = unit.target(dispatch.function);
        if dispatch.is_open {
            target.model = unit.model(None);
        }
        target
    }

    fn should_inline(&self, dispatch: Dispatch, call: &Call) -> bool {
        let Some(id) = dispatch.function.filter(|_| !dispatch.is_open) else { return false };
        self.can_inline(id, call.arguments.len(), call.result_address.is_some())
    }

    pub(super) fn can_inline(
        &self,
        id: FunctionId,
        arguments: usize,
        returns_object: bool,
    ) -> bool {
        let function = &self.unit.program.functions[id];
        let (Some(body), Some(plan)) = (&function.body, self.unit.plan(id)) else { return false };
        let model = self.unit.model(Some(id));
        if body.gap.is_some()
            || model.source == Source::Table
            || function.flags.intersects(
                FunctionFlags::WEAK | FunctionFlags::VARIADIC | FunctionFlags::NO_RETURN,
            )
            || arguments < body.parameters.len()
            || returns_object != body.result_address.is_some()
        {
            return false;
        }
        let depth = self.current().depth;
        let activations =
            self.stack(self.frame).filter(|it| std::ptr::eq(it.function, function)).count();
        if plan.size <= TINY {
            return depth < DEEPEST_TINY && activations < 3 && !self.is_exhausted();
        }
        let largest = LARGEST_AT_DEPTH.get(depth as usize).copied().unwrap_or(0);
        plan.size <= largest >> (2 * activations) && self.effort.steps < self.budget
    }

    fn suppose_exception(
        &mut self,
        activation: &mut Activation<'p>,
        call: &Call,
        mut state: State,
    ) {
        state.result = None;
        state.exception = Some(Exception { object: Value::UNDEFINED, ty: None });
        Context { engine: self, state: &mut state }.record(EventKind::Threw);
        self.unwind(activation, call.unwind, state);
    }

    fn inline(
        &mut self,
        activation: &mut Activation<'p>,
        call: &'p Call,
        (dispatch, delegation): Route,
        is_guarded: bool,
        mut states: Vec<State>,
        done: &mut Vec<State>,
    ) {
        let (caller, call_tick) = (self.frame, self.tick);
        let site = self.sites[call_tick as usize];
        let function = delegation.as_ref().map(|it| it.function).or(dispatch.function);
        if !function.is_some_and(|id| self.push_frame(id, Some(call_tick), is_guarded)) {
            return;
        }
        self.effort.inlined_calls += 1;
        let (callee, body) = (self.frame, self.current().body);
        for state in &mut states {
            self.frame = caller;
            let mut cx = Context { engine: self, state };
            let (arguments, result_address) = match &delegation {
                Some(it) => (it.arguments.clone(), it.result_address),
                None => {
                    (cx.arguments(call, dispatch), call.result_address.map(|it| cx.value(it.0)))
                }
            };
            for &argument in &arguments {
                if matches!(cx.region(argument), Region::Stack { .. } | Region::Allocated) {
                    cx.record(EventKind::Passed { frame: callee, region: cx.base(argument) });
                }
            }
            cx.record(EventKind::Entered { frame: callee });
            cx.engine.frame = callee;
            for (&slot, value) in body
                .parameters
                .iter()
                .zip(arguments)
                .chain(body.result_address.iter().zip(result_address))
            {
                let value = cx.convert(value, body.slots[slot].ty);
                cx.set_slot(slot, value);
            }
        }
        let Activation { mut returned, thrown, .. } = self.run_frame(states);
        self.frame = caller;
        self.advance(site.block, site.index as usize);
        for mut state in thrown {
            if let Some(delegation) = &delegation {
                // Only in a `try` does a call of the library have a way out for exceptions.
                if call.unwind.is_none() {
                    break;
                }
                let mut cx = Context { engine: self, state: &mut state };
                cx.escape_all(delegation.result_address.as_slice());
            }
            self.unwind(activation, call.unwind, state);
        }
        if returned.len() > 1 {
            self.for_each(&mut returned, |cx| cx.collect_garbage(None));
            self.thin_out(&mut returned);
        }
        for mut state in returned {
            state.fresh_count = 0;
            state.result = delegation.as_ref().and_then(|it| it.result).or(state.result);
            self.finish_call(call, dispatch, state, done);
        }
    }

    /// Tells the checkers of the return, and gives the result to its slot.
    fn finish_call(
        &mut self,
        call: &Call,
        dispatch: Dispatch,
        mut state: State,
        done: &mut Vec<State>,
    ) {
        if state.is_stopped {
            return;
        }
        let target = self.target(dispatch);
        let mut cx = Context { engine: self, state: &mut state };
        if let (Some(dest), None) = (call.dest, cx.result()) {
            cx.state.result = Some(cx.unknown_result(target.function, cx.body().slots[dest].ty));
        }
        if !target.checkers.is_empty() {
            cx.with_event(call, dispatch, &target, |cx, event| {
                cx.tell(&target, |checker, cx| checker.after_call(cx, event))
            });
        }
        for mut state in std::iter::once(state)
            .chain(std::mem::take(&mut self.forks))
            .filter(|it| !it.is_stopped)
        {
            let mut cx = Context { engine: self, state: &mut state };
            let mut value = cx.state.result.take().unwrap_or(Value::UNDEFINED);
            if let Some(dest) = call.dest {
                value = cx.convert(value, cx.body().slots[dest].ty);
                cx.set_slot(dest, value);
            }
            let address = cx.null_argument(call, value).unwrap_or(Value::UNDEFINED);
            cx.record(EventKind::Executed { value, address });
            cx.check_obligations();
            done.push(state);
        }
    }
}

impl Context<'_, '_> {
    fn dispatch(&mut self, call: &Call) -> Dispatch {
        let direct = |function| Dispatch { function, is_open: false, adjustment: 0 };
        match call.callee {
            Callee::Direct(id) => direct(Some(id)),
            Callee::Indirect(pointer) => {
                let pointer = self.value(pointer);
                self.state.is_stopped |= pointer == Value::UNDEFINED;
                self.assume(pointer, true);
                direct(if let Term::Function(id) = self.terms()[pointer] { Some(id) } else { None })
            }
            Callee::Virtual(method) => self
                .overrider(call, method)
                .unwrap_or(Dispatch { is_open: true, ..direct(Some(method)) }),
        }
    }

    /// A null pointer among the arguments of a call whose result is not known.
    fn null_argument(&mut self, call: &Call, result: Value) -> Option<Value> {
        if !matches!(self.terms()[result], Term::Symbol { .. }) {
            return None;
        }
        call.arguments.iter().find_map(|argument| {
            let is_variable = matches!(argument.value, Operand::Slot(_));
            let is_pointer = matches!(argument.passing, Passing::Pointer | Passing::ConstPointer);
            let value = (is_variable && is_pointer).then(|| self.value(argument.value))?;
            self.is_null(value).then(|| self.base(value))
        })
    }

    fn overrider(&mut self, call: &Call, method: FunctionId) -> Option<Dispatch> {
        let object = self.value(call.arguments.first()?.value);
        let DynamicType { class, offset } = self.get(object)?;
        let (program, complete) = (self.program(), &self.program().types[class]);
        let target = complete.overriders.iter().find(|it| it.method == method)?.target;
        let owner = program.functions[target].class?;
        let adjustment = match complete.bases.iter().find(|base| base.0 == owner) {
            _ if target == method => 0,
            found => found.map_or(0, |base| base.1) as i64 - offset as i64,
        };
        Some(Dispatch { function: Some(target), is_open: false, adjustment })
    }

    /// The class of the complete object, if this path saw a polymorphic object being constructed.
    pub fn dynamic_type(&self, object: Value) -> Option<TypeId> {
        self.get::<DynamicType>(object).map(|known| known.class)
    }

    fn arguments(&mut self, call: &Call, dispatch: Dispatch) -> Arguments {
        let mut arguments: Arguments =
            call.arguments.iter().map(|it| self.value(it.value)).collect();
        if let Some(object) = arguments.first_mut().filter(|_| dispatch.adjustment != 0) {
            let adjustment = self.integer(dispatch.adjustment.into());
            *object = self.offset_by(*object, adjustment);
        }
        arguments
    }

    fn with_event<T>(
        &mut self,
        call: &Call,
        dispatch: Dispatch,
        target: &Target,
        act: impl FnOnce(&mut Self, &CallEvent) -> T,
    ) -> T {
        let arguments = &self.arguments(call, dispatch);
        let result_address = call.result_address.map(|(address, _)| self.value(address));
        let model = self.case_of(target.model, call, arguments);
        act(self, &CallEvent { function: target.function, call, arguments, result_address, model })
    }

    fn tell(&mut self, target: &Target, tell: impl Fn(&dyn super::Checker, &mut Self)) {
        for checker in target.checkers {
            if !self.is_stopped() {
                tell(checker.as_ref(), self);
            }
        }
    }
}
