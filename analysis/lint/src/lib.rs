//! Checks that look at the syntax tree rather than at paths, and the fixes that they offer.
//!
//! A check names the nodes that it wants with a matcher. [`run_lints`] walks the user's code once
//! and hands each node to the checks whose matcher can accept its kind.

#![warn(missing_docs)]

mod checks;
mod context;
mod definition;
mod options;
mod rule;
mod run;
mod syntax;

pub use checks::builtin_lints;
pub use context::{Finding, LintContext};
pub use cvet_matchers::inspect::edits::{Edits, Place};
pub use definition::{Lint, LintCheck, LintError};
pub use rule::Rule;
pub use run::run_lints;
