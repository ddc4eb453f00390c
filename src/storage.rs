//! Files that cvet reads for itself and writes: whole or not at all.

use std::fs::{self, File};
use std::hash::Hash;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::RwLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cvet_frontend::FileEncoding;
use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use crate::Error;

/// Held for reading while a draft exists, so that a signal handler can wait until none does.
pub(crate) static DRAFTS: RwLock<()> = RwLock::new(());

/// Reads a text file in any of the encodings that sources may have.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = fs::read(path).map_err(|reason| Error::read(path, reason))?;
    Ok(FileEncoding::decode(bytes).0)
}

/// Replaces the file at `path` in one step, so that no failure leaves it half written.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fill(File::create(path)?, write);
    }
    let _drafting = DRAFTS.read();
    Draft::new(path, write)?.commit()
}

fn fill(file: File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out).and_then(|()| out.flush())
}

/// A file's next content, written beside it. Hold [`DRAFTS`] while it exists.
pub(crate) struct Draft {
    pub path: PathBuf,
    target: PathBuf,
}

impl Draft {
    pub fn new(
        target: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        static COUNTER: AtomicU64 = AtomicU64::new(0);
        // Writing through a symbolic link keeps the link.
        let target = fs::canonicalize(target).or_else(|_| std::path::absolute(target))?;
        fs::create_dir_all(target.parent().unwrap_or(&target))?;
        let number = COUNTER.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".cvet-{}-{number}.tmp", std::process::id()));
        let file = File::create_new(&path)?;
        let draft = Self { path, target };
        if let Ok(metadata) = fs::metadata(&draft.target) {
            file.set_permissions(metadata.permissions())?;
        }
        fill(file, write).map(|()| draft)
    }

    pub fn commit(self) -> io::Result<()> {
        fs::rename(&self.path, &self.target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

/// A 128-bit digest of a value.
pub(crate) fn digest(value: impl Hash) -> u128 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

/// A folder of values by key. Whatever is missing, damaged or cannot be written is just not cached.
#[derive(Clone, Debug)]
pub(crate) struct Cache {
    folder: PathBuf,
}

impl Cache {
    /// Changes with the layout of an entry.
    const VERSION: &str = "cvet-cache-v1";

    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.join(Self::VERSION) }
    }

    pub fn load<T: DeserializeOwned>(&self, key: u128) -> Option<T> {
        let bytes = fs::read(self.path(key)).ok()?;
        let (checksum, content) = bytes.split_first_chunk()?;
        let is_intact = u128::from_le_bytes(*checksum) == xxh3_128(content) ^ key;
        is_intact.then(|| serde_json::from_slice(content).ok())?
    }

    pub fn store(&self, key: u128, value: &impl Serialize) {
        let Ok(content) = serde_json::to_vec(value) else { return };
        _ = write_atomically(&self.path(key), |out| {
            out.write_all(&(xxh3_128(&content) ^ key).to_le_bytes())?;
            out.write_all(&content)
        });
    }

    /// Once a day, removes the entries that are a month old.
    pub fn prune(&self) {
        const DAY: Duration = Duration::from_secs(24 * 60 * 60);
        let age = |path: &Path| path.metadata().ok()?.modified().ok()?.elapsed().ok();
        let stamp = self.folder.join("pruned");
        if age(&stamp).is_some_and(|age| age < DAY) || write_atomically(&stamp, |_| Ok(())).is_err()
        {
            return;
        }
        for path in self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
        {
            if age(&path).is_some_and(|age| age > 30 * DAY) {
                _ = fs::remove_file(path);
            }
        }
    }

    fn path(&self, key: u128) -> PathBuf {
        self.folder.join(format!("{key:032x}"))
    }
}
