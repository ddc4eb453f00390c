//! What the preprocessor hands to the parser, the lint checks and the cache.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Diagnostic, Loc, SourceFile, SourceMap, Span, Symbol, Token};

/// A preprocessed translation unit.
#[derive(Debug, Default)]
pub struct Preprocessed {
    /// The last token is `Eof`. Adjacent string literals are not joined, and pragmas are left out.
    pub tokens: Vec<Token>,
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    /// In order of token index.
    pub pack_changes: Vec<PackChange>,
    /// The tokens at which `#pragma clang assume_nonnull` begins and ends, in turn.
    pub nonnull_bounds: Vec<u32>,
    /// The pragmas meant for the compiler, in order of token index.
    pub pragmas: Vec<Pragma>,
    /// The definitions made outside system headers, in order.
    pub macros: Vec<MacroDefinition>,
    /// The byte ranges of the main file that conditionals left out.
    pub skipped: Vec<std::ops::Range<u32>>,
    /// The same for every file outside the system's folders.
    pub inactive: Vec<crate::FileRange>,
    /// Every file whose content or existence mattered.
    pub files_read: Vec<(Arc<Path>, Arc<SourceFile>)>,
    /// The files that `#embed` read, with their bytes.
    pub files_embedded: Vec<(PathBuf, Vec<u8>)>,
    /// Paths at which a header was looked for and not found.
    pub missed_probes: Vec<PathBuf>,
}

/// A `#pragma pack` that applies from a token on.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct PackChange {
    pub token_index: u32,
    /// The largest alignment of a member in bytes, or `None` for the natural one.
    pub alignment: Option<u32>,
}

/// A `#pragma` or `_Pragma` that stands before a token.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Pragma {
    pub token_index: u32,
    /// What follows the word `pragma`.
    pub text: String,
}

/// A `#define`. Keywords in its body are resolved, and all its locations are in a file.
#[derive(Clone, Debug)]
pub struct MacroDefinition {
    pub name: Symbol,
    pub name_loc: Loc,
    /// `None` for an object-like macro. An unnamed `...` is the parameter `__VA_ARGS__`.
    pub parameters: Option<Vec<Symbol>>,
    pub is_variadic: bool,
    pub body: Vec<Token>,
}

impl Preprocessed {
    /// The location of the token at `index`, or of `Eof` past the end.
    pub fn loc(&self, index: u32) -> Loc {
        self.tokens
            .get(index as usize)
            .or(self.tokens.last())
            .map(|token| token.loc)
            .unwrap_or_default()
    }

    /// The locations of the first and the last token of `span`.
    pub fn span_locs(&self, span: Span) -> (Loc, Loc) {
        (self.loc(span.start), self.loc(span.end.saturating_sub(1).max(span.start)))
    }

    /// The `#pragma pack` alignment in force at a token.
    pub fn pack_alignment(&self, token_index: u32) -> Option<u32> {
        let count = self.pack_changes.partition_point(|change| change.token_index <= token_index);
        self.pack_changes[..count].last()?.alignment
    }

    pub fn assumes_nonnull(&self, token_index: u32) -> bool {
        self.nonnull_bounds.partition_point(|&bound| bound <= token_index) % 2 == 1
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.kind.is_error())
    }
}
