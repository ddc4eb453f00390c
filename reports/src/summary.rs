//! The counts that close a run.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::text::one_line;
use crate::{Confidence, Report, Severity};

/// How many checkers and how many files are listed by name.
const LISTED: usize = 10;

/// Writes how many reports there are of each severity and grade, of each checker and in each file.
pub fn write_summary(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    if reports.is_empty() {
        return Ok(());
    }
    let count = |severity| reports.iter().filter(|report| report.severity == severity).count();
    let severities =
        Severity::ALL.into_iter().map(|it| (it.name(), count(it))).filter(|it| it.1 > 0);
    write_table("severity", &severities.collect::<Vec<_>>(), out)?;
    let count = |grade| reports.iter().filter(|report| report.confidence == Some(grade)).count();
    let grades = Confidence::ALL.into_iter().map(|it| (it.name(), count(it)));
    let grades: Vec<_> = grades.filter(|it| it.1 > 0).collect();
    if !grades.is_empty() {
        write_table("confidence", &grades, out)?;
    }
    write_table("checker", &tally(reports.iter().map(|it| it.checker.as_str())), out)?;
    write_table("file", &tally(reports.iter().map(|it| it.location.file.as_str())), out)
}

fn tally<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(&'a str, usize)> {
    let mut counts = BTreeMap::new();
    for name in names {
        *counts.entry(name).or_default() += 1;
    }
    let mut rows: Vec<_> = counts.into_iter().collect();
    rows.sort_by_key(|&(_, count)| Reverse(count));
    rows
}

fn write_table(title: &str, rows: &[(&str, usize)], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "By {title}")?;
    let (listed, rest) = rows.split_at(if rows.len() > LISTED + 1 { LISTED } else { rows.len() });
    for (name, count) in listed {
        writeln!(out, "{count:>7}  {}", one_line(name))?;
    }
    if !rest.is_empty() {
        let count: usize = rest.iter().map(|row| row.1).sum();
        writeln!(out, "{count:>7}  {} other {title}s", rest.len())?;
    }
    Ok(())
}
