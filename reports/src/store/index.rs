//! A run's reports in memory, with each property as a number in a dictionary.
//!
//! A list page needs a count for each facet, each under a different filter. In SQL each is a scan;
//! here all are one pass over small integers.
//! An index is built on first use, and again after a store.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use rusqlite::Transaction;

use super::{Result, StoreError, all, named, text};
use crate::triage::{Detection, Facet};
use crate::{Confidence, Severity};

/// The facets up to [`Facet::Date`] are columns. The others depend on the question.
pub(super) const STORED_FACETS: usize = Facet::Date as usize + 1;

pub(super) struct RunIndex {
    pub(super) id: i64,
    pub(super) name: String,
    snapshot: i64,
    /// The distinct values of each stored facet.
    pub(super) dictionaries: [Vec<Box<str>>; STORED_FACETS],
    pub(super) rows: Vec<IndexRow>,
}

pub(super) struct IndexRow {
    pub(super) id: i64,
    pub(super) hash: Box<str>,
    /// For each stored facet, the place of the row's value in the dictionary.
    pub(super) values: [u32; STORED_FACETS],
    pub(super) severity: Severity,
    pub(super) confidence: Option<Confidence>,
    pub(super) detection: Detection,
    pub(super) line: u32,
    pub(super) column: u32,
}

impl RunIndex {
    pub(super) fn value(&self, row: &IndexRow, facet: Facet) -> &str {
        &self.dictionaries[facet as usize][row.values[facet as usize] as usize]
    }

    /// The reports of the latest store.
    pub(super) fn present(&self) -> impl Iterator<Item = &IndexRow> {
        self.rows.iter().filter(|row| row.detection != Detection::Resolved)
    }

    fn load(transaction: &Transaction, id: i64, name: &str, snapshot: i64) -> Result<Self> {
        let mut numbers: [HashMap<Box<str>, u32>; STORED_FACETS] = Default::default();
        let sql = "SELECT file, checker, message, analyzer, severity, confidence, detection,
                          detected_at, id, hash, line, column
                   FROM reports WHERE run = ? ORDER BY id";
        let rows = all(transaction, sql, [id], |row| {
            let mut values = [0; STORED_FACETS];
            for (column, numbers) in numbers.iter_mut().enumerate() {
                let (value, next) = (text(row, column)?, numbers.len() as u32);
                values[column] = numbers.get(value).copied().unwrap_or(next);
                if values[column] == next {
                    numbers.insert(value.into(), next);
                }
            }
            Ok(IndexRow {
                id: row.get(8)?,
                hash: text(row, 9)?.into(),
                values,
                severity: named(row, Facet::Severity as usize)?,
                confidence: text(row, Facet::Confidence as usize)?.parse().ok(),
                detection: named(row, Facet::Detection as usize)?,
                line: row.get(10)?,
                column: row.get(11)?,
            })
        })?;
        let dictionaries = numbers.map(|numbers| {
            let mut dictionary = vec![Box::default(); numbers.len()];
            numbers.into_iter().for_each(|(value, number)| dictionary[number as usize] = value);
            dictionary
        });
        Ok(Self { id, name: name.to_owned(), snapshot, dictionaries, rows })
    }
}

#[derive(Default)]
pub(super) struct Cache(Mutex<HashMap<String, Arc<RunIndex>>>);

impl Cache {
    /// The index of a run as the transaction sees it.
    pub(super) fn get(&self, transaction: &Transaction, name: &str) -> Result<Arc<RunIndex>> {
        let sql = "SELECT run, max(snapshots.id) FROM snapshots JOIN runs ON runs.id = run
                   WHERE name = ? GROUP BY run";
        let latest = all(transaction, sql, [name], |row| Ok((row.get(0)?, row.get(1)?)))?.pop();
        let (id, snapshot) = latest.ok_or_else(|| no_such_run(name))?;
        let indexes = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(index) = indexes().get(name).filter(|index| index.snapshot == snapshot) {
            return Ok(index.clone());
        }
        let index = Arc::new(RunIndex::load(transaction, id, name, snapshot)?);
        indexes().insert(name.to_owned(), index.clone());
        Ok(index)
    }

    /// The index of every run, by name.
    pub(super) fn every(&self, transaction: &Transaction) -> Result<Vec<Arc<RunIndex>>> {
        all(transaction, "SELECT name FROM runs ORDER BY name", [], |row| {
            self.get(transaction, text(row, 0)?)
        })
    }

    pub(super) fn forget(&self, name: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).remove(name);
    }
}

pub(super) fn no_such_run(name: &str) -> StoreError {
    StoreError::NotFound(format!("there is no run named `{name}`"))
}
