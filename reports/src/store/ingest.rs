//! Stores a result as the next state of a run.

use std::collections::{BTreeMap, HashSet};

use rusqlite::{Transaction, params};
use sha2::{Digest, Sha256};

use super::reviews::{self, Reviews};
use super::{Database, Result, StoreError, all, check_name, named, now};
use crate::Report;
use crate::diff::{Key, pair};
use crate::triage::{Comment, Detection, Review, SeverityCounts, Snapshot, Upload};

/// A report that the run had before this store.
struct Known {
    id: i64,
    hash: String,
    file: String,
    detection: Detection,
}

impl Database {
    pub(crate) fn store(
        &self,
        run: &str,
        upload: &Upload,
        author: Option<&str>,
    ) -> Result<Snapshot> {
        check_name("run's name", run)?;
        upload.tag.as_deref().map(|tag| check_name("tag", tag)).transpose()?;
        for (number, report) in (1..).zip(&upload.reports) {
            check_name(&format!("hash of report {number}"), &report.hash)?;
        }
        let snapshot = self.write(|transaction| store(transaction, run, upload, author))?;
        // The next reader then finds the run's index ready.
        match self.run(run) {
            Ok(_) | Err(StoreError::NotFound(_)) => Ok(snapshot),
            Err(error) => Err(error),
        }
    }
}

fn store(
    transaction: &Transaction,
    name: &str,
    upload: &Upload,
    author: Option<&str>,
) -> Result<Snapshot> {
    transaction.execute("INSERT OR IGNORE INTO runs (name) VALUES (?)", [name])?;
    let run: i64 =
        transaction.query_row("SELECT id FROM runs WHERE name = ?", [name], |row| row.get(0))?;
    let sql = "SELECT id, hash, file, detection FROM reports WHERE run = ? ORDER BY id";
    let known = all(transaction, sql, [run], |row| {
        Ok(Known {
            id: row.get(0)?,
            hash: row.get(1)?,
            file: row.get(2)?,
            detection: named(row, 3)?,
        })
    })?;
    let (resolved, present): (Vec<_>, Vec<_>) =
        known.iter().partition(|it| it.detection == Detection::Resolved);
    let mut earlier = vec![None; upload.reports.len()];
    find_earlier(&upload.reports, &present, &mut earlier);
    let unresolved = earlier.iter().flatten().count();
    find_earlier(&upload.reports, &resolved, &mut earlier);
    let continued = earlier.iter().flatten().count();

    let stored_at = now(transaction)?;
    let reviews = Reviews::load(transaction)?;
    let mut open = SeverityCounts::new();
    for report in upload.reports.iter().filter(|report| !reviews.of(&report.hash).dismisses()) {
        *open.entry(report.severity).or_default() += 1;
    }
    let summary = Snapshot {
        stored_at,
        author: author.map(str::to_owned),
        tag: upload.tag.clone(),
        new: upload.reports.len() - continued,
        unresolved,
        reopened: continued - unresolved,
        resolved: present.len() - unresolved,
        open,
    };
    transaction.execute(
        "INSERT INTO snapshots (run, summary) VALUES (?, ?)",
        params![run, serde_json::to_string(&summary)?],
    )?;
    let target = Target {
        transaction,
        run,
        snapshot: transaction.last_insert_rowid(),
        time: &summary.stored_at,
    };

    target.put_sources(&upload.sources)?;
    for (report, earlier) in upload.reports.iter().zip(earlier) {
        target.put_report(report, earlier)?;
    }
    target.put_confirmations(&upload.reports, &reviews)?;
    target.resolve_the_rest()?;
    remove_unused_sources(transaction)?;
    Ok(summary)
}

/// Gives each report that has no earlier self yet the candidate that it continues.
fn find_earlier<'a>(
    reports: &[Report],
    candidates: &[&'a Known],
    earlier: &mut [Option<&'a Known>],
) {
    let single: Vec<usize> = (0..reports.len()).filter(|&index| earlier[index].is_none()).collect();
    let old: Vec<Key> = candidates.iter().map(|it| (&*it.hash, &*it.file)).collect();
    let new: Vec<Key> =
        single.iter().map(|&it| (&*reports[it].hash, &*reports[it].location.file)).collect();
    for (&index, partner) in single.iter().zip(pair(&old, &new)) {
        earlier[index] = partner.map(|partner| candidates[partner]);
    }
}

/// The snapshot that is being written.
struct Target<'a> {
    transaction: &'a Transaction<'a>,
    run: i64,
    snapshot: i64,
    time: &'a str,
}

impl Target<'_> {
    fn execute(&self, sql: &str, parameters: impl rusqlite::Params) -> Result<()> {
        self.transaction.prepare_cached(sql)?.execute(parameters)?;
        Ok(())
    }

    fn put_sources(&self, sources: &BTreeMap<String, String>) -> Result<()> {
        for (name, text) in sources {
            let digest = Sha256::digest(text);
            self.execute(
                "INSERT OR IGNORE INTO sources (digest, text) VALUES (?, ?)",
                params![&digest[..], text],
            )?;
            let sql = "INSERT INTO files SELECT ?, ?, id FROM sources WHERE digest = ?";
            self.execute(sql, params![self.snapshot, name, &digest[..]])?;
        }
        Ok(())
    }

    fn put_report(&self, report: &Report, earlier: Option<&Known>) -> Result<()> {
        let detection = match earlier.map(|known| known.detection) {
            None => Detection::New,
            Some(Detection::Resolved) => Detection::Reopened,
            Some(_) => Detection::Unresolved,
        };
        let Report { hash, location, checker, message, analyzer, severity, .. } = report;
        let (severity, detection) = (severity.name(), detection.name());
        let (file, line, column) = (&location.file, location.line, location.column);
        let confidence = report.confidence.map_or("", |grade| grade.name());
        let shared = params![
            self.snapshot,
            file,
            checker,
            message,
            analyzer,
            severity,
            detection,
            line,
            column,
            confidence
        ];
        let id = if let Some(known) = earlier {
            let sql = "UPDATE reports
                       SET (snapshot, file, checker, message, analyzer, severity, detection, line,
                            column, confidence, resolved_at) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)
                       WHERE id = ?";
            self.execute(sql, &[shared, params![known.id]].concat()[..])?;
            known.id
        } else {
            let sql = "INSERT INTO reports
                       (snapshot, file, checker, message, analyzer, severity, detection, line,
                        column, confidence, run, hash, detected_at)
                       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
            self.execute(sql, &[shared, params![self.run, hash, self.time]].concat()[..])?;
            self.transaction.last_insert_rowid()
        };
        let sql = "INSERT INTO bodies VALUES (?1, ?2)
                   ON CONFLICT DO UPDATE SET json = ?2 WHERE json != ?2";
        self.execute(sql, params![id, serde_json::to_string(report)?])
    }

    /// A confirmation in the source sets the status, unless a person has set one.
    fn put_confirmations(&self, reports: &[Report], reviews: &Reviews) -> Result<()> {
        let mut done = HashSet::new();
        for report in reports {
            if let Some(reason) = &report.confirmed
                && !reviews.has(&report.hash)
                && done.insert(&report.hash)
            {
                let (author, status) = (Some("source comment".to_owned()), Some(Review::Confirmed));
                let comment = Comment {
                    author,
                    created_at: self.time.to_owned(),
                    status,
                    text: reason.clone(),
                };
                reviews::insert(self.transaction, &report.hash, &comment)?;
            }
        }
        Ok(())
    }

    fn resolve_the_rest(&self) -> Result<()> {
        let sql = "UPDATE reports SET detection = ?1, resolved_at = ?2
                   WHERE run = ?3 AND snapshot != ?4 AND detection != ?1";
        self.execute(sql, params![Detection::Resolved.name(), self.time, self.run, self.snapshot])?;
        // A resolved report keeps the files of the last snapshot that had it.
        let sql = "DELETE FROM files WHERE snapshot IN
                   (SELECT id FROM snapshots WHERE run = ?1
                    EXCEPT SELECT snapshot FROM reports WHERE run = ?1)";
        self.execute(sql, [self.run])
    }
}

pub(super) fn remove_unused_sources(transaction: &Transaction) -> Result<()> {
    transaction.execute("DELETE FROM sources WHERE id NOT IN (SELECT source FROM files)", [])?;
    Ok(())
}
