//! Interned strings, shared by every thread of a run.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::sym;

/// An interned string.
///
/// Numbering depends on thread timing, so no output may depend on the order or the hash of
/// symbols. Sort by text instead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    /// A dense number, for side tables.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

const SHARD_COUNT: usize = 64;

/// The strings of a run. Reading a symbol's text takes no lock.
pub struct Interner {
    texts: boxcar::Vec<Box<str>>,
    /// Each entry keeps its hash, so that growing a table does not visit every text.
    shards: [Mutex<HashTable<(u64, Symbol)>>; SHARD_COUNT],
}

impl Interner {
    /// An interner that already holds every name of [`sym`].
    pub fn new() -> Self {
        let interner =
            Self { texts: boxcar::Vec::new(), shards: std::array::from_fn(|_| Mutex::default()) };
        for (index, text) in sym::TEXTS.iter().enumerate() {
            let symbol = interner.intern(text);
            debug_assert_eq!(symbol.index(), index, "`{text}` is listed twice in `sym`");
        }
        interner
    }

    pub fn intern(&self, text: &str) -> Symbol {
        let hash = FxBuildHasher.hash_one(text);
        // The table uses the lowest and the highest bits of the hash, so shard by the middle ones.
        let shard = &self.shards[(hash >> 20) as usize % SHARD_COUNT];
        let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&(_, symbol)) =
            table.find(hash, |entry| entry.0 == hash && self.text(entry.1) == text)
        {
            return symbol;
        }
        let symbol = Symbol(self.texts.push(text.into()) as u32);
        table.insert_unique(hash, (hash, symbol), |entry| entry.0);
        symbol
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }
}

impl Default for Interner {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Interner {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Interner({} symbols)", self.texts.count())
    }
}
