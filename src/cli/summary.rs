//! The closing summary of `cvet check`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::counted;
use crate::Outcome;

/// How many functions are listed as not understood, unless all are asked for.
const LISTED_GAPS: usize = 5;

/// `known` is the number of reports that a baseline has hidden, and `excluded` that of the files left out.
pub(super) fn write(
    outcome: &Outcome,
    known: usize,
    excluded: usize,
    is_detailed: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !outcome.reports.is_empty() {
        cvet_reports::write_summary(&outcome.reports, out)?;
    }
    if !outcome.gaps.is_empty() {
        writeln!(
            out,
            "{} skipped or only partly understood:",
            counted(outcome.gaps.len(), "function")
        )?;
        let limit = if is_detailed { usize::MAX } else { LISTED_GAPS };
        for gap in outcome.gaps.iter().take(limit) {
            writeln!(out, "  {} ({}): {}", gap.function, gap.cause.place(), gap.cause.message)?;
        }
        if outcome.gaps.len() > limit {
            writeln!(out, "  and {} more, which --stats lists", outcome.gaps.len() - limit)?;
        }
    }
    for (name, count) in outcome.statistics.iter().filter(|_| is_detailed) {
        writeln!(out, "{count:>12} {name}")?;
    }
    let errors = outcome.problems.iter().filter(|problem| problem.is_error);
    let faulty: BTreeSet<_> = errors.map(|problem| &problem.file).collect();
    write!(
        out,
        "Analyzed {}: {}",
        counted(outcome.file_count, "file"),
        counted(outcome.reports.len(), "report")
    )?;
    for (count, text) in [
        (known, "in the baseline"),
        (outcome.suppressed_count, "suppressed"),
        (outcome.below_grade.len(), "at a lower --confidence"),
        (outcome.skeleton_count, "in generated code"),
    ] {
        if count > 0 {
            write!(out, ", {count} more {text}")?;
        }
    }
    if excluded > 0 {
        write!(out, "; {} excluded", counted(excluded, "file"))?;
    }
    if !faulty.is_empty() {
        write!(
            out,
            "; {} had errors and could not be analyzed in full",
            counted(faulty.len(), "file")
        )?;
    }
    writeln!(out, ".")
}
