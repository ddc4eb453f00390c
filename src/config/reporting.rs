//! The settings that decide what becomes of a report, and have no part in finding it.

use cvet_reports::{Confidence, Report, Severity};
use serde::Deserialize;

use crate::checks::Toggle;

/// What to do with the output of Bison, flex and their like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum GeneratedCode {
    /// Report only on the code that the generator copied, in the file that `#line` names
    #[default]
    User,
    /// Also report on the generator's skeleton
    All,
    /// Ignore `#line`
    Raw,
}

/// What one table of `cvet.toml`, or the caller, has said.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ReportingChoices {
    pub confidence: Option<Confidence>,
    pub fail_on: Option<Severity>,
    pub generated_code: Option<GeneratedCode>,
}

impl ReportingChoices {
    pub fn overridden_by(self, later: Self) -> Self {
        Self {
            confidence: later.confidence.or(self.confidence),
            fail_on: later.fail_on.or(self.fail_on),
            generated_code: later.generated_code.or(self.generated_code),
        }
    }

    /// Where no grade was chosen, the profile sets it.
    pub(super) fn with_grade_of(self, toggles: &[Toggle]) -> Self {
        let lowers_grade = |toggle: &Toggle| {
            let (Toggle::Enable(patterns) | Toggle::Disable(patterns)) = toggle;
            let mut names = patterns.split(',').map(str::trim);
            let has_a_say = names.any(|name| matches!(name, "sensitive" | "extreme" | "all"));
            has_a_say.then_some(matches!(toggle, Toggle::Enable(_)))
        };
        let is_sensitive = toggles.iter().rev().find_map(lowers_grade) == Some(true);
        Self {
            confidence: self.confidence.or(is_sensitive.then_some(Confidence::Possible)),
            ..self
        }
    }

    pub fn shows(self, report: &Report) -> bool {
        report.confidence.is_none_or(|it| it >= self.confidence.unwrap_or(Confidence::Likely))
    }
}
