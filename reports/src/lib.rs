//! The report model, and everything that happens to a report after a checker made it.
//!
//! This crate knows no C and depends on no other part of cvet. It reads source text only through
//! [`Sources`], and writes only to the writer that it is given.

mod model;
mod results;
mod source;

pub use model::{
    Edit, Fix, FixSafety, InputValue, Location, MacroExpansion, Report, Severity, Step, StepKind,
};
pub use results::{FORMAT_VERSION, Results, ResultsError};
pub use source::{MemorySources, Sources};
