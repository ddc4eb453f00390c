//! Turns the text of a file into preprocessing tokens.
//!
//! The result depends only on the text and the [`LexicalRules`], never on macros, so one lexed header
//! serves every translation unit. Keywords are still identifiers here.

mod keyword;
mod pattern;
mod splice;

use std::borrow::Cow;
use std::hash::BuildHasher;

use logos::Logos;
use rustc_hash::FxBuildHasher;

pub(crate) use self::keyword::Keywords;
use self::pattern::{Lexeme, Scanner, is_word_byte, universal_character};
use self::splice::Spliced;
use crate::{
    FileEncoding, Interner, Language, Loc, SourceFile, Standard, Switches, Symbol, Token,
    TokenFlags, TokenKind, sym,
};

const RECENT_WORDS: usize = 1024;

/// The traits of a language that change how text splits into tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub(crate) struct LexicalRules {
    is_cxx: bool,
    trigraphs: bool,
    unicode_literals: bool,
    raw_strings: bool,
    user_suffixes: bool,
    digit_separators: bool,
    spaceship: bool,
}

impl LexicalRules {
    pub fn of(language: Language) -> Self {
        let since = |standard| language.at_least(standard);
        let raw_strings = since(Standard::Cxx11) || (language.gnu && since(Standard::C99));
        Self {
            is_cxx: language.is_cxx(),
            trigraphs: language.switches.contains(Switches::TRIGRAPHS)
                || !(language.gnu
                    || since(Standard::Cxx17)
                    || (since(Standard::C23) && language.is_clang_or_gcc(14))),
            unicode_literals: raw_strings || since(Standard::C11),
            raw_strings,
            user_suffixes: since(Standard::Cxx11),
            digit_separators: since(Standard::Cxx14) || since(Standard::C23),
            spaceship: since(Standard::Cxx20),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Lexed {
    /// Each location is an offset into the file. The last token is `Eof`, and starts a line.
    /// The `<name>` of a header is one string literal.
    pub tokens: Vec<Token>,
    /// The offset of a comment that is never closed.
    pub open_comment: Option<u32>,
}

pub(crate) fn lex(source: &SourceFile, rules: LexicalRules, interner: &Interner) -> Lexed {
    let mut spliced = Spliced::new(source.text(), rules.trigraphs);
    let text = spliced.take_text();
    let scanner = Lexeme::lexer_with_extras(text.as_bytes(), rules);
    let tokens = Vec::with_capacity(text.len() / 8 + 1);
    let recent = vec![("", sym::empty); (text.len() / 32).next_power_of_two().min(RECENT_WORDS)];
    Lexer { source, text: &text, spliced, scanner, interner, recent, tokens }.run()
}

/// The kind of the token that `text` spells, if it spells exactly one.
pub(crate) fn single_token(
    text: &str,
    rules: LexicalRules,
    interner: &Interner,
) -> Option<TokenKind> {
    let mut scanner = Lexeme::lexer_with_extras(text.as_bytes(), rules);
    let lexeme = scanner.next()?.ok()?;
    match (lexeme, scanner.remainder().is_empty()) {
        (Lexeme::Word, true) => Some(TokenKind::Identifier),
        (Lexeme::Numeral, true) => Some(TokenKind::Number),
        (Lexeme::Punctuator(kind), true) => Some(kind),
        (Lexeme::Word | Lexeme::Quote, _) => {
            // `operator ""` pasted with any name is a literal operator.
            if text.strip_prefix("\"\"").is_some_and(|suffix| suffix.bytes().all(is_word_byte)) {
                return Some(TokenKind::StringLiteral);
            }
            match lex(&SourceFile::new(text.to_owned()), rules, interner).tokens[..] {
                [token, _eof] => Some(token.kind),
                _ => None,
            }
        }
        _ => None,
    }
}

struct Lexer<'a> {
    source: &'a SourceFile,
    text: &'a str,
    spliced: Spliced<'a>,
    scanner: Scanner<'a>,
    interner: &'a Interner,
    /// Spellings by hash. Files repeat their words, and this spares most the shared interner.
    recent: Vec<(&'a str, Symbol)>,
    tokens: Vec<Token>,
}

impl<'a> Lexer<'a> {
    fn run(mut self) -> Lexed {
        let mut punctuators = [sym::empty; 256];
        let mut flags = TokenFlags::START_OF_LINE;
        let mut open_comment = None;
        while let Some(lexeme) = self.scanner.next() {
            let start = self.scanner.span().start;
            let offset = self.spliced.original_offset(start);
            let (kind, symbol) = match lexeme {
                Ok(Lexeme::Space | Lexeme::Comment(true)) => {
                    flags |= TokenFlags::LEADING_SPACE;
                    continue;
                }
                Ok(Lexeme::Newline) => {
                    flags = TokenFlags::START_OF_LINE;
                    continue;
                }
                Ok(Lexeme::Comment(false)) => {
                    open_comment = Some(offset as u32);
                    continue;
                }
                Ok(Lexeme::Punctuator(TokenKind::Less)) if self.scan_header_name() => {
                    (TokenKind::StringLiteral, self.intern())
                }
                Ok(Lexeme::Punctuator(kind)) if !is_digraph(kind, self.text.as_bytes()[start]) => {
                    if punctuators[kind as usize] == sym::empty {
                        punctuators[kind as usize] = self.intern();
                    }
                    (kind, punctuators[kind as usize])
                }
                Ok(Lexeme::Punctuator(digraph)) => (digraph, self.intern()),
                Ok(Lexeme::Numeral) => (TokenKind::Number, self.intern()),
                Ok(Lexeme::Word) => self.word(offset),
                Ok(Lexeme::Quote) => self.literal(self.text.as_bytes()[start], false, offset),
                Err(()) if universal_character(&self.text.as_bytes()[start..]).is_some() => {
                    self.escaped_identifier(start)
                }
                Err(()) => (TokenKind::Unknown, self.intern()),
            };
            self.tokens.push(Token { kind, flags, symbol, loc: Loc(offset as u32) });
            flags = TokenFlags::empty();
        }
        self.tokens.push(Token {
            kind: TokenKind::Eof,
            flags: TokenFlags::START_OF_LINE,
            symbol: sym::empty,
            loc: Loc(self.source.text().len() as u32),
        });
        self.tokens.shrink_to_fit();
        Lexed { tokens: self.tokens, open_comment }
    }

    fn spelling(&self) -> &'a str {
        self.text.get(self.scanner.span()).unwrap_or("?")
    }

    fn intern(&mut self) -> Symbol {
        let spelling = self.spelling();
        let index = FxBuildHasher.hash_one(spelling) as usize & (self.recent.len() - 1);
        let slot = &mut self.recent[index];
        if slot.0 != spelling {
            *slot = (spelling, self.interner.intern(spelling));
        }
        slot.1
    }

    /// After `<`, takes the rest of a header name where one is due: it may hold `//` or `'`.
    fn scan_header_name(&mut self) -> bool {
        let is_due = match self.tokens[..] {
            [.., Token { kind: TokenKind::Hash, .. }, name] => {
                matches!(name.symbol, sym::include | sym::include_next | sym::import | sym::embed)
            }
            [.., name, Token { kind: TokenKind::LParen, .. }] => {
                matches!(
                    name.symbol,
                    sym::__has_include | sym::__has_include_next | sym::__has_embed
                )
            }
            _ => false,
        };
        let rest = self.scanner.remainder();
        if is_due
            && let Some(end) = memchr::memchr2(b'>', b'\n', rest)
            && rest[end] == b'>'
        {
            self.scanner.bump(end + 1);
            return true;
        }
        false
    }

    fn word(&mut self, offset: usize) -> (TokenKind, Symbol) {
        match *self.scanner.remainder() {
            [quote @ (b'"' | b'\''), ..] => {
                let rules = self.scanner.extras;
                let word = self.spelling();
                let raw = word.strip_suffix('R').filter(|_| rules.raw_strings && quote == b'"');
                let is_prefix = match raw.unwrap_or(word) {
                    "" | "L" => true,
                    "u" | "U" | "u8" => rules.unicode_literals,
                    _ => false,
                };
                if is_prefix {
                    self.scanner.bump(1);
                    return self.literal(quote, raw.is_some(), offset);
                }
            }
            [b'\\', ..] => return self.escaped_identifier(self.scanner.span().start),
            _ => {}
        }
        (TokenKind::Identifier, self.intern())
    }

    /// Spells `\u` escapes out, so that both ways to write a name give one symbol.
    fn escaped_identifier(&mut self, start: usize) -> (TokenKind, Symbol) {
        let (mut name, mut rest) = (String::new(), &self.text[start..]);
        loop {
            let (word, tail) = rest.split_at(rest.bytes().take_while(|&b| is_word_byte(b)).count());
            name.push_str(word);
            rest = tail;
            let Some((letter, length)) = universal_character(rest.as_bytes()) else { break };
            name.push(letter);
            rest = &rest[length..];
        }
        self.scanner.bump(self.scanner.remainder().len() - rest.len());
        (TokenKind::Identifier, self.interner.intern(&name))
    }

    /// Scans a literal from just after its opening quote.
    fn literal(&mut self, quote: u8, is_raw: bool, offset: usize) -> (TokenKind, Symbol) {
        let is_closed = if is_raw {
            pattern::raw_string(&mut self.scanner)
        } else {
            pattern::quoted(&mut self.scanner, quote)
        };
        if !is_closed {
            return (TokenKind::Unknown, self.intern());
        }
        self.scan_user_suffix();
        let mut spelling = Cow::Borrowed(self.spelling());
        if is_raw {
            // Splices and trigraphs are undone in a raw string.
            let end = self.spliced.original_offset(self.scanner.span().end - 1) + 1;
            spelling =
                self.source.text()[offset..self.source.text().ceil_char_boundary(end)].into();
        } else if self.source.encoding().is_legacy() && spelling.starts_with(['"', '\'']) {
            spelling = escape_bytes(&spelling, self.source.encoding()).into();
        }
        let kind = if quote == b'"' { TokenKind::StringLiteral } else { TokenKind::CharLiteral };
        (kind, self.interner.intern(&spelling))
    }

    /// A name that cannot be a literal operator's stays a token of its own, as in `"%"PRIu64`.
    fn scan_user_suffix(&mut self) {
        let rest = self.scanner.remainder();
        let suffix = &rest[..rest.iter().take_while(|&&byte| is_word_byte(byte)).count()];
        let is_suffix = match suffix {
            [] | [b'0'..=b'9', ..] => false,
            [b's'] | [b's', b'v'] => true,
            [b'_', tail @ ..] if !tail.starts_with(b"_") => true,
            _ => {
                self.tokens.last().is_some_and(|last| self.interner.text(last.symbol) == "operator")
            }
        };
        if is_suffix && self.scanner.extras.user_suffixes {
            self.scanner.bump(suffix.len());
        }
    }
}

fn is_digraph(kind: TokenKind, first_byte: u8) -> bool {
    matches!(first_byte, b'<' | b':' | b'%')
        && !kind.spelling().as_bytes().starts_with(&[first_byte])
}

/// Gives a narrow literal the bytes that the file holds, as a compiler would.
fn escape_bytes(literal: &str, encoding: FileEncoding) -> String {
    let mut escaped = String::new();
    for letter in literal.chars() {
        if letter.is_ascii() {
            escaped.push(letter);
        } else {
            let bytes = encoding.encode(letter.encode_utf8(&mut [0; 4]));
            escaped.extend(bytes.iter().map(|byte| format!("\\{byte:03o}")));
        }
    }
    escaped
}
