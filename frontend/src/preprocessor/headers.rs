//! The headers of a run: each is read and lexed once, whichever thread asks first.

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::outline::Outline;
use crate::lexer::{self, LexicalRules};
use crate::{FileSystem, Interner, SourceFile, Token};

#[derive(Debug)]
pub(super) struct LexedFile {
    pub path: Arc<Path>,
    pub source: Arc<SourceFile>,
    pub tokens: Vec<Token>,
    pub open_comment: Option<u32>,
    pub outline: Outline,
    identity: OnceLock<PathBuf>,
}

impl LexedFile {
    pub fn new(
        path: Arc<Path>,
        source: Arc<SourceFile>,
        rules: LexicalRules,
        interner: &Interner,
    ) -> Self {
        let lexer::Lexed { tokens, open_comment } = lexer::lex(&source, rules, interner);
        let outline = Outline::of(&tokens);
        Self { path, source, tokens, open_comment, outline, identity: OnceLock::new() }
    }

    pub fn identity(&self, headers: &Headers) -> &Path {
        self.identity.get_or_init(|| headers.files.identity(&self.path))
    }
}

/// A view of the files that stays as it was first seen. Make a new one when they may have changed.
pub struct Headers {
    files: Arc<dyn FileSystem>,
    indices: Mutex<FxHashMap<(OsString, LexicalRules), usize>>,
    slots: boxcar::Vec<OnceLock<io::Result<Option<Box<LexedFile>>>>>,
}

impl Headers {
    pub fn new(files: Arc<dyn FileSystem>) -> Self {
        Self { files, indices: Mutex::default(), slots: boxcar::Vec::new() }
    }

    pub fn files(&self) -> &dyn FileSystem {
        &*self.files
    }

    /// `None` if there is no file at `path`.
    pub(super) fn load(
        &self,
        path: &Path,
        rules: LexicalRules,
        interner: &Interner,
    ) -> Result<Option<&LexedFile>, &io::Error> {
        let key = (path.into(), rules);
        let mut indices = self.indices.lock().unwrap_or_else(PoisonError::into_inner);
        let index = *indices.entry(key).or_insert_with(|| self.slots.push(OnceLock::new()));
        drop(indices);
        let loaded = self.slots[index].get_or_init(|| match self.files.read(path) {
            Ok(bytes) => {
                let source = Arc::new(SourceFile::decode(bytes)?);
                Ok(Some(Box::new(LexedFile::new(path.into(), source, rules, interner))))
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        });
        loaded.as_ref().map(Option::as_deref)
    }
}
