//! The cached results of one translation unit, and whether they still hold.
//!
//! A record is found by the unit's flags, configuration and analyzer build. It holds while each
//! file that was read has the same content, and each path that was tried in vain is still vacant.
//!
//! A run also leaves a record of its own, which holds while those of all its units do. With it, a
//! second run on unchanged files need not load and link any summaries.

use std::collections::{HashMap, HashSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use cvet_frontend::{FileSystem, Preprocessed, SourceFile};
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::explore::Exploration;
use super::stages::Reading;
use crate::storage::{Cache, digest};

#[derive(Default, Deserialize)]
pub(super) struct Record {
    pub inputs: Inputs,
    pub reading: Reading,
    pub exploration: Exploration,
}

/// The digest of the content at each path, or `None` where there was no file.
#[derive(Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Inputs(Vec<(PathBuf, Option<u128>)>);

impl Inputs {
    pub fn of(source: &Preprocessed) -> Self {
        let read = source
            .files_read
            .iter()
            .map(|(path, file)| (path.to_path_buf(), Some(content_digest(file))));
        let embedded = source.files_embedded.iter();
        let read = read
            .chain(embedded.map(|(path, bytes)| (path.clone(), Some(bytes_digest(bytes.clone())))));
        let mut inputs: Vec<_> =
            read.chain(source.missed_probes.iter().map(|path| (path.clone(), None))).collect();
        inputs.dedup();
        Self(inputs)
    }
}

fn content_digest(file: &SourceFile) -> u128 {
    digest((file.text(), file.encoding() as u8))
}

/// What `#embed` reads need not be text.
fn bytes_digest(bytes: Vec<u8>) -> u128 {
    let raw = digest(&bytes);
    SourceFile::decode(bytes).map_or(raw, |file| content_digest(&file))
}

pub(super) struct Records<'a> {
    cache: &'a Cache,
    files: &'a dyn FileSystem,
    build: u128,
    /// What is at each path now. An error is a file that cannot be read.
    seen: Mutex<HashMap<PathBuf, Result<Option<u128>, ()>>>,
    /// The inputs of all units so far. A file that changed meanwhile is in here twice, so that the
    /// run's record never holds.
    relied_on: Mutex<HashSet<(PathBuf, Option<u128>)>>,
}

impl<'a> Records<'a> {
    /// `None` if this build cannot be told from others, so that nothing may be cached.
    pub fn open(cache: &'a Cache, files: &'a dyn FileSystem) -> Option<Self> {
        cache.prune();
        let build = build_digest(cache)?;
        Some(Self { cache, files, build, seen: Mutex::default(), relied_on: Mutex::default() })
    }

    pub fn load(&self, key: u128) -> Option<Record> {
        let record: Record = self.cache.load(key ^ self.build)?;
        record.inputs.0.iter().all(|input| self.is_unchanged(input)).then_some(record)
    }

    /// Takes the parts of a [`Record`].
    pub fn store(&self, key: u128, record: &(&Inputs, &Reading, impl Serialize)) {
        self.cache.store(key ^ self.build, record);
    }

    /// Makes the run's record depend on a unit's inputs.
    pub fn rely_on(&self, inputs: &Inputs) {
        let mut relied_on = self.relied_on.lock().unwrap_or_else(PoisonError::into_inner);
        relied_on.extend(inputs.0.iter().cloned());
    }

    pub fn load_run<T: DeserializeOwned>(&self, key: u128) -> Option<T> {
        let (inputs, results): (Inputs, T) = self.cache.load(key ^ self.build)?;
        inputs.0.par_iter().all(|input| self.is_unchanged(input)).then_some(results)
    }

    pub fn store_run(&self, key: u128, results: &impl Serialize) {
        let relied_on = self.relied_on.lock().unwrap_or_else(PoisonError::into_inner);
        self.cache.store(key ^ self.build, &(&*relied_on, results));
    }

    fn is_unchanged(&self, (path, content): &(PathBuf, Option<u128>)) -> bool {
        self.current(path) == Ok(*content)
    }

    fn current(&self, path: &Path) -> Result<Option<u128>, ()> {
        let seen = || self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = seen().get(path) {
            return known;
        }
        let content = match self.files.read(path) {
            Ok(bytes) => Ok(Some(bytes_digest(bytes))),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(_) => Err(()),
        };
        seen().insert(path.to_owned(), content);
        content
    }
}

/// Identifies the running program, with whatever checkers were compiled into it.
fn build_digest(cache: &Cache) -> Option<u128> {
    let program = std::env::current_exe().ok()?;
    let metadata = program.metadata().ok()?;
    let key = digest((&program, metadata.len(), metadata.modified().ok()?));
    // By content, so that a fresh install of the same build finds its results again.
    let content = cache.load(key).or_else(|| {
        let content = digest(std::fs::read(&program).ok()?);
        cache.store(key, &content);
        Some(content)
    })?;
    Some(digest((content, env!("CARGO_PKG_VERSION"))))
}
