//! Cppcheck's `--xml`.

use roxmltree::Node;

use super::compiler::step_kind;
use super::xml::{self, children, number};
use super::{ImportError, Project, report};
use crate::{Report, Severity, Step};

pub(super) fn from_xml(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let document = xml::parse(text, "results", "the output of `cppcheck --xml`")?;
    let errors = document.descendants().filter(|node| node.has_tag_name("error"));
    Ok(errors.filter_map(|error| read_error(error, project)).collect())
}

/// Remarks on the run as a whole have no location, and are left out.
fn read_error(error: Node, project: &Project) -> Option<Report> {
    let place = |node: Node| {
        let (line, column) =
            (number(node, "line").unwrap_or(0), number(node, "column").unwrap_or(0));
        Some(project.location(node.attribute("file")?, line, column))
    };
    // The defect comes first, and then the path to it, backwards.
    let mut locations = children(error, "location");
    let location = place(locations.next()?)?;
    let step = |node: Node| {
        let message = node.attribute("info").unwrap_or("related place");
        Some(Step::new(step_kind(message), message, place(node)?))
    };
    let mut path: Vec<_> = locations.filter_map(step).collect();
    path.reverse();
    let severity = error.attribute("severity").and_then(severity).unwrap_or(Severity::Low);
    let report =
        report("cppcheck", error.attribute("id")?, severity, error.attribute("msg")?, location);
    Some(Report { cwe: number(error, "cwe"), path, ..report })
}

pub(super) fn severity(level: &str) -> Option<Severity> {
    match level {
        "error" => Some(Severity::High),
        "warning" => Some(Severity::Medium),
        "performance" | "portability" | "information" => Some(Severity::Low),
        "style" => Some(Severity::Style),
        _ => None,
    }
}
