//! Which blocks a path may lead to.

use super::Edges;
use crate::BlockId;

/// By block index.
pub fn reachable_blocks(edges: &Edges<'_>) -> Vec<bool> {
    let mut is_reachable = vec![false; edges.body.cfg.node_count()];
    mark_reachable(edges, edges.body.entry, &mut is_reachable);
    is_reachable
}

/// Marks `start` and what it leads to, and stops at blocks that are marked already.
pub fn mark_reachable(edges: &Edges<'_>, start: BlockId, is_marked: &mut [bool]) {
    let mut pending = vec![start];
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut is_marked[block.index()], true) {
            pending.extend(edges.successors(block));
        }
    }
}
