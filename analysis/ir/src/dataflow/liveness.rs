//! Which slots may still be read, and which locals may still be named.

use la_arena::RawIdx;
use smallvec::SmallVec;

use super::{Analysis, Direction, Edges, solve};
use crate::{BlockId, Body, LocalId, Operand, Operation, SlotId};

const LOCAL_BIT: u32 = 1 << 31;

/// Slots and locals. It is sparse, as few of a long function's slots are live at once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LiveSet(SmallVec<[u32; 8]>);

fn slot_key(slot: SlotId) -> u32 {
    slot.into_raw().into_u32()
}

fn local_key(local: LocalId) -> u32 {
    local.into_raw().into_u32() | LOCAL_BIT
}

impl LiveSet {
    pub fn has_slot(&self, slot: SlotId) -> bool {
        self.0.binary_search(&slot_key(slot)).is_ok()
    }

    /// A local that is not named again may still be reached through a pointer.
    pub fn has_local(&self, local: LocalId) -> bool {
        self.0.binary_search(&local_key(local)).is_ok()
    }

    /// In ascending order.
    pub fn slots(&self) -> impl Iterator<Item = SlotId> {
        let keys = self.0.iter().take_while(|&&key| key & LOCAL_BIT == 0);
        keys.map(|&key| SlotId::from_raw(RawIdx::from_u32(key)))
    }

    /// In ascending order.
    pub fn locals(&self) -> impl Iterator<Item = LocalId> {
        let keys = self.0.iter().filter(|&&key| key & LOCAL_BIT != 0);
        keys.map(|&key| LocalId::from_raw(RawIdx::from_u32(key & !LOCAL_BIT)))
    }

    fn read(&mut self, operand: Operand) {
        let key = match operand {
            Operand::Slot(slot) => slot_key(slot),
            Operand::Local(local) => local_key(local),
            _ => return,
        };
        if let Err(index) = self.0.binary_search(&key) {
            self.0.insert(index, key);
        }
    }

    fn remove(&mut self, key: u32) {
        if let Ok(index) = self.0.binary_search(&key) {
            self.0.remove(index);
        }
    }

    fn add_all(&mut self, other: &LiveSet) {
        if self.0.is_empty() {
            self.0.extend_from_slice(&other.0);
        } else if self.0 != other.0 {
            self.0.extend_from_slice(&other.0);
            // A stable sort merges the two runs in linear time.
            self.0.sort();
            self.0.dedup();
        }
    }

    fn at_terminator(block: BlockId, edges: &Edges<'_>, live_in: &[LiveSet]) -> LiveSet {
        let terminator = &edges.body.cfg[block].terminator;
        let mut live = LiveSet::default();
        terminator.for_each_target(|target| live.add_all(&live_in[target.index()]));
        edges.disabled_successors(block).for_each(|target| live.add_all(&live_in[target.index()]));
        if let Some(operand) = terminator.operand() {
            live.read(operand);
        }
        live
    }

    /// Adds what an exception from the operation would need.
    fn add_unwinding(&mut self, operation: &Operation, live_in: &[LiveSet]) {
        if let Some(target) = operation.unwind() {
            self.add_all(&live_in[target.index()]);
        }
    }

    fn step_back(&mut self, operation: &Operation, live_in: &[LiveSet]) {
        operation.dests().iter().for_each(|&dest| self.remove(slot_key(dest)));
        if let Operation::StartLifetime { local, .. } = *operation {
            self.remove(local_key(local));
        }
        self.add_unwinding(operation, live_in);
        operation.for_each_operand(|operand| self.read(operand));
    }
}

struct Live;

impl Analysis for Live {
    type Fact = LiveSet;
    const DIRECTION: Direction = Direction::Backward;

    fn evaluate(&self, block: BlockId, edges: &Edges<'_>, live_in: &[LiveSet]) -> LiveSet {
        let mut live = LiveSet::at_terminator(block, edges, live_in);
        for instruction in edges.body.cfg[block].instructions.iter().rev() {
            live.step_back(&instruction.operation, live_in);
        }
        live
    }
}

#[derive(Debug, Default)]
pub struct Liveness {
    live_in: Vec<LiveSet>,
}

impl Liveness {
    pub fn new(body: &Body) -> Self {
        Self::over(&Edges::feasible(body))
    }

    pub fn over(edges: &Edges<'_>) -> Self {
        Liveness { live_in: solve(&Live, edges) }
    }

    pub fn live_in(&self, block: BlockId) -> &LiveSet {
        &self.live_in[block.index()]
    }

    /// What is live after instruction `index` of a block, whether it completes or throws.
    pub fn live_after(&self, body: &Body, block: BlockId, index: usize) -> LiveSet {
        let instructions = &body.cfg[block].instructions;
        let mut live = LiveSet::at_terminator(block, &Edges::feasible(body), &self.live_in);
        for instruction in instructions[index + 1..].iter().rev() {
            live.step_back(&instruction.operation, &self.live_in);
        }
        live.add_unwinding(&instructions[index].operation, &self.live_in);
        live
    }

    /// Visits each instruction's index, the last first, with what is live once it completes.
    pub fn walk_back(
        &self,
        edges: &Edges<'_>,
        block: BlockId,
        mut visit: impl FnMut(usize, &LiveSet),
    ) {
        let mut live = LiveSet::at_terminator(block, edges, &self.live_in);
        for (index, instruction) in edges.body.cfg[block].instructions.iter().enumerate().rev() {
            visit(index, &live);
            live.step_back(&instruction.operation, &self.live_in);
        }
    }
}
