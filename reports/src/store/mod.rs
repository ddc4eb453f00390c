//! The server's SQLite database.
//!
//! Every change is one transaction. Every answer comes from one transaction too, so a reader sees a
//! store whole or not at all. Lists are filtered in memory; see [`index`].

mod detail;
mod filter;
mod index;
mod ingest;
mod reviews;
mod runs;
mod schema;
mod search;
mod statistics;
mod tokens;

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

pub(crate) use filter::{Filter, Order};
use rusqlite::{Connection, OpenFlags, Row, Transaction, TransactionBehavior};

use crate::triage::{Page, Paging};

/// How long to wait for another process that writes.
const PATIENCE: Duration = Duration::from_secs(120);

/// A database of runs, reviews and tokens.
pub struct Database {
    path: PathBuf,
    writer: Mutex<Connection>,
    indexes: index::Cache,
}

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(
        "the database has schema version {found}, and this cvet knows up to {known}; \
         it was left untouched"
    )]
    NewerSchema { found: usize, known: usize },
    #[error("the file is not a database of cvet; it was left untouched")]
    Foreign,
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Invalid(String),
    #[error("database error: {0}")]
    Sqlite(rusqlite::Error),
    #[error("damaged record in the database: {0}")]
    Json(serde_json::Error),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        Self::Sqlite(error)
    }
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Json(error)
    }
}

type Result<T> = std::result::Result<T, StoreError>;

impl Database {
    /// Opens a database, creating it or bringing its schema up to date as needed.
    pub fn open(path: &Path) -> Result<Self> {
        // No name that a user gives may be taken for a URI or for `:memory:`.
        let path = Path::new(".").join(path);
        let writer = schema::open(&path, schema::MIGRATIONS)?;
        Ok(Self { path, writer: Mutex::new(writer), indexes: index::Cache::default() })
    }

    fn read<T>(&self, work: impl FnOnce(&Transaction) -> Result<T>) -> Result<T> {
        let mut connection =
            Connection::open_with_flags(&self.path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        connection.busy_timeout(PATIENCE)?;
        work(&connection.transaction()?)
    }

    fn write<T>(&self, work: impl FnOnce(&Transaction) -> Result<T>) -> Result<T> {
        // A panic rolls its transaction back, so the connection is still good.
        let mut connection = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let outcome = work(&transaction)?;
        transaction.execute("UPDATE revision SET number = number + 1", [])?;
        transaction.commit()?;
        // People copy the database without its log. The change is safe whether or not this works.
        _ = connection.execute_batch("PRAGMA wal_checkpoint(PASSIVE)");
        Ok(outcome)
    }
}

fn page<Item>(
    transaction: &Transaction,
    paging: Paging,
    total: usize,
    items: Vec<Item>,
) -> Result<Page<Item>> {
    let revision = transaction.query_row("SELECT number FROM revision", [], |row| row.get(0))?;
    Ok(Page { total, paging, revision, items })
}

fn now(transaction: &Transaction) -> Result<String> {
    Ok(transaction.query_row("SELECT strftime('%Y-%m-%dT%H:%M:%SZ')", [], |row| row.get(0))?)
}

/// Runs a query and converts each of its rows.
fn all<T>(
    transaction: &Transaction,
    sql: &str,
    parameters: impl rusqlite::Params,
    convert: impl FnMut(&Row) -> Result<T>,
) -> Result<Vec<T>> {
    transaction.prepare_cached(sql)?.query_and_then(parameters, convert)?.collect()
}

fn text<'a>(row: &'a Row, column: usize) -> Result<&'a str> {
    Ok(row.get_ref(column)?.as_str().map_err(rusqlite::Error::from)?)
}

/// A column that holds the name of an enum's value.
fn named<T: FromStr<Err = String>>(row: &Row, column: usize) -> Result<T> {
    text(row, column)?
        .parse()
        .map_err(|error: String| StoreError::Json(serde::de::Error::custom(error)))
}

/// Checks a name that people give to a run, a token, a store or themselves.
fn check_name(what: &str, name: &str) -> Result<()> {
    const LONGEST: usize = 200;
    let fault = if name.trim().is_empty() {
        "is empty"
    } else if name.chars().count() > LONGEST {
        "is longer than 200 characters"
    } else if name.contains(char::is_control) {
        "holds a control character"
    } else if matches!(name, "." | "..") {
        "cannot be part of a URL"
    } else {
        return Ok(());
    };
    Err(StoreError::Invalid(format!("the {what} {fault}")))
}
