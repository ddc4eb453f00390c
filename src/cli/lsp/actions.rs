//! The code actions of a report: its fixes, and a comment that suppresses it.

use std::collections::BTreeMap;

use cvet_reports::{Edit, FixSafety, Report, SourceText, UNUSED_SUPPRESSION};
use serde_json::{Value, json};

use super::snapshot::Snapshot;

pub(super) fn of_report(report: &Report, diagnostic: &Value, snapshot: &Snapshot) -> Vec<Value> {
    let action = |title: String, edits: &[Edit], is_preferred: bool| {
        let mut changes: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for Edit { file, start, end, replacement, .. } in edits {
            let range = snapshot.range_of_bytes(file, *start as usize..*end as usize);
            changes
                .entry(snapshot.uri(file))
                .or_default()
                .push(json!({ "range": range, "newText": replacement }));
        }
        json!({
            "title": title,
            "kind": "quickfix",
            "isPreferred": is_preferred,
            "diagnostics": [diagnostic],
            "edit": { "changes": changes },
        })
    };
    let fixes = report.fixes.iter().enumerate().map(|(index, fix)| match fix.safety {
        FixSafety::Safe => action(format!("Fix: {}", fix.message), &fix.edits, index == 0),
        _ => action(format!("Fix, which may change behaviour: {}", fix.message), &fix.edits, false),
    });
    let suppression = (report.checker != UNUSED_SUPPRESSION).then(|| {
        let edit = suppression(report, &snapshot.text(&report.location.file));
        action(format!("Suppress {} on this line", report.checker), &[edit], false)
    });
    fixes.chain(suppression).collect()
}

fn suppression(report: &Report, text: &SourceText) -> Edit {
    let (file, number) = (&report.location.file, report.location.line);
    let line = text.line(number);
    let indent = &line[..line.len() - line.trim_ascii_start().len()];
    let holds = |pair: &[u8]| text.bytes().windows(2).any(|it| it == pair);
    let directive = format!("cvet: ignore[{}]", report.checker);
    let new_line = format!(
        "{}{}",
        if holds(b"\r\n") { "\r\n" } else { "\n" },
        String::from_utf8_lossy(indent)
    );
    let replacement = if number > 1 && text.line(number - 1).ends_with(b"\\") {
        // A line of its own would end the macro.
        format!("/* {directive} */ ")
    } else if (file.ends_with(".c") || file.ends_with(".h")) && !holds(b"//") {
        // The file may be C89.
        format!("/* {directive} */{new_line}")
    } else {
        format!("// {directive}{new_line}")
    };
    let start = (text.line_range(number).start + indent.len()) as u32;
    Edit::new(file, start..start, replacement)
}

#[cfg(test)]
mod tests {
    use cvet_reports::{Location, MemorySources, Severity, Suppressor};

    use super::*;

    #[test]
    fn a_suppression_fits_its_file_and_takes_effect() {
        for (file, text, expected, line) in [
            ("a.cc", "{\r\n\tbug;", "{\r\n\t// cvet: ignore[x]\r\n\tbug;", 3),
            ("a.c", "{\n  bug;", "{\n  /* cvet: ignore[x] */\n  bug;", 3),
            ("a.cc", "#define M \\\n  bug", "#define M \\\n  /* cvet: ignore[x] */ bug", 2),
        ] {
            let report = |line| Report::new("x", Severity::Low, "", Location::new(file, line, 3));
            let edit = suppression(&report(2), &SourceText::new(text.as_bytes().into()));
            let mut text = text.to_owned();
            text.insert_str(edit.start as usize, &edit.replacement);
            assert_eq!(text, expected);
            let mut sources = MemorySources::default();
            sources.insert(file, text);
            assert_eq!(Suppressor::new(&sources).apply(&mut vec![report(line)]), 1);
        }
    }
}
