//! Questions about one branch of a path, which is named by the position of its jump.

use cvet_ir::{BlockId, Body, BranchKind, Operand, Operation, Scalar, Terminator};

use super::Replay;
use super::origin::Origin;
use crate::execution::trail::EventKind;
use crate::solver::{Term, Value};

impl Replay<'_, '_> {
    /// The branches that could have gone another way, each with the value that it tests.
    pub(super) fn guesses(&self) -> impl Iterator<Item = (usize, Value)> {
        (1..self.path.len()).filter_map(|index| Some((index, self.guessed_value(index)?)))
    }

    pub(super) fn guessed_value(&self, index: usize) -> Option<Value> {
        match self.path[index.checked_sub(1)?].kind {
            EventKind::Assumed { value, .. } if self.is_assumed_branch(index) => Some(value),
            _ => None,
        }
    }

    /// What a branch tests, unless that is a constant. An earlier guess may have decided it.
    pub(super) fn tested_value(&self, index: usize) -> Option<Value> {
        let EventKind::Jumped { tested, .. } = self.path[index].kind else { return None };
        self.engine
            .terms
            .any_leaf(tested, |leaf| matches!(self.engine.terms[leaf], Term::Symbol { .. }))
            .then_some(tested)
    }

    pub(super) fn terminator_at(&self, index: usize) -> Option<(&Terminator, BlockId)> {
        let event = self.path.get(index)?;
        let EventKind::Jumped { target, .. } = event.kind else { return None };
        Some((&self.engine.block_at(event.tick).terminator, target))
    }

    /// For the condition of a loop, whether the path goes round.
    pub(super) fn stays_in_loop(&self, index: usize) -> Option<bool> {
        let (Terminator::Branch { kind: BranchKind::Loop, .. }, target) =
            self.terminator_at(index)?
        else {
            return None;
        };
        let tick = self.path[index].tick;
        let block = self.engine.sites[tick as usize].block;
        Some(self.engine.frame_at(tick).plan.loops.innermost(block)?.contains(target))
    }

    pub(super) fn matches_no_case(&self, index: usize) -> bool {
        matches!(self.terminator_at(index), Some((Terminator::Switch { default, .. }, target)) if *default == target)
    }

    pub(super) fn compares_pointers(&self, value: Value) -> bool {
        let terms = &self.engine.terms;
        let tested = match terms[value] {
            Term::Binary { operator, left, .. } if operator.is_comparison() => left,
            _ => value,
        };
        terms.type_of(tested).is_some_and(Scalar::is_pointer)
    }

    pub(super) fn is_widened(&self, value: Value) -> bool {
        self.engine.terms.is_widened(value)
    }

    /// The condition, and the instruction that computes it.
    pub(super) fn condition_at(&self, index: usize) -> Option<(Operand, Option<&Operation>)> {
        let (&Terminator::Branch { condition, .. }, _) = self.terminator_at(index)? else {
            return None;
        };
        let frame = self.engine.frame_at(self.path[index].tick);
        Some((condition, frame.plan.definition(frame.body, condition).map(|it| &it.operation)))
    }

    pub(super) fn tests_pointer(&self, index: usize) -> bool {
        let body = self.engine.frame_at(self.path[index].tick).body;
        let tested = match self.condition_at(index) {
            Some((_, Some(&Operation::Binary { left, .. }))) => left,
            Some((condition, _)) => condition,
            None => return false,
        };
        body.type_of(tested, self.engine.terms.pointer_type()).is_pointer()
    }

    /// Whether the condition is an integer that a call or some arithmetic gives.
    pub(super) fn tests_computed_number(&self, index: usize) -> bool {
        let Some((condition, _)) = self.condition_at(index) else { return false };
        let frame = self.engine.frame_at(self.path[index].tick);
        let mut tested = condition;
        loop {
            tested = match frame.plan.definition(frame.body, tested).map(|it| &it.operation) {
                Some(
                    &Operation::Cast { value: inner, .. }
                    | &Operation::Unary { operand: inner, .. },
                ) => inner,
                Some(&Operation::Binary { operator, left, .. }) if operator.is_comparison() => left,
                Some(Operation::Call(_) | Operation::Binary { .. }) => {
                    return frame
                        .body
                        .type_of(tested, self.engine.terms.pointer_type())
                        .is_integer();
                }
                _ => return false,
            };
        }
    }

    /// Whether it is an equality of two pointers, neither of which is written as null.
    pub(super) fn compares_variables(&self, index: usize) -> bool {
        matches!(
            self.condition_at(index),
            Some((
                _,
                Some(Operation::Binary { left: Operand::Slot(_), right: Operand::Slot(_), .. })
            ))
        )
    }

    /// Whether the condition names one of the variables through which the value went.
    pub(super) fn tests_variable(&self, index: usize, origin: &Origin) -> bool {
        let Some((condition, definition)) = self.condition_at(index) else { return false };
        let mut operands = vec![condition];
        match definition {
            // A field is not the pointer to its object.
            Some(Operation::Load { address: Operand::Slot(_), .. } | Operation::Call(_)) | None => {
            }
            Some(operation) => operation.for_each_operand(|operand| operands.push(operand)),
        }
        let frame = self.frame_of(index);
        operands.iter().any(|&operand| origin.variables.contains(&(frame, operand)))
    }

    /// Whether the two arms are empty.
    pub(super) fn has_no_effect(&self, index: usize) -> bool {
        let tick = self.path[index].tick;
        let cfg = &self.engine.frame_at(tick).body.cfg;
        let skip_empty = |mut block: BlockId| loop {
            match cfg[block].terminator {
                Terminator::Goto(next) if next > block && cfg[block].instructions.is_empty() => {
                    block = next
                }
                _ => return block,
            }
        };
        matches!(self.engine.block_at(tick).terminator, Terminator::Branch { if_true, if_false, .. } if skip_empty(if_true) == skip_empty(if_false))
    }

    /// Whether only the arm that the path takes leads to the defect, within one round of any loop.
    pub(super) fn alone_leads_to_defect(&self, index: usize) -> bool {
        let frame = self.frame_of(index);
        let (Some((terminator, taken)), Some(goal)) =
            (self.terminator_at(index), self.block_in(frame, self.candidate.tick))
        else {
            return false;
        };
        let body = self.engine.frames[frame as usize].body;
        let mut is_alone = leads_forward(body, taken, goal);
        terminator
            .for_each_target(|arm| is_alone &= arm == taken || !leads_forward(body, arm, goal));
        is_alone
    }
}

fn leads_forward(body: &Body, start: BlockId, goal: BlockId) -> bool {
    let mut frontier = std::collections::BTreeSet::from([start]);
    while let Some(block) = frontier.pop_first().filter(|&block| block <= goal) {
        if block == goal {
            return true;
        }
        frontier.extend(body.cfg.neighbors(block).filter(|&next| next > block));
    }
    false
}
