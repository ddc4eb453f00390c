//! Follows a value backwards along a path: through assignments, memory, arguments and results.

use cvet_ir::{FunctionFlags, Member, Operand, Operation, SlotId, Terminator};

use super::Replay;
use crate::execution::checker::ordinal;
use crate::execution::trail::EventKind;
use crate::solver::{Term, Value};

/// Where the value is, at some point of the path.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::execution) enum Holder {
    Slot {
        frame: u32,
        slot: SlotId,
    },
    Memory(Value),
    /// On its way out of the call that has just ended.
    Result,
}

/// A part of the path in which a variable or some memory holds the value.
pub(in crate::execution) struct Stay {
    pub holder: Holder,
    pub from: usize,
    pub until: usize,
}

/// How one value came to the defect.
pub(in crate::execution) struct Origin {
    pub value: Value,
    pub is_pointer: bool,
    /// What to say at some events, by their positions in the path.
    pub notes: Vec<(usize, String)>,
    /// The positions at which it is made, assigned, stored, passed or returned, the latest first.
    pub moves: Vec<usize>,
    pub stays: Vec<Stay>,
    /// The position of the earliest call that gave it as its result.
    pub first_call: Option<usize>,
}

struct Tracer<'a, 'p> {
    replay: &'a Replay<'a, 'p>,
    origin: Origin,
    holder: Option<Holder>,
    /// What was last loaded on the way back.
    loaded: Value,
}

fn holder_of(frame: u32, operand: Operand) -> Option<Holder> {
    let Operand::Slot(slot) = operand else { return None };
    Some(Holder::Slot { frame, slot })
}

impl Replay<'_, '_> {
    pub(super) fn origins(&self) -> Vec<Origin> {
        let (frame, body) =
            (self.route.last_frame(), self.engine.frame_at(self.candidate.tick).body);
        let in_memory = self.candidate.demand.as_ref().and_then(|demand| demand.address);
        let causes = self.candidate.defect.causes.iter().zip(&self.candidate.causes);
        let trace = |(&operand, &value): (&Operand, &Value)| {
            let is_pointer = body.type_of(operand, self.engine.terms.pointer_type()).is_pointer();
            self.trace(
                in_memory.map(Holder::Memory).or(holder_of(frame, operand)),
                value,
                is_pointer,
                self.path.len(),
            )
        };
        causes.map(trace).collect()
    }

    /// How the numbers came about from which an allocation has its size.
    pub(in crate::execution) fn origins_of_size(&self, object: Value) -> Vec<Origin> {
        let birth = self.engine.birth_of(object);
        let Some(position) = self.path.iter().position(|event| Some(event.tick) == birth) else {
            return Vec::new();
        };
        let mut holders = Vec::new();
        if let Some(instruction) = self.engine.instruction_at(self.path[position].tick) {
            instruction.operation.for_each_operand(|it| {
                holders.extend(holder_of(self.route.frame_of(position), it))
            });
        }
        holders
            .into_iter()
            .map(|holder| self.trace(Some(holder), Value::ONE, false, position))
            .collect()
    }

    /// Follows what a holder has at a position back to where it comes from.
    fn trace(
        &self,
        holder: Option<Holder>,
        value: Value,
        is_pointer: bool,
        mut until: usize,
    ) -> Origin {
        let origin = Origin {
            value,
            is_pointer,
            notes: vec![],
            moves: vec![],
            stays: vec![],
            first_call: None,
        };
        let mut tracer = Tracer { replay: self, origin, holder, loaded: value };
        for index in (0..until).rev() {
            let Some(holder) = tracer.holder else { break };
            if tracer.step_back(index, holder) {
                tracer.origin.moves.push(index);
                tracer.end_stay(holder, index, std::mem::replace(&mut until, index));
            }
        }
        tracer.holder.into_iter().for_each(|holder| tracer.end_stay(holder, 0, until));
        tracer.origin
    }
}

impl Tracer<'_, '_> {
    fn end_stay(&mut self, holder: Holder, from: usize, until: usize) {
        let is_lasting = match holder {
            Holder::Slot { frame, slot } => {
                self.replay.engine.frames[frame as usize].body.slots[slot].name.is_some()
            }
            Holder::Memory(_) => true,
            Holder::Result => false,
        };
        self.origin.stays.extend(is_lasting.then_some(Stay { holder, from, until }));
    }

    fn follow(&mut self, frame: u32, operand: Operand) {
        self.holder = holder_of(frame, operand);
    }

    /// How a message names a value, if it is of a kind that is worth following in notes.
    fn phrase(&self, value: Value) -> Option<String> {
        let terms = &self.replay.engine.terms;
        match terms[terms.base(value)] {
            Term::Undefined => Some("an uninitialized value".to_owned()),
            Term::Integer(0) if self.origin.is_pointer => Some("a null pointer".to_owned()),
            Term::Integer(number) => Some(number.to_string()),
            _ => None,
        }
    }

    fn note_write(
        &mut self,
        index: usize,
        name: Option<String>,
        value: Value,
        is_initialization: bool,
    ) {
        let text = match (name, self.phrase(value)) {
            (Some(name), Some(value)) if is_initialization => {
                format!("{name} is initialized to {value}")
            }
            (Some(name), Some(value)) => format!("{name} is set to {value}"),
            (Some(name), None) if is_initialization => format!("{name} is initialized here"),
            (Some(name), None) => format!("{name} is assigned here"),
            (None, Some(value)) => format!("Storing {value}"),
            (None, None) => "The value is stored here".to_owned(),
        };
        // The notes about a resource say where it comes from.
        let is_subject =
            self.replay.candidate.defect.subjects.contains(&self.replay.engine.terms.base(value));
        if !is_subject {
            self.origin.notes.push((index, text));
        }
    }

    /// Whether the value moves at this event.
    fn step_back(&mut self, index: usize, holder: Holder) -> bool {
        let (engine, event) = (self.replay.engine, self.replay.path[index]);
        let frame = self.replay.route.frame_of(index);
        let operation = engine.instruction_at(event.tick).map(|instruction| &instruction.operation);
        match (event.kind, holder, operation) {
            (
                EventKind::Executed { value, address },
                Holder::Slot { frame: owner, slot },
                Some(operation),
            ) if owner == frame && operation.dests().contains(&slot) => {
                self.through_definition(index, slot, operation, value, address);
            }
            (EventKind::Executed { value, address }, Holder::Memory(wanted), Some(operation)) => {
                return self.through_memory(index, wanted, operation, value, address);
            }
            (EventKind::Stored { address, value }, Holder::Memory(wanted), _)
                if address == wanted =>
            {
                self.holder = None;
                self.origin.notes.extend(
                    self.phrase(value).map(|value| (index, format!("This call stores {value}"))),
                );
            }
            (EventKind::Forwarded { argument }, Holder::Result, Some(Operation::Call(call))) => {
                self.holder =
                    call.arguments.get(argument as usize).and_then(|it| holder_of(frame, it.value));
            }
            (EventKind::Returned { value }, Holder::Result, _) => {
                self.holder = None;
                if let (Terminator::Return(Some(operand)), Some(value)) =
                    (&engine.block_at(event.tick).terminator, value)
                {
                    self.origin.notes.extend(
                        self.phrase(value).map(|value| (index, format!("Returning {value}"))),
                    );
                    self.follow(frame, *operand);
                }
            }
            (EventKind::Executed { .. } | EventKind::Jumped { .. }, Holder::Result, _) => {
                self.holder = None;
                return false;
            }
            (
                EventKind::Entered { frame: callee },
                Holder::Slot { frame: owner, slot },
                Some(Operation::Call(call)),
            ) if callee == owner => {
                let callee = &engine.frames[callee as usize];
                let position = callee.body.parameters.iter().position(|&it| it == slot);
                self.holder = None;
                if let Some((position, argument)) =
                    position.and_then(|it| Some((it, call.arguments.get(it)?)))
                {
                    let has_this = callee.function.flags.contains(FunctionFlags::HAS_THIS);
                    let number = position + 1 - usize::from(has_this);
                    if let (Some(name), Some(value), 1..) =
                        (&callee.body.slots[slot].name, self.phrase(self.origin.value), number)
                    {
                        self.origin.notes.push((
                            index,
                            format!(
                                "Passing {value} as the {} parameter, '{name}'",
                                ordinal(number)
                            ),
                        ));
                    }
                    self.follow(frame, argument.value);
                }
            }
            _ => return false,
        }
        true
    }

    fn through_definition(
        &mut self,
        index: usize,
        slot: SlotId,
        operation: &Operation,
        value: Value,
        address: Value,
    ) {
        let frame = self.replay.route.frame_of(index);
        let body = self.replay.engine.frames[frame as usize].body;
        let name = body.slots[slot].name.as_ref().map(|name| format!("'{name}'"));
        self.holder = None;
        match *operation {
            Operation::Declare { .. } => {
                self.origin.notes.extend(
                    name.map(|name| {
                        (index, format!("{name} is declared without an initial value"))
                    }),
                );
            }
            Operation::Assign { value: source, is_initialization, .. } => {
                if name.is_some() {
                    self.note_write(index, name, value, is_initialization);
                }
                self.follow(frame, source);
            }
            Operation::Cast { value: source, .. }
            | Operation::Member { base: source, .. }
            | Operation::Element { base: source, .. } => {
                self.follow(frame, source);
            }
            Operation::Binary { left, right: Operand::Integer(..), .. } => self.follow(frame, left),
            Operation::Load { .. } => {
                (self.holder, self.loaded) = (Some(Holder::Memory(address)), value)
            }
            Operation::Call(_) => {
                (self.holder, self.origin.first_call) = (Some(Holder::Result), Some(index))
            }
            _ => {}
        }
    }

    /// How far into the `size` bytes at `start` the wanted address lies, if it does.
    fn distance(&self, wanted: Value, start: Value, size: u64) -> Option<i128> {
        let terms = &self.replay.engine.terms;
        let ((base, offset), (other, first)) =
            (terms.split_address(wanted), terms.split_address(start));
        let distance = terms.as_integer(offset)? - terms.as_integer(first)?;
        (base == other && (0..size.into()).contains(&distance)).then_some(distance)
    }

    fn through_memory(
        &mut self,
        index: usize,
        wanted: Value,
        operation: &Operation,
        value: Value,
        address: Value,
    ) -> bool {
        let (engine, frame) = (self.replay.engine, self.replay.route.frame_of(index));
        let terms = &engine.terms;
        match *operation {
            // Code that was not followed came in between.
            _ if let Some(region) = terms.source_region(self.loaded)
                && region == terms.base(wanted)
                && value != self.loaded
                && !matches!(operation, Operation::Load { .. })
                && (address == wanted || value == region && self.is_allocated_at(value, index)) =>
            {
                self.holder = None;
            }
            Operation::Store { address: target, value: source, access } if address == wanted => {
                let name = self.name_of(frame, target);
                if !matches!(target, Operand::Local(local) if engine.frames[frame as usize].body.locals[local].kind == cvet_ir::LocalKind::Parameter && access.is_initialization)
                {
                    self.note_write(index, name, value, access.is_initialization);
                }
                self.follow(frame, source);
            }
            Operation::ZeroMemory { size, .. }
                if self.distance(wanted, address, size).is_some() =>
            {
                self.origin.notes.push((index, "The memory is filled with zeros here".to_owned()));
                self.holder = None;
            }
            Operation::CopyMemory { size, .. }
                if let Some(distance) = self.distance(wanted, address, size) =>
            {
                let (base, offset) = terms.split_address(value);
                let source = terms
                    .as_integer(offset)
                    .and_then(|offset| terms.find_address(base, offset + distance));
                self.holder = source.map(Holder::Memory);
            }
            Operation::StartLifetime { local, .. } if address == terms.base(wanted) => {
                let name = &engine.frames[frame as usize].body.locals[local].name;
                if let (Some(name), Value::UNDEFINED) = (name, self.origin.value) {
                    self.origin
                        .notes
                        .push((index, format!("'{name}' is declared without an initial value")));
                }
                self.holder = None;
            }
            Operation::Call(_) | Operation::New { .. }
                if self.is_allocated_at(terms.base(wanted), index) =>
            {
                let state =
                    if self.origin.value == Value::UNDEFINED { ", uninitialized" } else { "" };
                self.origin.notes.push((index, format!("The memory is allocated here{state}")));
                self.holder = None;
            }
            _ => return false,
        }
        true
    }

    fn is_allocated_at(&self, value: Value, index: usize) -> bool {
        use crate::solver::Origin::Allocation;
        matches!(self.replay.engine.terms[value], Term::Symbol { origin: Allocation { tick, .. }, .. } if tick == self.replay.path[index].tick)
    }

    fn name_of(&self, frame: u32, address: Operand) -> Option<String> {
        let engine = self.replay.engine;
        let frame = &engine.frames[frame as usize];
        let name = match address {
            Operand::Local(local) => frame.body.locals[local].name.as_ref()?,
            Operand::Global(global) => engine.unit.program.globals[global].name.as_ref()?,
            _ => {
                return match &frame.plan.definition(frame.body, address)?.operation {
                    Operation::Member { member: Member::Field(name), .. } => {
                        Some(format!("Field '{name}'"))
                    }
                    _ => None,
                };
            }
        };
        Some(format!("'{name}'"))
    }
}
