//! What the server, its store and its client say to each other. These types are the API's JSON.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Confidence, Report, Severity};

/// Defines an enum whose values have names in JSON, in queries and in the database.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        $visibility:vis $type:ident, $what:literal { $($value:ident = $name:literal),* $(,)? }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        $visibility enum $type {
            $(#[serde(rename = $name)] $value),*
        }

        impl $type {
            pub(crate) const NAMES: &[&str] = &[$($name),*];

            $visibility fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                match name.to_ascii_lowercase().replace([' ', '-'], "_").as_str() {
                    $($name => Ok(Self::$value),)*
                    _ => {
                        let known = Self::NAMES.join(", ");
                        Err(format!("unknown {} `{name}`; expected {known}", $what))
                    }
                }
            }
        }
    };
}

named_enum! {
    /// What people think of a report. It belongs to the hash, and so holds in every run.
    pub(crate) Review, "review status" {
        Unreviewed = "unreviewed",
        Confirmed = "confirmed",
        FalsePositive = "false_positive",
        Intentional = "intentional",
    }
}

impl Review {
    pub(crate) fn dismisses(self) -> bool {
        matches!(self, Self::FalsePositive | Self::Intentional)
    }
}

named_enum! {
    /// What the latest store of a run said of a report.
    pub(crate) Detection, "detection status" {
        New = "new",
        Unresolved = "unresolved",
        Reopened = "reopened",
        Resolved = "resolved",
    }
}

named_enum! {
    /// On which side of a comparison of two runs a report is.
    pub(crate) Change, "change" { New = "new", Resolved = "resolved", Unresolved = "unresolved" }
}

named_enum! {
    /// What a token allows. Writing includes reading.
    pub Role, "role" { Read = "read", Write = "write" }
}

named_enum! {
    /// A property by which reports are filtered and counted.
    pub(crate) Facet, "parameter" {
        File = "file",
        Checker = "checker",
        Message = "message",
        Analyzer = "analyzer",
        Severity = "severity",
        Confidence = "confidence",
        Detection = "detection",
        Date = "date",
        Review = "review",
        Change = "change",
        Run = "run",
    }
}

/// A JSON result together with the text of its files.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Upload<Reports = Vec<Report>> {
    pub(crate) version: u32,
    pub(crate) reports: Reports,
    #[serde(default)]
    pub(crate) sources: BTreeMap<String, String>,
    #[serde(default)]
    pub(crate) tag: Option<String>,
}

/// How many reports there are of each severity.
pub(crate) type SeverityCounts = BTreeMap<Severity, usize>;

/// One store in a run's history.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub stored_at: String,
    pub author: Option<String>,
    pub tag: Option<String>,
    pub new: usize,
    pub unresolved: usize,
    pub reopened: usize,
    /// How many reports this store resolved.
    pub resolved: usize,
    /// The reports that were present and not dismissed by a review at the time.
    pub open: BTreeMap<Severity, usize>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Run {
    pub(crate) name: String,
    pub(crate) stores: usize,
    pub(crate) latest: Snapshot,
    /// The reports that are present and not dismissed now.
    pub(crate) open: SeverityCounts,
    /// The number of open reports after each of the last stores, oldest first.
    pub(crate) trend: Vec<usize>,
}

/// A report as a list shows it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) id: i64,
    pub(crate) run: String,
    pub(crate) hash: String,
    pub(crate) checker: String,
    pub(crate) severity: Severity,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) confidence: Option<Confidence>,
    pub(crate) message: String,
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) analyzer: String,
    pub(crate) review: Review,
    pub(crate) detection: Detection,
    pub(crate) detected_at: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) change: Option<Change>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) report: Option<Report>,
}

/// A comment, a change of the review status, or both.
#[derive(Debug, Serialize)]
pub(crate) struct Comment {
    pub(crate) author: Option<String>,
    pub(crate) created_at: String,
    pub(crate) status: Option<Review>,
    pub(crate) text: String,
}

/// An access token, without its secret.
#[derive(Clone, Debug)]
pub struct Token {
    pub name: String,
    pub role: Role,
    pub created_at: String,
}

/// Which part of a list is asked for.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Paging {
    pub(crate) offset: usize,
    pub(crate) limit: usize,
}

impl Paging {
    pub(crate) const DEFAULT_LIMIT: usize = 100;
    pub(crate) const HIGHEST_LIMIT: usize = 10_000;
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Page<Item> {
    pub(crate) total: usize,
    #[serde(flatten)]
    pub(crate) paging: Paging,
    /// Changes whenever the stored data does. Pages of one revision fit together.
    pub(crate) revision: i64,
    pub(crate) items: Vec<Item>,
}

/// Who is asking, and what the server allows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Session {
    /// The token's name, if the server requires tokens.
    pub(crate) user: Option<String>,
    pub(crate) role: Role,
    pub(crate) max_upload_bytes: usize,
}
