//! Which reports of two runs are the same.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::{self, Write};

use serde::Serialize;

use crate::Report;
use crate::text::one_line;

/// The difference between two runs. Each list keeps the order of its run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Diff {
    /// Only in the later run.
    pub new: Vec<Report>,
    /// Only in the earlier run.
    pub resolved: Vec<Report>,
    /// In both, as the later run has them.
    pub unresolved: Vec<Report>,
}

impl Diff {
    pub fn between(earlier: &[Report], later: &[Report]) -> Self {
        fn keys(reports: &[Report]) -> Vec<Key<'_>> {
            reports.iter().map(|it| (it.hash.as_str(), it.location.file.as_str())).collect()
        }

        let mut diff = Self::default();
        let mut resolved = vec![true; earlier.len()];
        for (report, partner) in later.iter().zip(pair(&keys(earlier), &keys(later))) {
            match partner {
                Some(index) => {
                    resolved[index] = false;
                    diff.unresolved.push(report.clone());
                }
                None => diff.new.push(report.clone()),
            }
        }
        diff.resolved =
            earlier.iter().zip(resolved).filter(|it| it.1).map(|it| it.0.clone()).collect();
        diff
    }

    /// Writes each report on a line that starts with its state.
    pub fn write_overview(&self, out: &mut dyn Write) -> io::Result<()> {
        for (state, reports) in
            [("new", &self.new), ("resolved", &self.resolved), ("unresolved", &self.unresolved)]
        {
            for Report { location, message, checker, .. } in reports {
                writeln!(
                    out,
                    "{state:<10}  {}",
                    one_line(&format!("{location}: {message} [{checker}]"))
                )?;
            }
        }
        Ok(())
    }
}

/// A report's hash and file.
pub(crate) type Key<'a> = (&'a str, &'a str);

/// For each later report, the index of the earlier one that it continues.
///
/// Each earlier report is used once, so a defect copied to a second file is new. Reports that
/// stayed in their file are paired first, and what is left may have moved with its file.
pub(crate) fn pair(earlier: &[Key], later: &[Key]) -> Vec<Option<usize>> {
    let mut partners = vec![None; later.len()];
    pair_by(earlier, later, &mut partners, |key| key);
    pair_by(earlier, later, &mut partners, |(hash, _)| hash);
    partners
}

/// Pairs, in order, the reports that are still single and agree in a part of their key.
fn pair_by<'a, Part: Eq + Hash>(
    earlier: &[Key<'a>],
    later: &[Key<'a>],
    partners: &mut [Option<usize>],
    part: fn(Key<'a>) -> Part,
) {
    let mut taken = vec![false; earlier.len()];
    partners.iter().flatten().for_each(|&index| taken[index] = true);
    // The singles with one part form a list that starts in `first` and goes on in `next`.
    let mut first: HashMap<Part, Option<usize>> = HashMap::with_capacity(earlier.len());
    let mut next = vec![None; earlier.len()];
    for index in (0..earlier.len()).rev().filter(|&index| !taken[index]) {
        next[index] = first.insert(part(earlier[index]), Some(index)).flatten();
    }
    for (partner, &key) in partners.iter_mut().zip(later).filter(|it| it.0.is_none()) {
        if let Some(head) = first.get_mut(&part(key)) {
            *partner = *head;
            *head = head.and_then(|index| next[index]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_new_and_a_renamed_file_is_not() {
        let earlier = [("kept", "b.c"), ("moved", "old.c"), ("fixed", "b.c")];
        let later = [("kept", "a.c"), ("kept", "b.c"), ("moved", "new.c")];
        assert_eq!(pair(&earlier, &later), [None, Some(0), Some(1)]);
    }

    #[test]
    fn reports_fall_into_three_lists() {
        let report = |hash: &str| Report { hash: hash.into(), ..Report::default() };
        let diff = Diff::between(&["a", "b"].map(report), &["b", "c"].map(report));
        assert_eq!(
            [diff.new, diff.resolved, diff.unresolved],
            ["c", "a", "b"].map(|it| [report(it)])
        );
    }
}
