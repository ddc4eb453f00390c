//! Runs and their histories.

use rusqlite::{Transaction, params};

use super::index::no_such_run;
use super::ingest::remove_unused_sources;
use super::reviews::Reviews;
use super::{Database, Result, all, page, text};
use crate::triage::{Page, Paging, Run, SeverityCounts, Snapshot};

/// How many stores a run's trend covers.
const TREND_LENGTH: usize = 30;

impl Database {
    /// The runs, the one stored last first.
    pub(crate) fn runs(&self, paging: Paging) -> Result<Page<Run>> {
        self.read(|transaction| {
            let reviews = Reviews::load(transaction)?;
            let total = transaction.query_row("SELECT count(*) FROM runs", [], |row| row.get(0))?;
            let sql = "SELECT name FROM runs JOIN snapshots ON runs.id = run
                       GROUP BY run ORDER BY max(snapshots.id) DESC LIMIT ? OFFSET ?";
            let runs = all(transaction, sql, [paging.limit, paging.offset], |row| {
                self.describe(transaction, text(row, 0)?, &reviews)
            })?;
            page(transaction, paging, total, runs)
        })
    }

    pub(crate) fn run(&self, name: &str) -> Result<Run> {
        self.read(|transaction| self.describe(transaction, name, &Reviews::load(transaction)?))
    }

    /// A run's stores, the latest first.
    pub(crate) fn history(&self, name: &str, paging: Paging) -> Result<Page<Snapshot>> {
        self.read(|transaction| {
            let run = self.indexes.get(transaction, name)?.id;
            page(
                transaction,
                paging,
                store_count(transaction, run)?,
                snapshots(transaction, run, paging)?,
            )
        })
    }

    /// Removes a run with its history. Reviews and comments stay, as other runs may share them.
    pub(crate) fn delete_run(&self, name: &str) -> Result<()> {
        self.write(|transaction| {
            match transaction.execute("DELETE FROM runs WHERE name = ?", [name])? {
                0 => Err(no_such_run(name)),
                _ => remove_unused_sources(transaction),
            }
        })?;
        self.indexes.forget(name);
        Ok(())
    }

    /// Builds every run's index, so that no request has to wait for one.
    pub(crate) fn warm_up(&self) -> Result<()> {
        self.read(|transaction| self.indexes.every(transaction).map(drop))
    }

    fn describe(&self, transaction: &Transaction, name: &str, reviews: &Reviews) -> Result<Run> {
        let index = self.indexes.get(transaction, name)?;
        let mut open = SeverityCounts::new();
        for row in index.present().filter(|row| !reviews.of(&row.hash).dismisses()) {
            *open.entry(row.severity).or_default() += 1;
        }
        let recent = snapshots(transaction, index.id, Paging { offset: 0, limit: TREND_LENGTH })?;
        let trend = recent.iter().rev().map(|snapshot| snapshot.open.values().sum()).collect();
        let latest = recent.into_iter().next().ok_or_else(|| no_such_run(name))?;
        Ok(Run {
            name: name.to_owned(),
            stores: store_count(transaction, index.id)?,
            latest,
            open,
            trend,
        })
    }
}

fn store_count(transaction: &Transaction, run: i64) -> Result<usize> {
    Ok(transaction
        .query_row("SELECT count(*) FROM snapshots WHERE run = ?", [run], |row| row.get(0))?)
}

fn snapshots(transaction: &Transaction, run: i64, paging: Paging) -> Result<Vec<Snapshot>> {
    let sql = "SELECT summary FROM snapshots WHERE run = ? ORDER BY id DESC LIMIT ? OFFSET ?";
    all(transaction, sql, params![run, paging.limit, paging.offset], |row| {
        Ok(serde_json::from_str(text(row, 0)?)?)
    })
}
