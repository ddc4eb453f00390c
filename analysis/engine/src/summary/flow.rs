//! What a body may do with its parameters, regardless of the order of its instructions.

use cvet_ir::{
    Body, Call, Callee, Function, GlobalFlags, Operand, Operation, Program, SlotId, Terminator,
};

use super::{ELSEWHERE, Handover, MOST_PARAMETERS, Outline, Provenance, RESULT, STACK, Sources};
use crate::models::{ArgumentModel, Effects, Model, Purity, Source};

impl std::ops::BitOr for Provenance {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { direct: self.direct | other.direct, loaded: self.loaded | other.loaded }
    }
}

impl Provenance {
    const UNKNOWN: Self = Self { direct: ELSEWHERE, loaded: 0 };

    /// Of what is loaded through this address.
    fn load(self, stack_contents: Self) -> Self {
        let all = self.direct | self.loaded;
        let loaded = Self { direct: 0, loaded: all & !STACK };
        if all & STACK != 0 { loaded | stack_contents } else { loaded }
    }
}

/// Adds to a model the effects of doing something with a value.
pub(super) fn affect(model: &mut Model, value: Provenance, effects: Effects, stack: Provenance) {
    let mut add = |sources: Sources, effects: Effects| {
        if sources & ELSEWHERE != 0 && effects.intersects(Effects::WRITES | Effects::WRITES_DEEPLY)
        {
            model.writes_globals = true;
        }
        let result = model.arguments.len() - 1;
        for (index, argument) in model.arguments.iter_mut().enumerate() {
            let bit = if index == result { RESULT } else { 1 << index.min(MOST_PARAMETERS - 1) };
            if sources & bit != 0 {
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

pub(super) fn index_of(slot: SlotId) -> usize {
    slot.into_raw().into_u32() as usize
}

/// The slots whose values may be returned, by being copied.
pub(super) fn returned_slots(body: &Body) -> Vec<bool> {
    let mut is_returned = vec![false; body.slots.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for block in body.cfg.node_indices().rev().map(|block| &body.cfg[block]) {
            if let Terminator::Return(Some(Operand::Slot(slot))) = block.terminator {
                is_returned[index_of(slot)] = true;
            }
            for instruction in block.instructions.iter().rev() {
                if let Operation::Assign { dest, value: Operand::Slot(from), .. } =
                    instruction.operation
                    && is_returned[index_of(dest)]
                {
                    has_changed |= !std::mem::replace(&mut is_returned[index_of(from)], true);
                }
            }
        }
    }
    is_returned
}

struct Flow<'a> {
    program: &'a Program,
    slots: Vec<Provenance>,
    is_returned: Vec<bool>,
    outline: Outline,
    has_changed: bool,
}

pub(super) fn outline(program: &Program, function: &Function, body: &Body) -> Outline {
    let own = Model {
        source: Source::Summary,
        arguments: vec![ArgumentModel::default(); function.parameters.len() + 1],
        purity: Purity::ReadsArguments,
        ..Model::default()
    };
    let mut flow = Flow {
        program,
        slots: vec![Provenance::default(); body.slots.len()],
        is_returned: returned_slots(body),
        outline: Outline { own, ..Outline::default() },
        has_changed: true,
    };
    for (index, &slot) in body.parameters.iter().enumerate() {
        flow.slots[index_of(slot)].direct = 1 << index.min(MOST_PARAMETERS - 1);
    }
    let operations =
        || body.cfg.node_weights().flat_map(|it| &it.instructions).map(|it| &it.operation);
    while std::mem::take(&mut flow.has_changed) {
        operations().for_each(|operation| flow.propagate(operation));
    }
    operations().for_each(|operation| flow.add_effects(operation));
    for block in body.cfg.node_weights() {
        if let Terminator::Return(Some(value))
        | Terminator::Throw { exception: Some((value, _)), .. } = block.terminator
        {
            let value = flow.of(value);
            // A number that is computed from a pointer does not keep it, but a descriptor may be kept.
            let value = Provenance { direct: value.direct & !RESULT, loaded: value.loaded };
            flow.affect(value, Effects::KEEPS);
        }
    }
    let mut outline = flow.outline;
    outline.callees.sort_unstable();
    outline.callees.dedup();
    outline.handovers.sort_by_key(|it| (it.callee, it.position, it.value.direct, it.value.loaded));
    outline.handovers.dedup_by_key(|it| (it.callee, it.position, it.value, it.by_type));
    outline
}

impl Flow<'_> {
    fn of(&self, operand: Operand) -> Provenance {
        match operand {
            Operand::Slot(slot) => self.slots[index_of(slot)],
            Operand::Local(_) => Provenance { direct: STACK, loaded: 0 },
            Operand::Global(id)
                if !self.program.globals[id].flags.contains(GlobalFlags::CONSTANT) =>
            {
                Provenance::UNKNOWN
            }
            _ => Provenance::default(),
        }
    }

    fn load(&self, address: Operand) -> Provenance {
        self.of(address).load(self.outline.stack_contents)
    }

    fn store(&mut self, address: Operand, value: Provenance) {
        let (address, old) = (self.of(address), self.outline.stack_contents);
        if (address.direct | address.loaded) & STACK != 0 {
            // What is loaded from the stack may be loaded through again.
            self.outline.stack_contents = old | value;
            self.has_changed |= self.outline.stack_contents != old;
        }
    }

    fn propagate(&mut self, operation: &Operation) {
        let mut value = match *operation {
            Operation::Assign { value, .. } | Operation::Cast { value, .. } => self.of(value),
            Operation::Member { base, .. } | Operation::Element { base, .. } => self.of(base),
            Operation::Binary { operator, left, right, .. } if !operator.is_comparison() => {
                self.of(left) | self.of(right)
            }
            Operation::Load { address, .. } => self.load(address),
            Operation::Store { address, value, .. } => return self.store(address, self.of(value)),
            Operation::CopyMemory { to, from, .. } => return self.store(to, self.load(from)),
            Operation::Call(ref call) => self.result_of(call),
            Operation::BeginCatch { .. } | Operation::Clobber { .. } => Provenance::UNKNOWN,
            _ => Provenance::default(),
        };
        for &dest in operation.dests() {
            if self.is_returned[index_of(dest)]
                && matches!(operation, Operation::Call(_) | Operation::New { .. })
            {
                value.direct |= RESULT;
            }
            let old = self.slots[index_of(dest)];
            self.slots[index_of(dest)] = old | value;
            self.has_changed |= old | value != old;
        }
    }

    /// A callee may return, or store through an argument, whatever it can reach.
    fn result_of(&mut self, call: &Call) -> Provenance {
        let pointers = || call.arguments.iter().filter(|it| it.passing != cvet_ir::Passing::Value);
        let reachable = pointers().fold(Provenance::UNKNOWN, |all, argument| {
            all | self.of(argument.value) | self.load(argument.value)
        });
        let reachable = Provenance { direct: reachable.direct & !RESULT, loaded: reachable.loaded };
        for address in pointers().map(|it| it.value).chain(call.result_address.map(|it| it.0)) {
            self.store(address, reachable);
        }
        let returns_pointer = match call.callee {
            Callee::Direct(id) | Callee::Virtual(id) => {
                self.program.functions[id].result.as_ref().is_some_and(|it| it.scalar.is_pointer())
            }
            Callee::Indirect(_) => true,
        };
        if returns_pointer { reachable } else { Provenance::default() }
    }

    fn affect(&mut self, value: Provenance, effects: Effects) {
        affect(&mut self.outline.own, value, effects, self.outline.stack_contents);
    }

    fn read(&mut self, address: Operand) {
        let address = self.of(address);
        if (address.direct | address.loaded) & ELSEWHERE != 0 {
            self.outline.own.purity = self.outline.own.purity.max(Purity::ReadsGlobals);
        }
    }

    fn write(&mut self, address: Operand, value: Provenance) {
        let address = self.of(address);
        self.affect(address, Effects::WRITES);
        if address != (Provenance { direct: STACK, loaded: 0 }) {
            self.affect(value, Effects::KEEPS);
        }
    }

    fn add_effects(&mut self, operation: &Operation) {
        match *operation {
            Operation::Load { address, access, .. } => {
                self.read(address);
                if access.is_volatile {
                    self.outline.own.purity = Purity::Impure;
                }
            }
            Operation::Store { address, value, .. } => self.write(address, self.of(value)),
            Operation::CopyMemory { to, from, .. } => {
                self.read(from);
                self.write(to, self.load(from));
            }
            Operation::ZeroMemory { address, .. }
            | Operation::SetDynamicType { object: address, .. } => {
                self.write(address, Provenance::default());
            }
            Operation::ForgetMemory { address, .. } => self.write(address, self.load(address)),
            Operation::New { .. } => self.outline.own.purity = Purity::Impure,
            Operation::Delete { pointer, .. } => {
                self.affect(self.of(pointer), Effects::MAY_RELEASE)
            }
            Operation::Clobber { ref operands, .. } => {
                self.outline.own.purity = Purity::Impure;
                operands.iter().for_each(|&it| self.affect(self.of(it), Effects::ANYTHING));
            }
            Operation::Call(ref call) => self.add_call(call),
            _ => {}
        }
    }

    fn add_call(&mut self, call: &Call) {
        if let Some((address, _)) = call.result_address {
            self.write(address, Provenance::default());
        }
        let callee = match call.callee {
            Callee::Direct(id) => Some(id.into_raw().into_u32()),
            Callee::Virtual(_) | Callee::Indirect(_) => None,
        };
        self.outline.callees.extend(callee);
        self.outline.own.writes_globals |= callee.is_none();
        for (position, argument) in call.arguments.iter().enumerate() {
            let (value, by_type) =
                (self.of(argument.value), Model::default().effects(position, argument.passing));
            match callee {
                _ if value == Provenance::default() => {}
                Some(callee) => {
                    self.outline.handovers.push(Handover { callee, position, value, by_type })
                }
                None => self.affect(value, by_type),
            }
        }
    }
}
