//! Doubts about a null or missing value that the program's own invariants may rule out.
//!
//! The engine does not know that `node->child` is set whenever `node->kind` says so. A path that
//! combines a guess at the one with a guess at the other shows nothing.

use super::Replay;
use super::origin::Origin;
use super::steps::Branch;
use crate::engine::trail::EventKind;
use crate::ir::{Operation, Passing, Terminator};
use crate::solver::{self, Term, Value};

impl Replay<'_, '_> {
    /// Whether the assumption at `test` says that the pointer is null, and not just that it equals
    /// another.
    pub(super) fn is_null_test(&self, test: usize, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let EventKind::Assumed { value, .. } = self.path[test].kind else { return false };
        terms.any_leaf(value, |tested| terms.any_leaf(terms.base(origin.value), |it| it == tested))
            && !self.compares_variables(test + 1)
    }

    /// Whether the faulty operation is written under a test that finds the value bad.
    pub(super) fn is_confirmed(&self, origin: &Origin, test: Option<usize>) -> bool {
        let is_zero = test.is_some() || self.engine.terms.base(origin.value) == Value::ZERO;
        (test.max(origin.made_at).unwrap_or(0)..self.path.len()).any(|index| {
            is_zero
                && self.tests_variable(index, origin)
                && !self.compares_variables(index)
                && self.alone_leads_to_defect(index)
                && !self.is_defensive_test(index)
        })
    }

    /// Whether a running function wrote the null itself, other than as in `p ? p + 1 : NULL`.
    fn is_own_null(&self, origin: &Origin) -> bool {
        let passes_null_on = |index: usize| {
            let tick = self.path[index].tick;
            let is_arm = matches!(
                self.engine.instruction_at(tick).map(|it| &it.operation),
                Some(&Operation::Assign { dest, .. }) if self.engine.frame_at(tick).body.slots[dest].name.is_none()
            );
            let choice = (0..index).rfind(|&it| self.terminator_at(it).is_some());
            is_arm && choice.is_some_and(|it| self.tests_pointer(it))
        };
        origin
            .made_at
            .is_some_and(|index| self.is_on_stack(self.frame_of(index)) && !passes_null_on(index))
    }

    /// Whether the value tests a pointer that comes from outside the function, and not from a call.
    fn is_given_pointer_test(&self, value: Value) -> bool {
        self.compares_pointers(value)
            && self.engine.terms.any_leaf(value, |leaf| self.is_given(leaf))
    }

    fn is_given(&self, leaf: Value) -> bool {
        use solver::Origin::{Memory, Parameter, Widened};
        matches!(
            self.engine.terms[leaf],
            Term::Symbol { origin: Parameter(_) | Memory { .. } | Widened { .. }, .. }
        )
    }

    /// Whether, after a pointer was supposed to be null, a guess at other data lets the path use it.
    pub(super) fn may_be_ruled_out(
        &self,
        origin: &Origin,
        test: Option<usize>,
        branches: &[Branch],
    ) -> bool {
        let terms = &self.engine.terms;
        let pointer = terms.base(origin.value);
        let start = match test {
            _ if !origin.is_pointer => return false,
            Some(test) if self.alone_leads_to_defect(test + 1) => return false,
            Some(test) => test + 1,
            None if pointer == Value::ZERO => origin.made_at.unwrap_or(0),
            None => return false,
        };
        // A function's own null is its own affair, but a callee may use it only in some states.
        let maker = origin
            .made_at
            .filter(|_| test.is_none() && self.is_own_null(origin))
            .map(|it| self.frame_of(it));
        // The failure of a call has to do only with memory that may have changed since.
        let is_result = test.is_some() && !self.is_given(pointer);
        let since = self.path.get(start).filter(|_| is_result).map_or(0, |event| event.tick);
        let is_related = |leaf| match terms[leaf] {
            Term::Symbol { origin: solver::Origin::Memory { contents, .. }, .. } => {
                matches!(terms[contents], Term::Contents { version, .. } if version >= since)
            }
            Term::Symbol {
                origin: solver::Origin::Widened { .. } | solver::Origin::Applied { .. },
                ..
            } => !is_result,
            _ => false,
        };
        (branches.iter().filter(|branch| branch.is_guard && branch.index > start))
            .filter(|branch| maker.is_none_or(|maker| self.frame_of(branch.index) > maker))
            .filter_map(|branch| self.guessed_value(branch.index))
            .any(|value| terms.any_leaf(value, is_related))
    }

    /// Whether memory stayed unset because a callee with no way to fail was supposed to have
    /// nothing to do: no object to work on, no case that matches, or no element to go through.
    pub(super) fn is_left_by_callee(&self, origin: &Origin) -> bool {
        let is_null = origin.is_pointer && self.engine.terms.base(origin.value) == Value::ZERO;
        if origin.stays.is_empty() || !is_null && origin.value != Value::UNDEFINED {
            return false;
        }
        let start = origin.made_at.unwrap_or(0);
        let maker = origin.made_at.map(|index| self.frame_of(index));
        let holders: Vec<Value> =
            origin.stays.iter().map(|stay| self.engine.terms.base(stay.0)).collect();
        self.guesses().filter(|&(index, _)| index > start).any(|(index, value)| {
            let frame = self.frame_of(index);
            let result = self.engine.frames[frame as usize].function.result.as_ref();
            let cannot_fail = result.is_none_or(|it| it.passing == Passing::Object);
            let is_switch =
                matches!(self.terminator_at(index), Some((Terminator::Switch { .. }, _)));
            let is_idle = is_switch && (is_null || self.matches_no_case(index))
                || self.stays_in_loop(index) == Some(false);
            let is_concerned = || maker == Some(frame) || self.is_passed_any(frame, &holders);
            !self.is_on_stack(frame)
                && (is_idle && (cannot_fail || is_null)
                    || cannot_fail && self.is_given_pointer_test(value) && !is_null)
                && is_concerned()
        })
    }

    /// Whether the call that made a frame has an argument that points into one of the regions.
    fn is_passed_any(&self, frame: u32, regions: &[Value]) -> bool {
        self.path.iter().any(|event| {
            matches!(event.kind, EventKind::Passed { frame: callee, region } if callee == frame && regions.contains(&region))
        })
    }
}
