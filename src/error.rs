//! What keeps a run from starting.

use std::io;
use std::path::{Path, PathBuf};

/// Why an analysis could not be set up. Trouble with one source file is a
/// [`Problem`](crate::Problem) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read.
    #[error("cannot read '{}': {reason}", path.display())]
    #[non_exhaustive]
    Read {
        /// What was to be read.
        path: PathBuf,
        /// The operating system's answer.
        reason: io::Error,
    },
    /// A configuration file or a compilation database has the wrong content.
    #[error("{}: {message}", path.display())]
    #[non_exhaustive]
    Invalid {
        /// The file at fault.
        path: PathBuf,
        /// What is wrong with it.
        message: String,
    },
    /// A checker's name or option is wrong.
    #[error("{0}")]
    Settings(String),
    /// The worker threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// The run was cancelled.
    #[error("the analysis was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn read(path: &Path, reason: io::Error) -> Self {
        Self::Read { path: path.to_owned(), reason }
    }

    pub(crate) fn invalid(path: &Path, message: impl ToString) -> Self {
        Self::Invalid { path: path.to_owned(), message: message.to_string() }
    }
}
