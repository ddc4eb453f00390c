//! Calls: finds the callee, and has a checker, the callee's body or its model carry it out.

use cvet_ir::{Call, Callee, FunctionFlags, FunctionId, Instruction, TypeId};
use smallvec::SmallVec;

use super::delegate::Delegation;
use super::explore::Activation;
use super::state::{Exception, State};
use super::trail::EventKind;
use super::unit::{Target, index_of};
use super::{CallEvent, Context, Engine, Events, Fact};
use crate::models::{Effects, Returns, Source};
use crate::solver::{Term, Value};
use crate::summary::Usage;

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
    /// A virtual function whose overrider the path does not know.
    is_open: bool,
    /// The position among the unit's callees of what runs, if anything is known of that.
    position: Option<usize>,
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
                cx.require_pointers(event);
                cx.keep_marked(event);
                cx.tell(&target, |checker, cx| checker.before_call(cx, event));
                let is_evaluated =
                    cx.is_stopped() || target.checkers.iter().any(|it| it.evaluate_call(cx, event));
                if !is_evaluated && !cx.engine.should_inline(dispatch, call) {
                    cx.tell(&target, |checker, cx| checker.before_summarized_call(cx, event));
                    cx.forget_errno(event.model);
                    cx.carry_out(event, &target);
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
        self.unit.target(dispatch.function, dispatch.position)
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
        let model = self.unit.model(Some(index_of(id)));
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
            self.faulted.extend(state.fault.is_some().then_some(state));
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
            cx.record(EventKind::Executed { value, address: Value::UNDEFINED });
            cx.check_obligations();
            done.push(state);
        }
    }
}

impl Context<'_, '_> {
    fn dispatch(&mut self, call: &Call) -> Dispatch {
        let hook = self.engine.unit.position_of(call);
        let direct = |function: Option<FunctionId>| Dispatch {
            function,
            is_open: false,
            position: function.map(index_of).or(hook),
            adjustment: 0,
        };
        match call.callee {
            Callee::Direct(id) => direct(Some(id)),
            Callee::Indirect(pointer) => {
                let pointer = self.value(pointer);
                self.state.is_stopped |= pointer == Value::UNDEFINED;
                self.assume(pointer, true);
                direct(if let Term::Function(id) = self.terms()[pointer] { Some(id) } else { None })
            }
            Callee::Virtual(method) => self.overrider(call, method).unwrap_or(Dispatch {
                is_open: true,
                position: hook,
                ..direct(Some(method))
            }),
        }
    }

    /// Carries out a call that is neither inlined nor evaluated by a checker.
    fn carry_out(&mut self, call: &CallEvent, target: &Target) {
        if target.summary.is_some_and(|summary| self.apply_summary(call, summary)) {
            self.engine.effort.summarized_calls += 1;
            return;
        }
        self.note_source_of_results(call, target.is_external);
        self.apply_model(call);
    }

    /// An empty function that takes a `void *` stands in for a tool, such as a leak checker, that is
    /// to be told of the object.
    fn keep_marked(&mut self, call: &CallEvent) {
        if let ([parameter], &[pointer]) = (&call.function.parameters[..], call.arguments)
            && let Some(body) = &call.function.body
            && body.gap.is_none()
            && body.instructions().next().is_none()
            && &*self.program().types[parameter.ty].spelling == "void"
        {
            self.escape(pointer);
        }
    }

    /// A pointer that a function of the library needs is needed by its caller too.
    fn require_pointers(&mut self, call: &CallEvent) {
        let has_this = call.function.flags.contains(FunctionFlags::HAS_THIS);
        for (index, (argument, &value)) in
            call.call.arguments.iter().zip(call.arguments).enumerate()
        {
            let model = call.model.argument(index).filter(|model| {
                model.size.is_none_or(|size| {
                    self.amount(call, size).is_some_and(|it| self.truth(it) == Some(true))
                })
            });
            let is_required = has_this && index == 0
                || model.is_some_and(|it| it.effects.contains(Effects::NONNULL));
            if is_required && self.type_of(argument.value).is_pointer() {
                self.note_use(value, Usage::Read);
                let checkers = self.engine.unit.checkers.subscribers(Events::CALL);
                self.suppose_failure(value, |cx| {
                    let wanted =
                        checkers.iter().filter(|it| it.wants_calls_of(cx.program(), call.function));
                    wanted.collect::<Vec<_>>().into_iter().for_each(|it| {
                        if !cx.is_stopped() {
                            it.before_call(cx, call)
                        }
                    });
                });
            }
        }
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
        Some(Dispatch {
            function: Some(target),
            is_open: false,
            position: Some(index_of(target)),
            adjustment,
        })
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
        let (function, summary) = (target.function, target.summary);
        act(self, &CallEvent { function, call, arguments, result_address, model, summary })
    }

    fn tell(&mut self, target: &Target, tell: impl Fn(&dyn super::Checker, &mut Self)) {
        for checker in target.checkers {
            if !self.is_stopped() {
                tell(checker.as_ref(), self);
            }
        }
    }
}
