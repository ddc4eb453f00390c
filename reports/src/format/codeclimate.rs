//! Code Climate's issues, as GitLab's code quality widget reads them.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::identity::digest;
use crate::{Location, Report, Severity};

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &reports.iter().map(issue).collect::<Vec<_>>())?;
    writeln!(out)
}

fn issue(report: &Report) -> Value {
    let (severity, category) = match report.severity {
        Severity::Critical => ("blocker", "Bug Risk"),
        Severity::High => ("critical", "Bug Risk"),
        Severity::Medium => ("major", "Bug Risk"),
        Severity::Low => ("minor", "Bug Risk"),
        Severity::Style => ("info", "Style"),
    };
    json!({
        "type": "issue",
        "engine_name": report.analyzer,
        "check_name": report.checker,
        "description": report.message,
        "categories": [category],
        "severity": severity,
        // GitLab drops all but one issue of a fingerprint, and files may share a hash.
        "fingerprint": digest(&[report.hash.as_bytes(), report.location.file.as_bytes()]),
        "location": location(&report.location),
        "other_locations": report.path.iter().map(|it| location(&it.location)).collect::<Vec<_>>(),
    })
}

fn location(location: &Location) -> Value {
    let begin = location.line.max(1);
    let end = location.end_line.max(begin);
    json!({ "path": location.file, "lines": { "begin": begin, "end": end } })
}
