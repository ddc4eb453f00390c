//! The files that a run sees.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_frontend::{Disk, FileSystem, MemoryFiles, SourceFile};
use cvet_reports::Sources;

use crate::toolchain::embedded_header;

/// The disk, with files in memory laid over it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files {
    /// By absolute path.
    pub overlay: MemoryFiles,
}

impl FileSystem for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.overlay.get(path).or_else(|| embedded_header(path).map(str::as_bytes)) {
            Some(content) => Ok(content.to_vec()),
            None => Disk.read(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

impl Files {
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
        let source = self.files.read(&self.root.join(file)).and_then(SourceFile::decode).ok()?;
        Some(source.text().as_bytes().into())
    }
}
