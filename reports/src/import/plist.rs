//! The property lists of Clang's analyzer and of CodeChecker.

use roxmltree::Node;
use serde_json::Value;

use super::compiler::step_kind;
use super::{ImportError, Project, drop_final_step, items, number, report, xml};
use crate::{Location, MacroExpansion, Report, Severity, Step, StepKind};

const EXPECTED: &str = "a property list in XML with `files` and `diagnostics`";

/// Deeper than any analyzer nests its lists.
const DEEPEST: usize = 16;

pub(super) fn read(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let document = xml::parse(text, "plist", EXPECTED)?;
    let list =
        document.root_element().first_element_child().map_or(Value::Null, |top| value(top, 0));
    let diagnostics = list["diagnostics"].as_array().ok_or(ImportError::Expected(EXPECTED))?;
    let analyzer = list["metadata"]["analyzer"]["name"].as_str().unwrap_or("clangsa");
    let reader = Reader { project, analyzer, files: items(&list["files"]) };
    let complete = ImportError::Expected("a description and a location in every diagnostic");
    diagnostics
        .iter()
        .map(|diagnostic| reader.report(diagnostic))
        .collect::<Option<_>>()
        .ok_or(complete)
}

fn value(node: Node, depth: usize) -> Value {
    let children: Vec<_> =
        node.children().filter(|it| it.is_element() && depth < DEEPEST).collect();
    let text = |node: Node| node.text().unwrap_or_default().to_owned();
    match node.tag_name().name() {
        "dict" => children
            .as_chunks()
            .0
            .iter()
            .map(|&[key, it]| (text(key), value(it, depth + 1)))
            .collect(),
        "array" => children.into_iter().map(|item| value(item, depth + 1)).collect(),
        "integer" => text(node).trim().parse::<u64>().map_or(Value::Null, Value::from),
        _ => text(node).into(),
    }
}

struct Reader<'a> {
    project: &'a Project<'a>,
    analyzer: &'a str,
    files: &'a [Value],
}

impl Reader<'_> {
    fn report(&self, diagnostic: &Value) -> Option<Report> {
        let checker =
            diagnostic["check_name"].as_str().or(diagnostic["type"].as_str()).unwrap_or("unknown");
        let stated = diagnostic["severity"].as_str().and_then(|name| name.parse().ok());
        let severity = stated.unwrap_or_else(|| severity(checker));
        let location = self.place(&diagnostic["location"])?;
        let mut report =
            report(self.analyzer, checker, severity, diagnostic["description"].as_str()?, location);
        report.function = diagnostic["issue_context"].as_str().map(str::to_owned);

        let events = items(&diagnostic["path"]).iter().filter(|piece| piece["kind"] == "event");
        let notes = items(&diagnostic["notes"]).iter().filter_map(|note| self.step(note));
        let notes = notes.map(|note| Step { kind: StepKind::Note, ..note });
        report.path = events.filter_map(|event| self.step(event)).chain(notes).collect();
        drop_final_step(&mut report);

        let at_defect = |it: &&Value| it["location"]["line"] == diagnostic["location"]["line"];
        let expansion = |it: &Value| {
            let expansion = it["expansion"].as_str().map(str::to_owned);
            Some(MacroExpansion {
                name: it["name"].as_str()?.to_owned(),
                location: None,
                expansion,
            })
        };
        report.macro_expansions = items(&diagnostic["macro_expansions"])
            .iter()
            .filter(at_defect)
            .filter_map(expansion)
            .collect();
        Some(report)
    }

    fn step(&self, piece: &Value) -> Option<Step> {
        let message = piece["message"].as_str()?;
        let mut location = self.place(&piece["location"])?;
        let range = &piece["ranges"][0];
        if range[0] == piece["location"] && range[1] != range[0] {
            location = location
                .until(number(&range[1]["line"]), number(&range[1]["col"]).saturating_add(1));
        }
        Some(Step {
            depth: number(&piece["depth"]),
            ..Step::new(step_kind(message), message, location)
        })
    }

    fn place(&self, point: &Value) -> Option<Location> {
        let file = self.files.get(usize::try_from(point["file"].as_u64()?).ok()?)?.as_str()?;
        Some(self.project.location(file, number(&point["line"]), number(&point["col"])))
    }
}

/// Clang states no severity, so it follows from the checker's package.
pub(super) fn severity(checker: &str) -> Severity {
    match checker.trim_start_matches("clang-analyzer-").split('.').next().unwrap_or_default() {
        "core" | "cplusplus" | "unix" => Severity::High,
        "deadcode" => Severity::Low,
        _ => Severity::Medium,
    }
}
