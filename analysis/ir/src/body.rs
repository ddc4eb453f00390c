//! A function's storage and control-flow graph.

use cvet_frontend::Span;
use la_arena::{Arena, Idx};
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Instruction, Name, Operand, Scalar, Terminator, TypeId};

pub type SlotId = Idx<Slot>;
pub type LocalId = Idx<Local>;
pub type BlockId = NodeIndex<u32>;

#[derive(Debug, Default)]
pub struct Body {
    pub slots: Arena<Slot>,
    pub locals: Arena<Local>,
    /// The slot that receives each of the function's parameters. The entry block copies a
    /// parameter whose address is taken to a local.
    pub parameters: Vec<SlotId>,
    /// Receives the address at which to build a result that is returned as an object.
    pub result_address: Option<SlotId>,
    /// Has an edge for each target of a terminator and for each `unwind` of a call. Blocks are
    /// numbered in reverse postorder, a loop's body before its exit, and unreachable ones last.
    pub cfg: DiGraph<Block, EdgeKind>,
    pub entry: BlockId,
    /// The edges that constant conditions rule out, and that another configuration might take.
    pub disabled_edges: Vec<(BlockId, BlockId)>,
    /// The first statement that does work in each block that the entry does not lead to.
    pub dead_statements: Vec<(BlockId, Span)>,
    /// It has an `if constexpr`, of which a branch may be missing.
    pub has_discarded_code: bool,
    /// The ranges of range-based loops, whose tests have these spans.
    pub ranges: Vec<Span>,
    /// The closing brace.
    pub end: Span,
    /// The first thing that was not understood, if any.
    pub gap: Option<Gap>,
}

/// Holds one scalar. A named slot is a variable. An unnamed slot is an intermediate result, and
/// is assigned once, except where the arms of `?:`, `&&` or `||` meet.
#[derive(Clone, Debug)]
pub struct Slot {
    pub ty: Scalar,
    pub name: Option<Name>,
    pub span: Span,
    /// Holds the address that a C++ reference, or a parameter passed as an object, stands for.
    pub is_reference: bool,
    /// Declared with the attribute `unused` or `maybe_unused`, or by the compiler.
    pub may_be_unused: bool,
}

/// An object on the stack.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: Option<Name>,
    pub kind: LocalKind,
    /// `None` for a variable-length array.
    pub size: Option<u64>,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum LocalKind {
    Variable,
    Parameter,
    Temporary,
    CompoundLiteral,
}

#[derive(Debug, Default)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// The condition of a branch or switch, or else the whole jump statement.
    pub terminator_span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum EdgeKind {
    Normal,
    Unwind,
}

#[derive(Clone, Debug)]
pub struct Gap {
    pub span: Span,
    pub cause: Name,
}

impl Body {
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.cfg.node_weights().flat_map(|block| &block.instructions)
    }

    /// For each block, whether it is a goal or has a path to one.
    pub fn blocks_leading_to(&self, is_goal: impl Fn(&Block) -> bool) -> Vec<bool> {
        let mut leads = vec![false; self.cfg.node_count()];
        let mut pending: Vec<_> =
            self.cfg.node_indices().filter(|&block| is_goal(&self.cfg[block])).collect();
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut leads[block.index()], true) {
                pending.extend(self.cfg.neighbors_directed(block, petgraph::Incoming));
            }
        }
        leads
    }

    pub fn type_of(&self, operand: Operand, pointer: Scalar) -> Scalar {
        match operand {
            Operand::Slot(slot) => self.slots[slot].ty,
            Operand::Integer(_, ty) | Operand::Float(_, ty) | Operand::Unknown(ty) => ty,
            Operand::Local(_) | Operand::Global(_) | Operand::Function(_) => pointer,
        }
    }
}
