//! How this crate gets at source text.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use crate::Report;
use crate::text::same_length_string;

/// Gives the text of the files that reports name.
pub trait Sources {
    /// The bytes that columns and edits count in: the file as the analyzer saw it, which need not
    /// be valid UTF-8. `None` if the file cannot be had.
    fn text(&self, file: &str) -> Option<Arc<[u8]>>;
}

/// Sources held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemorySources {
    files: BTreeMap<String, Arc<[u8]>>,
}

impl MemorySources {
    pub fn insert(&mut self, file: impl Into<String>, text: impl AsRef<[u8]>) {
        self.files.insert(file.into(), text.as_ref().into());
    }
}

impl Sources for MemorySources {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        self.files.get(file).cloned()
    }
}

/// Sources on disk. Relative names start at a root folder.
#[derive(Clone, Debug)]
pub struct FileSources {
    root: PathBuf,
}

impl FileSources {
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }
}

impl Sources for FileSources {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        let path = self.root.join(file);
        // A result may name a device or a pipe, which would never end.
        path.is_file().then(|| std::fs::read(path).ok()).flatten().map(Arc::from)
    }
}

/// The text of each file that the reports name, as far as it can be had.
pub(crate) fn named_by(reports: &[Report], sources: &dyn Sources) -> BTreeMap<String, String> {
    let names: BTreeSet<&str> = reports.iter().flat_map(Report::files).collect();
    let read = |name: &str| Some((name.to_owned(), same_length_string(&sources.text(name)?)));
    names.into_iter().filter_map(read).collect()
}

/// Decodes a text file as people save it: UTF-8 with or without a mark, or UTF-16 with one.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest),
    }
}
