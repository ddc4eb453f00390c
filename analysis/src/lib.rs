//! Matchers, lint checks, the engine and its checkers.
//!
//! This crate turns a typed AST into reports. Lint checks look at the tree. Everything else looks
//! only at the [`ir`], into which each function is lowered once. Nothing here reads a file or
//! prints, and no result depends on time or on the number of threads.

mod analyzer;
mod checkers;
pub mod dataflow;
pub mod engine;
pub mod ir;
#[warn(missing_docs)]
pub mod lint;
pub mod locate;
pub mod lower;
#[warn(missing_docs)]
pub mod matchers;
pub mod models;
pub mod registry;
pub mod solver;
mod summary;

pub use analyzer::{Analyzer, Findings, Settings, SettingsError, Toggle};
pub use models::FunctionModels;
pub use registry::{CheckerInfo, Entry, Profile, Registry};
pub use summary::{Summaries, UnitSummary};
mod standard;
