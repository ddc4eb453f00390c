//! Turns the blocks of a function, as they were emitted, into its ordered control-flow graph.

use std::ops::{Index, IndexMut};

use cvet_frontend::Span;

use crate::{Block, BlockId, Body, Terminator};

/// The first block is the entry.
#[derive(Default)]
pub(super) struct Draft {
    blocks: Vec<Block>,
    first_statements: Vec<Option<Span>>,
    pub disabled_edges: Vec<(BlockId, BlockId)>,
}

impl Index<BlockId> for Draft {
    type Output = Block;
    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }
}

impl IndexMut<BlockId> for Draft {
    fn index_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.index()]
    }
}

impl Draft {
    pub fn add_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        self.first_statements.push(None);
        BlockId::new(self.blocks.len() - 1)
    }

    pub fn note_statement(&mut self, block: BlockId, span: Span) {
        self.first_statements[block.index()].get_or_insert(span);
    }

    pub fn finish(mut self, body: &mut Body) {
        let destinations = self.destinations();
        for block in &mut self.blocks {
            block.retarget(|target| destinations[target.index()]);
        }
        let mut order = self.reverse_postorder(destinations[0]);
        let reachable_count = order.len();
        self.add_dead_blocks(&destinations, &mut order);

        let mut numbers = vec![BlockId::end(); self.blocks.len()];
        for (number, block) in order.iter().enumerate() {
            numbers[block.index()] = BlockId::new(number);
        }
        let renumber = |block: BlockId| numbers[destinations[block.index()].index()];
        let mut edges = Vec::new();
        for &old in &order {
            let mut block = std::mem::take(&mut self[old]);
            block.retarget(renumber);
            let new = renumber(old);
            block.for_each_successor(|target, kind| edges.push((new, target, kind)));
            body.cfg.add_node(block);
        }
        edges.sort_by_key(|&(from, to, kind)| (from, to, kind as u8));
        edges.dedup();
        for (from, to, kind) in edges {
            body.cfg.add_edge(from, to, kind);
        }
        body.entry = BlockId::new(0);
        let disabled = self.disabled_edges.iter().map(|&(from, to)| (renumber(from), renumber(to)));
        body.disabled_edges = disabled.collect();
        let dead = order[reachable_count..].iter();
        body.dead_statements = dead
            .filter_map(|&block| Some((renumber(block), self.first_statements[block.index()]?)))
            .collect();
    }

    /// For each block, the first one from it on that does more than pass control along.
    fn destinations(&self) -> Vec<BlockId> {
        let mut is_kept = vec![false; self.blocks.len()];
        self.disabled_edges.iter().for_each(|edge| is_kept[edge.0.index()] = true);
        let mut destinations: Vec<Option<BlockId>> = vec![None; self.blocks.len()];
        let mut chain = Vec::new();
        for start in 0..self.blocks.len() {
            let mut at = BlockId::new(start);
            let destination = loop {
                if let Some(known) = destinations[at.index()] {
                    break known;
                }
                // This also ends an empty infinite loop.
                destinations[at.index()] = Some(at);
                chain.push(at);
                let block = &self[at];
                let is_empty = block.instructions.is_empty() && block.terminator_span.is_empty();
                match block.terminator {
                    Terminator::Goto(next) if is_empty && !is_kept[at.index()] => at = next,
                    _ => break at,
                }
            };
            chain.drain(..).for_each(|block| destinations[block.index()] = Some(destination));
        }
        destinations.into_iter().flatten().collect()
    }

    /// Later successors are explored first, which puts earlier ones first in the result.
    fn reverse_postorder(&self, entry: BlockId) -> Vec<BlockId> {
        let mut is_seen = vec![false; self.blocks.len()];
        let mut order = Vec::new();
        let mut stack = vec![(entry, false)];
        while let Some((block, is_done)) = stack.pop() {
            if is_done {
                order.push(block);
            } else if !std::mem::replace(&mut is_seen[block.index()], true) {
                stack.push((block, true));
                self[block].for_each_successor(|next, _| stack.push((next, false)));
            }
        }
        order.reverse();
        order
    }

    /// Appends the unreachable blocks that hold source code, and those that they lead to.
    fn add_dead_blocks(&self, destinations: &[BlockId], order: &mut Vec<BlockId>) {
        let mut is_listed = vec![false; self.blocks.len()];
        order.iter().for_each(|block| is_listed[block.index()] = true);
        let with_code = (0..self.blocks.len()).filter(|&it| self.first_statements[it].is_some());
        let disabled = self.disabled_edges.iter().flat_map(|edge| [edge.0.index(), edge.1.index()]);
        let mut pending: Vec<BlockId> =
            with_code.chain(disabled).map(|it| destinations[it]).collect();
        let first_dead = order.len();
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_listed[block.index()], true) {
                order.push(block);
                self[block].for_each_successor(|next, _| pending.push(next));
            }
        }
        order[first_dead..].sort_unstable();
    }
}
