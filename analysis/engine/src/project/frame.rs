//! A function's frame: what it may do with its parameters, whatever the order of its instructions.

use cvet_ir::{
    Body, Call, Callee, Function, GlobalFlags, Operand, Operation, Program, SlotId, Terminator,
};
use serde::{Deserialize, Serialize};

use super::Hooks;
use crate::models::{ArgumentModel, Effects, Model, Purity, Source};

/// A set of the places from which a value may come. The low bits stand for parameters.
type Sources = u32;
const MOST_PARAMETERS: usize = 30;
const STACK: Sources = 1 << 30;
/// A global, or the result of a call.
pub(super) const ELSEWHERE: Sources = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub(super) struct Roots {
    /// The value is one of these, or points into the same object.
    pub direct: Sources,
    /// The value was loaded, in any number of steps, from one of these.
    pub loaded: Sources,
}

/// An argument of a call.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Handover {
    pub callee: u32,
    pub position: usize,
    pub value: Roots,
    /// The effects if the callee's model does not cover this position.
    pub by_type: Effects,
}

/// What a body does itself, and what it hands to which callee.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Frame {
    pub own: Model,
    pub callees: Vec<u32>,
    pub handovers: Vec<Handover>,
    /// Everything that is stored in a local.
    pub stack_contents: Roots,
}

impl std::ops::BitOr for Roots {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { direct: self.direct | other.direct, loaded: self.loaded | other.loaded }
    }
}

impl Roots {
    const UNKNOWN: Self = Self { direct: ELSEWHERE, loaded: 0 };

    /// Of what is loaded through this address.
    fn load(self, stack_contents: Self) -> Self {
        let all = self.direct | self.loaded;
        let loaded = Self { direct: 0, loaded: all & !STACK };
        if all & STACK != 0 { loaded | stack_contents } else { loaded }
    }
}

/// Adds to a model the effects of doing something with a value.
pub(super) fn affect(model: &mut Model, value: Roots, effects: Effects, stack: Roots) {
    let mut add = |sources: Sources, effects: Effects| {
        if sources & ELSEWHERE != 0 && effects.intersects(Effects::WRITES | Effects::WRITES_DEEPLY)
        {
            model.writes_globals = true;
        }

        for (index, argument) in model.arguments.iter_mut().enumerate() {
            if sources & 1 << index.min(MOST_PARAMETERS - 1) != 0 {
                argument.effects |= effects;
            }
        }
    };
    let (mut one_up, mut one_down) = (Effects::empty(), Effects::empty());
    if effects.intersects(Effects::WRITES | Effects::WRITES_DEEPLY | Effects::MAY_RELEASE) {
        one_up |= Effects::WRITES_DEEPLY;
    }
    if effects.intersects(Effects::KEEPS | Effects::KEEPS_CONTENTS | Effects::MAY_RELEASE) {
        one_up |= Effects::KEEPS_CONTENTS;
    }
    if effects.contains(Effects::WRITES_DEEPLY) {
        one_down |= Effects::WRITES | Effects::WRITES_DEEPLY;
    }
    if effects.intersects(Effects::KEEPS | Effects::KEEPS_CONTENTS) {
        one_down |= Effects::KEEPS | Effects::KEEPS_CONTENTS;
    }
    add(value.direct, effects & (Effects::ANYTHING | Effects::MAY_RELEASE));
    add(value.loaded, one_up);
    if (value.direct | value.loaded) & STACK != 0 {
        add(stack.direct, one_down);
        add(stack.loaded, one_down & (Effects::WRITES_DEEPLY | Effects::KEEPS_CONTENTS));
    }
}

fn index_of(slot: SlotId) -> usize {
    slot.into_raw().into_u32() as usize
}

struct Flow<'a> {
    program: &'a Program,
    slots: Vec<Roots>,
    hooks: &'a Hooks,
    frame: Frame,
    has_changed: bool,
}

pub(super) fn of(program: &Program, function: &Function, body: &Body, hooks: &Hooks) -> Frame {
    let own = Model {
        source: Source::Summary,
        arguments: vec![ArgumentModel::default(); function.parameters.len()],
        purity: Purity::ReadsArguments,
        ..Model::default()
    };
    let mut flow = Flow {
        program,
        slots: vec![Roots::default(); body.slots.len()],
        hooks,
        frame: Frame { own, ..Frame::default() },
        has_changed: true,
    };
    for (index, &slot) in body.parameters.iter().enumerate() {
        flow.slots[index_of(slot)].direct = 1 << index.min(MOST_PARAMETERS - 1);
    }
    let operations = || body.instructions().map(|it| &it.operation);
    while std::mem::take(&mut flow.has_changed) {
        operations().for_each(|operation| flow.propagate(operation));
    }
    operations().for_each(|operation| flow.add_effects(operation));
    for block in body.cfg.node_weights() {
        if let Terminator::Return(Some(value))
        | Terminator::Throw { exception: Some((value, _)), .. } = block.terminator
        {
            let value = flow.of(value);
            flow.affect(value, Effects::KEEPS);
        }
    }
    let mut frame = flow.frame;
    frame.callees.sort_unstable();
    frame.callees.dedup();
    frame.handovers.sort_by_key(|it| (it.callee, it.position, it.value.direct, it.value.loaded));
    frame.handovers.dedup_by_key(|it| (it.callee, it.position, it.value, it.by_type));
    frame
}

impl Flow<'_> {
    fn of(&self, operand: Operand) -> Roots {
        match operand {
            Operand::Slot(slot) => self.slots[index_of(slot)],
            Operand::Local(_) => Roots { direct: STACK, loaded: 0 },
            Operand::Global(id)
                if !self.program.globals[id].flags.contains(GlobalFlags::CONSTANT) =>
            {
                Roots::UNKNOWN
            }
            _ => Roots::default(),
        }
    }

    fn load(&self, address: Operand) -> Roots {
        self.of(address).load(self.frame.stack_contents)
    }

    fn store(&mut self, address: Operand, value: Roots) {
        let (address, old) = (self.of(address), self.frame.stack_contents);
        if (address.direct | address.loaded) & STACK != 0 {
            // What is loaded from the stack may be loaded through again.
            self.frame.stack_contents = old | value;
            self.has_changed |= self.frame.stack_contents != old;
        }
    }

    fn propagate(&mut self, operation: &Operation) {
        let value = match *operation {
            Operation::Assign { value, .. } | Operation::Cast { value, .. } => self.of(value),
            Operation::Member { base, .. } | Operation::Element { base, .. } => self.of(base),
            Operation::Binary { operator, left, right, .. } if !operator.is_comparison() => {
                self.of(left) | self.of(right)
            }
            Operation::Load { address, .. } => self.load(address),
            Operation::Store { address, value, .. } => return self.store(address, self.of(value)),
            Operation::CopyMemory { to, from, .. } => return self.store(to, self.load(from)),
            Operation::Call(ref call) => self.result_of(call),
            Operation::BeginCatch { .. } | Operation::Clobber { .. } => Roots::UNKNOWN,
            _ => Roots::default(),
        };
        for &dest in operation.dests() {
            let old = self.slots[index_of(dest)];
            self.slots[index_of(dest)] = old | value;
            self.has_changed |= old | value != old;
        }
    }

    /// A callee may return, or store through an argument, whatever it can reach.
    fn result_of(&mut self, call: &Call) -> Roots {
        let pointers = || call.arguments.iter().filter(|it| it.passing != cvet_ir::Passing::Value);
        let reachable = pointers().fold(Roots::UNKNOWN, |all, argument| {
            all | self.of(argument.value) | self.load(argument.value)
        });
        for address in pointers().map(|it| it.value).chain(call.result_address.map(|it| it.0)) {
            self.store(address, reachable);
        }
        let returns_pointer = match call.callee {
            Callee::Direct(id) | Callee::Virtual(id) => {
                self.program.functions[id].result.as_ref().is_some_and(|it| it.scalar.is_pointer())
            }
            Callee::Indirect(_) => true,
        };
        if returns_pointer { reachable } else { Roots::default() }
    }

    fn affect(&mut self, value: Roots, effects: Effects) {
        affect(&mut self.frame.own, value, effects, self.frame.stack_contents);
    }

    fn read(&mut self, address: Operand) {
        let address = self.of(address);
        if (address.direct | address.loaded) & ELSEWHERE != 0 {
            self.frame.own.purity = self.frame.own.purity.max(Purity::ReadsGlobals);
        }
    }

    fn write(&mut self, address: Operand, value: Roots) {
        let address = self.of(address);
        self.affect(address, Effects::WRITES);
        if address != (Roots { direct: STACK, loaded: 0 }) {
            self.affect(value, Effects::KEEPS);
        }
    }

    fn add_effects(&mut self, operation: &Operation) {
        match *operation {
            Operation::Load { address, access, .. } => {
                self.read(address);
                if access.is_volatile {
                    self.frame.own.purity = Purity::Impure;
                }
            }
            Operation::Store { address, value, .. } => self.write(address, self.of(value)),
            Operation::CopyMemory { to, from, .. } => {
                self.read(from);
                self.write(to, self.load(from));
            }
            Operation::ZeroMemory { address, .. }
            | Operation::SetDynamicType { object: address, .. } => {
                self.write(address, Roots::default());
            }
            Operation::ForgetMemory { address, .. } => self.write(address, self.load(address)),
            Operation::New { .. } => self.frame.own.purity = Purity::Impure,
            Operation::Delete { pointer, .. } => {
                self.affect(self.of(pointer), Effects::MAY_RELEASE)
            }
            Operation::Clobber { ref operands, .. } => {
                self.frame.own.purity = Purity::Impure;
                operands.iter().for_each(|&it| self.affect(self.of(it), Effects::ANYTHING));
            }
            Operation::Call(ref call) => self.add_call(call),
            _ => {}
        }
    }

    fn add_call(&mut self, call: &Call) {
        if let Some((address, _)) = call.result_address {
            self.write(address, Roots::default());
        }
        let callee = self.hooks.callee_of(call).map(|position| position as u32);
        self.frame.callees.extend(callee);
        self.frame.own.writes_globals |= callee.is_none();
        for (position, argument) in call.arguments.iter().enumerate() {
            let (value, by_type) =
                (self.of(argument.value), Model::default().effects(position, argument.passing));
            match callee {
                _ if value == Roots::default() => {}
                Some(callee) => {
                    self.frame.handovers.push(Handover { callee, position, value, by_type })
                }
                None => self.affect(value, by_type),
            }
        }
    }
}
