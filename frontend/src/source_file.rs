//! The text of one file, shared by every translation unit that includes it.

use std::sync::OnceLock;

/// A position as people count it: both start at 1, and the column counts characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// Decoded source text. Every byte offset in this crate is an offset into [`SourceFile::text`].
#[derive(Debug)]
pub struct SourceFile {
    text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(text: String) -> Self {
        Self { text, line_starts: OnceLock::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    pub fn line_column(&self, offset: u32) -> LineColumn {
        let line = self.line(offset);
        let start = self.line_starts()[line as usize - 1] as usize;
        let end = self.text.floor_char_boundary(offset as usize);
        LineColumn { line, column: self.text[start..end].chars().count() as u32 + 1 }
    }

    /// The text of a line without its terminator.
    pub fn line_text(&self, line: u32) -> Option<&str> {
        let start = *self.line_starts().get((line as usize).checked_sub(1)?)?;
        Some(self.text[start as usize..].lines().next().unwrap_or(""))
    }
}
