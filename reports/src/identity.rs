//! What makes a report the same report in another run.
//!
//! The hash covers the checker, the function, the message, and the code on the reported line before
//! and after the column. It leaves out the file's name, line numbers, white space, comments and the
//! path. Reports in one file that agree in all of that get `-2`, `-3` and so on in source order.
//! Reports in different files may share a hash, so that no hash depends on what else was analyzed.
//! Those that are only `possible` are numbered last, so that hiding them changes no other hash.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use sha2::{Digest, Sha256};

use crate::text::Texts;
use crate::{Confidence, Report, Sources};

/// Puts the reports of a run into their final form: sorted, without repeats, and with hashes.
pub fn finish(mut reports: Vec<Report>, sources: &dyn Sources) -> Vec<Report> {
    let texts = Texts::new(sources);
    for report in &mut reports {
        report.hash = hash(report, &texts);
    }
    merge(reports)
}

/// Joins reports that already have hashes, such as those of several shards, as one run would.
///
/// A header's report that several files found is kept once, with its best grade and shortest path.
pub fn merge(mut reports: Vec<Report>) -> Vec<Report> {
    reports.sort_by(|a, b| {
        let detail = |it: &'_ Report| {
            (Reverse(it.confidence), it.path.len(), it.hash.clone(), it.location.end())
        };
        place(a).cmp(&place(b)).then_with(|| detail(a).cmp(&detail(b))).then_with(|| {
            (&a.path, &a.fixes, &a.inputs, &a.macro_expansions).cmp(&(
                &b.path,
                &b.fixes,
                &b.inputs,
                &b.macro_expansions,
            ))
        })
    });
    reports.dedup_by(|a, b| place(a) == place(b));
    number_twins(&mut reports);
    reports
}

/// The files whose text no longer gives the hashes of the reports in them.
pub fn changed_files<'a>(reports: &'a [Report], sources: &dyn Sources) -> BTreeSet<&'a str> {
    let texts = Texts::new(sources);
    let at_hand =
        reports.iter().filter(|report| texts.get(&report.hashed_location().file).is_some());
    let changed = at_hand.filter(|report| !report.hash.starts_with(&hash(report, &texts)));
    changed.map(|report| report.hashed_location().file.as_str()).collect()
}

fn place(report: &Report) -> (&str, u32, u32, &str, &str, &str) {
    let Report { location, checker, message, analyzer, .. } = report;
    (&location.file, location.line, location.column, checker, message, analyzer)
}

fn number_twins(reports: &mut [Report]) {
    let rank = |report: &Report| {
        let place = report.hashed_location();
        (report.confidence == Some(Confidence::Possible), place.line, place.column)
    };
    let mut ranked: Vec<&mut Report> = reports.iter_mut().collect();
    ranked.sort_by_key(|report| rank(report));
    let mut counts: HashMap<(String, String), u32> = HashMap::new();
    for report in ranked {
        if let Some((DIGEST_LENGTH, _)) = report.hash.char_indices().find(|it| it.1 == '-') {
            report.hash.truncate(DIGEST_LENGTH);
        }
        let key = (report.hashed_location().file.clone(), report.hash.clone());
        let count = counts.entry(key).or_default();
        *count += 1;
        if *count > 1 {
            report.hash = format!("{}-{count}", report.hash);
        }
    }
}

const DIGEST_LENGTH: usize = 32;

fn hash(report: &Report, texts: &Texts) -> String {
    let place = report.hashed_location();
    let text = texts.get(&place.file);
    let line = text.as_ref().map_or(&[][..], |text| text.line(place.line));
    let (before, after) = code_around(line, place.column.saturating_sub(1) as usize);
    let message = stable_message(report);
    let function = report.hashed_as.as_ref().map_or(&report.function, |it| &it.function);
    let function = function.as_deref().unwrap_or_default();
    digest(&[report.checker.as_bytes(), function.as_bytes(), message.as_bytes(), &before, &after])
}

/// Half a SHA-256 of the parts, in hexadecimal.
pub(crate) fn digest(parts: &[&[u8]]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hex(&hasher.finalize()[..DIGEST_LENGTH / 2])
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::with_capacity(bytes.len() * 2), |mut text, byte| {
        _ = write!(text, "{byte:02x}");
        text
    })
}

/// A line without white space and comments, split at an offset.
fn code_around(line: &[u8], split: usize) -> (Vec<u8>, Vec<u8>) {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let mut comments = crate::suppress::comments(line).peekable();
    for (at, &byte) in line.iter().enumerate() {
        comments.next_if(|comment| comment.end <= at);
        let in_comment = comments.peek().is_some_and(|comment| comment.contains(&at));
        if !in_comment && byte.is_ascii_graphic() {
            if at < split { &mut before } else { &mut after }.push(byte);
        }
    }
    (before, after)
}

/// The message without the words that move: file names, line numbers and addresses.
fn stable_message(report: &Report) -> String {
    let given = report.hashed_as.as_ref().map_or(&report.message, |it| &it.message);
    let file_name = report.hashed_location().file.rsplit('/').next().unwrap_or_default();
    let mut previous = "";
    let mut message = String::new();
    for word in given.split_whitespace() {
        let is_number = word.starts_with(|it: char| it.is_ascii_digit());
        let moves = (is_number && previous.trim_start_matches(['(', '[']).starts_with("line"))
            || (word.starts_with("0x") && word.len() >= 12)
            || (file_name.contains('.') && word.contains(file_name));
        if !moves {
            message.push_str(word);
        }
        previous = word;
    }
    message
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Location, MemorySources, Severity, Step, StepKind};

    fn report(file: &str, line: u32, column: u32) -> Report {
        Report::new("core.X", Severity::High, "null", Location::new(file, line, column))
    }

    fn hashes(file: &str, text: &str, places: &[(u32, u32)]) -> Vec<String> {
        let mut sources = MemorySources::default();
        sources.insert(file, text);
        let reports = places.iter().map(|&(line, column)| report(file, line, column)).collect();
        finish(reports, &sources).into_iter().map(|report| report.hash).collect()
    }

    #[test]
    fn a_hash_survives_moves_indentation_comments_and_renames() {
        let first = hashes("a.c", "x = *p;\n", &[(1, 5)]);
        assert_eq!(first, hashes("/new/b.c", "\r\n\r\n\tx=*p; // why\r\n", &[(3, 4)]));
        assert_ne!(first, hashes("a.c", "x = *q;\n", &[(1, 5)]));
    }

    #[test]
    fn equal_lines_and_places_on_one_line_differ() {
        let found = hashes("a.c", "*p = *p;\n*p = *p;\n", &[(2, 1), (1, 1), (1, 6)]);
        assert_ne!(found[0], found[1]);
        assert_eq!(found[2], format!("{}-2", found[0]));
    }

    #[test]
    fn line_numbers_and_addresses_in_messages_do_not_count() {
        let message =
            |text: &str| stable_message(&Report { message: text.into(), ..report("d/a.c", 1, 1) });
        assert_eq!(
            message("0x602000000010 freed at line 7 of d/a.c, 4 bytes"),
            message("0x6020000000f0 freed at line 19 of e/a.c, 4 bytes"),
        );
        assert_ne!(message("4 bytes"), message("8 bytes"));
    }

    #[test]
    fn a_report_that_keeps_its_identity_keeps_its_number_among_twins() {
        let mut sources = MemorySources::default();
        sources.insert("a.c", "*p;\n*p;\n");
        let before = vec![report("a.c", 1, 1), report("a.c", 2, 1)];
        let mut after = before.clone();
        after[0].keep_identity();
        after[0].location = Location::new("z.y", 9, 9);
        after[0].message = "better".into();
        after[0].function = Some("caller".into());
        let [before, after] = [before, after].map(|reports| finish(reports, &sources));
        assert_eq!([&after[1].hash, &after[0].hash], [&before[0].hash, &before[1].hash]);
        assert!(changed_files(&after, &sources).is_empty());
    }

    #[test]
    fn shards_merge_to_a_single_run() {
        let mut sources = MemorySources::default();
        sources.insert("a.h", "*p;\n*p;\n");
        let mut longer = report("a.h", 2, 1);
        longer.path.push(Step::new(StepKind::Call, "called", Location::new("b.c", 1, 1)));
        let shards = [vec![longer], vec![report("a.h", 2, 1), report("a.h", 1, 1)]];
        let single = finish(shards.concat(), &sources);
        assert_eq!(merge(shards.map(|shard| finish(shard, &sources)).concat()), single);
        assert_eq!(single.iter().map(|report| report.path.len()).collect::<Vec<_>>(), [0, 0]);
    }
}
