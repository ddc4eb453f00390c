//! The automaton that recognises lexemes, and the hand-scanned parts that depend on the rules.

use logos::{Lexer, Logos};

use super::LexicalRules;
use crate::TokenKind::{self, *};

pub(super) type Scanner<'a> = Lexer<'a, Lexeme>;

#[derive(Logos, Clone, Copy, PartialEq, Debug)]
#[logos(source = [u8], extras = LexicalRules)]
pub(super) enum Lexeme {
    #[regex(br"[ \t\r\x0B\x0C\x00\x1A]+")]
    #[token(b"//", line_comment)]
    Space,
    #[token(b"\n")]
    Newline,
    /// Holds whether the comment is closed.
    #[token(b"/*", block_comment)]
    Comment(bool),
    #[regex(br"[a-zA-Z_$\x80-\xFF][a-zA-Z0-9_$\x80-\xFF]*")]
    Word,
    #[regex(br"\.?[0-9]", number)]
    Numeral,
    #[regex(br#"["']"#)]
    Quote,
    #[token(b"(", |_| LParen)]
    #[token(b")", |_| RParen)]
    #[token(b"[", |_| LBracket)]
    #[token(b"]", |_| RBracket)]
    #[token(b"{", |_| LBrace)]
    #[token(b"}", |_| RBrace)]
    #[token(b".", dot)]
    #[token(b"->", |scanner| longer(scanner, scanner.extras.is_cxx, b"*", ArrowStar, Arrow))]
    #[token(b"+", |_| Plus)]
    #[token(b"++", |_| PlusPlus)]
    #[token(b"+=", |_| PlusEqual)]
    #[token(b"-", |_| Minus)]
    #[token(b"--", |_| MinusMinus)]
    #[token(b"-=", |_| MinusEqual)]
    #[token(b"*", |_| Star)]
    #[token(b"*=", |_| StarEqual)]
    #[token(b"/", |_| Slash)]
    #[token(b"/=", |_| SlashEqual)]
    #[token(b"%", |_| Percent)]
    #[token(b"%=", |_| PercentEqual)]
    #[token(b"&", |_| Amp)]
    #[token(b"&&", |_| AmpAmp)]
    #[token(b"&=", |_| AmpEqual)]
    #[token(b"|", |_| Pipe)]
    #[token(b"||", |_| PipePipe)]
    #[token(b"|=", |_| PipeEqual)]
    #[token(b"^", |_| Caret)]
    #[token(b"^=", |_| CaretEqual)]
    #[token(b"~", |_| Tilde)]
    #[token(b"!", |_| Bang)]
    #[token(b"!=", |_| BangEqual)]
    #[token(b"=", |_| Equal)]
    #[token(b"==", |_| EqualEqual)]
    #[token(b"<", less)]
    #[token(b"<=", |scanner| longer(scanner, scanner.extras.spaceship, b">", Spaceship, LessEqual))]
    #[token(b"<<", |_| LessLess)]
    #[token(b"<<=", |_| LessLessEqual)]
    #[token(b">", |_| Greater)]
    #[token(b">=", |_| GreaterEqual)]
    #[token(b">>", |_| GreaterGreater)]
    #[token(b">>=", |_| GreaterGreaterEqual)]
    #[token(b"?", |_| Question)]
    #[token(b":", |_| Colon)]
    #[token(b"::", |_| ColonColon)]
    #[token(b";", |_| Semicolon)]
    #[token(b",", |_| Comma)]
    #[token(b"#", |_| Hash)]
    #[token(b"##", |_| HashHash)]
    #[token(b":>", |_| RBracket)]
    #[token(b"<%", |_| LBrace)]
    #[token(b"%>", |_| RBrace)]
    #[token(b"%:", |scanner| longer(scanner, true, b"%:", HashHash, Hash))]
    Punctuator(TokenKind),
}

/// Takes `tail` as part of the token if it follows and the rules allows it.
fn longer(
    scanner: &mut Scanner,
    is_allowed: bool,
    tail: &[u8],
    long: TokenKind,
    short: TokenKind,
) -> TokenKind {
    if !is_allowed || !scanner.remainder().starts_with(tail) {
        return short;
    }
    scanner.bump(tail.len());
    long
}

fn dot(scanner: &mut Scanner) -> TokenKind {
    match longer(scanner, true, b"..", Ellipsis, Dot) {
        Dot => longer(scanner, scanner.extras.is_cxx, b"*", DotStar, Dot),
        ellipsis => ellipsis,
    }
}

/// `<:` is a bracket, except in `vector<::name>` ([lex.pptoken]).
fn less(scanner: &mut Scanner) -> TokenKind {
    let opens_arguments =
        matches!(scanner.remainder(), [b':', b':', next, ..] if !matches!(next, b':' | b'>'));
    longer(scanner, !opens_arguments, b":", LBracket, Less)
}

fn line_comment(scanner: &mut Scanner) {
    let rest = scanner.remainder();
    scanner.bump(memchr::memchr(b'\n', rest).unwrap_or(rest.len()));
}

fn block_comment(scanner: &mut Scanner) -> Option<bool> {
    let rest = scanner.remainder();
    let slash = memchr::memchr_iter(b'/', rest).find(|&at| at > 0 && rest[at - 1] == b'*');
    scanner.bump(slash.map_or(rest.len(), |at| at + 1));
    Some(slash.is_some())
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

fn number(scanner: &mut Scanner) {
    let mut rest = scanner.remainder();
    loop {
        rest = match rest {
            [b'e' | b'E' | b'p' | b'P', b'+' | b'-', tail @ ..] => tail,
            [b'\'', next, ..] if scanner.extras.digit_separators && is_word_byte(*next) => {
                &rest[1..]
            }
            [byte, tail @ ..] if is_word_byte(*byte) || *byte == b'.' => tail,
            _ => break,
        };
    }
    scanner.bump(scanner.remainder().len() - rest.len());
}

/// Scans past the closing quote, or else to the end of the line. Returns whether it was closed.
pub(super) fn quoted(scanner: &mut Scanner, quote: u8) -> bool {
    let mut rest = scanner.remainder();
    let is_closed = loop {
        rest = match rest {
            [] | [b'\n', ..] => break false,
            [byte, ..] if *byte == quote => break true,
            [b'\\', b'\\' | b'"' | b'\'', tail @ ..] | [_, tail @ ..] => tail,
        };
    };
    scanner.bump(scanner.remainder().len() - rest.len() + usize::from(is_closed));
    is_closed
}

/// Scans the rest of a raw string after its opening quote. Returns whether it was well formed.
pub(super) fn raw_string(scanner: &mut Scanner) -> bool {
    const MAX_DELIMITER: usize = 16;
    let rest = scanner.remainder();
    let Some(open) = rest.iter().take(MAX_DELIMITER + 1).position(|&byte| byte == b'(') else {
        return false;
    };
    let closer = [b")", &rest[..open], b"\""].concat();
    let close = memchr::memmem::find(&rest[open..], &closer);
    scanner.bump(close.map_or(rest.len(), |at| open + at + closer.len()));
    close.is_some()
}

/// The character that a `\u` or `\U` escape at the start of `text` names, and the escape's length.
pub(super) fn universal_character(text: &[u8]) -> Option<(char, usize)> {
    let length = match text {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return None,
    };
    let code = u32::from_str_radix(str::from_utf8(text.get(2..length)?).ok()?, 16).ok()?;
    Some((char::from_u32(code).filter(|letter| !letter.is_ascii())?, length))
}
