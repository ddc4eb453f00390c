//! Doubts about a null or missing value that the program's own invariants may rule out.
//!
//! The engine does not know that `node->child` is set whenever `node->kind` says so. A path that
//! combines a guess at the one with a guess at the other shows nothing.

use cvet_ir::{Operation, Passing, Terminator};

use super::Replay;
use super::origin::Origin;
use super::steps::Branch;
use crate::execution::trail::EventKind;
use crate::solver::{self, Term, Value};

impl Replay<'_, '_> {
    /// Whether the assumption at `test` says that the pointer is null, and not just that it equals
    /// another.
    pub(super) fn is_null_test(&self, test: usize, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let EventKind::Assumed { value, .. } = self.path[test].kind else { return false };
        terms.any_leaf(value, |tested| terms.any_leaf(terms.base(origin.value), |it| it == tested))
            && !self.compares_variables(test + 1)
            && (!self.tests_computed_number(test + 1) || self.alone_leads_to_defect(test + 1))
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

    /// If the value is an arm of `?:`, the position of the branch that chose it.
    fn choice_of(&self, origin: &Origin) -> Option<usize> {
        let index = origin.made_at?;
        let tick = self.path[index].tick;
        let Operation::Assign { dest, .. } = self.engine.instruction_at(tick)?.operation else {
            return None;
        };
        let is_arm = self.engine.frame_at(tick).body.slots[dest].name.is_none();
        (0..index).rfind(|&it| self.terminator_at(it).is_some()).filter(|_| is_arm)
    }

    /// Whether a running function wrote the null itself, other than as in `p ? p + 1 : NULL`.
    fn is_own_null(&self, origin: &Origin) -> bool {
        origin.made_at.is_some_and(|index| self.is_on_stack(self.frame_of(index)))
            && self.choice_of(origin).is_none_or(|choice| !self.tests_pointer(choice))
    }

    /// Whether a null or zero is what general-purpose code settles for in a special case: a macro
    /// as its result, or a callee as a field of the caller's object.
    pub(super) fn is_fallback(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let Some(made_at) = origin.made_at.filter(|_| terms.base(origin.value) == Value::ZERO)
        else {
            return false;
        };
        let frame = self.frame_of(made_at);
        if self.is_on_stack(frame) {
            return self.choice_of(origin).is_some_and(|choice| self.is_defensive_test(choice));
        }
        origin.is_pointer
            && origin.stays.iter().any(|stay| self.is_given(terms.base(stay.0)))
            && self.activation_before(made_at).any(|index| {
                self.frame_of(index) == frame
                    && self.guessed_value(index).is_some_and(|it| !self.compares_pointers(it))
            })
    }

    /// Whether one guess at the program's data leaves a variable unset, and another leads to its use.
    pub(super) fn combines_guesses(&self, origin: &Origin, branches: &[Branch]) -> bool {
        if ![Value::ZERO, Value::UNDEFINED].contains(&self.engine.terms.base(origin.value)) {
            return false;
        }
        let start = origin.made_at.unwrap_or(0);
        let is_about_data = |index: usize| {
            index > start && self.guessed_value(index).is_some_and(|it| self.reads_data(it, 0))
        };
        let Some(guard) = branches.iter().find(|it| it.is_guard && is_about_data(it.index)) else {
            return false;
        };
        let is_cause = |branch: &Branch| {
            branch.index < guard.index
                && branch.index > start
                && branch.sets_variable
                && !branch.is_guard
                && (is_about_data(branch.index) || self.stays_in_loop(branch.index) == Some(false))
        };
        // What writes a part of an object is not known, so any earlier guess may be the cause.
        let is_in_object = origin.stays.iter().any(|stay| self.engine.terms.base(stay.0) != stay.0);
        branches.iter().any(is_cause) || is_in_object && (start..guard.index).any(is_about_data)
    }

    /// Whether the value depends on memory as it has been since a tick, or on a loop's variable.
    fn reads_data(&self, value: Value, since: u32) -> bool {
        use solver::Origin::{Applied, Memory, Widened};
        let terms = &self.engine.terms;
        terms.any_leaf(value, |leaf| match terms[leaf] {
            Term::Symbol { origin: Memory { contents, .. }, .. } => {
                matches!(terms[contents], Term::Contents { version, .. } if version >= since)
            }
            Term::Symbol { origin: Widened { .. } | Applied { .. }, .. } => since == 0,
            _ => false,
        })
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
        let is_guard = |index: usize| match self.is_assumed_branch(index) {
            true => branches.iter().any(|branch| branch.is_guard && branch.index == index),
            false => test.is_some() && self.alone_leads_to_defect(index),
        };
        (start + 1..self.path.len()).any(|index| {
            maker.is_none_or(|maker| self.frame_of(index) > maker)
                && self.tested_value(index).is_some_and(|value| self.reads_data(value, since))
                && is_guard(index)
        })
    }

    /// Whether memory stayed unset because a callee with no way to fail was supposed to have
    /// nothing to do: no object to work on, no case that matches, or no element to go through.
    pub(super) fn is_left_by_callee(&self, origin: &Origin) -> bool {
        let is_null = origin.is_pointer && self.engine.terms.base(origin.value) == Value::ZERO;
        if origin.stays.is_empty() || !is_null && origin.value != Value::UNDEFINED {
            return false;
        }
        let start = origin.made_at.unwrap_or(0);
        // Which elements a loop of unknown length has set is a guess too.
        let terms = &self.engine.terms;
        let is_indexed = origin
            .stays
            .iter()
            .any(|stay| terms.as_integer(terms.split_address(stay.0).1).is_none());
        if is_indexed
            && self
                .guesses()
                .any(|(index, _)| index > start && self.stays_in_loop(index) == Some(false))
        {
            return true;
        }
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
