//! What the majority of a function's callers believe about its result.
//!
//! After Engler et al., "Bugs as Deviant Behavior": if nearly all test the result, it can fail.

use std::collections::VecDeque;

use cvet_frontend::Preprocessed;
use cvet_ir::locate::location;
use cvet_ir::{BlockId, Body, FieldId, Operand, Operation, SlotId, Terminator};
use cvet_reports::Location;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::Hooks;

/// How many instructions after a call are searched for a test of its result.
const LONGEST_SEARCH: usize = 120;
const MOST_EXAMPLES: usize = 2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ResultUse {
    pub callee: u32,
    /// Where the result is tested, if that comes before any use that needs it to be good.
    pub test: Option<Location>,
}

/// Calls whose result is only returned say nothing, and are not counted.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Belief {
    pub tested: u32,
    pub untested: u32,
    /// Some of the tests.
    pub examples: Vec<Location>,
}

impl Belief {
    pub(super) fn add(&mut self, used: &ResultUse) {
        self.tested += u32::from(used.test.is_some());
        self.untested += u32::from(used.test.is_none());
        if self.examples.len() < MOST_EXAMPLES {
            self.examples.extend(used.test.clone());
        }
    }
}

/// Where a result has been put.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Slot(SlotId),
    Field(FieldId),
    Variable(usize, bool),
    Pointee(SlotId),
    /// An element of some array.
    Element,
}

enum Verdict {
    Tested(BlockId),
    Untested,
    Returned,
}

pub(super) fn result_uses(source: &Preprocessed, body: &Body, hooks: &Hooks) -> Vec<ResultUse> {
    let places = body.instructions().filter_map(|instruction| match instruction.operation {
        Operation::Member { dest, field: Some(field), .. } => Some((dest, Holder::Field(field))),
        Operation::Element { dest, .. } => Some((dest, Holder::Element)),
        _ => None,
    });
    let search = Search { body, places: places.collect() };
    let mut uses = Vec::new();
    for block in body.cfg.node_indices() {
        for (index, instruction) in body.cfg[block].instructions.iter().enumerate() {
            let Operation::Call(call) = &instruction.operation else { continue };
            let Some((callee, result)) = hooks.callee_of(call).zip(call.dest) else { continue };
            let test = match search.verdict(block, index + 1, result) {
                Verdict::Tested(at) => Some(location(source, body.cfg[at].terminator_span)),
                Verdict::Untested => None,
                Verdict::Returned => continue,
            };
            uses.push(ResultUse { callee: callee as u32, test });
        }
    }
    uses
}

struct Search<'a> {
    body: &'a Body,
    places: FxHashMap<SlotId, Holder>,
}

impl Search<'_> {
    fn holder_at(&self, address: Operand) -> Option<Holder> {
        Some(match address {
            Operand::Slot(slot) => self.places.get(&slot).copied().unwrap_or(Holder::Pointee(slot)),
            Operand::Local(id) => Holder::Variable(id.into_raw().into_u32() as usize, false),
            Operand::Global(id) => Holder::Variable(id.into_raw().into_u32() as usize, true),
            _ => return None,
        })
    }

    /// The nearest test or dereference decides.
    fn verdict(&self, start: BlockId, index: usize, result: SlotId) -> Verdict {
        let mut holders = FxHashSet::from_iter([Holder::Slot(result)]);
        let (mut pending, mut seen) = (VecDeque::from([(start, index)]), vec![start]);
        let (mut budget, mut verdict) = (LONGEST_SEARCH, Verdict::Untested);
        while let Some((id, index)) = pending.pop_front().filter(|_| budget > 0) {
            let block = &self.body.cfg[id];
            for instruction in block.instructions[index..].iter().take(budget) {
                if self.dereferences(&instruction.operation, &mut holders) {
                    return Verdict::Untested;
                }
            }
            budget = budget.saturating_sub(block.instructions.len() - index + 1);
            if let Some(Operand::Slot(slot)) = block.terminator.operand()
                && holders.contains(&Holder::Slot(slot))
            {
                match block.terminator {
                    Terminator::Return(_) => verdict = Verdict::Returned,
                    _ => return Verdict::Tested(id),
                }
            }
            block.terminator.for_each_target(|next| {
                if !seen.contains(&next) {
                    seen.push(next);
                    pending.push_back((next, 0));
                }
            });
        }
        verdict
    }

    /// Follows the result through one operation.
    fn dereferences(&self, operation: &Operation, holders: &mut FxHashSet<Holder>) -> bool {
        let holds =
            |operand| matches!(operand, Operand::Slot(it) if holders.contains(&Holder::Slot(it)));
        let new = match *operation {
            Operation::Member { base: pointer, .. }
            | Operation::Load { address: pointer, .. }
            | Operation::Store { address: pointer, .. }
                if holds(pointer) =>
            {
                return true;
            }
            Operation::Assign { dest, value, .. }
            | Operation::Cast { dest, value }
            | Operation::Unary { dest, operand: value, .. }
                if holds(value) =>
            {
                Some(Holder::Slot(dest))
            }
            Operation::Binary { dest, operator, left, right }
                if operator.is_comparison() && (holds(left) || holds(right)) =>
            {
                Some(Holder::Slot(dest))
            }
            Operation::Store { address, value, .. } if holds(value) => self.holder_at(address),
            Operation::Load { dest, address, .. }
                if self.holder_at(address).is_some_and(|it| holders.contains(&it)) =>
            {
                Some(Holder::Slot(dest))
            }
            _ => None,
        };
        holders.extend(new);
        false
    }
}
