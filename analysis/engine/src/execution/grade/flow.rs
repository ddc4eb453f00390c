//! Where the arms of a branch lead, and where they meet again.

use cvet_ir::{BlockId, Body, BranchKind, EdgeKind, Terminator};
use petgraph::algo::dominators;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;

use crate::execution::plan::Plan;

/// For each block, the first one that does something and that all its ways out of the function pass.
pub(in crate::execution) struct Joins(Vec<Option<BlockId>>);

impl Joins {
    pub fn new(body: &Body, plan: &Plan) -> Self {
        let mut reversed = DiGraph::<(), ()>::new();
        let blocks: Vec<BlockId> = body.cfg.node_indices().map(|_| reversed.add_node(())).collect();
        let exit = reversed.add_node(());
        for &block in blocks.iter().filter(|&&block| plan.can_leave(block)) {
            match &body.cfg[block].terminator {
                Terminator::Return(_) | Terminator::Throw { .. } => {
                    _ = reversed.add_edge(exit, block, ())
                }
                other => other.for_each_target(|target| _ = reversed.add_edge(target, block, ())),
            }
        }
        let tree = dominators::simple_fast(&reversed, exit);
        let is_silent = |block: BlockId| {
            body.cfg[block].instructions.is_empty()
                && matches!(body.cfg[block].terminator, Terminator::Goto(_))
        };
        let join = |&block| {
            tree.strict_dominators(block)?.take_while(|&it| it != exit).find(|&it| !is_silent(it))
        };
        Self(blocks.iter().map(join).collect())
    }

    pub fn of(&self, block: BlockId) -> Option<BlockId> {
        self.0[block.index()]
    }
}

/// For each block, whether it leads to the goal within one round of any loop. The end of a round
/// leads to where the loop's condition does.
pub(super) fn leading_to(body: &Body, plan: &Plan, goal: BlockId) -> Vec<bool> {
    let (mut leads, mut pending) = (vec![false; body.cfg.node_count()], vec![goal]);
    let is_loop_test = |block: BlockId| {
        matches!(body.cfg[block].terminator, Terminator::Branch { kind: BranchKind::Loop, .. })
    };
    while let Some(block) = pending.pop() {
        if std::mem::replace(&mut leads[block.index()], true) {
            continue;
        }
        for edge in body.cfg.edges_directed(block, petgraph::Incoming) {
            let source = edge.source();
            if source >= block || *edge.weight() == EdgeKind::Unwind {
                continue;
            }
            pending.push(source);
            if let Some(left) = plan.loops.innermost(source).filter(|it| !it.contains(block))
                && (is_loop_test(source) || !left.blocks.iter().any(|&it| is_loop_test(it)))
            {
                let latches = body.cfg.neighbors_directed(left.header, petgraph::Incoming);
                pending.extend(latches.filter(|&latch| left.contains(latch)));
            }
        }
    }
    leads
}
