//! The files that a run sees.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cvet_frontend::{Disk, FileSystem, MemoryFiles, SourceFile};
use cvet_reports::Sources;

use crate::command::resolve;
use crate::toolchain::embedded_header;

/// The disk, with files in memory laid over it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files {
    /// By absolute path.
    pub overlay: MemoryFiles,
    /// Replaces files on disk under all their names.
    pub fixed: BTreeMap<FileKey, Arc<[u8]>>,
    /// What was read from the disk since [`Self::pin`]. Clones share it.
    pinned: Option<Arc<Mutex<MemoryFiles>>>,
}

/// The same for all the symbolic and hard links to one file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileKey {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl FileKey {
    pub fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(metadata) = path.metadata() {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode(metadata.dev(), metadata.ino());
        }
        Self::Path(Disk.identity(path))
    }
}

impl FileSystem for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.overlay.get(path).or_else(|| embedded_header(path).map(str::as_bytes)) {
            Some(content) => Ok(content.to_vec()),
            None => self.read_from_disk(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

impl Files {
    /// From now on each file keeps the content that it has when it is first read.
    #[cfg(feature = "cli")]
    pub fn pin(&mut self) {
        self.pinned = Some(Arc::default());
    }

    fn read_from_disk(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !self.fixed.is_empty()
            && let Some(content) = self.fixed.get(&FileKey::of(path))
        {
            return Ok(content.to_vec());
        }
        let Some(pinned) = &self.pinned else { return Disk.read(path) };
        let mut pinned = pinned.lock().unwrap_or_else(PoisonError::into_inner);
        if pinned.get(path).is_none() {
            pinned.insert(path, Disk.read(path)?);
        }
        pinned.read(path)
    }

    /// The decoded text, which is what reports count in. Relative names start at `root`.
    pub fn sources<'a>(&'a self, root: &'a Path) -> impl Sources + 'a {
        DecodedSources { files: self, root }
    }
}

struct DecodedSources<'a> {
    files: &'a Files,
    root: &'a Path,
}

impl Sources for DecodedSources<'_> {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        let source =
            self.files.read(&resolve(self.root, file)).and_then(SourceFile::decode).ok()?;
        Some(source.text().as_bytes().into())
    }
}
