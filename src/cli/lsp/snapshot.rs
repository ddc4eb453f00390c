//! The texts that one analysis saw, and their positions in the protocol's terms.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use cvet_reports::{Location, SourceText, Sources, file_uri};
use serde_json::{Value, json};

use crate::command::resolve;

/// An open document's content.
#[derive(Clone)]
pub(super) struct Buffer {
    /// As the editor spells it.
    pub uri: String,
    pub text: Arc<str>,
}

pub(super) struct Snapshot<'a> {
    root: &'a Path,
    buffers: &'a BTreeMap<PathBuf, Buffer>,
    sources: &'a dyn Sources,
    texts: RefCell<HashMap<String, Rc<SourceText>>>,
}

impl<'a> Snapshot<'a> {
    pub fn new(
        root: &'a Path,
        buffers: &'a BTreeMap<PathBuf, Buffer>,
        sources: &'a dyn Sources,
    ) -> Self {
        Self { root, buffers, sources, texts: RefCell::default() }
    }

    /// The absolute path of a file that a report names.
    pub fn path(&self, file: &str) -> PathBuf {
        resolve(self.root, file)
    }

    pub fn uri(&self, file: &str) -> String {
        let path = self.path(file);
        self.buffers.get(&path).map_or_else(|| file_uri(&path), |buffer| buffer.uri.clone())
    }

    /// A file that cannot be read is taken as empty.
    pub fn text(&self, file: &str) -> Rc<SourceText> {
        let read = || Rc::new(SourceText::new(self.sources.text(file).unwrap_or_default()));
        self.texts.borrow_mut().entry(file.to_owned()).or_insert_with(read).clone()
    }

    pub fn range_of_bytes(&self, file: &str, bytes: Range<usize>) -> Value {
        let position = |offset| {
            let (line, column) = self.text(file).utf16_position(offset);
            json!({ "line": line - 1, "character": column - 1 })
        };
        json!({ "start": position(bytes.start), "end": position(bytes.end) })
    }

    pub fn range(&self, location: &Location) -> Value {
        self.range_of_bytes(&location.file, self.text(&location.file).span(location))
    }

    /// One item of a diagnostic's related information.
    pub fn related(&self, location: &Location, message: &str) -> Value {
        let (uri, range) = (self.uri(&location.file), self.range(location));
        json!({ "location": { "uri": uri, "range": range }, "message": message })
    }
}
