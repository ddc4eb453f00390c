//! What the engine works out about a body once, before running it.

use std::sync::OnceLock;

use cvet_ir::dataflow::{Liveness, Loops};
use cvet_ir::{BlockId, Body, Instruction, Member, Operand, Operation, SlotId, Terminator};
use rustc_hash::FxHashMap;

use super::Unit;
use super::grade::Joins;
use super::loop_plan::LoopPlan;
use crate::models::Returns;

/// The last use of a slot that is needed beyond its block.
const BEYOND_BLOCK: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Definition {
    None,
    Once(BlockId, u32),
    Many,
}

pub(super) struct Plan {
    pub liveness: Liveness,
    pub loops: Loops,
    pub loop_plans: FxHashMap<BlockId, LoopPlan>,
    /// The number of instructions and branches.
    pub size: u64,
    definitions: Vec<Definition>,
    last_uses: Vec<u32>,
    can_leave: Vec<bool>,
    leads_to_handler: Vec<bool>,
    is_read: Vec<bool>,
    joins: OnceLock<Joins>,
}

pub(super) fn index_of(slot: SlotId) -> usize {
    slot.into_raw().into_u32() as usize
}

/// For each block, whether it leads to a return or a throw, past no call that never returns.
fn ways_out(unit: &Unit, body: &Body) -> Vec<bool> {
    let aborts = |instruction: &Instruction| match &instruction.operation {
        Operation::Call(call) => unit.model(unit.position_of(call)).returns == Returns::Never,
        _ => false,
    };
    let is_exit = |&block: &BlockId| {
        matches!(body.cfg[block].terminator, Terminator::Return(_) | Terminator::Throw { .. })
    };
    let mut can_leave = vec![false; body.cfg.node_count()];
    let mut pending: Vec<_> = body.cfg.node_indices().filter(is_exit).collect();
    while let Some(block) = pending.pop() {
        if !can_leave[block.index()] && !body.cfg[block].instructions.iter().any(aborts) {
            can_leave[block.index()] = true;
            pending.extend(body.cfg.neighbors_directed(block, petgraph::Incoming));
        }
    }
    can_leave
}

impl Plan {
    pub fn new(unit: &Unit, body: &Body) -> Self {
        let is_catch =
            |block: &cvet_ir::Block| matches!(block.terminator, Terminator::Catch { .. });
        let mut plan = Self {
            liveness: Liveness::new(body),
            loops: Loops::new(body),
            loop_plans: FxHashMap::default(),
            size: 0,
            definitions: vec![Definition::None; body.slots.len()],
            last_uses: vec![0; body.slots.len()],
            can_leave: ways_out(unit, body),
            is_read: vec![false; body.slots.len()],
            joins: OnceLock::new(),
            leads_to_handler: body.blocks_leading_to(is_catch),
        };
        // Cleanups that only run for exceptions do not make a function large.
        let is_usual = body.blocks_leading_to(|it| matches!(it.terminator, Terminator::Return(_)));
        for id in body.cfg.node_indices() {
            plan.scan(body, id);
            let count = body.cfg[id].instructions.len() as u64 + 1;
            plan.size += if is_usual[id.index()] { count } else { count / 4 };
        }
        for id in body.cfg.node_indices() {
            plan.liveness
                .live_in(id)
                .slots()
                .for_each(|it| plan.last_uses[index_of(it)] = BEYOND_BLOCK);
        }
        let named = body.slots.iter().filter(|(_, slot)| slot.name.is_some()).map(|(id, _)| id);
        for slot in named.chain(body.parameters.iter().copied()) {
            plan.definitions[index_of(slot)] = Definition::Many;
            plan.last_uses[index_of(slot)] = BEYOND_BLOCK;
        }
        let loops = plan.loops.iter().map(|it| (it.header, LoopPlan::new(unit, body, &plan, it)));
        plan.loop_plans = loops.collect();
        plan
    }

    fn scan(&mut self, body: &Body, id: BlockId) {
        let block = &body.cfg[id];
        let mut read = |operand, index: usize| {
            if let Operand::Slot(slot) = operand {
                self.last_uses[index_of(slot)] = index as u32;
                self.is_read[index_of(slot)] = true;
            }
        };
        for (index, instruction) in block.instructions.iter().enumerate() {
            instruction.operation.for_each_operand(|operand| read(operand, index));
            for &dest in instruction.operation.dests() {
                let definition = &mut self.definitions[index_of(dest)];
                *definition = match definition {
                    Definition::None => Definition::Once(id, index as u32),
                    _ => Definition::Many,
                };
            }
        }
        if let Some(operand) = block.terminator.operand() {
            read(operand, block.instructions.len());
        }
    }

    /// The one instruction that gives an intermediate result its value.
    pub fn definition<'p>(&self, body: &'p Body, operand: Operand) -> Option<&'p Instruction> {
        let Operand::Slot(slot) = operand else { return None };
        let Definition::Once(block, index) = self.definitions[index_of(slot)] else { return None };
        body.cfg[block].instructions.get(index as usize)
    }

    /// The size of the field whose address the operand is.
    pub fn field_size(&self, body: &Body, operand: Operand) -> Option<u64> {
        match self.definition(body, operand)?.operation {
            Operation::Member { size, member: Member::Field(_), .. } => Some(size),
            Operation::Member { base, member: Member::Base, .. } => self.field_size(body, base),
            Operation::Assign { value, .. } => self.field_size(body, value),
            _ => None,
        }
    }

    /// Whether a slot may be read by instruction `index` of the current block, or later.
    pub fn is_needed_from(&self, slot: u32, index: usize) -> bool {
        self.last_uses[slot as usize] >= index as u32
    }

    pub fn is_read(&self, slot: SlotId) -> bool {
        self.is_read[index_of(slot)]
    }

    pub fn joins(&self, body: &Body) -> &Joins {
        self.joins.get_or_init(|| Joins::new(body, self))
    }

    /// Whether the function can return or throw from here.
    pub fn can_leave(&self, block: BlockId) -> bool {
        self.can_leave[block.index()]
    }

    pub fn leads_to_handler(&self, block: BlockId) -> bool {
        self.leads_to_handler[block.index()]
    }
}
