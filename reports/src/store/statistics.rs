//! Open reports over time, and how each checker's reports fared.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::{Database, Filter, Result, all, now, text};
use crate::Severity;
use crate::triage::{Detection, Facet, Review, SeverityCounts, Snapshot};

#[derive(Debug, Serialize)]
pub(crate) struct Statistics {
    /// A point after each store, and a last one for now.
    timeline: Vec<Point>,
    /// The checker with the most open reports first.
    checkers: Vec<CheckerCounts>,
}

#[derive(Debug, Serialize)]
struct Point {
    at: String,
    open: SeverityCounts,
}

/// Each report counts once: as resolved, or else by its review status.
#[derive(Debug, Default, Serialize)]
struct CheckerCounts {
    checker: String,
    severity: Severity,
    unreviewed: usize,
    confirmed: usize,
    false_positive: usize,
    intentional: usize,
    resolved: usize,
}

impl Database {
    /// The statistics of some runs, or of all if none is named.
    pub(crate) fn statistics(&self, runs: &[String]) -> Result<Statistics> {
        let filter = Filter::of_runs(runs);
        self.read(|transaction| {
            let search = self.search(transaction, &filter)?;
            let mut open = SeverityCounts::new();
            let mut checkers: BTreeMap<&str, CheckerCounts> = BTreeMap::new();
            for hit in search.run().hits {
                let (checker, severity) = (hit.value(Facet::Checker), hit.row.severity);
                let first = || CheckerCounts {
                    checker: checker.to_owned(),
                    severity,
                    ..CheckerCounts::default()
                };
                let counts = checkers.entry(checker).or_insert_with(first);
                counts.severity = counts.severity.max(severity);
                let is_resolved = hit.row.detection == Detection::Resolved;
                *match hit.review {
                    _ if is_resolved => &mut counts.resolved,
                    Review::Unreviewed => &mut counts.unreviewed,
                    Review::Confirmed => &mut counts.confirmed,
                    Review::FalsePositive => &mut counts.false_positive,
                    Review::Intentional => &mut counts.intentional,
                } += 1;
                if !is_resolved && !hit.review.dismisses() {
                    *open.entry(severity).or_default() += 1;
                }
            }
            let mut checkers: Vec<_> = checkers.into_values().collect();
            checkers.sort_by_key(|counts| Reverse(counts.unreviewed + counts.confirmed));

            let mut stores =
                all(transaction, "SELECT run, summary FROM snapshots ORDER BY id", [], |row| {
                    Ok((row.get(0)?, serde_json::from_str(text(row, 1)?)?))
                })?;
            stores.retain(|(run, _)| search.runs.iter().any(|index| index.id == *run));
            let mut timeline = timeline(stores);
            timeline.push(Point { at: now(transaction)?, open });
            Ok(Statistics { timeline, checkers })
        })
    }
}

/// After each store, the sum of every run's latest counts.
fn timeline(stores: Vec<(i64, Snapshot)>) -> Vec<Point> {
    let mut latest: BTreeMap<i64, SeverityCounts> = BTreeMap::new();
    let point = |(run, snapshot): (i64, Snapshot)| {
        latest.insert(run, snapshot.open);
        let mut open = SeverityCounts::new();
        for (&severity, count) in latest.values().flatten() {
            *open.entry(severity).or_default() += count;
        }
        Point { at: snapshot.stored_at, open }
    };
    stores.into_iter().map(point).collect()
}
