//! Doubts about a guess whose real answer would keep the path from the defect.

use super::Replay;
use super::origin::Origin;
use crate::engine::trail::EventKind;
use crate::ir::{Operand, Operation, Scalar, Terminator};
use crate::solver::Value;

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
        let Some((&Terminator::Branch { condition, .. }, _)) = self.terminator_at(index) else {
            return false;
        };
        let mut operands = vec![condition];
        if let Some(instruction) = frame.plan.definition(frame.body, condition) {
            match instruction.operation {
                Operation::Cast { value, .. } | Operation::Binary { left: value, .. } => {
                    operands.push(value)
                }
                _ => {}
            }
        }
        operands
            .iter()
            .any(|it| matches!(it, Operand::Slot(slot) if frame.body.slots[*slot].name.is_some()))
    }

    /// Whether a call that was not followed got the null pointer, and the path guesses at what it
    /// returned. In `if (is_name(token)) token->text`, that call is the test.
    fn asks_about_null(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let pointer = terms.base(origin.value);
        let is_call = |tick| {
            matches!(
                self.engine.instruction_at(tick).map(|it| &it.operation),
                Some(Operation::Call(_))
            )
        };
        let calls = self.path[origin.made_at.unwrap_or(0)..].iter().filter_map(|event| match event
            .kind
        {
            EventKind::Executed { value, address } if address == pointer && is_call(event.tick) => {
                Some(value)
            }
            _ => None,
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
        let is_shared =
            |address| matches!(terms[terms.base(address)], crate::solver::Term::Symbol { .. });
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
