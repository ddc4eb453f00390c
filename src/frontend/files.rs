//! The files that a run sees.

use std::io;
use std::path::{Path, PathBuf};

use cvet_frontend::{Disk, FileSystem, MemoryFiles};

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
