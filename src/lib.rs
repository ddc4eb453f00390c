//! A static analyzer for C and C++, with its own frontend.
//!
//! Start with [`Analysis`], which takes [`CompileCommand`]s and gives an [`Outcome`]. Checks of
//! your own are a [`lint::Lint`], which looks at the syntax tree through [`matchers`], or a
//! [`path::PathChecker`], which follows values along paths.
//!
//! The library never prints or exits. Without default features it is pure Rust.

#![warn(missing_docs)]

mod analysis;
mod checks;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod command;
mod config;
mod error;
mod fix;
mod frontend;
pub mod path;
mod storage;
mod threads;
mod toolchain;
mod unit;

pub use analysis::{Analysis, Cancellation, Gap, Outcome, Progress};
pub use command::CompileCommand;
pub use error::Error;
pub use fix::apply_fixes;
pub use frontend::Problem;
pub use unit::{Block, ControlFlowGraph, Instruction, TranslationUnit};

/// What an analysis finds. These types are also the JSON format.
pub mod report {
    pub use cvet_reports::{
        Confidence, Edit, Fix, FixSafety, InputValue, Location, MacroExpansion, Report, Severity,
        Step, StepKind,
    };
}

/// The typed syntax tree, and patterns over it in the vocabulary of Clang's AST matchers.
pub mod matchers {
    pub use cvet_matchers::{Match, Matcher, MatcherError, Node, Traversal, Tree, library};
}

/// Checks on the syntax tree, and their fixes.
pub mod lint {
    pub use cvet_lint::{Edits, Finding, Lint, LintCheck, LintContext, Place};
}

/// Compiles and runs the programs of the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingPage;
