//! What a lint check is, and how one is described.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cvet_frontend::Language;
use cvet_matchers::{Match, Matcher, MatcherError, Tree};
use cvet_reports::Severity;

use super::LintContext;
use super::options::{LintOption, Options};

/// The logic of a lint check. Each translation unit gets a value of its own, which may keep state.
pub trait LintCheck {
    /// Selects the nodes for [`Self::check`].
    fn matcher(&self) -> Matcher;

    /// Looks at one match. Matches come in source order, outer nodes first.
    fn check(&mut self, tree: &Tree, found: &Match, context: &mut LintContext);

    /// Runs after the translation unit's last match.
    fn finish(&mut self, _tree: &Tree, _context: &mut LintContext) {}
}

/// A lint check with its name, its page and its options.
#[derive(Clone)]
pub struct Lint {
    name: Arc<str>,
    page: Arc<str>,
    severity: Severity,
    is_default: bool,
    pub(super) applies_to: fn(Language) -> bool,
    pub(super) sees_instantiations: bool,
    pub(super) fixes_instantiations: bool,
    pub(super) is_builtin: bool,
    pub(super) options: Arc<Options>,
    pub(super) create: Arc<dyn Fn() -> Box<dyn LintCheck> + Send + Sync>,
}

/// Why a lint check cannot be set up as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LintError {
    /// The check has no option of this name, or the value does not suit it.
    #[error("option `{option}` of `{lint}`: {problem}")]
    Option {
        /// The check's name.
        lint: String,
        /// The option's name.
        option: String,
        /// What is wrong.
        problem: String,
    },
    /// A rule's matcher cannot be read.
    #[error("the matcher of rule `{rule}`, at {error}")]
    Matcher {
        /// The rule's name.
        rule: String,
        /// What is wrong.
        error: MatcherError,
    },
    /// A rule's name, message or replacement is wrong.
    #[error("rule `{rule}`: {problem}")]
    Rule {
        /// The rule's name.
        rule: String,
        /// What is wrong.
        problem: String,
    },
}

impl Lint {
    /// Describes a check, which is on by default. `page` is Markdown whose first line is a summary.
    pub fn new<C: LintCheck + 'static>(
        name: &str,
        severity: Severity,
        page: &str,
        create: impl Fn() -> C + Send + Sync + 'static,
    ) -> Self {
        Lint {
            name: name.into(),
            page: page.into(),
            severity,
            is_default: true,
            applies_to: |_| true,
            sees_instantiations: true,
            fixes_instantiations: true,
            is_builtin: false,
            options: Arc::default(),
            create: Arc::new(move || Box::new(create())),
        }
    }

    /// The name in reports, and in `--enable`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The documentation, in Markdown. Its first line is a summary.
    pub fn page(&self) -> &str {
        &self.page
    }

    /// The severity of its reports.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Whether it runs without being asked for.
    pub fn is_default(&self) -> bool {
        self.is_default
    }

    #[doc(hidden)]
    pub fn with_options(&self, values: &BTreeMap<String, String>) -> Result<Lint, LintError> {
        let mut options = Options::clone(&self.options);
        for (option, value) in values {
            options.set(option, value).map_err(|problem| LintError::Option {
                lint: self.name.to_string(),
                option: option.clone(),
                problem,
            })?;
        }
        Ok(Lint { options: Arc::new(options), ..self.clone() })
    }
}

impl fmt::Debug for Lint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Lint").field("name", &self.name).finish_non_exhaustive()
    }
}

/// The description of one of our own checks.
pub(super) struct Builtin {
    pub name: &'static str,
    pub page: &'static str,
    pub severity: Severity,
    pub is_default: bool,
    pub applies_to: fn(Language) -> bool,
    /// Its findings hold for any template arguments. Other checks see only the parts of an
    /// instantiation that seem not to depend on them, and their fixes there are unsafe.
    pub sees_instantiations: bool,
    /// So do its fixes. Otherwise they are unsafe in an instantiation.
    pub fixes_instantiations: bool,
    pub options: &'static [LintOption],
    pub create: fn() -> Box<dyn LintCheck>,
}

impl Builtin {
    /// An opt-in style check of C and C++, with no options.
    pub const fn new(
        name: &'static str,
        page: &'static str,
        create: fn() -> Box<dyn LintCheck>,
    ) -> Self {
        Builtin {
            name,
            page,
            severity: Severity::Style,
            is_default: false,
            applies_to: |_| true,
            sees_instantiations: false,
            fixes_instantiations: true,
            options: &[],
            create,
        }
    }

    pub fn lint(&self) -> Lint {
        let options = Options::new(self.options);
        Lint {
            name: self.name.into(),
            page: format!("{}{}", self.page, options.table()).into(),
            severity: self.severity,
            is_default: self.is_default,
            applies_to: self.applies_to,
            sees_instantiations: self.sees_instantiations,
            fixes_instantiations: self.fixes_instantiations,
            is_builtin: true,
            options: Arc::new(options),
            create: Arc::new(self.create),
        }
    }
}

/// The result is only there so that a check can give up with `?`.
type CheckFunction = fn(&Tree, &Match, &mut LintContext) -> Option<()>;

struct Stateless(Matcher, CheckFunction);

impl LintCheck for Stateless {
    fn matcher(&self) -> Matcher {
        self.0.clone()
    }

    fn check(&mut self, tree: &Tree, found: &Match, context: &mut LintContext) {
        (self.1)(tree, found, context);
    }
}

/// A check that looks at each match by itself.
pub(super) fn for_matches(matcher: Matcher, check: CheckFunction) -> Box<dyn LintCheck> {
    Box::new(Stateless(matcher, check))
}

/// The same for a check that looks at a whole translation unit.
type UnitFunction = fn(&Tree, &mut LintContext) -> Option<()>;

struct WholeUnit(UnitFunction);

impl LintCheck for WholeUnit {
    fn matcher(&self) -> Matcher {
        cvet_matchers::library::translation_unit_decl(&[])
    }

    fn check(&mut self, tree: &Tree, _: &Match, context: &mut LintContext) {
        (self.0)(tree, context);
    }
}

/// A check of tokens or directives, or one that compares distant declarations.
pub(super) fn for_unit(check: UnitFunction) -> Box<dyn LintCheck> {
    Box::new(WholeUnit(check))
}
