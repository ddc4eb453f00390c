//! The property list of Clang's analyzer, which CodeChecker and Xcode read.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::Context;
use crate::paths::normalize;
use crate::{Location, Report, Step, StepKind};

const HEADER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple Computer//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">"#;

pub(super) fn write(reports: &[Report], context: &Context, out: &mut dyn Write) -> io::Result<()> {
    let files = Files(
        reports.iter().flat_map(Report::files).collect::<BTreeSet<_>>().into_iter().collect(),
    );
    // Readers would take a relative name to start at the folder of the list.
    let absolute = |file| normalize(&context.root.join(file)).to_string_lossy().into_owned();
    let analyzers: BTreeSet<_> = reports.iter().map(|report| &report.analyzer).collect();
    let analyzer = analyzers.first().filter(|_| analyzers.len() == 1);
    let list = json!({
        "diagnostics": reports.iter().map(|report| files.diagnostic(report)).collect::<Vec<_>>(),
        "files": files.0.iter().map(absolute).collect::<Vec<_>>(),
        "metadata": {
            "analyzer": { "name": analyzer.map_or(crate::model::OWN_ANALYZER, |name| name) },
            "generated_by": { "name": "cvet", "version": env!("CARGO_PKG_VERSION") },
        },
    });
    writeln!(out, "{HEADER}")?;
    write_value(&list, 0, out)?;
    writeln!(out, "</plist>")
}

/// The sorted file names, which locations refer to by index.
struct Files<'a>(Vec<&'a str>);

impl Files<'_> {
    fn diagnostic(&self, report: &Report) -> Value {
        let (notes, steps): (Vec<_>, Vec<_>) =
            report.steps().into_iter().partition(|step| step.kind == StepKind::Note);
        let mut path = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            path.extend(steps[..index].last().and_then(|previous| self.edge(previous, step)));
            path.push(self.event(step, "event"));
        }
        let macros = report.macro_expansions.iter().filter_map(|it| {
            let (location, expansion) = (self.start(&report.location), it.expansion.as_ref()?);
            Some(json!({ "location": location, "name": it.name, "expansion": expansion }))
        });
        let mut diagnostic = json!({
            "check_name": report.checker,
            "category": report.checker.split(['.', '-']).next(),
            "type": report.checker,
            "description": report.message,
            "severity": report.severity,
            "issue_hash_content_of_line_in_context": report.hash,
            "location": self.start(&report.location),
            "path": path,
            "notes": notes.iter().map(|note| self.event(note, "note")).collect::<Vec<_>>(),
            "macro_expansions": macros.collect::<Vec<_>>(),
        });
        if let Some(function) = &report.function {
            diagnostic["issue_context_kind"] = "function".into();
            diagnostic["issue_context"] = function.as_str().into();
        }
        diagnostic
    }

    fn event(&self, step: &Step, kind: &str) -> Value {
        json!({
            "kind": kind,
            "location": self.start(&step.location),
            "ranges": [self.range(&step.location)],
            "depth": step.depth,
            "message": step.message,
            "extended_message": step.message,
        })
    }

    /// The arrow that viewers draw between two steps in one function.
    fn edge(&self, from: &Step, to: &Step) -> Option<Value> {
        let joined = from.depth == to.depth && from.location.file == to.location.file;
        let edge = json!({ "start": self.range(&from.location), "end": self.range(&to.location) });
        joined.then(|| json!({ "kind": "control", "edges": [edge] }))
    }

    fn start(&self, location: &Location) -> Value {
        self.point(&location.file, (location.line, location.column))
    }

    /// A range here includes its last column.
    fn range(&self, location: &Location) -> Value {
        let last = location.end().map(|(line, column)| (line, column.saturating_sub(1).max(1)));
        let last = last.unwrap_or((location.line, location.column));
        json!([self.start(location), self.point(&location.file, last)])
    }

    fn point(&self, file: &str, (line, column): (u32, u32)) -> Value {
        let index = self.0.partition_point(|known| *known < file);
        json!({ "line": line, "col": column, "file": index })
    }
}

fn write_value(value: &Value, depth: usize, out: &mut dyn Write) -> io::Result<()> {
    let indent = " ".repeat(depth);
    match value {
        Value::Null => writeln!(out, "{indent}<string></string>"),
        Value::Bool(truth) => writeln!(out, "{indent}<{truth}/>"),
        Value::Number(number) => writeln!(out, "{indent}<integer>{number}</integer>"),
        Value::String(text) => writeln!(out, "{indent}<string>{}</string>", escape(text)),
        Value::Array(items) => {
            writeln!(out, "{indent}<array>")?;
            items.iter().try_for_each(|item| write_value(item, depth + 1, out))?;
            writeln!(out, "{indent}</array>")
        }
        Value::Object(entries) => {
            writeln!(out, "{indent}<dict>")?;
            for (key, value) in entries {
                writeln!(out, "{indent} <key>{key}</key>")?;
                write_value(value, depth + 1, out)?;
            }
            writeln!(out, "{indent}</dict>")
        }
    }
}

fn escape(text: &str) -> String {
    let outside_xml = |it: char| {
        (it < ' ' && !matches!(it, '\t' | '\n')) || matches!(it, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(outside_xml, "\u{FFFD}")
}
