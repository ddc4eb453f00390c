//! The text of one file, shared by every translation unit that includes it.

use std::io;
use std::sync::OnceLock;

use crate::FileEncoding;

const MAX_FILE_SIZE: usize = 512 << 20;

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
    encoding: FileEncoding,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(text: String) -> Self {
        Self { text, encoding: FileEncoding::Utf8, line_starts: OnceLock::new() }
    }

    /// Decodes the content of a file. Fails if it is not text, or is too large for locations.
    pub fn decode(bytes: Vec<u8>) -> io::Result<Self> {
        if bytes.len() > MAX_FILE_SIZE {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than 512 MiB"));
        }
        let (mut text, encoding) = FileEncoding::decode(bytes);
        if looks_binary(&text) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "it is a binary file"));
        }
        // Classic Mac OS ended lines with a carriage return alone.
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        Ok(Self { text, encoding, line_starts: OnceLock::new() })
    }

    pub fn encoding(&self) -> FileEncoding {
        self.encoding
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines =
                memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|offset| offset as u32 + 1);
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

/// Compilers put up with a stray control character, so only a good share of them counts.
fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(4096)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    controls > 1 && controls * 50 > sample.len()
}
