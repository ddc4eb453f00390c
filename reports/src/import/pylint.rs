//! Pylint's `text`, `parseable`, `json` and `json2` formats. Its columns count bytes from 0.

use serde_json::Value;

use super::line::{Located, split_tag};
use super::{ImportError, Project, number, report};
use crate::{Report, Severity};

pub(super) fn from_text(text: &str, project: &Project) -> Vec<Report> {
    let read = |line: Located| {
        let (code, symbol, message) = match line.text.strip_prefix('[') {
            Some(parseable) => {
                let (tag, message) = parseable.split_once("] ")?;
                let (code, symbol) = tag.split_once(')')?.0.split_once('(')?;
                (code, symbol, message)
            }
            None => {
                let (code, text) = line.text.split_once(": ")?;
                // The symbol of a message with several lines is at the end of the last.
                let (message, symbol) = split_tag(text, " (", ')').unwrap_or((text, code));
                (code, symbol, message)
            }
        };
        let location = project.location(line.file, line.line, line.column.saturating_add(1));
        Some(report("pylint", symbol, severity(code)?, message, location))
    };
    text.lines().filter_map(Located::parse).filter_map(read).collect()
}

pub(super) fn from_json(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let output: Value = serde_json::from_str(text)?;
    let read = |message: &Value| {
        let code = message["message-id"].as_str().or(message["messageId"].as_str())?;
        let column = |key: &str| number(&message[key]).saturating_add(1);
        let mut location =
            project.location(message["path"].as_str()?, number(&message["line"]), column("column"));
        if message["endColumn"].is_u64() {
            location = location.until(number(&message["endLine"]), column("endColumn"));
        }
        let report = report(
            "pylint",
            message["symbol"].as_str()?,
            severity(code)?,
            message["message"].as_str()?,
            location,
        );
        let function = message["obj"].as_str().filter(|name| !name.is_empty()).map(str::to_owned);
        Some(Report { function, ..report })
    };
    let messages = output.as_array().or(output["messages"].as_array());
    let reports = messages.and_then(|messages| messages.iter().map(read).collect());
    reports.ok_or(ImportError::Expected("the output of `pylint --output-format=json`"))
}

/// The letter of a code such as `E0602` tells its category.
fn severity(code: &str) -> Option<Severity> {
    let (letter, digits) = code.split_at_checked(1)?;
    digits.parse::<u32>().ok()?;
    match letter {
        "F" | "E" => Some(Severity::High),
        "W" => Some(Severity::Medium),
        "R" | "I" => Some(Severity::Low),
        "C" => Some(Severity::Style),
        _ => None,
    }
}
