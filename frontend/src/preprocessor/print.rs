//! Preprocessed text, as `gcc -E -P` prints it.

use std::io::{self, Write};

use crate::{Interner, Preprocessed, Token, TokenFlags, TokenKind};

pub fn write_preprocessed(
    unit: &Preprocessed,
    interner: &Interner,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut pragmas = unit.pragmas.iter().peekable();
    let mut line = String::new();
    let mut previous: Option<&Token> = None;
    for (index, token) in (0..).zip(&unit.tokens) {
        let has_pragma = pragmas.peek().is_some_and(|pragma| pragma.token_index <= index);
        if (has_pragma || token.flags.contains(TokenFlags::START_OF_LINE)) && !line.is_empty() {
            line.push('\n');
            out.write_all(line.as_bytes())?;
            line.clear();
            previous = None;
        }
        while let Some(pragma) = pragmas.next_if(|pragma| pragma.token_index <= index) {
            writeln!(out, "#pragma {}", pragma.text)?;
        }
        let text = interner.text(token.symbol);
        let needs_space = previous.is_some_and(|previous| {
            (previous.loc.is_macro() || token.loc.is_macro())
                && might_join(previous.kind, &line, text)
        });
        if token.kind != TokenKind::Eof
            && (needs_space || token.flags.contains(TokenFlags::LEADING_SPACE))
        {
            line.push(' ');
        }
        line.push_str(text);
        previous = Some(token);
    }
    Ok(())
}

/// Whether `right` could be read as part of the token that ends `left`.
fn might_join(left_kind: TokenKind, left: &str, right: &str) -> bool {
    let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
        return false;
    };
    let is_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '$');
    match (last, first) {
        (_, '.' | '+' | '-') if left_kind == TokenKind::Number => true,
        ('"' | '\'', _) => is_word(first),
        (_, '"' | '\'') => is_word(last),
        ('.', _) => matches!(first, '.' | '*' | '0'..='9') || left_kind == TokenKind::Number,
        ('-' | '=' | '%' | ':', '>') | ('<' | '%', ':') | ('<' | ':', '%') | ('/' | '>', '*') => {
            true
        }
        (_, '=') => "+-*/%&|^!=<>".contains(last),
        _ => (is_word(last) && is_word(first)) || (last == first && "+-&|<>:#/".contains(last)),
    }
}
