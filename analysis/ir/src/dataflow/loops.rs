//! The loops of a function, and what each may change.
//!
//! Blocks are numbered in reverse postorder, so every cycle has an edge that does not go forward.
//! Its target is a loop's header, even where a `goto` also enters the loop elsewhere.

use super::{Edges, reachable_blocks};
use crate::{BlockId, Body, LocalId, Operand, SlotId};

#[derive(Debug)]
pub struct Loop {
    pub header: BlockId,
    /// The header of the enclosing loop.
    pub parent: Option<BlockId>,
    /// Sorted, with the header and the blocks of inner loops.
    pub blocks: Vec<BlockId>,
    /// Sorted.
    pub written_slots: Vec<SlotId>,
    /// Sorted. The locals whose address the loop names.
    pub mentioned_locals: Vec<LocalId>,
    /// Whether it has a store, a call or anything else that may write memory.
    pub writes_memory: bool,
}

impl Loop {
    pub fn contains(&self, block: BlockId) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }

    fn new(body: &Body, header: BlockId, parent: Option<BlockId>, blocks: Vec<BlockId>) -> Self {
        let (mut written_slots, mut mentioned_locals) = (Vec::new(), Vec::new());
        let mut writes_memory = false;
        for instruction in blocks.iter().flat_map(|&block| &body.cfg[block].instructions) {
            written_slots.extend_from_slice(instruction.operation.dests());
            writes_memory |= instruction.operation.may_write_memory();
            instruction.operation.for_each_operand(|operand| {
                if let Operand::Local(local) = operand {
                    mentioned_locals.push(local);
                }
            });
        }
        written_slots.sort_unstable();
        written_slots.dedup();
        mentioned_locals.sort_unstable();
        mentioned_locals.dedup();
        Loop { header, parent, blocks, written_slots, mentioned_locals, writes_memory }
    }
}

#[derive(Debug, Default)]
pub struct Loops {
    /// In order of header, so an outer loop comes before its inner ones.
    loops: Vec<Loop>,
    /// For each block, an index into `loops`.
    innermost: Vec<Option<u32>>,
}

impl Loops {
    pub fn new(body: &Body) -> Self {
        let cfg = &body.cfg;
        let is_reachable = reachable_blocks(&Edges::feasible(body));
        let mut found = Loops { loops: Vec::new(), innermost: vec![None; cfg.node_count()] };
        for header in cfg.node_indices() {
            let predecessors_inside = |block| {
                let all = cfg.neighbors_directed(block, petgraph::Incoming);
                all.filter(|&from| from >= header && is_reachable[from.index()])
            };
            let mut pending: Vec<BlockId> = predecessors_inside(header).collect();
            if pending.is_empty() {
                continue;
            }
            let parent = found.innermost(header).map(|outer| outer.header);
            let index = Some(found.loops.len() as u32);
            found.innermost[header.index()] = index;
            let mut blocks = vec![header];
            while let Some(block) = pending.pop() {
                if std::mem::replace(&mut found.innermost[block.index()], index) != index {
                    blocks.push(block);
                    pending.extend(predecessors_inside(block));
                }
            }
            blocks.sort_unstable();
            found.loops.push(Loop::new(body, header, parent, blocks));
        }
        found
    }

    pub fn iter(&self) -> impl Iterator<Item = &Loop> {
        self.loops.iter()
    }

    pub fn headed_by(&self, block: BlockId) -> Option<&Loop> {
        self.innermost(block).filter(|found| found.header == block)
    }

    pub fn innermost(&self, block: BlockId) -> Option<&Loop> {
        self.innermost[block.index()].map(|index| &self.loops[index as usize])
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        to <= from && self.headed_by(to).is_some()
    }
}
