//! What is said of each checker: its page, its profile and its options.

use std::collections::BTreeMap;
use std::fmt;

use cvet_engine::{Checker, Finding};
use cvet_frontend::Preprocessed;
use cvet_ir::{Function, Program};
use cvet_reports::Severity;

/// A group of checkers that are enabled together. Each of the others includes the default one.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Profile {
    /// Finds defects, and is rarely wrong.
    Default,
    /// Finds more, at the price of more reports that need no change.
    Sensitive,
    /// Follows untrusted input.
    Security,
    Style,
}

impl Profile {
    pub const ALL: [Self; 4] = [Self::Default, Self::Sensitive, Self::Security, Self::Style];

    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Sensitive => "sensitive",
            Self::Security => "security",
            Self::Style => "style",
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Implementation {
    /// Makes a path-sensitive checker, or says what is wrong with the options.
    Path(fn(&Options) -> Result<Box<dyn Checker>, String>),
    /// Looks at each of the user's functions.
    Function(fn(&Program, &Function, &Preprocessed) -> Vec<Finding>),
    /// One of its dependencies makes the reports under this name.
    Shared,
}

#[derive(Clone, Copy, Debug)]
pub struct CheckerOption {
    pub name: &'static str,
    pub default: &'static str,
    pub description: &'static str,
}

/// All about a checker, from which its page is made.
#[derive(Clone, Copy, Debug)]
pub struct CheckerInfo {
    /// With its package, as in `core.DivideZero`.
    pub name: &'static str,
    /// One line.
    pub summary: &'static str,
    /// Markdown.
    pub description: &'static str,
    /// A whole file that the checker reports, and a like one that no checker does.
    pub bad: &'static str,
    pub good: &'static str,
    /// The examples are in C++.
    pub is_cpp: bool,
    pub severity: Severity,
    pub cwe: Option<u32>,
    pub profile: Profile,
    /// Checkers that must run for this one to work. They report only if they are enabled too.
    pub dependencies: &'static [&'static str],
    pub options: &'static [CheckerOption],
    pub implementation: Implementation,
}

impl CheckerInfo {
    pub const BASE: Self = Self {
        name: "",
        summary: "",
        description: "",
        bad: "",
        good: "",
        is_cpp: false,
        severity: Severity::High,
        cwe: None,
        profile: Profile::Default,
        dependencies: &[],
        options: &[],
        implementation: Implementation::Shared,
    };

    pub fn page(&self) -> String {
        let mut page = format!("{}\n\n{}\n", self.summary, self.description.trim());
        let language = if self.is_cpp { "cpp" } else { "c" };
        for (title, example) in [("Bad", self.bad), ("Good", self.good)] {
            if !example.is_empty() {
                page += &format!("\n{title}:\n\n```{language}\n{}\n```\n", example.trim());
            }
        }
        if !self.options.is_empty() {
            page += "\n| Option | Default | Meaning |\n|---|---|---|\n";
        }
        for CheckerOption { name, default, description } in self.options {
            let default =
                if default.is_empty() { "empty".to_owned() } else { format!("`{default}`") };
            page += &format!("| `{name}` | {default} | {} |\n", description.replace('|', "\\|"));
        }
        page
    }
}

/// The values of one checker's options, defaults included.
#[derive(Clone, Debug, Default)]
pub struct Options(pub BTreeMap<&'static str, String>);

impl Options {
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// The items of a list, which are separated by semicolons or line ends.
    pub fn list(&self, name: &str) -> Vec<&str> {
        self.text(name).split([';', '\n']).map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    pub fn flag(&self, name: &str) -> Result<bool, String> {
        let text = self.text(name);
        text.parse().map_err(|_| format!("`{name}` must be true or false, not `{text}`"))
    }
}
