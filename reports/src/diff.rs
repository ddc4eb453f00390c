//! Which reports of two runs are the same.

use std::collections::{HashMap, VecDeque};

use crate::Report;

/// The difference between two runs. Each list keeps the order of its run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
}

/// A report's hash and file.
pub(crate) type Key<'a> = (&'a str, &'a str);

/// For each later report, the index of the earlier one that it continues.
///
/// Each earlier report is used once, so a defect copied to a second file is new. Reports that
/// stayed in their file are paired first, and what is left may have moved with its file.
pub(crate) fn pair(earlier: &[Key], later: &[Key]) -> Vec<Option<usize>> {
    let mut unpaired: HashMap<Key, VecDeque<usize>> = HashMap::new();
    for (index, &key) in earlier.iter().enumerate() {
        unpaired.entry(key).or_default().push_back(index);
    }
    let mut partners: Vec<_> = later.iter().map(|key| unpaired.get_mut(key)?.pop_front()).collect();

    let mut left: Vec<usize> = unpaired.into_values().flatten().collect();
    left.sort_unstable();
    let mut by_hash: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for index in left {
        by_hash.entry(earlier[index].0).or_default().push_back(index);
    }
    for (partner, (hash, _)) in partners.iter_mut().zip(later) {
        *partner = partner.or_else(|| by_hash.get_mut(hash)?.pop_front());
    }
    partners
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
