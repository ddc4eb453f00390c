//! The checkers and lint checks together: their names, a choice among them, and running it.

mod analyzer;
mod registry;

pub(crate) use analyzer::{Analyzer, Settings, Toggle};
pub(crate) use registry::{Entry, Registry};
