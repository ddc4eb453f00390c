//! Every checker and lint check by name, with its documentation.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cvet_frontend::Preprocessed;
use cvet_reports::Severity;

use crate::engine::{Checker, Finding};
use crate::ir::{Function, Program};
use crate::lint::{Lint, builtin_lints};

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

    fn page(&self) -> String {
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
pub struct Options(pub(crate) BTreeMap<&'static str, String>);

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

#[derive(Clone)]
pub(crate) enum Kind {
    /// With the checker itself, if it was given rather than a way to make it.
    Checker(CheckerInfo, Option<Arc<dyn Checker>>),
    Lint(Lint),
}

/// A checker or a lint check.
#[derive(Clone)]
pub struct Entry(pub(crate) Kind);

impl Entry {
    pub fn name(&self) -> &str {
        match &self.0 {
            Kind::Checker(info, _) => info.name,
            Kind::Lint(lint) => lint.name(),
        }
    }

    pub fn summary(&self) -> &str {
        match &self.0 {
            Kind::Checker(info, _) => info.summary,
            Kind::Lint(lint) => lint.page().lines().next().unwrap_or_default(),
        }
    }

    /// Markdown, whose first line is the summary.
    pub fn page(&self) -> String {
        match &self.0 {
            Kind::Checker(info, _) => info.page(),
            Kind::Lint(lint) => lint.page().to_owned(),
        }
    }

    pub fn severity(&self) -> Severity {
        match &self.0 {
            Kind::Checker(info, _) => info.severity,
            Kind::Lint(lint) => lint.severity(),
        }
    }

    pub fn cwe(&self) -> Option<u32> {
        self.info()?.cwe
    }

    pub fn profile(&self) -> Profile {
        match &self.0 {
            Kind::Checker(info, _) => info.profile,
            Kind::Lint(lint) if lint.is_default() => Profile::Default,
            Kind::Lint(lint) if lint.severity() == Severity::Style => Profile::Style,
            Kind::Lint(_) => Profile::Sensitive,
        }
    }

    /// `None` for a lint check.
    pub fn info(&self) -> Option<&CheckerInfo> {
        match &self.0 {
            Kind::Checker(info, _) => Some(info),
            Kind::Lint(_) => None,
        }
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RegistryError {
    #[error("there is already a checker or profile named `{0}`")]
    Duplicate(String),
    #[error("`{0}` cannot be the name of a checker; use letters, digits, `.`, `-` and `_`")]
    BadName(String),
}

/// Checkers run in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Registry {
    entries: Vec<Entry>,
}

impl Registry {
    pub fn builtin() -> Self {
        let checkers = crate::checkers::ALL.iter().map(|&info| Kind::Checker(info, None));
        Self {
            entries: checkers
                .chain(builtin_lints().into_iter().map(Kind::Lint))
                .map(Entry)
                .collect(),
        }
    }

    pub fn add(&mut self, info: CheckerInfo) -> Result<(), RegistryError> {
        self.push(Kind::Checker(info, None))
    }

    /// Adds a checker that is already made. The implementation in `info` is not used.
    pub fn add_instance(
        &mut self,
        info: CheckerInfo,
        checker: Arc<dyn Checker>,
    ) -> Result<(), RegistryError> {
        self.push(Kind::Checker(info, Some(checker)))
    }

    pub fn add_lint(&mut self, lint: Lint) -> Result<(), RegistryError> {
        self.push(Kind::Lint(lint))
    }

    fn push(&mut self, kind: Kind) -> Result<(), RegistryError> {
        let entry = Entry(kind);
        let name = entry.name();
        if name.is_empty() || name.contains(|it: char| !it.is_alphanumeric() && !".-_".contains(it))
        {
            return Err(RegistryError::BadName(name.to_owned()));
        }
        if self.find(name).is_some()
            || name == "all"
            || Profile::ALL.iter().any(|it| it.name() == name)
        {
            return Err(RegistryError::Duplicate(name.to_owned()));
        }
        self.entries.push(entry);
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter()
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name() == name)
    }
}
