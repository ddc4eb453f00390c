//! The versioned JSON document that holds a run's reports.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::Report;

/// The newest version of the JSON format that this build reads, and the one that it writes.
pub const FORMAT_VERSION: u32 = 1;

/// The reports of one run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub reports: Vec<Report>,
}

/// Why a file is not a usable result.
#[derive(Debug, thiserror::Error)]
pub enum ResultsError {
    #[error("not a JSON result of cvet: {0}")]
    Malformed(#[from] serde_json::Error),
    #[error("the result has format version {0}, and this cvet reads up to {FORMAT_VERSION}")]
    NewerVersion(u32),
}

impl Results {
    pub fn new(reports: Vec<Report>) -> Self {
        Self { version: FORMAT_VERSION, reports }
    }

    /// Reads a result that [`Self::write_json`] wrote.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ResultsError> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }

        let text = crate::source::decode(bytes);
        // The version comes first, because a newer format may not parse as this one.
        let Header { version } = serde_json::from_str(&text)?;
        if version > FORMAT_VERSION {
            return Err(ResultsError::NewerVersion(version));
        }
        Ok(serde_json::from_str(&text)?)
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, self)?;
        writeln!(out)
    }
}
