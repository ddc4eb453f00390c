//! Applying the fixes of reports.

#[cfg(feature = "cli")]
pub(crate) mod commit;
#[cfg(feature = "cli")]
pub(crate) mod patch;
#[cfg(feature = "cli")]
pub(crate) mod rounds;

use std::collections::BTreeMap;

use cvet_reports::{Edit, Fix, FixSafety, Report};

/// Gives `text`, the content of `file`, with the reports' fixes applied.
///
/// `file` is the name as it appears in the reports. Only fixes that are at least as safe as `allowed`
/// and that lie wholly in this file are used. Of fixes that overlap, the first report's wins: analyze
/// the result again to get the others.
pub fn apply_fixes(file: &str, text: &str, reports: &[Report], allowed: FixSafety) -> String {
    // Offsets do not count a byte order mark.
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut batch = Batch::default();
    for fix in reports.iter().filter_map(|report| preferred(report, allowed)) {
        if fix.edits.iter().all(|edit| edit.file == file && fits(edit, body)) {
            batch.add(fix);
        }
    }
    text[..text.len() - body.len()].to_owned() + &batch.apply(file, body)
}

fn preferred(report: &Report, allowed: FixSafety) -> Option<&Fix> {
    report.fixes.iter().find(|fix| fix.safety <= allowed)
}

fn fits(edit: &Edit, text: &str) -> bool {
    text.get(edit.start as usize..edit.end as usize).is_some()
}

/// Fixes that can be applied together, since no two of them touch.
#[derive(Default)]
struct Batch<'a> {
    /// By file, and then by start and order of arrival.
    edits: BTreeMap<&'a str, BTreeMap<(u32, usize), &'a Edit>>,
}

impl<'a> Batch<'a> {
    /// Says whether the fix was taken.
    fn add(&mut self, fix: &'a Fix) -> bool {
        let touches_known = |edit: &Edit| {
            let known = self.edits.get(&*edit.file);
            let nearest =
                known.and_then(|known| known.range(..=(edit.end, usize::MAX)).next_back());
            nearest.is_some_and(|(_, known)| known.end >= edit.start)
        };
        let mut edits: Vec<_> = fix.edits.iter().collect();
        edits.sort_by_key(|edit| (&edit.file, edit.start, edit.end));
        let overlaps_itself =
            edits.array_windows().any(|[a, b]| a.file == b.file && b.start < a.end);
        if edits.is_empty() || overlaps_itself || fix.edits.iter().any(touches_known) {
            return false;
        }
        for edit in edits {
            let known = self.edits.entry(&edit.file).or_default();
            known.insert((edit.start, known.len()), edit);
        }
        true
    }

    /// Every edit of the file must fit the text.
    fn apply(&self, file: &str, text: &str) -> String {
        let (mut fixed, mut done) = (String::with_capacity(text.len()), 0);
        // Checks see the lone carriage returns of such a file as line feeds.
        let line_end = if text.contains('\r') && !text.contains('\n') { "\r" } else { "\n" };
        for edit in self.edits.get(file).into_iter().flat_map(BTreeMap::values) {
            fixed += &text[done..edit.start as usize];
            fixed += &edit.replacement.replace('\n', line_end);
            done = edit.end as usize;
        }
        fixed + &text[done..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(safety: FixSafety, edits: &[(u32, u32, &str)]) -> Report {
        let edit = |&(start, end, text): &(u32, u32, &str)| Edit::new("a.c", start..end, text);
        let mut report = Report::default();
        report.fixes.push(Fix::new("", safety, edits.iter().map(edit).collect()));
        report
    }

    #[test]
    fn a_fix_that_overlaps_an_earlier_one_is_left_out_whole() {
        let reports = [
            report(FixSafety::Safe, &[(3, 3, ")"), (0, 0, "("), (0, 3, "1")]),
            report(FixSafety::Safe, &[(2, 5, "x"), (8, 13, "x")]),
            report(FixSafety::Unsafe, &[(8, 13, "3")]),
        ];
        assert_eq!(apply_fixes("a.c", "one two three", &reports, FixSafety::Safe), "(1) two three");
        assert_eq!(
            apply_fixes("a.c", "\u{feff}one two three", &reports, FixSafety::Unsafe),
            "\u{feff}(1) two 3"
        );
    }

    #[test]
    fn edits_that_do_not_fit_the_text_are_left_out() {
        let reports = [(1, 2), (0, 9), (2, 0)]
            .map(|(start, end)| report(FixSafety::Safe, &[(start, end, "x")]));
        assert_eq!(apply_fixes("a.c", "é", &reports, FixSafety::Safe), "é");
    }
}
