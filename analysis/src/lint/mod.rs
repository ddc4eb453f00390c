//! Checks that look at the syntax tree rather than at paths, and the fixes that they offer.
//!
//! A check names the nodes that it wants with a matcher. [`run_lints`] walks the user's code once
//! and hands each node to the checks whose matcher can accept its kind.

mod checks;
mod classes;
mod context;
mod definition;
mod dependence;
mod edits;
mod effects;
mod mutation;
mod options;
mod phrases;
mod precedence;
mod rule;
mod run;
mod text;

pub use checks::builtin_lints;
pub use context::{Finding, LintContext};
pub use definition::{Lint, LintCheck, LintError};
pub use edits::{Edits, Place};
pub use rule::Rule;
pub use run::run_lints;
