//! Turns a defect into a report, by replaying the events of the best path that leads to it.

mod inputs;
mod notes;
mod origin;
mod steps;

use cvet_frontend::Span;
use cvet_ir::{Callee, Function, FunctionFlags, FunctionKind, Operation, Program, locate};
use cvet_reports::{Confidence, Report, Step, StepKind};
use serde::{Deserialize, Serialize};

pub(super) use self::origin::{Holder, Origin, Stay};
pub(super) use self::steps::inside_call;
use super::Engine;
use super::candidates::{Candidate, Group};
use super::grade::{Doubt, Route, Slice};
use super::trail::{Event, EventKind};
use crate::solver::{Constraints, Value, Verdict, verify};

/// How many paths to one defect may go to the second solver.
const MOST_VERIFICATIONS: usize = 5;

#[derive(Serialize, Deserialize)]
pub struct Explained {
    pub report: Report,
    /// Reports with equal identities are about one defect.
    pub identity: cvet_reports::Location,
}

/// One path to a defect.
pub(super) struct Replay<'a, 'p> {
    pub engine: &'a Engine<'p>,
    pub group: &'a Group,
    pub candidate: &'a Candidate,
    pub path: &'a [Event],
    pub route: Route<'a, 'p>,
    /// The positions of the chosen notes, among those of which only one is shown.
    chosen_notes: Vec<usize>,
}

/// A candidate with its grade.
struct Graded<'a> {
    candidate: &'a Candidate,
    confidence: Confidence,
    is_aliased: bool,
    path: Vec<Event>,
    zero_tests: Vec<Option<usize>>,
}

/// What goes wrong, as opposed to where that shows. One report is made for each.
type Root = (&'static str, Span);

impl Engine<'_> {
    pub(super) fn explain_candidates(&mut self) -> Vec<Explained> {
        let groups = std::mem::take(&mut self.groups);
        let mut found: Vec<Option<(Explained, Option<Root>)>> = Vec::new();
        for group in &groups {
            let ends_path = |fault: u32| {
                let checker = groups[fault as usize].candidates[0].defect.checker;
                let earlier = found.get(fault as usize).and_then(Option::as_ref);
                checker == group.candidates[0].defect.checker
                    || earlier.is_some_and(|it| it.0.report.confidence > Some(Confidence::Possible))
            };
            let explained = self.explain_best(group, ends_path);
            found.push(explained);
        }
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_by_key(|it| std::cmp::Reverse(it.0.report.confidence));
        let mut roots = Vec::new();
        found.retain(|(_, root)| {
            root.is_none_or(|root| {
                !roots.contains(&root) && {
                    roots.push(root);
                    true
                }
            })
        });
        found.into_iter().map(|it| it.0).collect()
    }

    fn explain_best(
        &mut self,
        group: &Group,
        ends_path: impl Fn(u32) -> bool,
    ) -> Option<(Explained, Option<Root>)> {
        let first = &group.candidates[0].defect;
        // A function that never releases a lock is there to take it.
        if first.is_transferable
            && !self.history.disposals.iter().any(|it| first.subjects.contains(&it.0))
        {
            return None;
        }
        let mut graded: Vec<Graded> = Vec::new();
        for candidate in group.candidates.iter() {
            let path = self.trail.path(candidate.last_event);
            if self.place_of(candidate).is_none()
                || path
                    .iter()
                    .any(|it| matches!(it.kind, EventKind::Faulted(fault) if ends_path(fault)))
            {
                continue;
            }
            let values = candidate.causes.iter().chain(&candidate.defect.null_state);
            let zero_tests: Vec<_> = values.map(|&value| self.zero_test(&path, value)).collect();
            let replay = Replay::new(self, group, candidate, &path);
            let slice = replay.slice(&replay.origins(), &zero_tests);
            let (confidence, is_aliased) =
                (slice.confidence(), matches!(slice.doubt, Some(Doubt::Alias(_))));
            graded.push(Graded { candidate, confidence, is_aliased, path, zero_tests });
        }
        // A path that misses the doubtful store owes that to the same ignorance of the data's shape.
        if graded.iter().any(|it| it.is_aliased) {
            graded.retain(|it| it.is_aliased);
        }
        graded.sort_by_key(|it| (std::cmp::Reverse(it.confidence), it.path.len()));
        graded.iter().take(MOST_VERIFICATIONS).find_map(|best| self.explain(group, best))
    }

    /// For a value that is zero only by assumption, the position of that assumption.
    fn zero_test(&mut self, path: &[Event], value: Value) -> Option<usize> {
        self.terms.type_of(self.terms.base(value))?;
        let mut constraints = Constraints::default();
        path.iter().position(|event| {
            let EventKind::Assumed { value: assumed, set } = event.kind else { return false };
            let set = self.terms[set].clone();
            constraints.restrict(&mut self.terms, assumed, &set)
                && constraints.truth(&self.terms, value) == Some(false)
        })
    }

    /// `None` if the path's assumptions cannot hold together.
    fn explain(&mut self, group: &Group, graded: &Graded) -> Option<(Explained, Option<Root>)> {
        let Graded { candidate, path, zero_tests, confidence, .. } = graded;
        let replay = Replay::new(self, group, candidate, path);
        let origins = replay.origins();
        let slice = replay.slice(&origins, zero_tests);
        let (inputs, root) = (replay.inputs(&slice), replay.root(&slice));
        let mut explained = replay.report(&origins, &slice)?;
        let assumptions = path.iter().filter_map(|event| match event.kind {
            EventKind::Assumed { value, set } => Some((value, set)),
            _ => None,
        });
        let is_thorough = *confidence > Confidence::Possible;
        let Verdict::Possible(values) =
            verify(&mut self.terms, &assumptions.collect::<Vec<_>>(), &inputs, is_thorough)
        else {
            self.effort.refuted_paths += 1;
            return None;
        };
        explained.report.inputs = values
            .into_iter()
            .filter_map(|(input, number)| self.input_value(input, number))
            .collect();
        Some((explained, root))
    }

    /// Where the defect shows: never inside a system header, or in code that the compiler wrote.
    fn place_of(&self, candidate: &Candidate) -> Option<(u32, Span)> {
        let (mut tick, mut span) = (candidate.tick, candidate.defect.span?);
        loop {
            let frame = self.frame_at(tick);
            let is_implicit = frame.function.flags.contains(FunctionFlags::IMPLICIT);
            let source = self.unit.source;
            if !is_implicit && !source.sources.is_in_system_header(source.loc(span.start)) {
                return Some((tick, span));
            }
            tick = frame.call_tick.filter(|_| candidate.defect.blames_caller)?;
            span = self.span_at(tick);
        }
    }
}

impl Replay<'_, '_> {
    /// The allocation that is too small, or the call that is not tested.
    fn root(&self, slice: &Slice) -> Option<Root> {
        let (defect, engine) = (&self.candidate.defect, self.engine);
        let too_small = defect.object.and_then(|object| engine.birth_of(object));
        let untested = slice
            .evidence
            .and(self.candidate.failure.or(slice.causes.last().map(|&it| self.path[it].tick)));
        let tick = self.route.tick_in(0, too_small.or(untested.filter(|_| !defect.is_loss))?)?;
        Some((if too_small.is_some() { "size" } else { "result" }, engine.span_at(tick)))
    }

    /// The call in the function that is at fault, if the defect only shows in a helper of that.
    fn blamed_call(&self, slice: &Slice, shown: u32) -> Option<u32> {
        let (engine, frame) = (self.engine, self.engine.sites[shown as usize].frame);
        let source = self.route.frame_of(slice.source?);
        let at_fault = engine
            .lineage(source)
            .find(|&it| engine.lineage(frame).any(|running| running == it))?;
        let function = engine.frames[frame as usize].function;
        let is_helper = at_fault != frame
            && function.kind == FunctionKind::Ordinary
            && is_shared(engine.unit.program, function);
        self.route
            .tick_in(at_fault, shown)
            .filter(|&call| is_helper && engine.visible_tick(call) == call)
    }

    fn report(&self, origins: &[Origin], slice: &Slice) -> Option<Explained> {
        let (engine, defect) = (self.engine, &self.candidate.defect);
        let (source, reporting) =
            (engine.unit.source, engine.unit.checkers.reporting.get(defect.checker)?);
        let (mut tick, mut span) = engine.place_of(self.candidate)?;
        let function = |tick| Some(engine.frame_at(tick).function.qualified_name.to_string());
        let first_message = defect.former_message.as_ref().unwrap_or(&defect.message);
        let severity = defect.severity.unwrap_or(reporting.severity);
        let mut report =
            Report::new(defect.checker, severity, first_message, locate::location(source, span));
        report.function = function(tick);
        report.cwe = defect.cwe.or(reporting.cwe);
        report.confidence = defect.is_graded.then(|| slice.confidence());
        report.path = self.steps(origins, slice);
        let mut message = defect.message.clone();
        let mut helper = self.candidate.demand.as_ref().map(|demand| &*demand.callee);
        let identity = defect.identity.filter(|_| tick == self.candidate.tick);
        if let Some(call) = self.blamed_call(slice, tick).filter(|_| defect.is_graded) {
            let frame = engine.frame_at(tick);
            report.path.push(
                Step::new(StepKind::Event, &message, report.location.clone()).at_depth(frame.depth),
            );
            report.keep_identity();
            (helper, tick, span) = (Some(&*frame.function.name), call, engine.span_at(call));
            (report.location, report.function) = (locate::location(source, span), function(tick));
        }
        if let Some(helper) =
            helper.filter(|name| !name.is_empty() && !message.contains(&format!("'{name}")))
        {
            message += &format!(" in '{helper}'");
        }
        if message != report.message {
            report.keep_identity();
            report.message = message;
        }
        report.path.extend(steps::evidence(slice));
        report.macro_expansions = locate::macro_expansions(source, span);
        let identity =
            identity.map_or_else(|| report.location.clone(), |span| locate::location(source, span));
        Some(Explained { report, identity })
    }
}

/// A function with one call has no contract apart from its caller, so either may be at fault.
fn is_shared(program: &Program, function: &Function) -> bool {
    let bodies = program.functions.values().filter_map(|it| it.body.as_ref());
    let is_function = |callee| matches!(callee, Callee::Direct(id) if std::ptr::eq(&program.functions[id], function));
    let mut calls = bodies
        .flat_map(|body| body.instructions())
        .filter(|it| matches!(&it.operation, Operation::Call(call) if is_function(call.callee)));
    calls.nth(1).is_some()
}
