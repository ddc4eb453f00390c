//! SARIF 2.1.0, with code flows, fixes and fingerprints.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::Context;
use crate::paths::{escape_path, file_uri};
use crate::text::Texts;
use crate::{Edit, Fix, Location, Report, Severity, Step, StepKind};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The name under which relative file names refer to the root.
const ROOT: &str = "SRCROOT";

pub(super) fn write(reports: &[Report], context: &Context, out: &mut dyn Write) -> io::Result<()> {
    let mut by_analyzer: BTreeMap<&str, Vec<&Report>> = BTreeMap::new();
    for report in reports {
        by_analyzer.entry(&report.analyzer).or_default().push(report);
    }
    if by_analyzer.is_empty() {
        // A service closes its alerts when it gets a run without results.
        by_analyzer.insert(crate::model::OWN_ANALYZER, Vec::new());
    }
    let writer = Writer { context, texts: Texts::new(context.sources) };
    let runs: Vec<_> =
        by_analyzer.iter().map(|(name, reports)| writer.run(name, reports)).collect();
    let log = json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": runs });
    serde_json::to_writer_pretty(&mut *out, &log)?;
    writeln!(out)
}

struct Writer<'a> {
    context: &'a Context<'a>,
    texts: Texts<'a>,
}

impl Writer<'_> {
    fn run(&self, analyzer: &str, reports: &[&Report]) -> Value {
        let mut examples = reports.to_vec();
        examples.sort_by_key(|report| &report.checker);
        examples.dedup_by_key(|report| &report.checker);
        let result = |report: &&Report| {
            self.result(report, examples.partition_point(|it| it.checker < report.checker))
        };
        let rules: Vec<_> = examples.iter().map(|report| self.rule(report)).collect();
        let mut driver = json!({ "name": analyzer, "rules": rules });
        if analyzer == crate::model::OWN_ANALYZER {
            driver["version"] = env!("CARGO_PKG_VERSION").into();
        }
        let root = file_uri(&self.context.root.join(""));
        json!({
            "tool": { "driver": driver },
            "columnKind": "utf16CodeUnits",
            "originalUriBaseIds": { ROOT: { "uri": root } },
            "results": reports.iter().map(result).collect::<Vec<_>>(),
        })
    }

    fn rule(&self, example: &Report) -> Value {
        let mut rule = json!({
            "id": example.checker,
            "defaultConfiguration": { "level": level(example.severity) },
        });
        if let Some(checker) = self.context.checker(&example.checker) {
            rule["shortDescription"] = json!({ "text": checker.summary });
            rule["help"] = json!({ "text": checker.page, "markdown": checker.page });
        }
        if let Some(number) = example.cwe {
            rule["properties"] = json!({ "tags": [format!("external/cwe/cwe-{number}")] });
        }
        rule
    }

    fn result(&self, report: &Report, rule_index: usize) -> Value {
        let mut location = self.location(&report.location);
        if let Some(name) = &report.function {
            location["logicalLocations"] = json!([{ "name": name, "kind": "function" }]);
        }
        let mut result = json!({
            "ruleId": report.checker,
            "ruleIndex": rule_index,
            "level": level(report.severity),
            "message": { "text": report.message },
            "locations": [location],
            "partialFingerprints": { "cvet/v1": report.hash },
            "properties": { "severity": report.severity },
        });
        if let Some(grade) = report.confidence {
            result["properties"]["confidence"] = grade.name().into();
        }
        if let Some(hashed_as) = &report.hashed_as {
            result["properties"]["hashedAs"] = json!(hashed_as);
        }
        let (notes, steps): (Vec<_>, Vec<_>) =
            report.steps().into_iter().partition(|step| step.kind == StepKind::Note);
        if steps.len() > 1 {
            let locations: Vec<_> = steps.iter().map(|step| self.step(step)).collect();
            result["codeFlows"] = json!([{ "threadFlows": [{ "locations": locations }] }]);
        }
        let macros =
            report.macro_expansions.iter().filter_map(|it| {
                Some(self.described(
                    it.location.as_ref()?,
                    &format!("expanded from macro '{}'", it.name),
                ))
            });
        let notes = notes.iter().map(|note| self.described(&note.location, &note.message));
        let mut related: Vec<_> = notes.chain(macros).collect();
        for (id, location) in related.iter_mut().enumerate() {
            location["id"] = id.into();
        }
        set_list(&mut result, "relatedLocations", related);
        let mut fixes: Vec<_> = report.fixes.iter().filter(|fix| !fix.edits.is_empty()).collect();
        fixes.dedup();
        set_list(&mut result, "fixes", fixes.iter().map(|fix| self.fix(fix)).collect());
        result
    }

    fn step(&self, step: &Step) -> Value {
        let location = self.described(&step.location, &step.message);
        let mut flow = json!({ "location": location, "nestingLevel": step.depth });
        match step.kind {
            StepKind::Branch => flow["kinds"] = json!(["branch"]),
            StepKind::Call => flow["kinds"] = json!(["call"]),
            StepKind::Return => flow["kinds"] = json!(["return"]),
            StepKind::Event | StepKind::Note => {}
        }
        flow
    }

    fn described(&self, location: &Location, message: &str) -> Value {
        let mut location = self.location(location);
        location["message"] = json!({ "text": message });
        location
    }

    fn location(&self, location: &Location) -> Value {
        let text = self.texts.get(&location.file);
        let position = |line: u32, column: u32| match &text {
            Some(text) if line <= text.line_count() => {
                text.utf16_position(text.offset(line, column))
            }
            _ => (line.max(1), column.max(1)),
        };
        let start = position(location.line, location.column);
        let region = region(start, location.end().map(|(line, column)| position(line, column)));
        let artifact = artifact(&location.file);
        json!({ "physicalLocation": { "artifactLocation": artifact, "region": region } })
    }

    fn fix(&self, fix: &Fix) -> Value {
        let mut by_file: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
        for edit in &fix.edits {
            by_file.entry(&edit.file).or_default().push(self.replacement(edit));
        }
        let change =
            |(file, edits)| json!({ "artifactLocation": artifact(file), "replacements": edits });
        json!({
            "description": { "text": fix.message },
            "artifactChanges": by_file.into_iter().map(change).collect::<Vec<_>>(),
            "properties": { "safety": fix.safety },
        })
    }

    fn replacement(&self, edit: &Edit) -> Value {
        let deleted = match self.texts.get(&edit.file) {
            Some(text) => {
                let position = |offset: u32| text.utf16_position(offset as usize);
                region(position(edit.start), Some(position(edit.end)))
            }
            None => {
                let length = edit.end.saturating_sub(edit.start);
                json!({ "byteOffset": edit.start, "byteLength": length })
            }
        };
        json!({ "deletedRegion": deleted, "insertedContent": { "text": edit.replacement } })
    }
}

fn set_list(object: &mut Value, key: &str, list: Vec<Value>) {
    if !list.is_empty() {
        object[key] = list.into();
    }
}

fn region(start: (u32, u32), end: Option<(u32, u32)>) -> Value {
    let mut region = json!({ "startLine": start.0, "startColumn": start.1 });
    if let Some((line, column)) = end {
        region["endLine"] = line.into();
        region["endColumn"] = column.into();
    }
    region
}

fn artifact(file: &str) -> Value {
    match Path::new(file) {
        path if path.is_absolute() => json!({ "uri": file_uri(path) }),
        _ => json!({ "uri": escape_path(file), "uriBaseId": ROOT }),
    }
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Critical | Severity::High => "error",
        Severity::Medium => "warning",
        Severity::Low | Severity::Style => "note",
    }
}
