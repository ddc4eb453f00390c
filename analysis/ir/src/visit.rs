//! What each instruction reads and writes, and where each block may go.

use super::{Block, BlockId, Callee, EdgeKind, Operand, Operation, SlotId, Terminator};

impl Operation {
    /// Visits what it reads. The local of a lifetime marker is not an operand.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Declare { .. }
            | Self::EndLifetime { .. }
            | Self::BeginCatch { .. }
            | Self::Opaque { .. }
            | Self::StartLifetime { variable_length: None, .. } => {}
            Self::Assign { value: only, .. }
            | Self::Unary { operand: only, .. }
            | Self::Cast { value: only, .. }
            | Self::Member { base: only, .. }
            | Self::Load { address: only, .. }
            | Self::ZeroMemory { address: only, .. }
            | Self::ForgetMemory { address: only, .. }
            | Self::BindReference { address: only }
            | Self::New { size: only, .. }
            | Self::Delete { pointer: only, .. }
            | Self::SetDynamicType { object: only, .. } => visit(*only),
            Self::Binary { left: first, right: second, .. }
            | Self::Element { base: first, index: second, .. }
            | Self::PointerDifference { left: first, right: second, .. }
            | Self::Store { address: first, value: second, .. }
            | Self::CopyMemory { to: first, from: second, .. }
            | Self::StartLifetime { variable_length: Some((first, second)), .. } => {
                visit(*first);
                visit(*second);
            }
            Self::Call(call) => {
                if let Callee::Indirect(pointer) = call.callee {
                    visit(pointer);
                }
                call.arguments.iter().for_each(|argument| visit(argument.value));
                if let Some((address, _)) = call.result_address {
                    visit(address);
                }
            }
            Self::Clobber { operands, .. } => operands.iter().copied().for_each(visit),
        }
    }

    /// The slots that it writes.
    pub fn dests(&self) -> &[SlotId] {
        match self {
            Self::Declare { slot: dest }
            | Self::Assign { dest, .. }
            | Self::Unary { dest, .. }
            | Self::Binary { dest, .. }
            | Self::Cast { dest, .. }
            | Self::Member { dest, .. }
            | Self::Element { dest, .. }
            | Self::PointerDifference { dest, .. }
            | Self::Load { dest, .. }
            | Self::New { dest, .. }
            | Self::BeginCatch { dest } => std::slice::from_ref(dest),
            Self::Call(call) => call.dest.as_slice(),
            Self::Opaque { dest } => dest.as_slice(),
            Self::Clobber { dests, .. } => dests,
            Self::Store { .. }
            | Self::CopyMemory { .. }
            | Self::ZeroMemory { .. }
            | Self::ForgetMemory { .. }
            | Self::BindReference { .. }
            | Self::StartLifetime { .. }
            | Self::EndLifetime { .. }
            | Self::Delete { .. }
            | Self::SetDynamicType { .. } => &[],
        }
    }

    pub fn may_write_memory(&self) -> bool {
        matches!(
            self,
            Self::Store { .. }
                | Self::CopyMemory { .. }
                | Self::ZeroMemory { .. }
                | Self::ForgetMemory { .. }
                | Self::Call(_)
                | Self::Delete { .. }
                | Self::Clobber { .. }
                | Self::Opaque { .. }
        )
    }

    /// The block in this function that receives an exception from here.
    pub fn unwind(&self) -> Option<BlockId> {
        match self {
            Self::Call(call) => call.unwind,
            _ => None,
        }
    }
}

impl Terminator {
    pub fn operand(&self) -> Option<Operand> {
        match self {
            Self::Branch { condition: operand, .. } | Self::Switch { value: operand, .. } => {
                Some(*operand)
            }
            Self::Return(value) => *value,
            Self::Throw { exception, .. } => exception.map(|(object, _)| object),
            Self::Goto(_) | Self::Choose(_) | Self::Catch { .. } | Self::Unreachable => None,
        }
    }

    /// Visits the targets in source order, with repeats.
    pub fn for_each_target(&self, mut visit: impl FnMut(BlockId)) {
        match self {
            Self::Goto(target) => visit(*target),
            Self::Branch { if_true, if_false, .. } => {
                visit(*if_true);
                visit(*if_false);
            }
            Self::Switch { cases, default, .. } => {
                cases.iter().for_each(|case| visit(case.target));
                visit(*default);
            }
            Self::Choose(targets) => targets.iter().copied().for_each(visit),
            Self::Throw { unwind, .. } => unwind.iter().copied().for_each(visit),
            Self::Catch { handlers, otherwise } => {
                handlers.iter().map(|handler| handler.1).chain(*otherwise).for_each(visit);
            }
            Self::Return(_) | Self::Unreachable => {}
        }
    }

    fn retarget(&mut self, map: impl Fn(BlockId) -> BlockId) {
        let update = |target: &mut BlockId| *target = map(*target);
        match self {
            Self::Goto(target) => update(target),
            Self::Branch { if_true, if_false, .. } => {
                update(if_true);
                update(if_false);
            }
            Self::Switch { cases, default, .. } => {
                cases.iter_mut().for_each(|case| update(&mut case.target));
                update(default);
            }
            Self::Choose(targets) => targets.iter_mut().for_each(update),
            Self::Throw { unwind, .. } => unwind.iter_mut().for_each(update),
            Self::Catch { handlers, otherwise } => {
                handlers.iter_mut().map(|handler| &mut handler.1).chain(otherwise).for_each(update);
            }
            Self::Return(_) | Self::Unreachable => {}
        }
    }
}

impl Block {
    /// Visits the terminator's targets, then the unwind targets of the calls.
    pub fn for_each_successor(&self, mut visit: impl FnMut(BlockId, EdgeKind)) {
        let kind = match self.terminator {
            Terminator::Throw { .. } => EdgeKind::Unwind,
            _ => EdgeKind::Normal,
        };
        self.terminator.for_each_target(|target| visit(target, kind));
        for target in self.instructions.iter().filter_map(|it| it.operation.unwind()) {
            visit(target, EdgeKind::Unwind);
        }
    }

    /// Replaces every successor.
    pub fn retarget(&mut self, map: impl Fn(BlockId) -> BlockId) {
        self.terminator.retarget(&map);
        for instruction in &mut self.instructions {
            if let Operation::Call(call) = &mut instruction.operation {
                call.unwind = call.unwind.map(&map);
            }
        }
    }
}
