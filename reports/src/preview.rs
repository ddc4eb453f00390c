//! A fix as the lines before and after it.

use serde::Serialize;

use crate::text::{SourceText, Texts};
use crate::{Edit, Fix, Report};

/// Whole lines of one file that a fix changes.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Hunk {
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) before: Vec<String>,
    pub(crate) after: Vec<String>,
}

/// The hunks of each of a report's fixes.
pub(crate) fn previews(report: &Report, texts: &Texts) -> Vec<Vec<Hunk>> {
    report.fixes.iter().map(|fix| hunks(fix, texts)).collect()
}

/// What a fix changes. Edits that do not fit the text at hand are left out.
pub(crate) fn hunks(fix: &Fix, texts: &Texts) -> Vec<Hunk> {
    let mut edits: Vec<&Edit> = fix.edits.iter().collect();
    edits.sort_by_key(|edit| (&edit.file, edit.start, edit.end));
    let mut hunks = Vec::new();
    for edits in edits.chunk_by(|a, b| a.file == b.file) {
        let Some(text) = texts.get(&edits[0].file) else { continue };
        let line_of = |offset: u32| text.position(offset as usize).0;
        let neighbours = edits.chunk_by(|a, b| line_of(b.start) <= line_of(a.end) + 1);
        hunks.extend(neighbours.filter_map(|edits| hunk(edits, &text)));
    }
    hunks
}

fn hunk(edits: &[&Edit], text: &SourceText) -> Option<Hunk> {
    let (first, last) = (edits.first()?, edits.last()?);
    let mut line = text.position(first.start as usize).0;
    let start = text.line_range(line).start;
    let end = text.line_range(text.position(last.end as usize).0).end.max(last.end as usize);
    let mut changed = Vec::new();
    let mut done = start;
    for edit in edits {
        changed.extend(text.bytes().get(done..edit.start as usize)?);
        changed.extend(edit.replacement.as_bytes());
        done = edit.end as usize;
    }
    changed.extend(text.bytes().get(done..end)?);

    let (mut before, mut after) = (lines(text.bytes().get(start..end)?), lines(&changed));
    while !before.is_empty() && before.last() == after.last() {
        before.pop();
        after.pop();
    }
    while !before.is_empty() && before.first() == after.first() {
        before.remove(0);
        after.remove(0);
        line += 1;
    }
    Some(Hunk { file: first.file.clone(), line, before, after })
}

fn lines(bytes: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes);
    text.split('\n').map(|line| line.trim_end_matches('\r').to_owned()).collect()
}
