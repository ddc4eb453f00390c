//! golint's text, which names no rules.

use super::line::Located;
use super::{Project, report};
use crate::{Report, Severity};

pub(super) fn read(text: &str, project: &Project) -> Vec<Report> {
    let report = |line: Located| {
        let location = project.location(line.file, line.line, line.column);
        report("golint", "golint", Severity::Style, line.text, location)
    };
    text.lines()
        .filter_map(Located::parse)
        .filter(|line| line.file.ends_with(".go"))
        .map(report)
        .collect()
}
