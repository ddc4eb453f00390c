//! What is special about GCC: its JSON, and the paths that `-fanalyzer` draws.

use serde_json::Value;

use super::compiler::step_kind;
use super::line::Located;
use super::{ImportError, Project, drop_final_step, items, number};
use crate::text::ColumnUnit;
use crate::{Location, Report, Severity, Step, StepKind};

/// A diagnostic, named after its option whether or not `-Werror` made it an error.
pub(super) fn report(level: &str, option: &str, message: &str, location: Location) -> Report {
    let checker = match option {
        "" => format!("gcc-{}", level.trim_start_matches("fatal ")),
        _ => option.replace("-Werror=", "-W").trim_end_matches('=').to_owned(),
    };
    let is_grave = checker.starts_with("-Wanalyzer-") || checker == "gcc-error";
    let severity = if is_grave { Severity::High } else { Severity::Medium };
    super::report("gcc", &checker, severity, message, location)
}

/// For a heading such as `a.c: In function 'f':`, the file and the function that it announces.
pub(super) fn scope(line: &str) -> Option<Option<(&str, &str)>> {
    let (file, heading) = line.split_once(": In ").or_else(|| line.split_once(": At "))?;
    let quoted = heading.split_once(['‘', '\'']).and_then(|it| it.1.split_once(['’', '\'']));
    Some(quoted.map(|(name, _)| (file, name)))
}

/// Reads the events of a drawn path, one line at a time:
///
/// ```text
///     |   10 |   if (!values)
///     |      |      ~
///     |      |      (2) assuming 'values' is non-NULL
/// ```
#[derive(Default)]
pub(super) struct EventReader {
    file: String,
    line: u32,
    /// How far the outermost function's bar is indented.
    margin: Option<usize>,
}

impl EventReader {
    /// How much further GCC indents each called function.
    const INDENT_PER_CALL: usize = 7;

    pub(super) fn starting_in(file: &str) -> Self {
        Self { file: file.to_owned(), ..Self::default() }
    }

    pub(super) fn read(&mut self, text: &str, project: &Project) -> Option<Step> {
        let text = text.replace('│', "|");
        let indent = text.len() - text.trim_start().len();
        let inner = text.trim_start().strip_prefix('|');
        if let Some(heading) = inner.and_then(Located::parse) {
            self.file = heading.file.to_owned();
            return None;
        }
        let framed = inner.and_then(|inner| inner.split_once('|'));
        let framed =
            framed.filter(|(gutter, _)| gutter.trim().bytes().all(|it| it.is_ascii_digit()));
        let (gutter, drawing) = framed.or_else(|| text.split_once('|'))?;
        if let Ok(line) = gutter.trim().parse() {
            self.line = line;
            return None;
        }
        let label = drawing.trim_start_matches([' ', '|']);
        let (event, message) = label.strip_prefix('(')?.split_once(") ")?;
        event.parse::<u32>().ok()?;
        let column = (drawing.len() - label.len()) as u32;
        let column = project.byte_column(&self.file, ColumnUnit::Display, self.line, column);
        let depth =
            indent.saturating_sub(*self.margin.get_or_insert(indent)) / Self::INDENT_PER_CALL;
        let step = Step::new(
            step_kind(message),
            message.trim(),
            project.location(&self.file, self.line, column),
        );
        Some(Step { depth: depth as u32, ..step })
    }
}

/// Reads `-fdiagnostics-format=json`, which is one array for each file that was compiled.
pub(super) fn from_json(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let mut reports = Vec::new();
    for diagnostics in serde_json::Deserializer::from_str(text).into_iter::<Vec<Value>>() {
        for diagnostic in diagnostics? {
            let level = diagnostic["kind"]
                .as_str()
                .ok_or(ImportError::Expected("GCC's JSON diagnostics"))?;
            reports.extend(json_report(level, &diagnostic, project));
        }
    }
    Ok(reports)
}

fn json_report(level: &str, diagnostic: &Value, project: &Project) -> Option<Report> {
    let place = |point: &Value| {
        let column = point.get("byte-column").unwrap_or(&point["column"]);
        Some(project.location(point["file"].as_str()?, number(&point["line"]), number(column)))
    };
    let caret = |diagnostic: &Value| place(&diagnostic["locations"][0]["caret"]);
    let option = diagnostic["option"].as_str().unwrap_or_default();
    let mut report = report(level, option, diagnostic["message"].as_str()?, caret(diagnostic)?);
    report.cwe = Some(number(&diagnostic["metadata"]["cwe"])).filter(|&cwe| cwe > 0);
    let events = items(&diagnostic["path"]).iter().filter_map(|event| {
        let message = event["description"].as_str()?;
        let step = Step::new(step_kind(message), message, place(&event["location"])?);
        Some(Step { depth: number(&event["depth"]).saturating_sub(1), ..step })
    });
    let notes = items(&diagnostic["children"]).iter().filter_map(|note| {
        Some(Step::new(StepKind::Note, note["message"].as_str()?, caret(note)?))
    });
    report.path = events.chain(notes).collect();
    drop_final_step(&mut report);
    (level != "note").then_some(report)
}
