//! Everything about one report, and its files.

use std::sync::Arc;

use rusqlite::{Transaction, params};
use serde::Serialize;

use super::reviews::Reviews;
use super::search::Hit;
use super::{Database, Result, StoreError, all, text};
use crate::preview::{Hunk, previews};
use crate::text::Texts;
use crate::triage::Entry;
use crate::{Report, Sources};

#[derive(Debug, Serialize)]
pub(crate) struct Detail {
    #[serde(flatten)]
    pub(crate) entry: Entry,
    resolved_at: Option<String>,
    /// What each fix changes.
    previews: Vec<Vec<Hunk>>,
    /// The checker's documentation in Markdown, which the server fills in.
    pub(crate) checker_page: Option<String>,
}

impl Database {
    pub(crate) fn detail(&self, id: i64) -> Result<Detail> {
        self.read(|transaction| {
            let missing = || StoreError::NotFound(format!("there is no report {id}"));
            let sql = "SELECT name, resolved_at FROM reports JOIN runs ON runs.id = run
                       WHERE reports.id = ?";
            let found = all(transaction, sql, [id], |row| {
                Ok((self.indexes.get(transaction, text(row, 0)?)?, row.get(1)?))
            })?;
            let (run, resolved_at) = found.into_iter().next().ok_or_else(missing)?;
            let index = run.rows.binary_search_by_key(&id, |row| row.id).map_err(|_| missing())?;
            let entry = Hit::new(&run, &run.rows[index], &Reviews::load(transaction)?).entry();
            let report = body(transaction, id)?;
            let previews = previews(&report, &Texts::new(&StoredFiles { transaction, report: id }));
            Ok(Detail {
                entry: Entry { report: Some(report), ..entry },
                resolved_at,
                previews,
                checker_page: None,
            })
        })
    }

    /// A file that was stored together with a report. The name is only ever a key in the database.
    pub(crate) fn source(&self, report: i64, file: &str) -> Result<String> {
        let text = self.read(|transaction| StoredFiles { transaction, report }.get(file))?;
        text.ok_or_else(|| {
            StoreError::NotFound(format!("`{file}` was not stored with report {report}"))
        })
    }
}

pub(super) fn body(transaction: &Transaction, id: i64) -> Result<Report> {
    let mut statement = transaction.prepare_cached("SELECT json FROM bodies WHERE report = ?")?;
    let json: String = statement.query_row([id], |row| row.get(0))?;
    Ok(serde_json::from_str(&json)?)
}

struct StoredFiles<'a> {
    transaction: &'a Transaction<'a>,
    report: i64,
}

impl StoredFiles<'_> {
    fn get(&self, file: &str) -> Result<Option<String>> {
        let sql = "SELECT text FROM reports JOIN files USING (snapshot)
                   JOIN sources ON sources.id = source WHERE reports.id = ? AND name = ?";
        Ok(all(self.transaction, sql, params![self.report, file], |row| Ok(row.get(0)?))?.pop())
    }
}

impl Sources for StoredFiles<'_> {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        Some(self.get(file).ok()??.into_bytes().into())
    }
}
