//! SARIF 2.1.0 from any tool.

use std::path::PathBuf;

use serde_json::Value;

use super::compiler::step_kind;
use super::{ImportError, Project, drop_final_step, items, number, report};
use crate::text::ColumnUnit;
use crate::{Edit, Fix, FixSafety, Location, Report, Severity, Step, StepKind, uri_path};

pub(super) fn read(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let mut reports = Vec::new();
    let mut logs = serde_json::Deserializer::from_str(text).into_iter::<Value>().peekable();
    logs.peek().ok_or(ImportError::Expected("SARIF, but the file is empty"))?;
    for log in logs {
        let log = log?;
        let is_sarif_2 = log["version"].as_str().is_some_and(|version| version.starts_with("2."));
        let runs = log["runs"].as_array().filter(|_| is_sarif_2);
        for run in runs.ok_or(ImportError::Expected("SARIF 2.1.0, with `version` and `runs`"))? {
            let reader = Reader { run, project };
            reports.extend(
                items(&run["results"]).iter().filter(|it| is_open(it)).map(|it| reader.report(it)),
            );
        }
    }
    Ok(reports)
}

/// A log may also list checks that passed, and results that are suppressed or gone.
fn is_open(result: &Value) -> bool {
    let holds =
        |suppression: &Value| suppression["status"].as_str().is_none_or(|it| it == "accepted");
    !matches!(result["kind"].as_str(), Some("pass" | "notApplicable"))
        && result["baselineState"] != "absent"
        && !items(&result["suppressions"]).iter().any(holds)
}

struct Reader<'a> {
    run: &'a Value,
    project: &'a Project<'a>,
}

impl Reader<'_> {
    fn report(&self, result: &Value) -> Report {
        let rule = self.rule(result);
        let analyzer = self.run["tool"]["driver"]["name"].as_str().unwrap_or("sarif");
        let checker = result["ruleId"].as_str().or(rule["id"].as_str()).unwrap_or(analyzer);
        let stated = result["properties"]["severity"].as_str().and_then(|name| name.parse().ok());
        let level = result["level"].as_str().or(rule["defaultConfiguration"]["level"].as_str());
        let severity = stated.unwrap_or(match level {
            Some("error") => Severity::High,
            Some("note" | "none") => Severity::Low,
            _ => Severity::Medium,
        });
        let place = &result["locations"][0];
        let location = self.place(place).unwrap_or_else(|| Location::new("<no file>", 0, 1));
        let mut report =
            report(analyzer, checker, severity, &message(&result["message"], rule), location);
        // Another tool may mean something else by the same words.
        if analyzer == crate::model::OWN_ANALYZER {
            let property = |name: &str| result["properties"][name].clone();
            report.confidence = serde_json::from_value(property("confidence")).ok();
            report.hashed_as = serde_json::from_value(property("hashedAs")).ok();
        }
        let function = &place["logicalLocations"][0];
        report.function = function["fullyQualifiedName"]
            .as_str()
            .or(function["name"].as_str())
            .map(str::to_owned);
        report.cwe = items(&rule["properties"]["tags"])
            .iter()
            .find_map(|tag| tag.as_str()?.strip_prefix("external/cwe/cwe-")?.parse().ok());

        let flow = items(&result["codeFlows"][0]["threadFlows"][0]["locations"]);
        let notes = items(&result["relatedLocations"]).iter().filter_map(|related| {
            Some(Step::new(
                StepKind::Note,
                message(&related["message"], rule),
                self.place(related)?,
            ))
        });
        report.path = flow.iter().filter_map(|step| self.step(step, rule)).chain(notes).collect();
        drop_final_step(&mut report);
        report.fixes =
            items(&result["fixes"]).iter().filter_map(|fix| self.fix(fix, rule)).collect();
        report
    }

    fn rule(&self, result: &Value) -> &Value {
        let tool = &self.run["tool"];
        let id = result["ruleId"].as_str().or(result["rule"]["id"].as_str());
        let components = std::iter::once(&tool["driver"]).chain(items(&tool["extensions"]));
        let by_id = components
            .flat_map(|it| items(&it["rules"]))
            .find(|rule| id.is_some() && rule["id"].as_str() == id);
        let by_index = || tool["driver"]["rules"].get(result["ruleIndex"].as_u64()? as usize);
        by_id.or_else(by_index).unwrap_or(&Value::Null)
    }

    fn step(&self, flow: &Value, rule: &Value) -> Option<Step> {
        let message = message(flow["location"].get("message")?, rule);
        let stated = items(&flow["kinds"]).iter().find_map(|kind| match kind.as_str()? {
            "branch" => Some(StepKind::Branch),
            "call" => Some(StepKind::Call),
            "return" => Some(StepKind::Return),
            _ => None,
        });
        let step = Step::new(
            stated.unwrap_or_else(|| step_kind(&message)),
            message,
            self.place(&flow["location"])?,
        );
        Some(Step { depth: number(&flow["nestingLevel"]), ..step })
    }

    fn place(&self, location: &Value) -> Option<Location> {
        let file = self.file(&location["physicalLocation"]["artifactLocation"])?;
        let region = &location["physicalLocation"]["region"];
        let column = |line, key: &str| {
            self.project.byte_column(&file, self.unit(), line, number(&region[key]))
        };
        let line = number(&region["startLine"]);
        let end_line = number(&region["endLine"]).max(line);
        let start = self.project.location(&file, line, column(line, "startColumn"));
        let range = start.clone().until(end_line, column(end_line, "endColumn"));
        Some(if range.end_column > 0 && range.end().is_some() { range } else { start })
    }

    fn unit(&self) -> ColumnUnit {
        if self.run["columnKind"] == "unicodeCodePoints" {
            ColumnUnit::Character
        } else {
            ColumnUnit::Utf16
        }
    }

    /// A name relative to a base is kept as it is if it fits this checkout, which may have moved.
    fn file(&self, artifact: &Value) -> Option<PathBuf> {
        let indexed =
            || Some(&self.run["artifacts"].get(artifact["index"].as_u64()? as usize)?["location"]);
        let mut artifact = if artifact["uri"].is_string() { artifact } else { indexed()? };
        let mut path = uri_path(artifact["uri"].as_str()?);
        let bases = &self.run["originalUriBaseIds"];
        for _ in 0..bases.as_object().map_or(0, |bases| bases.len()) {
            let base = artifact["uriBaseId"].as_str().and_then(|id| bases.get(id));
            let Some((base, uri)) = base.and_then(|base| Some((base, base["uri"].as_str()?)))
            else {
                break;
            };
            if self.project.texts.get(&self.project.name(&path)).is_some() {
                break;
            }
            (artifact, path) = (base, uri_path(uri).join(path));
        }
        Some(path)
    }

    /// A fix is kept only if all its edits can be placed.
    fn fix(&self, fix: &Value, rule: &Value) -> Option<Fix> {
        let mut edits = Vec::new();
        for change in items(&fix["artifactChanges"]) {
            let file = self.project.name(self.file(&change["artifactLocation"])?);
            for replacement in items(&change["replacements"]) {
                let (start, end) = self.deleted_bytes(&file, &replacement["deletedRegion"])?;
                let replacement =
                    replacement["insertedContent"]["text"].as_str().unwrap_or_default().to_owned();
                edits.push(Edit { file: file.clone(), start, end, replacement });
            }
        }
        let safety =
            if fix["properties"]["safety"] == "safe" { FixSafety::Safe } else { FixSafety::Unsafe };
        let message = fix
            .get("description")
            .map_or("apply the suggested change".to_owned(), |it| message(it, rule));
        Some(Fix { message, safety, edits })
    }

    fn deleted_bytes(&self, file: &str, region: &Value) -> Option<(u32, u32)> {
        if region["byteOffset"].is_u64() {
            let start = number(&region["byteOffset"]);
            return Some((start, start.checked_add(number(&region["byteLength"]))?));
        }
        let text = self.project.texts.get(file)?;
        let line = Some(number(&region["startLine"]))
            .filter(|line| (1..=text.line_count()).contains(line))?;
        let start = text.offset_in(self.unit(), line, number(&region["startColumn"]));
        let end_column = region.get("endColumn").map_or(u32::MAX, number);
        let end = text.offset_in(self.unit(), number(&region["endLine"]).max(line), end_column);
        (start <= end).then_some((start as u32, end as u32))
    }
}

/// A message's text, which may be a template in its rule.
fn message(message: &Value, rule: &Value) -> String {
    let template = || rule["messageStrings"][message["id"].as_str()?]["text"].as_str();
    let text = message["text"].as_str().or_else(template).or(message["markdown"].as_str());
    let mut text = text.unwrap_or("no message").to_owned();
    let arguments = items(&message["arguments"]);
    for (index, argument) in arguments.iter().enumerate() {
        text = text.replace(&format!("{{{index}}}"), argument.as_str().unwrap_or_default());
    }
    if arguments.is_empty() { text } else { text.replace("{{", "{").replace("}}", "}") }
}
