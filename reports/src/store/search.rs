//! Filters reports, and counts what each other choice of a filter would give.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rusqlite::Transaction;
use serde::Serialize;

use super::index::{IndexRow, RunIndex, STORED_FACETS};
use super::reviews::Reviews;
use super::{Database, Filter, Order, Result, StoreError, detail, page};
use crate::Confidence;
use crate::diff::{Key, pair};
use crate::triage::{Change, Entry, Facet, Page, Paging, Review};

const FACETS: [Facet; 11] = {
    use Facet::*;
    [File, Checker, Message, Analyzer, Severity, Confidence, Detection, Date, Review, Change, Run]
};

/// How many files, checkers and messages are counted by name.
const LISTED_VALUES: usize = 200;

#[derive(Debug, Serialize)]
pub(crate) struct Count {
    value: String,
    count: usize,
}

/// A report together with what the question adds to it.
#[derive(Clone, Copy)]
pub(super) struct Hit<'a> {
    pub(super) run: &'a RunIndex,
    pub(super) row: &'a IndexRow,
    pub(super) review: Review,
    change: Option<Change>,
}

impl<'a> Hit<'a> {
    pub(super) fn new(run: &'a RunIndex, row: &'a IndexRow, reviews: &Reviews) -> Self {
        Self { run, row, review: reviews.of(&row.hash), change: None }
    }

    pub(super) fn value(&self, facet: Facet) -> &'a str {
        self.run.value(self.row, facet)
    }

    /// For each facet, the place of the report's value in the dictionary.
    fn numbers(&self) -> [usize; FACETS.len()] {
        let mut numbers = [0; FACETS.len()];
        for (number, &stored) in numbers.iter_mut().zip(&self.row.values) {
            *number = stored as usize;
        }
        numbers[Facet::Review as usize] = self.review as usize;
        numbers[Facet::Change as usize] = self.change.map_or(0, |change| change as usize);
        numbers
    }

    fn compare(&self, other: &Self, order: Order) -> Ordering {
        let by = |facet| self.value(facet).cmp(other.value(facet));
        let rank =
            |hit: &Self| (hit.row.confidence.unwrap_or(Confidence::Likely), hit.row.severity);
        let first = match order {
            Order::Confidence => rank(other).cmp(&rank(self)),
            Order::Severity => other.row.severity.cmp(&self.row.severity),
            Order::File => Ordering::Equal,
            Order::Checker => by(Facet::Checker),
            Order::Date => by(Facet::Date).reverse(),
        };
        let place = |hit: &Self| (hit.row.line, hit.row.column, hit.row.id);
        first.then_with(|| by(Facet::File)).then_with(|| place(self).cmp(&place(other)))
    }

    pub(super) fn entry(&self) -> Entry {
        Entry {
            id: self.row.id,
            run: self.run.name.clone(),
            hash: self.row.hash.to_string(),
            checker: self.value(Facet::Checker).to_owned(),
            severity: self.row.severity,
            confidence: self.row.confidence,
            message: self.value(Facet::Message).to_owned(),
            file: self.value(Facet::File).to_owned(),
            line: self.row.line,
            column: self.row.column,
            analyzer: self.value(Facet::Analyzer).to_owned(),
            review: self.review,
            detection: self.row.detection,
            detected_at: self.value(Facet::Date).to_owned(),
            change: self.change,
            report: None,
        }
    }
}

/// The data that one question is answered from.
pub(super) struct Search<'a> {
    filter: &'a Filter,
    reviews: Reviews,
    /// With a baseline: the run, then the baseline.
    pub(super) runs: Vec<Arc<RunIndex>>,
}

/// What passed the filter, and for each facet the counts under all the other facets' filters.
#[derive(Default)]
pub(super) struct Found<'a> {
    pub(super) hits: Vec<Hit<'a>>,
    counts: [Vec<(&'a str, usize)>; FACETS.len()],
}

impl Search<'_> {
    pub(super) fn run(&self) -> Found<'_> {
        let mut found = Found::default();
        if let (Some(_), [run, baseline]) = (&self.filter.baseline, &self.runs[..]) {
            let (later, earlier): (Vec<_>, Vec<_>) =
                (self.present(run).collect(), self.present(baseline).collect());
            let partners = pair(&key_list(&earlier), &key_list(&later));
            let mut resolved = vec![true; earlier.len()];
            partners.iter().flatten().for_each(|&index| resolved[index] = false);
            let side =
                |partner: Option<usize>| Some(partner.map_or(Change::New, |_| Change::Unresolved));
            self.scan(
                run,
                later.into_iter().zip(partners).map(|(hit, it)| Hit { change: side(it), ..hit }),
                &mut found,
            );
            let resolved = earlier.into_iter().zip(resolved).filter(|it| it.1);
            self.scan(
                baseline,
                resolved.map(|(hit, _)| Hit { change: Some(Change::Resolved), ..hit }),
                &mut found,
            );
        } else {
            for run in &self.runs {
                self.scan(
                    run,
                    run.rows.iter().map(|row| Hit::new(run, row, &self.reviews)),
                    &mut found,
                );
            }
        }
        found
    }

    fn present<'a>(&'a self, run: &'a RunIndex) -> impl Iterator<Item = Hit<'a>> {
        run.present().map(|row| Hit::new(run, row, &self.reviews))
    }

    fn scan<'a>(
        &self,
        run: &'a RunIndex,
        candidates: impl Iterator<Item = Hit<'a>>,
        found: &mut Found<'a>,
    ) {
        let dictionaries: [Vec<&str>; FACETS.len()] = FACETS.map(|facet| match facet {
            _ if (facet as usize) < STORED_FACETS => {
                run.dictionaries[facet as usize].iter().map(|it| &**it).collect()
            }
            Facet::Review => Review::NAMES.to_vec(),
            Facet::Change => Change::NAMES.to_vec(),
            _ => vec![&*run.name],
        });
        let mut accepted =
            FACETS.map(|facet| self.filter.accepted(facet, &dictionaries[facet as usize]));
        accepted[Facet::Run as usize][0] |= self.filter.baseline.is_some();
        let mut counts = dictionaries.each_ref().map(|dictionary| vec![0; dictionary.len()]);
        for hit in candidates {
            let numbers = hit.numbers();
            let mut misfits = (0..FACETS.len()).filter(|&facet| !accepted[facet][numbers[facet]]);
            match (misfits.next(), misfits.next()) {
                (None, _) => {
                    counts.iter_mut().zip(numbers).for_each(|(counts, number)| counts[number] += 1);
                    found.hits.push(hit);
                }
                (Some(facet), None) => counts[facet][numbers[facet]] += 1,
                _ => {}
            }
        }
        for ((all, dictionary), counts) in found.counts.iter_mut().zip(dictionaries).zip(counts) {
            all.extend(dictionary.into_iter().zip(counts).filter(|it| it.1 > 0));
        }
    }
}

fn key_list<'a>(hits: &[Hit<'a>]) -> Vec<Key<'a>> {
    hits.iter().map(|hit| (&*hit.row.hash, hit.value(Facet::File))).collect()
}

impl Database {
    /// Loads the runs that a filter names, or all if it names none.
    pub(super) fn search<'a>(
        &self,
        transaction: &Transaction,
        filter: &'a Filter,
    ) -> Result<Search<'a>> {
        let mut names: Vec<_> = filter.values(Facet::Run).iter().collect();
        names.sort();
        names.dedup();
        match &filter.baseline {
            Some(baseline) if names.len() == 1 => names.push(baseline),
            Some(_) => {
                return Err(StoreError::Invalid("`baseline` needs exactly one `run`".to_owned()));
            }
            None if filter.values(Facet::Change).is_empty() => {}
            None => return Err(StoreError::Invalid("`change` needs a `baseline`".to_owned())),
        }
        let runs = if names.is_empty() {
            self.indexes.every(transaction)?
        } else {
            names
                .into_iter()
                .map(|name| self.indexes.get(transaction, name))
                .collect::<Result<_>>()?
        };
        Ok(Search { filter, reviews: Reviews::load(transaction)?, runs })
    }

    /// One page of the reports that fit, with their paths and fixes if `full`.
    pub(crate) fn reports(
        &self,
        filter: &Filter,
        order: Order,
        paging: Paging,
        full: bool,
    ) -> Result<Page<Entry>> {
        self.read(|transaction| {
            let search = self.search(transaction, filter)?;
            let mut hits = search.run().hits;
            let total = hits.len();
            keep_first(&mut hits, paging.offset.saturating_add(paging.limit), |a, b| {
                a.compare(b, order)
            });
            let mut entries: Vec<_> = hits.iter().skip(paging.offset).map(Hit::entry).collect();
            for entry in entries.iter_mut().filter(|_| full) {
                entry.report = Some(detail::body(transaction, entry.id)?);
            }
            page(transaction, paging, total, entries)
        })
    }

    /// For each facet, its commonest values and how many reports each would select.
    pub(crate) fn counts(&self, filter: &Filter) -> Result<BTreeMap<&'static str, Vec<Count>>> {
        self.read(|transaction| {
            let mut search = self.search(transaction, filter)?;
            if filter.baseline.is_none() {
                search.runs = self.indexes.every(transaction)?;
            }
            let counts = FACETS.into_iter().zip(search.run().counts);
            let counts =
                counts.filter(|(facet, _)| *facet != Facet::Change || filter.baseline.is_some());
            Ok(counts
                .map(|(facet, counts)| (facet.name(), commonest(facet, counts, filter)))
                .collect())
        })
    }
}

fn commonest(facet: Facet, counts: Vec<(&str, usize)>, filter: &Filter) -> Vec<Count> {
    let mut sums: HashMap<&str, usize> = HashMap::with_capacity(counts.len());
    for (value, count) in counts {
        let day = value.split_once('T').filter(|_| facet == Facet::Date);
        *sums.entry(day.map_or(value, |it| it.0)).or_default() += count;
    }
    if facet == Facet::Confidence {
        sums.remove("");
    }
    let chosen = filter.values(facet);
    let rank =
        |&(value, count): &(&str, usize)| (!chosen.iter().any(|it| it == value), Reverse(count));
    let mut sums: Vec<_> = sums.into_iter().collect();
    let listed = if matches!(facet, Facet::File | Facet::Checker | Facet::Message) {
        LISTED_VALUES
    } else {
        usize::MAX
    };
    keep_first(&mut sums, listed, |a, b| rank(a).cmp(&rank(b)).then(a.0.cmp(b.0)));
    sums.sort_by_key(|&(value, count)| (Reverse(count), value));
    sums.into_iter().map(|(value, count)| Count { value: value.to_owned(), count }).collect()
}

/// Sorts the first `count` items and drops the rest, which is quicker than sorting all.
fn keep_first<T>(items: &mut Vec<T>, count: usize, compare: impl Fn(&T, &T) -> Ordering) {
    if count < items.len() {
        items.select_nth_unstable_by(count, &compare);
        items.truncate(count);
    }
    items.sort_unstable_by(compare);
}
