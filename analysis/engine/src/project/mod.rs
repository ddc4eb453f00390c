//! What is known of a whole project before any path is explored.
//!
//! One pass over each unit's IR gives its [`Outline`]. Linking the outlines gives the [`Project`]:
//! which definition each call leads to, what each function may write or keep (its frame), how
//! callers treat its result, and the order in which the functions are to be analyzed.

mod beliefs;
mod exits;
mod frame;
mod hooks;
mod link;
mod order;
mod outline;
mod print;

use std::ops::Range;

use serde::Serialize;

pub use self::beliefs::Belief;
pub(crate) use self::hooks::Hooks;
pub use self::outline::Outline;
use crate::models::Model;

/// A function of one unit, or a pointer or virtual function through which that unit calls.
/// Those of a unit are numbered in a row, starting with the functions of its program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct CalleeId(pub usize);

/// What the calls of one callee rest on, beside its summary.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Callee {
    /// The name of the function that a call runs. Empty if that is not known.
    pub name: String,
    /// Its stated model, or else its frame, or else what its prototype says.
    pub model: Model,
    /// The project has its source.
    pub is_defined: bool,
    pub belief: Belief,
}

#[derive(Debug, Default)]
pub struct Project {
    /// Where the callees of each unit start, and where the last end.
    starts: Vec<usize>,
    /// For each callee, the one that has its definition, or else itself.
    definitions: Vec<CalleeId>,
    callees: Vec<Callee>,
    /// The functions to analyze, callees before their callers.
    order: Vec<CalleeId>,
    ranks: Vec<Option<usize>>,
    /// The definitions that each function's body names.
    calls: Vec<Vec<CalleeId>>,
    /// The function that each pointer is taken to hold, by the pointer's name.
    targets: Vec<(String, CalleeId)>,
    /// About all the functions of the library that allocate memory.
    allocations: Belief,
}

impl Project {
    pub fn callee_count(&self) -> usize {
        self.callees.len()
    }

    pub fn allocations(&self) -> &Belief {
        &self.allocations
    }

    pub fn callees_of(&self, unit: usize) -> Range<usize> {
        self.starts[unit]..self.starts[unit + 1]
    }

    /// The unit of a callee, and its position there.
    pub fn place_of(&self, callee: CalleeId) -> (usize, usize) {
        let unit = self.starts.partition_point(|&start| start <= callee.0) - 1;
        (unit, callee.0 - self.starts[unit])
    }

    pub fn definition(&self, callee: CalleeId) -> CalleeId {
        self.definitions[callee.0]
    }

    pub fn callee(&self, callee: CalleeId) -> &Callee {
        &self.callees[self.definition(callee).0]
    }

    /// Whether the analysis of `caller` may use the summary of `callee`. Within a cycle of calls
    /// the order decides, so that no result depends on which thread came first.
    pub fn precedes(&self, callee: CalleeId, caller: CalleeId) -> bool {
        let rank = self.ranks[self.definition(callee).0];
        rank.is_some() && rank < self.ranks[caller.0]
    }

    /// All that the analysis of a unit's functions learns from the project.
    pub fn facts_of(&self, unit: usize) -> impl Serialize {
        let callees = self.callees_of(unit).map(|callee| self.callee(CalleeId(callee)));
        (callees.collect::<Vec<_>>(), &self.allocations)
    }

    /// The functions of the units and all that they call, callees first.
    pub fn schedule(&self, units: impl Iterator<Item = usize>) -> Vec<CalleeId> {
        let own = units.flat_map(|unit| self.callees_of(unit)).map(CalleeId);
        let mut pending: Vec<_> = own.map(|callee| self.definition(callee)).collect();
        let mut is_needed = vec![false; self.callees.len()];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut is_needed[function.0], true) {
                pending.extend(&self.calls[function.0]);
            }
        }
        self.order.iter().copied().filter(|function| is_needed[function.0]).collect()
    }
}
