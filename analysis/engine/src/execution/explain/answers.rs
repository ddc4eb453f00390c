//! Doubts about a guess whose real answer would keep the path from the defect.

use cvet_ir::{Argument, BinaryOperator, Operand, Operation, Scalar};

use super::Replay;
use super::origin::Origin;
use crate::execution::trail::EventKind;
use crate::solver::{Term, Value};

impl Replay<'_, '_> {
    pub(super) fn guesses_wrongly(&self, origin: &Origin) -> bool {
        self.asks_about_null(origin)
            || self.may_have_been_unlinked(origin)
            || self.is_partly_filled(origin)
    }

    /// Whether the pointer is null only because a loop over a copy of it was supposed to end at
    /// once. `for (at = head; at; ...)` tests its cursor, and says nothing of `head`.
    pub(super) fn ends_other_walk(&self, test: usize, origin: &Origin) -> bool {
        origin.is_pointer
            && self.stays_in_loop(test + 1) == Some(false)
            && self.tests_named_variable(test + 1)
            && !self.tests_variable(test + 1, origin)
    }

    fn tests_named_variable(&self, index: usize) -> bool {
        let frame = self.engine.frame_at(self.path[index].tick);
        let Some((condition, definition)) = self.condition_at(index) else { return false };
        let mut operands = vec![condition];
        if let Some(&(Operation::Cast { value, .. } | Operation::Binary { left: value, .. })) =
            definition
        {
            operands.push(value);
        }
        operands
            .iter()
            .any(|it| matches!(it, Operand::Slot(slot) if frame.body.slots[*slot].name.is_some()))
    }

    /// Whether the null lies in an object that a callee returned after a guess, as an iterator that
    /// is at its end does. The caller may know that case not to arise.
    pub(super) fn is_empty_result(&self, origin: &Origin) -> bool {
        let (engine, terms) = (self.engine, &self.engine.terms);
        let builds_holder = |frame: u32| {
            let call_tick = engine.frames[frame as usize].call_tick?;
            let Operation::Call(call) = &engine.instruction_at(call_tick)?.operation else {
                return None;
            };
            let (Operand::Local(local), _) = call.result_address? else { return None };
            let result = Term::Local { frame: engine.sites[call_tick as usize].frame, local };
            origin.stays.iter().any(|stay| terms[terms.base(stay.0)] == result).then_some(())
        };
        origin.is_pointer
            && terms.base(origin.value) == Value::ZERO
            && !origin.stays.is_empty()
            && (0..self.path.len()).filter(|&index| self.tested_value(index).is_some()).any(
                |index| {
                    let mut frames = engine.lineage(self.frame_of(index));
                    frames.any(|frame| !self.is_on_stack(frame) && builds_holder(frame).is_some())
                },
            )
    }

    /// Whether the path takes a widened cursor to have jumped past the end at which `!=` stops it.
    pub(super) fn skips_the_end(&self) -> bool {
        let (terms, measures) = (&self.engine.terms, &self.candidate.defect.measures);
        let is_measured = |leaf| {
            self.is_widened(leaf)
                && measures.iter().any(|&it| terms.any_leaf(it, |part| part == leaf))
        };
        self.guesses().any(|(index, value)| {
            let is_inequality = match terms[value] {
                Term::Binary { operator, .. } => operator == BinaryOperator::NotEqual,
                _ => true,
            };
            is_inequality
                && self.stays_in_loop(index) == Some(true)
                && terms.any_leaf(value, is_measured)
        })
    }

    /// Whether a call that was not followed got the null pointer, and the path guesses at what it
    /// returned. In `if (is_name(token)) token->text`, that call is the test.
    fn asks_about_null(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let pointer = terms.base(origin.value);
        // One literal null is like any other, so the call must name the variable.
        let is_given_it = |index: usize| {
            let operation =
                self.engine.instruction_at(self.path[index].tick).map(|it| &it.operation);
            let is_variable =
                |it: &Argument| origin.variables.contains(&(self.frame_of(index), it.value));
            matches!(operation, Some(Operation::Call(call)) if pointer != Value::ZERO || call.arguments.iter().any(is_variable))
        };
        let calls = (origin.made_at.unwrap_or(0)..self.path.len()).filter_map(|index| {
            match self.path[index].kind {
                EventKind::Executed { value, address }
                    if address == pointer && is_given_it(index) =>
                {
                    Some(value)
                }
                _ => None,
            }
        });
        let answers: Vec<Value> = calls.collect();
        origin.is_pointer
            && pointer != Value::UNDEFINED
            && !answers.is_empty()
            && self
                .guesses()
                .any(|(_, value)| terms.any_leaf(value, |leaf| answers.contains(&leaf)))
    }

    /// Whether a callee released a node after a guess at its links, and the path then read the node
    /// from a neighbour. That `a->next->previous` is `a` is more than the engine knows.
    fn may_have_been_unlinked(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let node = terms.base(origin.value);
        let is_release = |index: &usize| {
            let EventKind::Noted(note) = self.path[*index].kind else { return false };
            let note = &self.engine.trail.notes[note as usize];
            note.is_release && terms.base(note.subject) == node
        };
        let Some(release) = (0..self.path.len()).rfind(is_release) else { return false };
        let is_link = |leaf| {
            terms.source_region(leaf) == Some(node)
                && terms.type_of(leaf).is_some_and(Scalar::is_pointer)
        };
        let is_shared = |address| matches!(terms[terms.base(address)], Term::Symbol { .. });
        !self.is_on_stack(self.frame_of(release))
            && origin
                .stays
                .iter()
                .any(|&(address, _, loaded)| loaded > release && is_shared(address))
            && self
                .guesses()
                .any(|(index, value)| index < release && terms.any_leaf(value, is_link))
    }

    /// Whether a loop wrote other elements of the array, and was then supposed to be done.
    fn is_partly_filled(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let Some(&(wanted, _, loaded)) =
            origin.stays.last().filter(|_| origin.value == Value::UNDEFINED)
        else {
            return false;
        };
        let loop_at = |index: usize| {
            let site = self.engine.sites[self.path[index].tick as usize];
            let innermost =
                self.engine.frames[site.frame as usize].plan.loops.innermost(site.block);
            innermost.map(|it| (site.frame, it.header))
        };
        let writes_element = |&index: &usize| {
            let (event, frame) = (self.path[index], self.engine.frame_at(self.path[index].tick));
            let (
                EventKind::Executed { address, .. },
                Some(&Operation::Store { address: target, .. }),
            ) = (event.kind, self.engine.instruction_at(event.tick).map(|it| &it.operation))
            else {
                return false;
            };
            let step = frame.plan.definition(frame.body, target).map(|it| &it.operation);
            terms.base(address) == terms.base(wanted)
                && matches!(step, Some(Operation::Element { .. }))
        };
        let start = origin.made_at.unwrap_or(0).min(loaded);
        let filling: Vec<_> = (start..loaded).filter(writes_element).filter_map(loop_at).collect();
        self.guesses().any(|(index, _)| {
            self.stays_in_loop(index) == Some(false)
                && loop_at(index).is_some_and(|it| filling.contains(&it))
        })
    }
}
