//! The report model, and everything that happens to a report after a checker made it.
//!
//! This crate knows no C beyond its comments and depends on no other part of cvet. It reads source
//! text only through [`Sources`], and writes only to the writer that it is given.

#[cfg(feature = "server")]
mod client;
mod diff;
mod format;
mod identity;
mod import;
mod line_directives;
mod model;
mod paths;
mod preview;
mod results;
#[cfg(feature = "server")]
mod server;
mod skip;
mod source;
#[cfg(feature = "server")]
mod store;
mod summary;
mod suppress;
mod text;
mod tidy_names;
#[cfg(feature = "server")]
mod triage;
mod web;

pub use diff::Diff;
pub use format::{CheckerDoc, Context, Format};
pub use identity::{changed_files, finish, merge};
pub use import::{ImportError, Tool};
pub use line_directives::LineDirectives;
pub use model::{
    Confidence, Edit, Fix, FixSafety, HashedAs, InputValue, Location, MacroExpansion, Report,
    Severity, Step, StepKind,
};
pub use paths::{file_uri, relative_name, uri_path};
pub use results::{FORMAT_VERSION, Results, ResultsError};
pub use skip::{SkipError, SkipList};
pub use source::{FileSources, MemorySources, Sources};
pub use summary::write_summary;
pub use suppress::{Suppressor, UNUSED_SUPPRESSION};
pub use text::{ColumnUnit, SourceText};
pub use tidy_names::{TidyName, matches_check_glob};
#[cfg(feature = "server")]
pub use {
    client::{Client, ClientError, StoredRun},
    server::{Server, ServerError, ServerOptions},
    store::{Database, StoreError},
    triage::{Role, Snapshot, Token},
};
