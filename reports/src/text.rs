//! Lines, columns and offsets in a source file, and text that is safe to print.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use crate::{Location, Sources};

/// What other tools count columns in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf16,
    Character,
    /// Characters, with a tab stop after every eight.
    Display,
}

/// A file's bytes with an index of its lines. Positions outside the file are clamped, because a
/// file may have changed since it was analyzed.
#[derive(Debug)]
pub struct SourceText {
    bytes: Arc<[u8]>,
    line_starts: Vec<usize>,
}

impl SourceText {
    pub fn new(bytes: Arc<[u8]>) -> Self {
        // As in the frontend, a carriage return alone ends lines only in a file that has no other
        // break.
        let line_break = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        let starts = (0..bytes.len()).filter(|&at| bytes[at] == line_break).map(|at| at + 1);
        let line_starts = std::iter::once(0).chain(starts).collect();
        Self { bytes, line_starts }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The number of lines, the empty one after a final line break included.
    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    /// Where a line is, without its line break.
    pub fn line_range(&self, line: u32) -> Range<usize> {
        let index = line.saturating_sub(1) as usize;
        let start_of = |index| self.line_starts.get(index).copied().unwrap_or(self.bytes.len());
        let (start, end) = (start_of(index), start_of(index + 1));
        let line_break = self.bytes[start..end].iter().rev().take_while(|it| b"\r\n".contains(it));
        start..end - line_break.count()
    }

    pub fn line(&self, line: u32) -> &[u8] {
        &self.bytes[self.line_range(line)]
    }

    pub fn offset(&self, line: u32, column: u32) -> usize {
        let range = self.line_range(line);
        (range.start + column.saturating_sub(1) as usize).min(range.end)
    }

    /// The line and byte column of an offset.
    pub fn position(&self, offset: usize) -> (u32, u32) {
        let offset = offset.min(self.bytes.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line as u32, (offset - self.line_starts[line - 1]) as u32 + 1)
    }

    /// The bytes to highlight for a location: its range, or the word at its point.
    pub fn span(&self, location: &Location) -> Range<usize> {
        let start = self.offset(location.line, location.column);
        if let Some((line, column)) = location.end() {
            return start..self.offset(line, column).max(start);
        }
        let rest = &self.bytes[start..self.line_range(location.line).end];
        let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || **byte >= 0x80;
        start..start + rest.iter().take_while(in_word).count().max(1).min(rest.len())
    }

    /// The line of an offset and its column in UTF-16 code units, both counted from 1.
    pub fn utf16_position(&self, offset: usize) -> (u32, u32) {
        let (line, _) = self.position(offset);
        let before = &self.bytes[self.line_range(line).start..offset.min(self.bytes.len())];
        let before = if line == 1 { without_mark(before) } else { before };
        (line, String::from_utf8_lossy(before).encode_utf16().count() as u32 + 1)
    }

    /// The offset of a column that another tool counted in its own unit.
    pub fn offset_in(&self, unit: ColumnUnit, line: u32, column: u32) -> usize {
        let text = if line == 1 { without_mark(self.line(1)) } else { self.line(line) };
        let mut offset = self.line_range(line).end - text.len();
        let mut passed = 0;
        for chunk in text.utf8_chunks() {
            let valid = chunk.valid().chars().map(|character| (character, character.len_utf8()));
            let invalid = Some(('?', chunk.invalid().len())).filter(|it| it.1 > 0);
            for (character, length) in valid.chain(invalid) {
                if passed + 1 >= column as usize {
                    return offset;
                }
                offset += length;
                passed += match (unit, character) {
                    (ColumnUnit::Utf16, _) => character.len_utf16(),
                    (ColumnUnit::Display, '\t') => 8 - passed % 8,
                    _ => 1,
                };
            }
        }
        offset
    }

    /// The text with a `?` for each byte that a terminal must not get, so that offsets still hold.
    pub(crate) fn printable(&self) -> String {
        let mut text = String::with_capacity(self.bytes.len());
        for (at, character) in same_length_string(&self.bytes).char_indices() {
            if character == '\r' && at < self.line_range(self.position(at).0).end {
                text.push(' ');
            } else if is_control(character) && !matches!(character, '\n' | '\r' | '\t') {
                text.push_str(&"?".repeat(character.len_utf8()));
            } else {
                text.push(character);
            }
        }
        text
    }
}

/// A file as a string, with a `?` for each byte that is not UTF-8, so that offsets still hold.
pub(crate) fn same_length_string(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&"?".repeat(chunk.invalid().len()));
    }
    text
}

/// The bytes after a UTF-8 byte-order mark, which editors do not count.
fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

/// Whether a character steers a terminal or reorders the text around it.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// A message or a name as one line without control characters.
pub(crate) fn one_line(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return Cow::Borrowed(text);
    }
    let harmless = |character: char| match character {
        '\n' | '\r' | '\t' => ' ',
        _ if is_control(character) => '?',
        _ => character,
    };
    Cow::Owned(text.chars().map(harmless).collect())
}

/// Reads and indexes each file once.
pub(crate) struct Texts<'a> {
    sources: &'a dyn Sources,
    files: RefCell<HashMap<String, Option<Rc<SourceText>>>>,
}

impl<'a> Texts<'a> {
    pub(crate) fn new(sources: &'a dyn Sources) -> Self {
        Self { sources, files: RefCell::default() }
    }

    pub(crate) fn get(&self, file: &str) -> Option<Rc<SourceText>> {
        if let Some(known) = self.files.borrow().get(file) {
            return known.clone();
        }
        let text = self.sources.text(file).map(|bytes| Rc::new(SourceText::new(bytes)));
        self.files.borrow_mut().insert(file.to_owned(), text.clone());
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> SourceText {
        SourceText::new(bytes.into())
    }

    #[test]
    fn every_kind_of_line_break_ends_a_line() {
        for text in [text(b"a\r\nbb\nc\rc\n"), text(b"a\rbb\rccc\r")] {
            assert_eq!([1, 2, 3, 4].map(|line| text.line(line).len()), [1, 2, 3, 0]);
            assert_eq!(text.position(text.offset(3, 2)), (3, 2));
        }
    }

    #[test]
    fn positions_outside_the_file_are_clamped() {
        let text = text(b"one\ntwo");
        assert_eq!(text.span(&Location::new("", 0, 0)), 0..3);
        assert_eq!(text.span(&Location::new("", 1, 99)), 3..3);
        assert_eq!(text.span(&Location::new("", u32::MAX, u32::MAX)), 7..7);
    }

    #[test]
    fn utf16_columns_count_code_units() {
        let text = text("\u{FEFF}é😀x".as_bytes());
        assert_eq!(text.utf16_position(9), (1, 4));
        assert_eq!(text.offset_in(ColumnUnit::Utf16, 1, 4), 9);
        assert_eq!(text.offset_in(ColumnUnit::Utf16, 1, 99), 10);
    }

    #[test]
    fn printable_text_keeps_its_offsets() {
        assert_eq!(text(b"a\x1b[0m\xff\xe2\x80\xaez").printable(), "a?[0m????z");
    }
}
