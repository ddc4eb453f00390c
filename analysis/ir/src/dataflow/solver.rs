//! The worklist algorithm that finds the least fixed point of a monotone analysis.

use std::collections::BTreeSet;

use crate::{BlockId, Body};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Direction {
    Forward,
    Backward,
}

/// A monotone problem. Its facts hold at the starts of blocks.
pub trait Analysis {
    /// The default is the least element.
    type Fact: Clone + Default + PartialEq;
    const DIRECTION: Direction;

    /// Computes the fact at the start of `block` from the current facts of all blocks. It may
    /// read those of the block's predecessors in a forward analysis, and else of its successors.
    fn evaluate(&self, block: BlockId, edges: &Edges<'_>, facts: &[Self::Fact]) -> Self::Fact;
}

/// A body's graph, perhaps with the edges that constant conditions rule out.
pub struct Edges<'a> {
    pub body: &'a Body,
    /// Sorted by source.
    extra: Vec<(BlockId, BlockId)>,
    /// The same pairs reversed, and sorted.
    reversed: Vec<(BlockId, BlockId)>,
}

fn paired_with(pairs: &[(BlockId, BlockId)], block: BlockId) -> impl Iterator<Item = BlockId> {
    let first = pairs.partition_point(|pair| pair.0 < block);
    pairs[first..].iter().take_while(move |pair| pair.0 == block).map(|pair| pair.1)
}

impl<'a> Edges<'a> {
    pub fn feasible(body: &'a Body) -> Self {
        Edges { body, extra: Vec::new(), reversed: Vec::new() }
    }

    pub fn with_disabled(body: &'a Body) -> Self {
        let mut extra = body.disabled_edges.clone();
        let mut reversed: Vec<_> = extra.iter().map(|&(from, to)| (to, from)).collect();
        extra.sort_unstable();
        reversed.sort_unstable();
        Edges { body, extra, reversed }
    }

    pub fn disabled_successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        paired_with(&self.extra, block)
    }

    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.body.cfg.neighbors(block).chain(self.disabled_successors(block))
    }

    pub fn predecessors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        let feasible = self.body.cfg.neighbors_directed(block, petgraph::Incoming);
        feasible.chain(paired_with(&self.reversed, block))
    }
}

/// The fact at the start of each block, by block index.
pub fn solve<A: Analysis>(analysis: &A, edges: &Edges<'_>) -> Vec<A::Fact> {
    let cfg = &edges.body.cfg;
    let mut facts = vec![A::Fact::default(); cfg.node_count()];
    let mut pending: BTreeSet<BlockId> = cfg.node_indices().collect();
    // Sweeping in block order, rather than always restarting, visits a block with many neighbours
    // once a sweep.
    let mut next_sweep = BTreeSet::new();
    let is_forward = A::DIRECTION == Direction::Forward;
    while !pending.is_empty() {
        while let Some(block) = if is_forward { pending.pop_first() } else { pending.pop_last() } {
            let fact = analysis.evaluate(block, edges, &facts);
            if fact == facts[block.index()] {
                continue;
            }
            facts[block.index()] = fact;
            let mut revisit = |other: BlockId| {
                let is_ahead = if is_forward { other > block } else { other < block };
                if is_ahead { &mut pending } else { &mut next_sweep }.insert(other);
            };
            if is_forward {
                edges.successors(block).for_each(&mut revisit);
            } else {
                edges.predecessors(block).for_each(&mut revisit);
            }
        }
        std::mem::swap(&mut pending, &mut next_sweep);
    }
    facts
}
