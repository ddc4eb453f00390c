//! Locations: where a token was written, and through which macros it came.
//!
//! Each inclusion of a file takes a range of the lower half of the 32-bit space, one location a
//! byte. Each token that a macro produces takes one location in the upper half.

use std::path::Path;
use std::sync::Arc;

use crate::{LineColumn, SourceFile, Symbol};

const MACRO_BIT: u32 = 1 << 31;

/// The location of a token, meaningful to the [`SourceMap`] of its translation unit.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Loc(pub(crate) u32);

impl Loc {
    /// Whether the token came out of a macro, from its body or from an argument.
    pub const fn is_macro(self) -> bool {
        self.0 & MACRO_BIT != 0
    }
}

/// One inclusion of a file. A header that is entered twice has two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FileId(u32);

impl FileId {
    pub const MAIN: Self = Self(0);

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FilePosition {
    pub file: FileId,
    pub offset: u32,
}

/// A half-open range of bytes in a file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FileRange {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// One step of the way from a token to the text of a file.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct MacroExpansion {
    pub name: Symbol,
    /// The token was passed as an argument, rather than written in the macro's body.
    pub is_argument: bool,
    /// Where the token was before this step: in the definition, or in the argument.
    pub origin: Loc,
    /// The macro's name in the invocation. It also identifies the expansion.
    pub invocation_start: Loc,
    /// The closing parenthesis of the invocation, or the name of an object-like macro.
    pub invocation_end: Loc,
}

#[derive(Debug)]
struct Inclusion {
    path: Arc<Path>,
    source: Arc<SourceFile>,
    included_at: Option<Loc>,
    is_system: bool,
}

#[derive(Debug)]
struct Invocation {
    name: Symbol,
    start: Loc,
    end: Loc,
}

#[derive(Debug)]
struct ExpandedToken {
    origin: Loc,
    /// The index of the invocation, shifted left, with "is an argument" in the lowest bit.
    invocation: u32,
}

/// The files and macro expansions of one translation unit.
#[derive(Debug, Default)]
pub struct SourceMap {
    /// The first location of each inclusion, ascending.
    starts: Vec<u32>,
    inclusions: Vec<Inclusion>,
    next_start: u32,
    invocations: Vec<Invocation>,
    expanded: Vec<ExpandedToken>,
}

impl SourceMap {
    /// Adds an inclusion; the first is the main file. Fails when no locations are left.
    pub fn add_file(
        &mut self,
        path: Arc<Path>,
        source: Arc<SourceFile>,
        included_at: Option<Loc>,
        is_system: bool,
    ) -> Option<FileId> {
        let length = u32::try_from(source.text().len() + 1).ok()?;
        let end = self.next_start.checked_add(length).filter(|&end| end < MACRO_BIT)?;
        self.starts.push(std::mem::replace(&mut self.next_start, end));
        self.inclusions.push(Inclusion { path, source, included_at, is_system });
        Some(FileId(self.inclusions.len() as u32 - 1))
    }

    pub fn mark_as_system(&mut self, file: FileId) {
        self.inclusions[file.index()].is_system = true;
    }

    /// Records a macro invocation, and returns its number for [`Self::add_expanded_token`].
    pub fn add_invocation(&mut self, name: Symbol, start: Loc, end: Loc) -> u32 {
        self.invocations.push(Invocation { name, start, end });
        self.invocations.len() as u32 - 1
    }

    pub fn add_expanded_token(&mut self, invocation: u32, origin: Loc, is_argument: bool) -> Loc {
        self.expanded
            .push(ExpandedToken { origin, invocation: invocation << 1 | u32::from(is_argument) });
        Loc((self.expanded.len() as u32 - 1) | MACRO_BIT)
    }

    /// The name of each macro that was expanded, with where that name stood.
    pub fn invocations(&self) -> impl Iterator<Item = (Symbol, Loc)> {
        self.invocations.iter().map(|invocation| (invocation.name, invocation.start))
    }

    pub fn expanded_token_count(&self) -> usize {
        self.expanded.len()
    }

    pub fn loc(&self, file: FileId, offset: u32) -> Loc {
        Loc(self.starts[file.index()] + offset)
    }

    /// The last macro that the token came out of.
    pub fn macro_expansion(&self, loc: Loc) -> Option<MacroExpansion> {
        if !loc.is_macro() {
            return None;
        }
        let token = &self.expanded[(loc.0 & !MACRO_BIT) as usize];
        let invocation = &self.invocations[(token.invocation >> 1) as usize];
        Some(MacroExpansion {
            name: invocation.name,
            is_argument: token.invocation & 1 != 0,
            origin: token.origin,
            invocation_start: invocation.start,
            invocation_end: invocation.end,
        })
    }

    /// The steps from a token to its [`Self::file_loc`]: an argument leads to where it was
    /// written, a token of a body leads to the invocation.
    pub fn macro_chain(&self, loc: Loc) -> impl Iterator<Item = MacroExpansion> + '_ {
        std::iter::successors(self.macro_expansion(loc), |step| {
            self.macro_expansion(Self::towards_file(step))
        })
    }

    fn towards_file(step: &MacroExpansion) -> Loc {
        if step.is_argument { step.origin } else { step.invocation_start }
    }

    fn follow(&self, mut loc: Loc, next: impl Fn(&MacroExpansion) -> Loc) -> Loc {
        while let Some(step) = self.macro_expansion(loc) {
            loc = next(&step);
        }
        loc
    }

    /// Where the token's characters are written, which may be in a macro definition.
    pub fn spelling_loc(&self, loc: Loc) -> Loc {
        self.follow(loc, |step| step.origin)
    }

    /// The name of the outermost macro invocation that produced the token.
    pub fn expansion_loc(&self, loc: Loc) -> Loc {
        self.follow(loc, |step| step.invocation_start)
    }

    /// The last token of the outermost macro invocation that produced the token.
    pub fn expansion_end_loc(&self, loc: Loc) -> Loc {
        self.follow(loc, |step| step.invocation_end)
    }

    /// Where to report the token: at an argument if it was written as one, else at the invocation.
    pub fn file_loc(&self, loc: Loc) -> Loc {
        self.follow(loc, Self::towards_file)
    }

    /// Whether the token was written in the body of some macro.
    pub fn is_in_macro_body(&self, loc: Loc) -> bool {
        self.macro_chain(loc).any(|step| !step.is_argument)
    }

    /// The file and byte offset of [`Self::file_loc`].
    pub fn position(&self, loc: Loc) -> FilePosition {
        let Loc(address) = self.file_loc(loc);
        let index = self.starts.partition_point(|&start| start <= address) - 1;
        FilePosition { file: FileId(index as u32), offset: address - self.starts[index] }
    }

    /// The physical line and column of [`Self::file_loc`]. `#line` does not change them.
    pub fn line_column(&self, loc: Loc) -> LineColumn {
        let position = self.position(loc);
        self.source(position.file).line_column(position.offset)
    }

    pub fn file(&self, loc: Loc) -> FileId {
        self.position(loc).file
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.inclusions.len() as u32).map(FileId)
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.inclusions[file.index()].path
    }

    pub fn source(&self, file: FileId) -> &Arc<SourceFile> {
        &self.inclusions[file.index()].source
    }

    pub fn text(&self, file: FileId) -> &str {
        self.source(file).text()
    }

    /// The `#include` that entered the file.
    pub fn included_at(&self, file: FileId) -> Option<Loc> {
        self.inclusions[file.index()].included_at
    }

    pub fn is_system_file(&self, file: FileId) -> bool {
        self.inclusions[file.index()].is_system
    }

    /// Whether the token, or the outermost macro invocation behind it, is in a system header.
    pub fn is_in_system_header(&self, loc: Loc) -> bool {
        self.is_system_file(self.file(self.expansion_loc(loc)))
    }

    /// Whether the token was written in the body of a macro that a system header defines.
    pub fn is_in_system_macro(&self, loc: Loc) -> bool {
        loc.is_macro() && self.is_system_file(self.file(self.spelling_loc(loc)))
    }

    /// Whether the token, or the outermost macro invocation behind it, is in the main file.
    pub fn is_in_main_file(&self, loc: Loc) -> bool {
        self.file(self.expansion_loc(loc)) == FileId::MAIN
    }
}
