//! An outcome as the diagnostics of one document.

use std::path::Path;

use cvet_reports::{Confidence, Location, Report, Severity, StepKind};
use serde_json::{Value, json};

use super::actions;
use super::snapshot::Snapshot;
use crate::{Outcome, Problem};

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;
const HINT: u8 = 4;

/// A diagnostic with the code actions that are offered on its lines.
pub(super) struct Finding {
    pub diagnostic: Value,
    pub actions: Vec<Value>,
}

impl Finding {
    /// Something that keeps the whole document from being analyzed.
    pub fn failure(message: &str) -> Self {
        let start = json!({ "line": 0, "character": 0 });
        let range = json!({ "start": start, "end": start });
        Self { diagnostic: diagnostic(range, ERROR, message), actions: Vec::new() }
    }

    pub fn touches(&self, range: &Value) -> bool {
        let line = |range: &Value, end: &str| range[end]["line"].as_u64();
        let own = &self.diagnostic["range"];
        line(own, "start") <= line(range, "end") && line(range, "start") <= line(own, "end")
    }
}

fn diagnostic(range: Value, severity: u8, message: &str) -> Value {
    json!({ "range": range, "severity": severity, "source": "cvet", "message": message })
}

pub(super) fn findings(outcome: &Outcome, document: &Path, snapshot: &Snapshot) -> Vec<Finding> {
    let reports = outcome.reports.iter().filter_map(|report| of_report(report, document, snapshot));
    let problems = outcome.problems.iter().map(|problem| {
        of_problem(
            problem,
            if problem.is_error { ERROR } else { INFORMATION },
            &problem.message,
            document,
            snapshot,
        )
    });
    let gaps = outcome.gaps.iter().filter(|gap| {
        let is_shown = outcome.problems.iter().any(|problem| problem.message == gap.cause.message);
        !is_shown && snapshot.path(&gap.cause.file) == document
    });
    let gaps = gaps.map(|gap| {
        let message = format!("'{}' is not analyzed in full: {}", gap.function, gap.cause.message);
        of_problem(&gap.cause, HINT, &message, document, snapshot)
    });
    reports.chain(problems).chain(gaps).collect()
}

/// A report in a header is shown where its path leaves the document, and not at all if it has none.
fn of_report(report: &Report, document: &Path, snapshot: &Snapshot) -> Option<Finding> {
    let places = std::iter::once(&report.location)
        .chain(report.path.iter().rev().map(|step| &step.location))
        .chain([report.hashed_location()]);
    let anchor = places.into_iter().find(|place| snapshot.path(&place.file) == document)?;
    let is_elsewhere = *anchor != report.location;

    let (notes, steps): (Vec<_>, Vec<_>) =
        report.path.iter().partition(|step| step.kind == StepKind::Note);
    let mut related: Vec<_> = (1..)
        .zip(steps)
        .map(|(number, step)| {
            snapshot.related(&step.location, &format!("{number}. {}", step.message))
        })
        .collect();
    let mut message = report.message.clone();
    if is_elsewhere {
        related
            .push(snapshot.related(&report.location, &format!("{}. {message}", related.len() + 1)));
        message = format!("in {}:{}: {message}", report.location.file, report.location.line);
    }
    related.extend(notes.iter().map(|note| snapshot.related(&note.location, &note.message)));
    related.extend(report.macro_expansions.iter().filter_map(|it| {
        Some(snapshot.related(it.location.as_ref()?, &format!("expanded from macro '{}'", it.name)))
    }));

    let is_grave = report.severity >= Severity::Medium;
    let is_doubtful = report.confidence == Some(Confidence::Possible);
    let severity = if is_grave && !is_doubtful { WARNING } else { INFORMATION };
    if let Some(grade) = report.confidence.filter(|&grade| grade != Confidence::Certain) {
        message = format!("{message} ({grade})");
    }
    let mut diagnostic = diagnostic(snapshot.range(anchor), severity, &message);
    diagnostic["code"] = report.checker.as_str().into();
    if let Some(grade) = report.confidence {
        diagnostic["data"] = json!({ "confidence": grade });
    }
    diagnostic["relatedInformation"] = related.into();
    Some(Finding { actions: actions::of_report(report, &diagnostic, snapshot), diagnostic })
}

/// A problem in a header is shown on the document's first line.
fn of_problem(
    problem: &Problem,
    severity: u8,
    message: &str,
    document: &Path,
    snapshot: &Snapshot,
) -> Finding {
    let location = Location::new(&problem.file, problem.line, problem.column);
    let message = problem.notes.iter().fold(message.to_owned(), |text, note| text + "\n" + note);
    if snapshot.path(&problem.file) == document {
        return Finding {
            diagnostic: diagnostic(snapshot.range(&location), severity, &message),
            actions: Vec::new(),
        };
    }
    let mut finding = Finding::failure(&format!("in {}: {message}", problem.place()));
    finding.diagnostic["severity"] = severity.into();
    finding.diagnostic["relatedInformation"] =
        json!([snapshot.related(&location, &problem.message)]);
    finding
}
