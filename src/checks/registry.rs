//! Every checker and lint check by name, with its documentation.

use std::fmt;
use std::sync::Arc;

use cvet_checkers::{CheckerInfo, Profile};
use cvet_engine::Checker;
use cvet_lint::{Lint, builtin_lints};
use cvet_reports::Severity;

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

    #[cfg(feature = "cli")]
    pub fn summary(&self) -> &str {
        match &self.0 {
            Kind::Checker(info, _) => info.summary,
            Kind::Lint(lint) => lint.page().lines().next().unwrap_or_default(),
        }
    }

    /// Markdown, whose first line is the summary.
    #[cfg(feature = "cli")]
    pub fn page(&self) -> String {
        match &self.0 {
            Kind::Checker(info, _) => info.page(),
            Kind::Lint(lint) => lint.page().to_owned(),
        }
    }

    #[cfg(feature = "cli")]
    pub fn severity(&self) -> Severity {
        match &self.0 {
            Kind::Checker(info, _) => info.severity,
            Kind::Lint(lint) => lint.severity(),
        }
    }

    #[cfg(feature = "cli")]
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

    /// Whether this is a lint check that has the option, and the value suits it.
    pub fn accepts_option(&self, option: &str, value: &str) -> bool {
        let values = [(option.to_owned(), value.to_owned())].into();
        matches!(&self.0, Kind::Lint(lint) if lint.with_options(&values).is_ok())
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
        let checkers = cvet_checkers::ALL.iter().map(|&info| Kind::Checker(info, None));
        Self {
            entries: checkers
                .chain(builtin_lints().into_iter().map(Kind::Lint))
                .map(Entry)
                .collect(),
        }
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
