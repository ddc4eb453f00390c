//! Finding, entering and leaving files.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Preprocessor;
use super::directive::Conditional;
use super::headers::LexedFile;
use crate::diagnostic::Limit;
use crate::{DiagnosticKind, FileId, Loc, Symbol, Token, TokenKind, sym};

/// A file that is being read.
pub(super) struct Frame<'a> {
    pub file: &'a LexedFile,
    pub id: FileId,
    /// The location of the file's first byte.
    pub base: u32,
    /// The index of the next token.
    pub position: usize,
    /// Where in the search path `#include_next` goes on, if the file was found through it.
    next_folder: Option<usize>,
    pub conditionals: Vec<Conditional>,
    /// What `#line` has added to physical line numbers.
    pub line_shift: i64,
    /// The string literal by which `#line` renamed the file.
    pub presumed_name: Option<Symbol>,
}

impl<'a> Frame<'a> {
    pub fn unopened(file: &'a LexedFile) -> Self {
        Self {
            file,
            id: FileId::MAIN,
            base: 0,
            position: 0,
            next_folder: None,
            conditionals: Vec::new(),
            line_shift: 0,
            presumed_name: None,
        }
    }

    /// Turns a token of the lexed file into one of this inclusion.
    #[inline]
    pub fn locate(&self, token: Token) -> Token {
        Token { loc: Loc(self.base + token.loc.0), ..token }
    }
}

#[derive(Default)]
pub(super) struct Includes<'a> {
    /// The files that include the current one, outermost first.
    outer: Vec<Frame<'a>>,
    /// Results by name and first folder searched.
    searches: FxHashMap<(Symbol, usize), Option<Found<'a>>>,
    read: FxHashSet<*const LexedFile>,
    /// `#pragma once` files by size, which spares most files the look-up of their identity.
    once: FxHashMap<usize, Vec<&'a LexedFile>>,
    count: usize,
    /// The depth limit was hit, so nothing is included until the main file is reached again.
    is_unwinding: bool,
}

#[derive(Clone, Copy)]
struct Found<'a> {
    file: &'a LexedFile,
    is_system: bool,
    next_folder: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct HeaderName {
    pub name: Symbol,
    pub is_angled: bool,
    pub loc: Loc,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn include_depth(&self) -> usize {
        self.includes.outer.len()
    }

    pub(super) fn enter_main(&mut self, main: &'a LexedFile) {
        self.output.files_read.push((main.path.clone(), main.source.clone()));
        self.enter(main, None, false, None);
        self.includes.outer.clear();
    }

    pub(super) fn enter(
        &mut self,
        file: &'a LexedFile,
        included_at: Option<Loc>,
        is_system: bool,
        next_folder: Option<usize>,
    ) {
        let sources = &mut self.output.sources;
        let added =
            sources.add_file(file.path.clone(), file.source.clone(), included_at, is_system);
        let Some(id) = added else {
            self.stays_within(Limit::SOURCE_BYTES, usize::MAX, included_at.unwrap_or_default());
            return;
        };
        let frame = Frame { id, base: sources.loc(id, 0).0, next_folder, ..Frame::unopened(file) };
        self.includes.outer.push(std::mem::replace(&mut self.frame, frame));
    }

    pub(super) fn leave(&mut self) {
        if let Some(offset) = self.frame.file.open_comment {
            self.report(Loc(self.frame.base + offset), DiagnosticKind::Unterminated("comment"));
        }
        if let Some(conditional) = self.frame.conditionals.pop() {
            self.report(conditional.loc, DiagnosticKind::Unterminated("#if"));
        }
        if let Some(outer) = self.includes.outer.pop() {
            self.frame = outer;
        }
        self.includes.is_unwinding &= self.include_depth() > 0;
    }

    /// Handles `#include`, `#include_next` and `#import`.
    pub(super) fn include(&mut self, directive: Token, operands: &[Token]) {
        let tokens = self.expand_line(operands);
        let Some(header) = self.header_name(&tokens, directive.loc) else { return };
        self.recycle(tokens);
        if self.includes.is_unwinding {
            return;
        }
        if self.include_depth() >= Limit::INCLUDE_DEPTH.value {
            self.includes.is_unwinding = true;
            return self.report(header.loc, DiagnosticKind::LimitExceeded(Limit::INCLUDE_DEPTH));
        }
        let found = self.find_header(header, directive.symbol == sym::include_next);
        if self.enter_found(found, header) && directive.symbol == sym::import {
            self.mark_as_once();
        }
    }

    /// Handles `-include`, and returns whether a file was entered.
    pub(super) fn force_include(&mut self, name: &str) -> bool {
        let header =
            HeaderName { name: self.interner.intern(name), is_angled: false, loc: Loc::default() };
        let found = match self.probe(&self.options.working_folder, header) {
            Some(file) => Some(Found { file, is_system: false, next_folder: Some(0) }),
            None => self.search(header, 0),
        };
        self.enter_found(found, header)
    }

    fn enter_found(&mut self, found: Option<Found<'a>>, header: HeaderName) -> bool {
        let Some(Found { file, is_system, next_folder }) = found else {
            let diagnostics = &self.output.diagnostics;
            // An unreadable file has been reported already.
            if diagnostics.last().is_none_or(|last| last.loc != header.loc || last.loc.0 == 0) {
                let name = self.text(header.name).to_owned();
                self.report(header.loc, DiagnosticKind::IncludeNotFound(name));
            }
            return false;
        };
        let is_guarded =
            file.outline.guard.is_some_and(|guard| self.macros.lookup(guard).is_some());
        if is_guarded || self.is_marked_as_once(file) {
            return false;
        }
        self.includes.count += 1;
        if self.stays_within(Limit::INCLUSIONS, self.includes.count, header.loc)
            && self.stays_within(Limit::TOKENS, self.output.tokens.len(), header.loc)
        {
            let is_system = is_system || self.output.sources.is_system_file(self.frame.id);
            self.enter(file, Some(header.loc), is_system, next_folder);
        }
        !self.is_aborted
    }

    pub(super) fn mark_as_once(&mut self) {
        let file = self.frame.file;
        self.includes.once.entry(file.source.text().len()).or_default().push(file);
    }

    fn is_marked_as_once(&self, file: &LexedFile) -> bool {
        self.includes.once.get(&file.source.text().len()).is_some_and(|marked| {
            marked.iter().any(|other| {
                std::ptr::eq(*other, file)
                    || other.identity(self.headers) == file.identity(self.headers)
            })
        })
    }

    /// Reads `"name"` or `<name>` from tokens whose macros are already replaced.
    pub(super) fn header_name(&mut self, tokens: &[Token], loc: Loc) -> Option<HeaderName> {
        let spelling = match tokens {
            [first, ..] if first.kind == TokenKind::StringLiteral => self.text(first.symbol).into(),
            _ => {
                let close = tokens.iter().position(|token| token.kind == TokenKind::Greater);
                self.spell(&tokens[..close.map_or(0, |index| index + 1)])
            }
        };
        let between = |open, close| spelling.strip_prefix(open)?.strip_suffix(close);
        let Some(name) = between('"', '"').or_else(|| between('<', '>')) else {
            self.report(loc, DiagnosticKind::Expected("\"file\" or <file>"));
            return None;
        };
        let is_angled = spelling.starts_with('<');
        Some(HeaderName { name: self.interner.intern(name), is_angled, loc: tokens[0].loc })
    }

    pub(super) fn has_header(&mut self, header: HeaderName, is_next: bool) -> bool {
        self.find_header(header, is_next).is_some()
    }

    fn find_header(&mut self, header: HeaderName, is_next: bool) -> Option<Found<'a>> {
        if Path::new(self.text(header.name)).is_absolute() {
            let file = self.probe(Path::new(""), header)?;
            return Some(Found { file, is_system: false, next_folder: None });
        }
        if is_next && let Some(first) = self.frame.next_folder {
            return self.search(header, first);
        }
        if header.is_angled {
            return self.search(header, self.options.quote_folder_count);
        }
        let includer = self.frame.file;
        match self.probe(includer.path.parent().unwrap_or(Path::new("")), header) {
            Some(file) => Some(Found { file, is_system: false, next_folder: Some(0) }),
            None => self.search(header, 0),
        }
    }

    fn search(&mut self, header: HeaderName, first: usize) -> Option<Found<'a>> {
        if let Some(&found) = self.includes.searches.get(&(header.name, first)) {
            return found;
        }
        let mut folders = self.options.search_path.iter().enumerate().skip(first);
        let found = folders.find_map(|(index, folder)| {
            let file = self.probe(&folder.path, header)?;
            Some(Found { file, is_system: folder.is_system, next_folder: Some(index + 1) })
        });
        self.includes.searches.insert((header.name, first), found);
        found
    }

    fn probe(&mut self, folder: &Path, header: HeaderName) -> Option<&'a LexedFile> {
        let name = self.text(header.name);
        let path = folder.join(name);
        match self.headers.load(&path, self.rules, self.interner) {
            Ok(Some(file)) => {
                if self.includes.read.insert(file) {
                    self.output.files_read.push((file.path.clone(), file.source.clone()));
                }
                return Some(file);
            }
            Ok(None) => {}
            Err(error) => {
                let (name, reason) = (name.to_owned(), error.to_string());
                self.report(header.loc, DiagnosticKind::UnreadableInclude { name, reason });
            }
        }
        self.output.missed_probes.push(path);
        None
    }
}
