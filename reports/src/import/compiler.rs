//! Text in the style of compilers: `file:line:column: level: message [name]`, followed by notes.

use super::gcc::EventReader;
use super::line::{Located, split_tag};
use super::{Project, drop_final_step, report};
use crate::text::ColumnUnit;
use crate::{Location, Report, Severity, Step, StepKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    ClangTidy,
    Cppcheck,
    Gcc,
}

pub(super) fn read(text: &str, dialect: Dialect, project: &Project) -> Vec<Report> {
    let mut reports: Vec<Report> = Vec::new();
    let mut events = EventReader::default();
    let mut function = None;
    // Whether notes belong to the last report, and not to a diagnostic that was left out.
    let mut open = false;
    for text in text.lines() {
        let current = reports.last_mut().filter(|_| open);
        let line = Located::parse(text).and_then(|line| Some((line.text.split_once(": ")?, line)));
        let Some(((level, message), line)) = line else {
            if let Some(scope) = super::gcc::scope(text) {
                function = scope;
            } else if let Some(report) = current.filter(|_| dialect == Dialect::Gcc) {
                report.path.extend(events.read(text, project));
            }
            continue;
        };
        let column = match dialect {
            Dialect::Gcc => {
                project.byte_column(line.file, ColumnUnit::Display, line.line, line.column)
            }
            _ => line.column,
        };
        let location = project.location(line.file, line.line, column);
        if level == "note" {
            if let Some(report) = current {
                report.path.push(Step::new(note_kind(dialect, report, message), message, location));
            }
            continue;
        }
        let found = diagnostic(dialect, level, message, location).filter(|_| line.file != "nofile");
        open = found.is_some();
        events = EventReader::starting_in(line.file);
        let function =
            function.as_ref().filter(|(file, _)| *file == line.file).map(|it| it.1.to_owned());
        reports.extend(found.map(|report| Report { function, ..report }));
    }
    reports.iter_mut().for_each(drop_final_step);
    reports
}

fn diagnostic(dialect: Dialect, level: &str, text: &str, location: Location) -> Option<Report> {
    let (message, tag) = split_tag(text, " [", ']').unwrap_or((text, ""));
    match dialect {
        Dialect::Cppcheck => {
            let severity = super::cppcheck::severity(level)?;
            let checker = if tag.is_empty() { "cppcheck" } else { tag };
            Some(report(
                "cppcheck",
                checker,
                severity,
                message.trim_start_matches("inconclusive: "),
                location,
            ))
        }
        _ if !matches!(level, "warning" | "error" | "fatal error") => None,
        Dialect::Gcc => {
            let cwe = split_tag(message, " [CWE-", ']');
            let message = cwe.map_or(message, |it| it.0);
            let (message, option) = if tag.starts_with('-') { (message, tag) } else { (text, "") };
            let report = super::gcc::report(level, option, message, location);
            Some(Report { cwe: cwe.and_then(|it| it.1.parse().ok()), ..report })
        }
        Dialect::ClangTidy => {
            let checker =
                tag.split(',').next().filter(|name| !name.is_empty()).unwrap_or("clang-diagnostic");
            Some(report("clang-tidy", checker, clang_tidy_severity(checker), message, location))
        }
    }
}

fn clang_tidy_severity(checker: &str) -> Severity {
    match checker.split('-').next().unwrap_or_default() {
        _ if checker == "clang-diagnostic-error" => Severity::High,
        _ if checker.starts_with("clang-analyzer-") => super::plist::severity(checker),
        "bugprone" | "cert" | "clang" | "concurrency" => Severity::Medium,
        "google" | "llvm" | "modernize" | "readability" => Severity::Style,
        _ => Severity::Low,
    }
}

fn note_kind(dialect: Dialect, report: &Report, message: &str) -> StepKind {
    let is_path = dialect == Dialect::Cppcheck || report.checker.starts_with("clang-analyzer-");
    if is_path && !message.starts_with("expanded from") {
        step_kind(message)
    } else {
        StepKind::Note
    }
}

/// Guesses a step's kind from the words with which Clang, GCC and Cppcheck start it.
pub(super) fn step_kind(message: &str) -> StepKind {
    let word = message.split([' ', ';']).next().unwrap_or_default().to_ascii_lowercase();
    match word.as_str() {
        "assuming" | "taking" | "following" | "loop" | "looping" | "entering" => StepKind::Branch,
        "calling" => StepKind::Call,
        "returning" if message.contains(" from ") || message.contains(';') => StepKind::Return,
        _ => StepKind::Event,
    }
}
