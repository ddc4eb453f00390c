//! What a report is. These types are also the JSON format, and part of the public API.

#![warn(missing_docs)]

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The value of [`Report::analyzer`] for reports that were not imported.
pub(crate) const OWN_ANALYZER: &str = "cvet";

/// One finding of one checker.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The checker's name, such as `core.NullDereference`.
    pub checker: String,
    /// How much it matters.
    pub severity: Severity,
    /// How much the path assumes. Only the reports of path-sensitive checkers have a grade.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confidence: Option<Confidence>,
    /// The number of the weakness in the Common Weakness Enumeration.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cwe: Option<u32>,
    /// One sentence. It is part of the hash, so it should not mention line numbers.
    pub message: String,
    /// Where the defect is.
    #[serde(flatten)]
    pub location: Location,
    /// The name of the enclosing function.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub function: Option<String>,
    /// The report's identity across runs, which survives moved lines and renamed files.
    pub hash: String,
    /// How the program gets to the defect, without a step for the report itself.
    #[serde(default)]
    pub path: Vec<Step>,
    /// The macros that were expanded at the location, outermost first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub macro_expansions: Vec<MacroExpansion>,
    /// Values that make the program take the path.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<InputValue>,
    /// Alternative repairs, the preferred one first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<Fix>,
    /// The reason given in a `codechecker_confirmed` comment at the location.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confirmed: Option<String>,
    /// The tool that made the report.
    #[serde(default = "own_analyzer")]
    pub analyzer: String,
    /// Stands in for the message, the place and the function when the hash is computed.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hashed_as: Option<Box<HashedAs>>,
}

/// How an earlier release worded and placed a report, so that the defect keeps its hash.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct HashedAs {
    pub message: String,
    #[serde(flatten)]
    pub location: Location,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub function: Option<String>,
}

fn own_analyzer() -> String {
    OWN_ANALYZER.to_owned()
}

impl Report {
    /// A report by cvet with no path, fix or hash.
    pub fn new(
        checker: impl Into<String>,
        severity: Severity,
        message: impl Into<String>,
        location: Location,
    ) -> Self {
        Self {
            checker: checker.into(),
            severity,
            message: message.into(),
            location,
            analyzer: own_analyzer(),
            ..Self::default()
        }
    }

    /// Ties the hash to the present message, place and function, which may then be improved.
    /// Only the first call counts.
    #[doc(hidden)]
    pub fn keep_identity(&mut self) {
        self.hashed_as.get_or_insert_with(|| {
            let (message, function) = (self.message.clone(), self.function.clone());
            Box::new(HashedAs { message, location: self.location.clone(), function })
        });
    }

    /// The place whose code the hash covers.
    #[doc(hidden)]
    pub fn hashed_location(&self) -> &Location {
        self.hashed_as.as_ref().map_or(&self.location, |it| &it.location)
    }

    /// The path, followed by the defect itself as the last step.
    pub(crate) fn steps(&self) -> Vec<Step> {
        let depth = self.path.last().map_or(0, |last| match last.kind {
            StepKind::Call => last.depth.saturating_add(1),
            _ => last.depth,
        });
        let defect = Step::new(StepKind::Event, &self.message, self.location.clone());
        self.path.iter().cloned().chain([Step { depth, ..defect }]).collect()
    }

    /// Every file name in the report, the report's own first, with repeats.
    #[doc(hidden)]
    pub fn files(&self) -> impl Iterator<Item = &str> {
        let steps = self.path.iter().map(|step| &step.location.file);
        let macros = self.macro_expansions.iter().filter_map(|note| note.location.as_ref());
        let edits = self.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| &edit.file);
        std::iter::once(&self.location.file)
            .chain(steps)
            .chain(macros.map(|location| &location.file))
            .chain(edits)
            .map(String::as_str)
    }

    /// Every file name in the report, for rewriting.
    #[doc(hidden)]
    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let steps = self.path.iter_mut().map(|step| &mut step.location.file);
        let macros = self.macro_expansions.iter_mut().filter_map(|note| note.location.as_mut());
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.file);
        std::iter::once(&mut self.location.file)
            .chain(steps)
            .chain(macros.map(|location| &mut location.file))
            .chain(self.hashed_as.as_mut().map(|it| &mut it.location.file))
            .chain(edits)
    }
}

/// How much a report matters, least first.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The code is right, but could be clearer.
    Style,
    /// The code is wasteful or suspicious.
    Low,
    /// The program may misbehave.
    #[default]
    Medium,
    /// The program crashes or has undefined behaviour.
    High,
    /// The program corrupts memory.
    Critical,
}

impl Severity {
    /// Every severity, the gravest first.
    #[doc(hidden)]
    pub const ALL: [Self; 5] = [Self::Critical, Self::High, Self::Medium, Self::Low, Self::Style];

    /// In lower case, as in JSON and `cvet.toml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Style => "style",
            Self::Low => "low",
            Self::Medium => "medium",
            Self::High => "high",
            Self::Critical => "critical",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Severity {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            format!("unknown severity `{name}`; expected critical, high, medium, low or style")
        })
    }
}

/// How sure it is that the program can take a report's path, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Confidence {
    /// The path rests on several open decisions, or on something that the analysis lost.
    Possible,
    /// One decision is open: either that branch is never taken, or the defect is real.
    Likely,
    /// Nothing is assumed but that the environment does what it can, such as fail to open a file.
    Certain,
}

impl Confidence {
    /// Every grade, the surest first.
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::Certain, Self::Likely, Self::Possible];

    /// In lower case, as in JSON and `cvet.toml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Possible => "possible",
            Self::Likely => "likely",
            Self::Certain => "certain",
        }
    }
}

impl fmt::Display for Confidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Confidence {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            format!("unknown confidence `{name}`; expected certain, likely or possible")
        })
    }
}

/// A place in a file. Lines and columns count from 1, and columns count bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// In a report, relative to the root of the analysis if it is below that. Otherwise absolute.
    pub file: String,
    /// The line on which it starts.
    pub line: u32,
    /// The column at which it starts.
    pub column: u32,
    /// The line on which the range ends, or 0 for a point.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub end_line: u32,
    /// The first column past the range, or 0 for a point.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub end_column: u32,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}

impl Location {
    /// A point. Viewers highlight the word that starts there.
    pub fn new(file: impl Into<String>, line: u32, column: u32) -> Self {
        Self { file: file.into(), line, column, end_line: 0, end_column: 0 }
    }

    /// Extends the point to a range that stops before the given position.
    pub fn until(self, end_line: u32, end_column: u32) -> Self {
        Self { end_line, end_column, ..self }
    }

    /// The end of the range, unless this is a point.
    pub fn end(&self) -> Option<(u32, u32)> {
        let end = (self.end_line, self.end_column);
        (end > (self.line, self.column)).then_some(end)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One step of a report's path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// What sort of step it is.
    #[serde(default)]
    pub kind: StepKind,
    /// What happens.
    pub message: String,
    /// Where it happens.
    #[serde(flatten)]
    pub location: Location,
    /// How many calls deep the step is; 0 in the function where the path starts.
    #[serde(default)]
    pub depth: u32,
}

impl Step {
    /// A step at call depth 0.
    pub fn new(kind: StepKind, message: impl Into<String>, location: Location) -> Self {
        Self { kind, message: message.into(), location, depth: 0 }
    }

    /// The same step at another call depth.
    #[must_use]
    pub fn at_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }
}

/// What a [`Step`] tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StepKind {
    /// Something happened to a value: it was assigned, allocated or freed.
    #[default]
    Event,
    /// A branch was taken or a condition assumed.
    Branch,
    /// A call was entered.
    Call,
    /// A call returned.
    Return,
    /// A related place that is not part of an execution, such as a declaration.
    Note,
}

/// A macro through which the reported code came.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MacroExpansion {
    /// The macro's name.
    pub name: String,
    /// Where the code is spelled in the macro's definition, if that is in a file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
    /// The text that the macro expanded to, if known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expansion: Option<String>,
}

impl MacroExpansion {
    /// An expansion whose text is not known.
    pub fn new(name: impl Into<String>, location: Option<Location>) -> Self {
        Self { name: name.into(), location, expansion: None }
    }
}

/// A value of a parameter, a global or a call's result that triggers the defect.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputValue {
    /// The input, as the source names it.
    pub name: String,
    /// Its value, as it would be written.
    pub value: String,
}

impl InputValue {
    /// An input with its value.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// A repair, whose edits are applied together or not at all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What the fix does, in the imperative.
    pub message: String,
    /// Whether it may be applied unseen.
    pub safety: FixSafety,
    /// They do not overlap, and may lie in several files.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// A fix that makes these edits.
    pub fn new(message: impl Into<String>, safety: FixSafety, edits: Vec<Edit>) -> Self {
        Self { message: message.into(), safety, edits }
    }
}

/// What a [`Fix`] may change, safest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FixSafety {
    /// The program behaves as before.
    Safe,
    /// The program may behave differently, so a person should look.
    Unsafe,
}

/// Replaces the bytes `start..end` of a file's text. Offsets count in UTF-8, after any byte order
/// mark, whatever the file's own encoding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edit {
    /// Named as in a [`Location`].
    pub file: String,
    /// The offset of the first byte to replace.
    pub start: u32,
    /// The offset after the last one. It equals `start` for an insertion.
    pub end: u32,
    /// The new text, with the file's own line ends.
    pub replacement: String,
}

impl Edit {
    /// An edit that puts `replacement` in the place of `bytes`.
    pub fn new(file: impl Into<String>, bytes: Range<u32>, replacement: impl Into<String>) -> Self {
        let (file, replacement) = (file.into(), replacement.into());
        Self { file, start: bytes.start, end: bytes.end, replacement }
    }
}
