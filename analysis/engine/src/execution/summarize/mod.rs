//! Makes a function's summary from its paths, and applies the summaries of its callees.

mod apply;
mod export;
mod footprint;
mod inputs;
mod instantiate;
mod requirements;
mod traces;

use cvet_ir::Scalar;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::footprint::Footprint;
pub(super) use self::requirements::Demand;
use super::Engine;
use crate::solver::Value;
use crate::summary::{Case, Summary};

/// The summary of the function where the paths start, so far.
#[derive(Default)]
pub(super) struct Draft {
    /// Their objects stay in the state, even if the function makes no more use of them.
    pub pinned: Vec<Value>,
    exits: Vec<Case>,
    uses: Vec<requirements::Use>,
    /// How many uses of each value have been noted, and when the last was.
    use_counts: FxHashMap<(Value, bool), (u8, u32)>,
    /// The inputs in which a dropped path differed from one that went on.
    blurred: FxHashSet<Value>,
    /// Some path was given up, and no other stands for it.
    pub is_cut_short: bool,
    /// For each term, whether it is computed from inputs alone, once that has been asked.
    is_input: Vec<Option<bool>>,
}

impl Engine<'_> {
    /// `None` if the paths do not tell how the function ends.
    pub(super) fn finish_summary(&mut self) -> Option<Summary> {
        let body = self.frames[0].body;
        let slots = body.parameters.iter().chain(&body.result_address);
        let parameters: Vec<Scalar> = slots.map(|&slot| body.slots[slot].ty).collect();
        let exits = std::mem::take(&mut self.draft.exits);
        let is_lost = exits.is_empty() && self.frames[0].plan.can_leave(body.entry);
        if self.draft.is_cut_short || is_lost {
            return None;
        }
        let returns = Case::of_paths(exits, &parameters);
        Some(Summary {
            requirements: self.export_requirements(),
            returns,
            parameters,
            is_complete: self.effort.dropped_paths == 0,
        })
    }
}
