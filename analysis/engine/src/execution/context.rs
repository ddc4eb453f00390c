//! One path at one instruction, as a checker sees it.
//!
//! More methods are beside their subjects: facts, resources, memory, invalidation and regions.

use std::borrow::Cow;

use cvet_frontend::Span;
use cvet_ir::{
    BinaryOperator, Body, Function, GlobalFlags, Instruction, Operand, Program, Scalar, SlotId,
};

use super::state::State;
use super::trail::{Event, EventKind, Note, Remark};
use super::{Checker, Defect, Engine, Events};
use crate::solver::{IntegerSet, Origin, SetId, Term, Terms, Value};

/// A term with more operations than this becomes a new symbol.
const LARGEST_TERM: u8 = 16;

pub struct Context<'a, 'p> {
    pub(super) engine: &'a mut Engine<'p>,
    pub(super) state: &'a mut State,
}

/// Where the path is.
impl<'p> Context<'_, 'p> {
    pub fn program(&self) -> &'p Program {
        self.engine.unit.program
    }

    pub fn function(&self) -> &'p Function {
        self.engine.current().function
    }

    pub fn body(&self) -> &'p Body {
        self.engine.current().body
    }

    /// The source of the current instruction.
    pub fn span(&self) -> Span {
        self.engine.span_at(self.engine.tick)
    }

    /// `None` at a terminator.
    pub fn operation(&self) -> Option<&'p cvet_ir::Operation> {
        self.engine.instruction_at(self.engine.tick).map(|instruction| &instruction.operation)
    }

    /// What the variables and intermediate results of all running functions hold.
    pub fn slot_values(&self) -> impl Iterator<Item = Value> {
        self.state.slots.iter().map(|slot| slot.1)
    }

    /// How many calls deep the path is; 0 in the function where it started.
    pub fn depth(&self) -> u32 {
        self.engine.current().depth
    }

    /// The running functions, the innermost first.
    pub fn call_stack(&self) -> impl Iterator<Item = &'p Function> {
        self.engine.stack(self.engine.frame).map(|frame| frame.function)
    }

    /// The instruction that computes an intermediate result of the current function.
    pub fn definition(&self, operand: Operand) -> Option<&'p Instruction> {
        let frame = self.engine.current();
        frame.plan.definition(frame.body, operand)
    }

    /// The source text, if it is short and on one line.
    pub fn text(&self, span: Span) -> Option<&'p str> {
        cvet_ir::locate::short_text(self.engine.unit.source, span)
    }

    /// Whether the code was written in the body of a macro.
    pub fn is_in_macro(&self, span: Span) -> bool {
        let source = self.engine.unit.source;
        source.sources.is_in_macro_body(source.loc(span.start))
    }

    /// Whether the program is certain to abort, so that nothing it forgets to do matters.
    pub fn is_doomed(&self) -> bool {
        let mut tick = Some(self.engine.tick);
        while let Some(at) = tick {
            let frame = self.engine.frame_at(at);
            if !frame.plan.can_leave(self.engine.sites[at as usize].block) {
                return true;
            }
            tick = frame.call_tick;
        }
        false
    }

    /// Whether the path rests on supposing that some call threw an exception.
    pub fn is_supposed_exception(&self) -> bool {
        self.state.exception.is_some_and(|exception| exception.ty.is_none())
    }
}

/// Values.
impl Context<'_, '_> {
    pub fn terms(&self) -> &Terms {
        &self.engine.terms
    }

    pub fn value(&mut self, operand: Operand) -> Value {
        let terms = &mut self.engine.terms;
        match operand {
            Operand::Slot(slot) => self.state.slot(self.slot_key(slot)),
            Operand::Integer(bits, ty) => terms.integer(ty.wrap(bits.into())),
            Operand::Float(bits, _) => terms.intern(Term::Float(bits)),
            Operand::Local(local) => terms.intern(Term::Local { frame: self.engine.frame, local }),
            Operand::Global(id) => {
                let address = terms.intern(Term::Global(id));
                if self.engine.unit.program.globals[id].flags.contains(GlobalFlags::WEAK) {
                    return terms.applied(0, [address; 2], terms.pointer_type());
                }
                address
            }
            Operand::Function(id) => terms.intern(Term::Function(id)),
            Operand::Unknown(ty) => self.fresh(ty),
        }
    }

    pub(super) fn slot_key(&self, slot: SlotId) -> u32 {
        self.engine.current().slot_base + slot.into_raw().into_u32()
    }

    pub(super) fn set_slot(&mut self, slot: SlotId, value: Value) {
        self.state.set_slot(self.slot_key(slot), value);
    }

    pub fn type_of(&self, operand: Operand) -> Scalar {
        self.body().type_of(operand, self.terms().pointer_type())
    }

    pub fn integer(&mut self, number: i128) -> Value {
        self.engine.terms.integer(number)
    }

    pub(super) fn new_symbol(&mut self, ty: Scalar, origin: fn(u32, u32) -> Origin) -> Value {
        self.state.fresh_count += 1;
        self.engine.terms.symbol(origin(self.engine.tick, self.state.fresh_count), ty)
    }

    /// A value of which nothing is known.
    pub fn fresh(&mut self, ty: Scalar) -> Value {
        self.new_symbol(ty, |tick, index| Origin::Fresh { tick, index })
    }

    /// Computes in `ty`, of which both operands must be values. A comparison gives 0 or 1.
    pub fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Value,
        right: Value,
        ty: Scalar,
    ) -> Value {
        let [left, right] =
            [left, right].map(|it| if ty.is_integer() { self.simplify(it) } else { it });
        let result = self.engine.terms.binary(operator, left, right, ty);
        if self.terms().size(result) <= LARGEST_TERM {
            return result;
        }
        let (low, high) = self.bounds(result);
        self.escape(result);
        let symbol = self.fresh(if operator.is_comparison() { Scalar::BOOL } else { ty });
        self.restrict(symbol, &IntegerSet::between(low, high));
        symbol
    }

    /// Compares the numbers themselves, whatever their types.
    pub fn compare(&mut self, operator: BinaryOperator, left: Value, right: Value) -> Value {
        self.engine.terms.compare(operator, left, right)
    }

    pub fn convert(&mut self, value: Value, ty: Scalar) -> Value {
        self.engine.terms.convert(value, ty)
    }

    /// The pointer `bytes` further on.
    pub fn offset_by(&mut self, pointer: Value, bytes: Value) -> Value {
        let bytes = self.convert(bytes, Scalar::OFFSET);
        self.engine.terms.offset_by(pointer, bytes)
    }

    /// The constant for a symbol that can have only one value, and otherwise the value itself.
    pub(super) fn simplify(&mut self, value: Value) -> Value {
        match self.terms()[value] {
            Term::Symbol { .. } => {
                self.constant(value).map_or(value, |number| self.integer(number))
            }
            _ => value,
        }
    }

    pub fn constant(&self, value: Value) -> Option<i128> {
        self.state.constraints.constant(self.terms(), value)
    }

    /// The least and the greatest number that the value may be.
    pub fn bounds(&self, value: Value) -> (i128, i128) {
        self.state.constraints.bounds(self.terms(), value)
    }

    pub fn possible(&self, value: Value) -> IntegerSet {
        self.state.constraints.possible(self.terms(), value)
    }

    /// The bounds of `left - right`, on the premise that no step in computing either wraps.
    /// This is how to compare an offset with a size.
    pub fn margin(&self, left: Value, right: Value) -> (i128, i128) {
        self.state.constraints.margin(self.terms(), left, right)
    }

    /// Whether the value is non-zero, if that is certain either way.
    pub fn truth(&self, value: Value) -> Option<bool> {
        self.state.constraints.truth(self.terms(), value)
    }

    /// Whether the value is certainly zero, null or an offset from null.
    pub fn is_null(&self, value: Value) -> bool {
        self.truth(value) == Some(false)
    }

    /// Whether the value depends on one that stands for any round of a loop. Its bounds then
    /// hold, but need not be reached.
    pub fn is_widened(&self, value: Value) -> bool {
        self.terms().is_widened(value)
    }

    /// Goes on only where the value is non-zero, or zero. If it cannot be, the path ends, and the
    /// answer is false.
    pub fn assume(&mut self, value: Value, truth: bool) -> bool {
        match self.truth(value) {
            Some(known) => self.state.is_stopped |= known != truth,
            None => self.assume_undecided(value, truth),
        }
        !self.state.is_stopped
    }

    pub(super) fn assume_undecided(&mut self, value: Value, truth: bool) {
        self.state.is_stopped |=
            !self.state.constraints.assume(&mut self.engine.terms, value, truth);
        self.record(EventKind::Assumed { value: self.base(value), set: SetId::of_truth(truth) });
    }

    /// Goes on only where the value is in the set, as [`Context::assume`] does.
    pub fn restrict(&mut self, value: Value, set: &IntegerSet) -> bool {
        self.state.is_stopped |=
            !self.state.constraints.restrict(&mut self.engine.terms, value, set);
        let set = self.engine.terms.intern_set(set.clone());
        self.record(EventKind::Assumed { value, set });
        !self.state.is_stopped
    }
}

/// Calls and reports.
impl<'p> Context<'_, 'p> {
    /// The result of the call, in `after_call`. A reference is an address.
    pub fn result(&self) -> Option<Value> {
        self.state.result
    }

    pub fn set_result(&mut self, value: Value) {
        self.state.result = Some(value);
    }

    /// Adds another outcome of a call, by changing a copy of the path. It has an effect only in
    /// `evaluate_call` and `after_call`.
    pub fn fork(&mut self, change: impl FnOnce(&mut Context<'_, 'p>)) {
        let mut state = State { arrival: None, ..self.state.clone() };
        let mut cx = Context { engine: self.engine, state: &mut state };
        change(&mut cx);
        if cx.is_stopped() {
            return;
        }
        // The other outcomes of a modelled object are no guesses.
        let provenance = cx.engine.sources.by_tick.get(&cx.engine.tick).copied();
        let choice = |outcome| {
            provenance.map(|provenance| EventKind::Chose { outcome, provenance, note: None })
        };
        choice(cx.engine.forks.len() as u8 + 1).into_iter().for_each(|event| cx.record(event));
        choice(0).into_iter().for_each(|event| self.record(event));
        self.engine.forks.push(State { arrival: self.state.arrival, ..state });
    }

    /// Ends the path, as after undefined behaviour.
    pub fn stop(&mut self) {
        self.state.is_stopped = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.state.is_stopped
    }

    /// Leaves a note here, to be shown by any defect that is [about](Defect::about) the subject or
    /// about a pointer into the same object.
    pub fn note(&mut self, subject: Value, text: impl Into<Cow<'static, str>>) {
        self.remark(subject, Remark::Text(text.into()));
    }

    /// Leaves a note that a later one about the very same subject replaces.
    pub fn note_latest(&mut self, subject: Value, text: impl Into<Cow<'static, str>>) {
        self.remark(subject, Remark::Latest(text.into()));
    }

    /// Leaves a note that the current call gives out the pointer.
    pub fn note_source(&mut self, pointer: Value, text: &'static str) {
        self.remark(pointer, Remark::Source(text));
    }

    pub(super) fn add_note(&mut self, subject: Value, remark: Remark) -> u32 {
        let is_state = match self.resource(subject) {
            _ if matches!(remark, Remark::Latest(_)) => true,
            _ if matches!(remark, Remark::Source(_)) => false,
            Some(resource) => resource.status == super::Status::Released,
            None => true,
        };
        let notes = &mut self.engine.trail.notes;
        notes.push(Note { subject, remark, is_state });
        notes.len() as u32 - 1
    }

    pub(super) fn remark(&mut self, subject: Value, remark: Remark) {
        let index = self.add_note(subject, remark);
        self.record(EventKind::Noted(index));
    }

    /// Reports a defect after which the program can go on.
    pub fn report(&mut self, defect: Defect) {
        if !self.state.is_stopped && self.is_enabled(defect.checker) {
            self.propose(defect);
        }
    }

    /// Reports a defect and ends the path. If no other path gets past the instruction, this one goes on,
    /// and what it finds counts if the defect turns out doubtful.
    pub fn report_fatal(&mut self, defect: Defect) {
        if !self.state.is_stopped && self.is_enabled(defect.checker) {
            self.state.fault = Some(self.propose(defect));
        }
        self.stop();
    }

    /// The name of the summarised function inside which the current event happens.
    pub fn summarized_callee(&self) -> Option<&str> {
        self.engine.demand.as_ref().map(|demand| &*demand.callee)
    }

    /// Whether reports under this name are wanted.
    pub fn is_enabled(&self, checker: &str) -> bool {
        self.engine.unit.checkers.reporting.contains_key(checker)
    }

    pub(super) fn record(&mut self, kind: EventKind) {
        let event = Event { previous: self.state.last_event, tick: self.engine.tick, kind };
        self.state.last_event = self.engine.trail.push(event);
    }

    /// Tells the checkers that asked for an event, until one of them ends the path.
    pub(super) fn notify(&mut self, event: Events, mut tell: impl FnMut(&dyn Checker, &mut Self)) {
        for checker in self.engine.unit.checkers.subscribers(event) {
            if self.state.is_stopped {
                break;
            }
            tell(checker.as_ref(), self);
        }
    }
}
