//! What a run gives back, and how it is followed and stopped.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cvet_reports::Report;
use serde::{Deserialize, Serialize};

use crate::Problem;

/// The result of a run. It does not depend on the number of threads or on the cache.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// Sorted by file and position, without repeats and without the suppressed ones.
    pub reports: Vec<Report>,
    /// Files that could not be read, and code that could not be understood.
    pub problems: Vec<Problem>,
    /// The functions that were skipped or only partly understood.
    pub gaps: Vec<Gap>,
    /// How many translation units were analyzed.
    pub file_count: usize,
    /// How many reports comments in the source have hidden.
    pub suppressed_count: usize,
    /// The reports that were left out for their grade, and for nothing else.
    pub(crate) below_grade: Vec<Report>,
    /// How many reports were left out for being in a generator's skeleton.
    pub(crate) skeleton_count: usize,
    /// The checks that `.clang-tidy` files enable, and that cvet lacks.
    pub(crate) lacking_checks: std::collections::BTreeSet<&'static str>,
    pub(crate) statistics: Statistics,
}

/// A function that was not analyzed in full.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gap {
    /// The first thing in it that was not understood.
    pub cause: Problem,
    /// The function's qualified name.
    pub function: String,
}

/// Named counters, for `--stats`.
pub(crate) type Statistics = std::collections::BTreeMap<String, u64>;

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The steps that are done. Each file takes one or two.
    pub done: usize,
    /// The steps of the whole run.
    pub total: usize,
    /// The file of the step that has just ended.
    pub file: &'a Path,
}

/// Stops a run from another thread. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(pub(super) Arc<AtomicBool>);

impl Cancellation {
    /// A handle that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the runs that hold this handle end soon with [`Error::Cancelled`](crate::Error).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
