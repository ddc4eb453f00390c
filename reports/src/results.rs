//! The versioned JSON document that holds a run's reports.

use std::io::{self, Write};

use serde::de::DeserializeOwned;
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
    Malformed(serde_json::Error),
    #[error("the result has format version {0}, and this cvet reads up to {FORMAT_VERSION}")]
    NewerVersion(u64),
    #[error("this is SARIF, not a JSON result of cvet; convert it with `cvet import --from sarif`")]
    Sarif,
}

impl From<serde_json::Error> for ResultsError {
    fn from(error: serde_json::Error) -> Self {
        Self::Malformed(error)
    }
}

impl Results {
    pub fn new(reports: Vec<Report>) -> Self {
        Self { version: FORMAT_VERSION, reports }
    }

    /// Reads a result that [`Self::write_json`] wrote.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ResultsError> {
        read_versioned(bytes)
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, self)?;
        writeln!(out)
    }
}

/// Reads a document that has the `version` of a result.
pub(crate) fn read_versioned<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, ResultsError> {
    #[derive(Deserialize)]
    struct Header {
        version: serde_json::Value,
    }

    let text = crate::source::decode(bytes);
    // The version comes first, because a newer format may not parse as this one.
    let Header { version } = serde_json::from_str(&text)?;
    match version.as_u64() {
        Some(version) if version > FORMAT_VERSION.into() => {
            Err(ResultsError::NewerVersion(version))
        }
        None if version == "2.1.0" => Err(ResultsError::Sarif),
        _ => Ok(serde_json::from_str(&text)?),
    }
}
