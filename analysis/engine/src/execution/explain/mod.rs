//! Turns a defect into a report, by replaying the events of a path that leads to it.
//!
//! The path must pass two tests: its assumptions must be possible together, and the bad value must
//! have a convincing origin. If one path fails, the next is tried.

mod answers;
mod branches;
mod evidence;
mod guards;
mod inputs;
mod notes;
mod origin;
mod steps;
mod suppositions;

use cvet_frontend::Span;
use cvet_ir::FunctionFlags;
use cvet_ir::locate;
use cvet_reports::{InputValue, Report};

use super::trail::{Event, EventKind};
use super::{Candidate, Engine};
use crate::solver::{Verdict, verify};

/// How many paths to one defect may go to the second solver.
const MOST_VERIFICATIONS: usize = 5;

pub struct Explained {
    pub report: Report,
    /// Reports with equal identities are about one defect.
    pub identity: (&'static str, Span),
}

/// One path to a defect.
struct Replay<'a, 'p> {
    engine: &'a Engine<'p>,
    candidate: &'a Candidate,
    path: &'a [Event],
    /// The positions of the chosen notes, among those of which only one is shown.
    chosen_notes: Vec<usize>,
}

impl Engine<'_> {
    pub fn explain_candidates(&mut self) -> Vec<Explained> {
        let groups = std::mem::take(&mut self.candidates);
        groups.iter().filter_map(|paths| self.explain_any(paths)).collect()
    }

    fn explain_any(&mut self, candidates: &[Candidate]) -> Option<Explained> {
        let mut verifications = 0;
        for candidate in candidates {
            let Some((tick, span)) = self.place_of(candidate) else { continue };
            let path = self.trail.path(candidate.last_event);
            let zero_tests = self.zero_tests(&path, &candidate.causes);
            let null_tests = self.zero_tests(&path, candidate.defect.null_state.as_slice());
            let replay = Replay::new(self, candidate, &path);
            let origins = replay.origins();
            let branches = replay.relevant_branches(&origins, &zero_tests);
            if !replay.is_convincing(&origins, &zero_tests, &branches)
                || null_tests.iter().any(|&test| replay.is_doubtful_null(test))
            {
                continue;
            }
            let inputs = replay.inputs(&branches);
            let steps = replay.steps(&origins, &branches, tick);
            let assumptions: Vec<_> = (path.iter())
                .filter_map(|event| match event.kind {
                    EventKind::Assumed { value, set } => Some((value, set)),
                    _ => None,
                })
                .collect();
            if self.relies_on_change(&path, &branches) {
                continue;
            }
            let Verdict::Possible(values) = verify(&mut self.terms, &assumptions, &inputs) else {
                self.effort.refuted_paths += 1;
                verifications += 1;
                if verifications == MOST_VERIFICATIONS {
                    return None;
                }
                continue;
            };
            let (defect, source) = (&candidate.defect, self.unit.source);
            let reporting = self.unit.checkers.reporting.get(defect.checker)?;
            let mut report = Report::new(
                defect.checker,
                reporting.severity,
                &defect.message,
                locate::location(source, span),
            );
            report.cwe = defect.cwe.or(reporting.cwe);
            report.function = Some(self.frame_at(tick).function.qualified_name.to_string());
            report.macro_expansions = locate::macro_expansions(source, span);
            report.path = steps;
            report.inputs = values
                .into_iter()
                .filter_map(|(input, number)| self.input_value(input, number))
                .collect::<Vec<InputValue>>();
            let identity = defect.identity.filter(|_| tick == candidate.tick).unwrap_or(span);
            return Some(Explained { report, identity: (defect.checker, identity) });
        }
        None
    }

    /// Where to report: never inside a system header, or in code that the compiler wrote.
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
    fn frame_of(&self, index: usize) -> u32 {
        self.engine.sites[self.path[index].tick as usize].frame
    }

    fn report_frame(&self) -> u32 {
        self.engine.sites[self.candidate.tick as usize].frame
    }

    /// Whether the frame is still running when the defect happens.
    fn is_on_stack(&self, frame: u32) -> bool {
        self.engine.lineage(self.report_frame()).any(|running| running == frame)
    }
}
