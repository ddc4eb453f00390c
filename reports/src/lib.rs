//! The report model, and everything that happens to a report after a checker made it.
//!
//! This crate knows no C beyond its comments and depends on no other part of cvet. It reads source
//! text only through [`Sources`], and writes only to the writer that it is given.

mod diff;
mod format;
mod identity;
mod import;
mod model;
mod paths;
mod preview;
mod results;
mod skip;
mod source;
mod summary;
mod suppress;
mod text;

pub use diff::Diff;
pub use format::{CheckerDoc, Context, Format};
pub use identity::{finish, merge};
pub use import::{ImportError, Tool};
pub use model::{
    Edit, Fix, FixSafety, InputValue, Location, MacroExpansion, Report, Severity, Step, StepKind,
};
pub use paths::{file_uri, relative_name, uri_path};
pub use results::{FORMAT_VERSION, Results, ResultsError};
pub use skip::{SkipError, SkipList};
pub use source::{FileSources, MemorySources, Sources};
pub use summary::write_summary;
pub use suppress::{Suppressor, UNUSED_SUPPRESSION};
pub use text::{ColumnUnit, SourceText};
