//! Why some code could not be analyzed.

use std::fmt;
use std::path::Path;

use cvet_frontend::{Loc, SourceMap};
use cvet_reports::relative_name;
use serde::{Deserialize, Serialize};

pub(super) const NO_MODULES: &str =
    "modules are not supported, so the files that use them are analyzed only in part";
pub(super) const NO_MICROSOFT: &str =
    "Microsoft's dialect is not supported, so the files that use it are analyzed only in part";

/// Code that could not be read or understood. No report rests on it, and the rest is analyzed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Problem {
    /// The file, named as in reports.
    pub file: String,
    /// The line, counted from 1, or 0 if the problem concerns the whole file.
    pub line: u32,
    /// The column in bytes, counted from 1, or 0.
    pub column: u32,
    /// What is wrong.
    pub message: String,
    /// Further lines of explanation, such as the macros and templates that led here.
    pub notes: Vec<String>,
    /// Whether code went unanalyzed. Otherwise this is only a warning.
    pub is_error: bool,
}

impl Problem {
    pub(crate) fn of_file(path: &Path, root: &Path, message: impl Into<String>) -> Self {
        let (file, message) = (relative_name(path, root), message.into());
        Self { file, line: 0, column: 0, message, notes: Vec::new(), is_error: true }
    }

    pub(crate) fn at(loc: Loc, sources: &SourceMap, root: &Path, message: String) -> Self {
        let position = sources.position(loc);
        let before = &sources.text(position.file).as_bytes()[..position.offset as usize];
        Self {
            line: sources.source(position.file).line(position.offset),
            column: before.iter().rev().take_while(|&&byte| byte != b'\n').count() as u32 + 1,
            ..Self::of_file(sources.path(position.file), root, message)
        }
    }

    /// Whether it is about the build as a whole, so that one file may speak for all.
    pub(crate) fn concerns_build(&self) -> bool {
        (!self.is_error && self.line == 0) || [NO_MODULES, NO_MICROSOFT].contains(&&*self.message)
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { is_error: false, ..self }
    }

    /// Adds another problem's place and message as a note.
    pub(crate) fn note(&mut self, note: &Self) {
        self.notes.push(format!("{}: note: {}", note.place(), note.message));
    }

    pub(crate) fn place(&self) -> String {
        match self.line {
            0 => self.file.clone(),
            line => format!("{}:{line}:{}", self.file, self.column),
        }
    }
}

/// As a compiler would print it, on one line and then one for each note.
impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `warning` is left to reports, so that tools which read both streams can tell them apart.
        let level = if self.is_error { "error" } else { "remark" };
        write!(formatter, "{}: {level}: {}", self.place(), self.message)?;
        self.notes.iter().try_for_each(|note| write!(formatter, "\n{note}"))
    }
}

impl std::error::Error for Problem {}
