//! Finds the names in `[functions]` that stand for no function, which are mostly misspelt.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::review::UnitResult;
use crate::Problem;
use crate::command::project;

pub(super) fn remarks(units: &[UnitResult], root: &Path) -> Vec<Problem> {
    let mut by_configuration: BTreeMap<&Path, Vec<&UnitResult>> = BTreeMap::new();
    units.iter().for_each(|unit| by_configuration.entry(&unit.policy.file).or_default().push(unit));
    let mut remarks = Vec::new();
    for (file, units) in by_configuration {
        let mut names: BTreeSet<&str> =
            units[0].policy.analyzer.library().declared_names().collect();
        for findings in units.iter().flat_map(|unit| &unit.findings) {
            names.retain(|&name| !findings.declared_names.contains(name));
        }
        excuse_by_other_files(&mut names, &units, file.parent().unwrap_or(root));
        let remark =
            |name| format!("`{name}` in [functions] matches no function that is defined or called");
        remarks.extend(
            names.iter().map(|name| Problem::of_file(file, root, remark(name)).into_warning()),
        );
    }
    remarks
}

/// A run may see only a part of the project. A name that the rest mentions may be right.
fn excuse_by_other_files(names: &mut BTreeSet<&str>, units: &[&UnitResult], folder: &Path) {
    if names.is_empty() {
        return;
    }
    let read: BTreeSet<&Path> =
        units.iter().filter(|it| !it.has_failed).map(|it| &*it.file).collect();
    for file in project::source_files(folder).unwrap_or_default() {
        if !names.is_empty() && !read.contains(&*file) {
            let bytes = std::fs::read(file).unwrap_or_default();
            let text = String::from_utf8_lossy(&bytes);
            names.retain(|name| !text.contains(longest_word(name)));
        }
    }
}

/// What any mention of the function must contain.
fn longest_word(name: &str) -> &str {
    let unqualified = name.rsplit("::").next().unwrap_or(name);
    let words = unqualified.split(|it: char| !it.is_alphanumeric() && it != '_');
    words.max_by_key(|word| word.len()).unwrap_or_default()
}
