//! The calls that a function must get through in order to return.

use cvet_ir::{BlockId, Body, Callee, Operation, Terminator};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Exits {
    /// The entry's block comes first, and only blocks that lead to a return are listed.
    blocks: Vec<Block>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Block {
    callees: Vec<u32>,
    /// Empty at a return.
    successors: Vec<u32>,
}

impl Exits {
    pub fn of(body: &Body) -> Self {
        let can_return =
            body.blocks_leading_to(|it| matches!(it.terminator, Terminator::Return(_)));
        let mut kept: Vec<BlockId> =
            body.cfg.node_indices().filter(|it| can_return[it.index()]).collect();
        if kept.first() != Some(&body.entry) {
            kept.clear();
        }
        let block = |&id: &BlockId| {
            let calls = body.cfg[id].instructions.iter().filter_map(|it| match &it.operation {
                Operation::Call(call)
                    if let (Callee::Direct(callee), None) = (call.callee, call.unwind) =>
                {
                    Some(callee.into_raw().into_u32())
                }
                _ => None,
            });
            let successors =
                body.cfg.neighbors(id).filter_map(|next| kept.binary_search(&next).ok());
            Block { callees: calls.collect(), successors: successors.map(|it| it as u32).collect() }
        };
        Self { blocks: kept.iter().map(block).collect() }
    }

    /// Whether some way to a return avoids the callees that never return.
    pub fn can_return(&self, never_returns: impl Fn(u32) -> bool) -> bool {
        let mut is_seen = vec![false; self.blocks.len()];
        let mut pending = Vec::from_iter((!self.blocks.is_empty()).then_some(0));
        while let Some(index) = pending.pop() {
            let block = &self.blocks[index];
            if std::mem::replace(&mut is_seen[index], true)
                || block.callees.iter().any(|&it| never_returns(it))
            {
                continue;
            }
            if block.successors.is_empty() {
                return true;
            }
            pending.extend(block.successors.iter().map(|&next| next as usize));
        }
        false
    }
}
