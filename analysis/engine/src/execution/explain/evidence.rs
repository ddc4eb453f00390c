//! Weighs whether a path shows a defect, or only what the engine does not know.

use cvet_frontend::TokenKind;
use cvet_ir::{Callee, Operand, Operation};
use rustc_hash::FxHashMap;

use super::Replay;
use super::origin::Origin;
use super::steps::Branch;
use crate::execution::Engine;
use crate::execution::trail::{Event, EventKind};
use crate::models::{Action, Model, Source};
use crate::solver::{self, Constraints, Term, Value};

impl Engine<'_> {
    /// For each value that is zero only by assumption, the position of that assumption.
    pub(super) fn zero_tests(&mut self, path: &[Event], values: &[Value]) -> Vec<Option<usize>> {
        let find = |&value: &Value| {
            self.terms.type_of(self.terms.base(value))?;
            let mut constraints = Constraints::default();
            path.iter().position(|event| {
                let EventKind::Assumed { value: assumed, set } = event.kind else { return false };
                let set = self.terms[set].clone();
                constraints.restrict(&mut self.terms, assumed, &set)
                    && constraints.truth(&self.terms, value) == Some(false)
            })
        };
        values.iter().map(find).collect()
    }

    /// Whether a branch that made the value bad tests the same memory as a later one, with the
    /// opposite outcome. The path then needs some call or some round of a loop to have changed that
    /// memory or variable, which the engine merely could not rule out.
    pub(super) fn relies_on_change(&mut self, path: &[Event], branches: &[Branch]) -> bool {
        let mut first_symbols = FxHashMap::default();
        let mut constraints = Constraints::default();
        for (index, event) in path.iter().enumerate() {
            if let EventKind::Widened { old, new } = event.kind {
                let old = self.without_time(old, &mut first_symbols);
                if constraints.recorded(old).is_some() {
                    first_symbols.insert(new, old);
                }
            }
            let EventKind::Assumed { value, set } = event.kind else { continue };
            let is_cause = branches.iter().any(|it| it.index == index + 1 && it.is_cause);
            if !is_cause && constraints.entries().is_empty() {
                continue;
            }
            let (value, set) =
                (self.without_time(value, &mut first_symbols), self.terms[set].clone());
            if constraints.possible(&self.terms, value).intersect(&set).is_empty() {
                return true;
            }
            if is_cause && !constraints.restrict(&mut self.terms, value, &set) {
                return true;
            }
        }
        false
    }

    /// The term that a value would be if memory never changed behind the engine's back.
    fn without_time(&mut self, value: Value, known: &mut FxHashMap<Value, Value>) -> Value {
        if let Some(&timeless) = known.get(&value) {
            return timeless;
        }
        let mut again = |engine: &mut Self, part| engine.without_time(part, known);
        let term = match self.terms[value] {
            Term::Contents { region, shift, .. } => {
                Term::Contents { region: again(self, region), version: 0, shift }
            }
            Term::Symbol { origin: solver::Origin::Memory { contents, offset, bit }, ty }
                if !matches!(
                    self.terms.source_region(value).map(|it| self.terms[it]),
                    Some(Term::Local { .. })
                ) =>
            {
                let origin = solver::Origin::Memory {
                    contents: again(self, contents),
                    offset: again(self, offset),
                    bit,
                };
                Term::Symbol { origin, ty }
            }
            Term::Binary { operator, left, right, ty } => {
                Term::Binary { operator, left: again(self, left), right: again(self, right), ty }
            }
            Term::Convert { value, ty } => Term::Convert { value: again(self, value), ty },
            _ => return value,
        };
        let timeless = self.terms.intern(term);
        known.insert(value, timeless);
        timeless
    }
}

impl Replay<'_, '_> {
    pub(super) fn is_convincing(
        &self,
        origins: &[Origin],
        zero_tests: &[Option<usize>],
        branches: &[Branch],
    ) -> bool {
        let doubts = |(origin, &test): (&Origin, &Option<usize>)| {
            self.may_have_been_overwritten(origin)
                || self.is_left_by_callee(origin)
                || self.guesses_wrongly(origin)
                || (test.is_some_and(|test| {
                    self.is_defensive_test(test)
                        || self.ends_other_walk(test, origin)
                        || origin.is_pointer && !self.is_null_test(test, origin)
                }) || self.is_unchecked_failure(origin)
                    || self.is_empty_result(origin)
                    || self.is_fallback(origin)
                    || self.combines_guesses(origin, branches)
                    || self.may_be_ruled_out(origin, test, branches))
                    && !self.is_confirmed(origin, test)
        };
        !(origins.iter().zip(zero_tests).any(doubts)
            || self.rests_on_supposition(origins)
            || self.skips_the_end()
            || self.is_released_by_count()
            || (self.candidate.defect.needs_certain_path && self.guesses_since_note())
            || self.is_decided_by_object())
    }

    /// Whether a modelled object is empty only by a defensive test, or because a callee failed in a
    /// case that the caller may know not to arise.
    pub(super) fn is_doubtful_null(&self, test: Option<usize>) -> bool {
        if let Some(test) = test {
            return self.is_defensive_test(test);
        }
        self.latest_note().is_some_and(|emptied| {
            let ended =
                self.engine.lineage(self.frame_of(emptied)).filter(|&it| !self.is_on_stack(it));
            let callees: Vec<u32> = ended.collect();
            (0..emptied)
                .any(|it| self.is_assumed_branch(it) && callees.contains(&self.frame_of(it)))
                || (emptied..self.path.len()).any(|it| self.may_have_filled(it))
        })
    }

    /// Whether the path guesses at a loop, or at a branch in a call that has ended. Either may
    /// well give an empty object its value whenever it matters.
    fn may_have_filled(&self, index: usize) -> bool {
        let terminator = &self.engine.block_at(self.path[index].tick).terminator;
        let is_loop = matches!(
            terminator,
            cvet_ir::Terminator::Branch { kind: cvet_ir::BranchKind::Loop, .. }
        );
        self.is_assumed_branch(index) && (is_loop || !self.is_on_stack(self.frame_of(index)))
    }

    fn guesses_since_note(&self) -> bool {
        (self.latest_note().unwrap_or(0)..self.path.len()).any(|it| self.is_assumed_branch(it))
    }

    fn is_decided_by_object(&self) -> bool {
        let (terms, defect) = (&self.engine.terms, &self.candidate.defect);
        let is_content = |leaf| {
            defect.subjects.iter().any(|&it| terms.source_region(leaf) == Some(terms.base(it)))
        };
        let tests_content = |event: &Event| matches!(event.kind, EventKind::Assumed { value, .. } if terms.any_leaf(value, is_content));
        defect.object_may_decide && self.path.iter().any(tests_content)
    }

    /// A test in a callee or a macro says what that code can cope with, not what it is given.
    pub(super) fn is_defensive_test(&self, index: usize) -> bool {
        if !self.is_on_stack(self.frame_of(index)) {
            return true;
        }
        let source = self.engine.unit.source;
        let span = self.engine.span_at(self.path[index].tick);
        let is_filler =
            |kind| matches!(kind, TokenKind::LParen | TokenKind::RParen | TokenKind::Bang);
        let tokens = &source.tokens;
        let before =
            tokens[..span.start as usize].iter().rev().find(|token| !is_filler(token.kind));
        let after = tokens[span.end as usize..].iter().find(|token| !is_filler(token.kind));
        // As in `if (!p) assert(n == 0);` with assertions off.
        if after.is_some_and(|it| source.sources.is_in_macro_body(it.loc))
            && self.has_no_effect(index)
        {
            return true;
        }
        let is_test = |kind| {
            matches!(
                kind,
                TokenKind::KwIf | TokenKind::KwWhile | TokenKind::AmpAmp | TokenKind::PipePipe
            )
        };
        let test = before
            .filter(|it| is_test(it.kind))
            .or(after.filter(|it| it.kind == TokenKind::Question || is_test(it.kind)));
        let report = source.loc(self.engine.span_at(self.candidate.tick).start);
        test.is_some_and(|token| {
            source.sources.is_in_macro_body(token.loc)
                && source.sources.macro_chain(token.loc).find(|it| !it.is_argument).is_some_and(
                    |own| {
                        source
                            .sources
                            .macro_chain(report)
                            .all(|it| it.invocation_start != own.invocation_start)
                    },
                )
        })
    }

    /// The positions of the events from the start of the function that returns at `index`.
    pub(super) fn activation_before(&self, index: usize) -> impl Iterator<Item = usize> {
        let frame = self.frame_of(index);
        (0..index).rev().take_while(move |&it| !matches!(self.path[it].kind, EventKind::Entered { frame: entered } if entered == frame))
    }

    pub(super) fn is_assumed_branch(&self, index: usize) -> bool {
        matches!(self.path[index].kind, EventKind::Jumped { is_assumed: true, .. })
    }

    /// A callee returned null, or a number that is out of range, in a case that the caller may know
    /// not to arise. A caller that tests the result shows that it does not know that.
    fn is_unchecked_failure(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let is_failure = match origin.is_pointer {
            true => terms.base(origin.value) == Value::ZERO,
            false => {
                self.candidate.defect.is_arithmetic && terms.as_integer(origin.value).is_some()
            }
        };
        let is_search = origin
            .first_call
            .filter(|&index| self.model_called_at(index).is_some_and(|model| model.may_be_null));
        let Some(last_return) =
            origin.returns.first().copied().or(is_search).filter(|_| is_failure)
        else {
            return false;
        };
        let is_tested = |index| {
            origin.is_pointer
                && self.tests_variable(index, origin)
                && !self.compares_variables(index)
                && !self.is_defensive_test(index)
        };
        let is_guessed = |&index: &usize| {
            self.activation_before(index).any(|it| self.tested_value(it).is_some())
        };
        (is_search.is_some() || origin.returns.iter().any(is_guessed))
            && !(last_return..self.path.len()).any(is_tested)
    }

    /// The stated model of the function that the event calls.
    fn model_called_at(&self, index: usize) -> Option<&Model> {
        let Operation::Call(call) = &self.engine.instruction_at(self.path[index].tick)?.operation
        else {
            return None;
        };
        let Callee::Direct(callee) = call.callee else { return None };
        Some(self.engine.unit.model(Some(callee))).filter(|model| model.source == Source::Table)
    }

    /// The engine takes different pointers to point to different objects. While the value was in
    /// shared memory, a store through another pointer may in truth have replaced it.
    fn may_have_been_overwritten(&self, origin: &Origin) -> bool {
        let terms = &self.engine.terms;
        let is_unknown = |address| match terms[terms.base(address)] {
            Term::Symbol { origin, .. } => !matches!(origin, solver::Origin::Allocation { .. }),
            _ => false,
        };
        let is_shared =
            |address| is_unknown(address) || matches!(terms[terms.base(address)], Term::Global(_));
        // A local in a linked structure is taken out again by way of its neighbours.
        let is_linked = |address| {
            terms
                .source_region(terms.base(address))
                .is_some_and(|it| !matches!(terms[it], Term::Local { .. }))
        };
        if matches!(terms[terms.base(origin.value)], Term::Local { .. })
            && origin.stays.iter().any(|stay| is_linked(stay.0) && stay.1.is_some())
        {
            return true;
        }
        origin.stays.iter().filter(|stay| origin.is_pointer && is_shared(stay.0)).any(
            |&(wanted, stored, loaded)| {
                (stored.map_or(0, |it| it + 1)..loaded).any(|index| {
                    let event = self.path[index];
                    let (EventKind::Executed { address, value }, Some(instruction)) =
                        (event.kind, self.engine.instruction_at(event.tick))
                    else {
                        return false;
                    };
                    let Operation::Store { address: target, value: source, .. } =
                        instruction.operation
                    else {
                        return false;
                    };
                    let frame = self.engine.frame_at(event.tick);
                    let is_field = frame.plan.field_size(frame.body, target).is_some();
                    let is_same_field = is_unknown(wanted)
                        && terms.split_address(address).1 == terms.split_address(wanted).1;
                    is_unknown(address)
                        && value != origin.value
                        && terms.base(address) != terms.base(wanted)
                        && frame.body.type_of(source, terms.pointer_type()).is_pointer()
                        && (!is_field || is_same_field)
                })
            },
        )
    }

    /// A callee released the object because of a number inside it that the engine did not know,
    /// which is how counting references looks.
    fn is_released_by_count(&self) -> bool {
        let (terms, subjects) = (&self.engine.terms, &self.candidate.defect.subjects);
        let is_release = |index: &usize| {
            let EventKind::Noted(note) = self.path[*index].kind else { return false };
            let note = &self.engine.trail.notes[note as usize];
            note.is_release && subjects.iter().any(|&it| terms.base(it) == terms.base(note.subject))
        };
        let Some(release) = (0..self.path.len()).rfind(is_release) else { return false };
        if self
            .model_called_at(release)
            .is_some_and(|it| matches!(it.action, Some(Action::Reallocate(_))))
        {
            return false;
        }
        let releasers: Vec<u32> = self
            .engine
            .lineage(self.frame_of(release))
            .filter(|&it| !self.is_on_stack(it))
            .collect();
        (1..release)
            .filter(|&it| self.is_assumed_branch(it) && releasers.contains(&self.frame_of(it)))
            .any(|index| {
                let EventKind::Assumed { value, .. } = self.path[index - 1].kind else {
                    return false;
                };
                let is_count = |leaf| match terms[leaf] {
                    Term::Symbol { origin: solver::Origin::Fresh { tick, .. }, ty } => {
                        let operation = self.engine.instruction_at(tick).map(|it| &it.operation);
                        let is_about_subject =
                            |operand: &Operand| matches!(operand, Operand::Slot(_));
                        ty.is_integer()
                            && match operation {
                                Some(Operation::Clobber { operands, .. }) => {
                                    operands.iter().any(is_about_subject)
                                }
                                Some(Operation::Call(call)) => call
                                    .arguments
                                    .iter()
                                    .any(|it| it.passing != cvet_ir::Passing::Value),
                                _ => true,
                            }
                    }
                    Term::Symbol { ty, .. } => {
                        ty.is_integer() && terms.source_region(leaf).is_some()
                    }
                    _ => false,
                };
                terms.any_leaf(value, is_count)
            })
    }
}
