//! The preprocessor.
//!
//! Files are lexed once per [`Headers`] and read here as token slices. What macros produce goes
//! on one stack, in reverse, and is read before the file goes on. A macro is disabled until the
//! stack has shrunk below its replacement, which gives the standard's rescanning rules.

mod builtin;
mod condition;
mod definition;
mod directive;
mod embed;
mod expand;
mod features;
mod headers;
mod include;
mod outline;
mod pragma;
mod print;
mod substitute;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::definition::Macros;
pub use self::headers::Headers;
use self::headers::LexedFile;
use self::include::{Frame, Includes};
use self::pragma::PackState;
pub use self::print::write_preprocessed;
use crate::diagnostic::Limit;
use crate::lexer::{Keywords, LexicalRules};
use crate::{
    Diagnostic, DiagnosticKind, Interner, Language, Loc, MemoryFiles, Preprocessed, SourceFile,
    Symbol, Target, Token, TokenFlags, TokenKind, sym,
};

/// A folder in which headers are looked for.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct SearchFolder {
    pub path: PathBuf,
    pub is_system: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct PreprocessorOptions {
    pub language: Language,
    pub target: Target,
    /// Directives read before the main file: the compiler's macros, then `-D` and `-U`.
    pub predefines: String,
    /// `-imacros` files, which are found like the next and leave only their macros.
    pub macro_files: Vec<String>,
    /// `-include` files, looked for in `working_folder` and then like any quoted header.
    pub forced_includes: Vec<String>,
    pub working_folder: PathBuf,
    /// In search order.
    pub search_path: Vec<SearchFolder>,
    /// How many of the first folders serve `#include "name"` only.
    pub quote_folder_count: usize,
    /// Where `#embed` looks, before the search path.
    pub embed_folders: Vec<PathBuf>,
}

impl PreprocessorOptions {
    /// For x86-64 Linux, with no predefined macros and no search path.
    pub fn bare(language: Language) -> Self {
        Self {
            language,
            target: Target::x86_64_linux(),
            predefines: String::new(),
            forced_includes: Vec::new(),
            working_folder: PathBuf::new(),
            search_path: Vec::new(),
            quote_folder_count: 0,
            macro_files: Vec::new(),
            embed_folders: Vec::new(),
        }
    }
}

/// Preprocesses the file at `path`. Fails only if that file itself cannot be read.
///
/// All calls that share `headers` must share `interner` too.
pub fn preprocess(
    path: &Path,
    options: &PreprocessorOptions,
    headers: &Headers,
    interner: &Interner,
) -> io::Result<Preprocessed> {
    let source = Arc::new(SourceFile::decode(headers.files().read(path)?)?);
    Ok(preprocess_source(path, source, options, headers, interner))
}

/// Preprocesses text that includes no headers, as the file `input.c` or `input.cpp`.
pub fn preprocess_text(text: &str, language: Language, interner: &Interner) -> Preprocessed {
    let path = Path::new(if language.is_cxx() { "input.cpp" } else { "input.c" });
    let source = Arc::new(SourceFile::new(text.to_owned()));
    let headers = Headers::new(Arc::new(MemoryFiles::default()));
    preprocess_source(path, source, &PreprocessorOptions::bare(language), &headers, interner)
}

fn preprocess_source(
    path: &Path,
    source: Arc<SourceFile>,
    options: &PreprocessorOptions,
    headers: &Headers,
    interner: &Interner,
) -> Preprocessed {
    let rules = LexicalRules::of(options.language);
    // These two are not shared, so that their tokens are freed with the unit.
    let main = LexedFile::new(path.into(), source, rules, interner);
    let predefines = Arc::new(SourceFile::new(options.predefines.clone()));
    let predefines = LexedFile::new(Path::new("<built-in>").into(), predefines, rules, interner);
    let mut preprocessor = Preprocessor {
        options,
        headers,
        interner,
        rules,
        keywords: Keywords::default(),
        output: Preprocessed::default(),
        frame: Frame::unopened(&main),
        includes: Includes::default(),
        macros: Macros::with_builtins(options.language, interner),
        pending: Vec::new(),
        active: Vec::new(),
        spare_buffers: Vec::new(),
        carried_flags: TokenFlags::empty(),
        nesting: 0,
        argument_tokens: 0,
        made_bytes: 0,
        counter: 0,
        pack: PackState::default(),
        is_aborted: false,
    };
    preprocessor.run(&main, &predefines);
    preprocessor.output
}

struct Preprocessor<'a> {
    options: &'a PreprocessorOptions,
    headers: &'a Headers,
    interner: &'a Interner,
    rules: LexicalRules,
    keywords: Keywords,
    output: Preprocessed,
    /// The file being read.
    frame: Frame<'a>,
    includes: Includes<'a>,
    macros: Macros<'a>,
    /// Tokens to read before the file, last first. An `Eof` fences off a nested expansion.
    pending: Vec<Token>,
    /// The macros whose replacements are being read, outermost first.
    active: Vec<expand::Active>,
    spare_buffers: Vec<Vec<Token>>,
    /// The spacing of a macro name that was replaced, which the next token takes over.
    carried_flags: TokenFlags,
    nesting: usize,
    argument_tokens: usize,
    made_bytes: usize,
    /// The next value of `__COUNTER__`.
    counter: u32,
    pack: PackState,
    /// A limit was exceeded, and the unit ends here.
    is_aborted: bool,
}

const SPACING: TokenFlags = TokenFlags::LEADING_SPACE.union(TokenFlags::START_OF_LINE);

impl<'a> Preprocessor<'a> {
    fn run(&mut self, main: &'a LexedFile, predefines: &'a LexedFile) {
        self.enter_main(main);
        self.enter(predefines, None, true, None);
        self.read_until_left();
        self.keywords = Keywords::new(self.options.language, self.interner, |name| {
            self.macros.numeric_value(self.interner.intern(name), self.interner)
        });
        self.pack.keep_as_default();
        for name in &self.options.macro_files {
            if self.force_include(name) {
                self.read_until_left();
            }
        }
        self.output.tokens.clear();
        self.output.pragmas.clear();
        self.output.nonnull_bounds.clear();
        self.output.pack_changes.iter_mut().for_each(|change| change.token_index = 0);
        for name in &self.options.forced_includes {
            if self.force_include(name) {
                self.read_until_left();
            }
        }
        let eof = self.read_until_left();
        self.output.tokens.push(eof);
    }

    /// Copies the current file, with all that it includes, to the output. Returns its `Eof`.
    fn read_until_left(&mut self) -> Token {
        let depth = self.include_depth();
        let mut settled = self.output.tokens.len();
        loop {
            if self.pending.is_empty() && self.carried_flags.is_empty() {
                self.copy_plain_tokens();
                if !self.is_aborted {
                    settled = self.output.tokens.len();
                }
            }
            let token = self.next_expanded();
            match (token.kind, token.symbol) {
                (TokenKind::Eof, _) => {
                    // What a runaway macro made is not worth parsing.
                    if self.is_aborted {
                        self.output.tokens.truncate(settled);
                    }
                    let is_last = self.include_depth() <= depth;
                    self.leave();
                    if is_last {
                        return token;
                    }
                }
                (TokenKind::Identifier, sym::_Pragma) => self.pragma_operator(token),
                _ => self.output.tokens.push(self.keywords.resolve(token)),
            }
        }
    }

    /// The fast path: takes tokens from the file up to the next macro name or directive.
    fn copy_plain_tokens(&mut self) {
        if self.is_aborted {
            return;
        }
        let frame = &mut self.frame;
        for &token in &frame.file.tokens[frame.position..] {
            if matches!(token.kind, TokenKind::Hash | TokenKind::Eof)
                || self.macros.lookup(token.symbol).is_some()
            {
                break;
            }
            self.output.tokens.push(self.keywords.resolve(frame.locate(token)));
            frame.position += 1;
        }
    }

    fn text(&self, symbol: Symbol) -> &'a str {
        self.interner.text(symbol)
    }

    /// The tokens as written, with one space wherever there was any.
    fn spell(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for token in tokens {
            if token.flags.intersects(SPACING) && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(self.text(token.symbol));
        }
        text
    }

    fn report(&mut self, loc: Loc, kind: DiagnosticKind) {
        if !self.is_aborted {
            self.output.diagnostics.push(Diagnostic { loc, kind });
        }
    }

    /// Ends the unit if `amount` is past the limit, and returns whether it goes on.
    fn stays_within(&mut self, limit: Limit, amount: usize, loc: Loc) -> bool {
        if amount > limit.value {
            self.report(loc, DiagnosticKind::LimitExceeded(limit));
            self.is_aborted = true;
        }
        !self.is_aborted
    }
}
