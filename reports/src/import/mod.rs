//! Reads the output of other analyzers as reports.

mod asan;
mod compiler;
mod cppcheck;
mod gcc;
mod golint;
mod line;
mod plist;
mod pylint;
mod sarif;
mod spotbugs;
mod xml;

use std::path::Path;
use std::str::FromStr;

use crate::text::{ColumnUnit, Texts};
use crate::{Location, Report, Results, ResultsError, Severity, Sources, relative_name};

/// A tool, or a format that many tools write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// A JSON result of cvet, whose reports have their hashes already.
    Cvet,
    Sarif,
    Plist,
    ClangTidy,
    Cppcheck,
    Gcc,
    AddressSanitizer,
    Pylint,
    Golint,
    SpotBugs,
}

/// Why a file is not the output of a tool.
#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error("invalid JSON: {0}")]
    Json(serde_json::Error),
    #[error("invalid XML: {0}")]
    Xml(roxmltree::Error),
    #[error("expected {0}")]
    Expected(&'static str),
    #[error(transparent)]
    Results(#[from] ResultsError),
}

impl From<serde_json::Error> for ImportError {
    fn from(error: serde_json::Error) -> Self {
        Self::Json(error)
    }
}

impl From<roxmltree::Error> for ImportError {
    fn from(error: roxmltree::Error) -> Self {
        Self::Xml(error)
    }
}

/// Each tool with its name, then the other names that people use for it.
const TOOLS: [(Tool, &[&str]); 10] = [
    (Tool::Cvet, &["cvet"]),
    (Tool::Sarif, &["sarif"]),
    (Tool::Plist, &["plist", "clangsa"]),
    (Tool::ClangTidy, &["clang-tidy"]),
    (Tool::Cppcheck, &["cppcheck"]),
    (Tool::Gcc, &["gcc"]),
    (Tool::AddressSanitizer, &["asan", "addresssanitizer", "address-sanitizer"]),
    (Tool::Pylint, &["pylint"]),
    (Tool::Golint, &["golint"]),
    (Tool::SpotBugs, &["spotbugs", "findbugs"]),
];

impl Tool {
    /// Each tool's name, followed by its aliases.
    pub fn names() -> impl Iterator<Item = &'static [&'static str]> {
        TOOLS.iter().map(|it| it.1)
    }

    /// Reads a tool's output. Other tools' reports still need [`crate::finish`].
    ///
    /// File names start at `root`. The sources are needed to convert columns to bytes.
    pub fn import(
        self,
        output: &[u8],
        root: &Path,
        sources: &dyn Sources,
    ) -> Result<Vec<Report>, ImportError> {
        let text = line::plain(&crate::source::decode(output));
        let project = Project { root, texts: Texts::new(sources) };
        match (self, Syntax::of(&text)) {
            (Self::Cvet, _) => Ok(Results::from_json(output)?.reports),
            (Self::Pylint, Syntax::Json) => pylint::from_json(&text, &project),
            (Self::Gcc, Syntax::Json) if !text.trim_start().starts_with('{') => {
                gcc::from_json(&text, &project)
            }
            (Self::Sarif, _) | (Self::Gcc | Self::Cppcheck | Self::SpotBugs, Syntax::Json) => {
                sarif::read(&text, &project)
            }
            (Self::Plist, _) => plist::read(&text, &project),
            (Self::SpotBugs, _) => spotbugs::read(&text, &project),
            (Self::Cppcheck, Syntax::Xml) => cppcheck::from_xml(&text, &project),
            (Self::Cppcheck, _) if text.contains("\n<?xml") => cppcheck::from_xml(&text, &project),
            (_, Syntax::Json | Syntax::Xml | Syntax::Binary) => {
                Err(ImportError::Expected("the text that the tool prints"))
            }
            (Self::ClangTidy, _) => {
                Ok(compiler::read(&text, compiler::Dialect::ClangTidy, &project))
            }
            (Self::Cppcheck, _) => Ok(compiler::read(&text, compiler::Dialect::Cppcheck, &project)),
            (Self::Gcc, _) => Ok(compiler::read(&text, compiler::Dialect::Gcc, &project)),
            (Self::AddressSanitizer, _) => Ok(asan::read(&text, &project)),
            (Self::Pylint, _) => Ok(pylint::from_text(&text, &project)),
            (Self::Golint, _) => Ok(golint::read(&text, &project)),
        }
    }
}

impl FromStr for Tool {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found =
            TOOLS.iter().find(|it| it.1.iter().any(|known| known.eq_ignore_ascii_case(name)));
        found.map(|it| it.0).ok_or_else(|| {
            let names: Vec<_> = Self::names().map(|names| names[0]).collect();
            format!("unknown tool `{name}`; expected {}", names.join(", "))
        })
    }
}

enum Syntax {
    Json,
    Xml,
    Text,
    Binary,
}

impl Syntax {
    fn of(text: &str) -> Self {
        // Build logs may start with `[1/9]`, `[ 5%]` or `<command-line>`.
        let start: String = text.chars().filter(|it| !it.is_whitespace()).take(8).collect();
        let starts_with = |prefixes: &[&str]| prefixes.iter().any(|it| start.starts_with(it));
        if starts_with(&["{\"", "{}", "[{", "[]"]) {
            Self::Json
        } else if starts_with(&["<?xml", "<results"]) {
            Self::Xml
        } else if start.contains('\0') {
            Self::Binary
        } else {
            Self::Text
        }
    }
}

/// The files that a tool ran on.
struct Project<'a> {
    root: &'a Path,
    texts: Texts<'a>,
}

impl Project<'_> {
    fn name(&self, file: impl AsRef<Path>) -> String {
        relative_name(file.as_ref(), self.root)
    }

    /// A place whose column counts bytes, or is 0 because the tool gives none.
    fn location(&self, file: impl AsRef<Path>, line: u32, column: u32) -> Location {
        let file = self.name(file);
        let indent = || {
            let text = self.texts.get(&file)?;
            Some(text.line(line).iter().position(|byte| !byte.is_ascii_whitespace())? as u32)
        };
        let column = if column == 0 { indent().unwrap_or(0) + 1 } else { column };
        Location::new(file, line, column)
    }

    /// Converts a column to bytes, if the file is at hand.
    fn byte_column(&self, file: impl AsRef<Path>, unit: ColumnUnit, line: u32, column: u32) -> u32 {
        match self.texts.get(&self.name(file)) {
            Some(text) if column > 0 && line <= text.line_count() => {
                text.position(text.offset_in(unit, line, column)).1
            }
            _ => column,
        }
    }
}

fn report(
    analyzer: &str,
    checker: &str,
    severity: Severity,
    message: &str,
    location: Location,
) -> Report {
    Report { analyzer: analyzer.to_owned(), ..Report::new(checker, severity, message, location) }
}

/// Most tools end a path with the defect itself, which a report holds only once.
fn drop_final_step(report: &mut Report) {
    let defect = &report.location;
    let last = report.path.iter().rposition(|step| step.kind != crate::StepKind::Note);
    let repeats = |step: &crate::Step| {
        (&step.location.file, step.location.line) == (&defect.file, defect.line)
            && (report.message.starts_with(&step.message)
                || step.message.starts_with(&report.message))
    };
    if let Some(last) = last.filter(|&last| repeats(&report.path[last])) {
        report.path.remove(last);
    }
}

/// A JSON number as a line, a column or a depth; 0 if it is absent or out of range.
fn number(value: &serde_json::Value) -> u32 {
    value.as_u64().and_then(|number| number.try_into().ok()).unwrap_or(0)
}

/// The items of a JSON array; none if it is absent.
fn items(value: &serde_json::Value) -> &[serde_json::Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
