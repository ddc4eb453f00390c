//! Turns ranges of tokens into places in files.

use cvet_frontend::{FileRange, Loc, Preprocessed, SourceMap, Span, TokenKind};
use cvet_reports::{Location, MacroExpansion};

/// The longest piece of source that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// The length of the token with which a text starts.
fn token_length(text: &str, kind: Option<TokenKind>) -> usize {
    let word =
        text.find(|it: char| !it.is_alphanumeric() && it != '_' && it != '$').unwrap_or(text.len());
    match kind {
        Some(TokenKind::StringLiteral | TokenKind::CharLiteral) => {
            let bytes = text.as_bytes();
            let mut end = word + 1;
            while let Some(&byte) =
                bytes.get(end).filter(|&&it| it != b'\n' && Some(&it) != bytes.get(word))
            {
                end += if byte == b'\\' { 2 } else { 1 };
            }
            text.floor_char_boundary(end + 1)
        }
        Some(TokenKind::Number) => {
            text.find(|it: char| !it.is_alphanumeric() && it != '.').unwrap_or(text.len())
        }
        Some(kind) if kind.is_punctuator() && text.starts_with(kind.spelling()) => {
            kind.spelling().len()
        }
        _ => text.ceil_char_boundary(word.max(1)),
    }
}

/// The text that the tokens come from. A token of a macro's body stands for the whole invocation.
fn file_range(source: &Preprocessed, span: Span) -> FileRange {
    let sources = &source.sources;
    let (first, mut last) = source.span_locs(span);
    let mut kind = source.tokens.get(span.end.saturating_sub(1) as usize).map(|token| token.kind);
    while let Some(step) = sources.macro_expansion(last) {
        last = if step.is_argument { step.origin } else { step.invocation_end };
        kind = kind.filter(|_| step.is_argument);
    }
    let (start, last) = (sources.position(first), sources.position(last));
    let rest = sources.text(last.file).get(last.offset as usize..).unwrap_or_default();
    let end =
        if last.file == start.file { last.offset + token_length(rest, kind) as u32 } else { 0 };
    FileRange { file: start.file, start: start.offset, end: end.max(start.offset) }
}

fn range_location(sources: &SourceMap, range: FileRange) -> Location {
    let file = sources.source(range.file);
    let [start, end] = [range.start, range.end].map(|offset| {
        let before = &file.text().as_bytes()[..(offset as usize).min(file.text().len())];
        (
            file.line(offset),
            before.iter().rev().take_while(|&&byte| byte != b'\n').count() as u32 + 1,
        )
    });
    let point = Location::new(sources.path(range.file).to_string_lossy(), start.0, start.1);
    if range.start < range.end { point.until(end.0, end.1) } else { point }
}

pub fn location(source: &Preprocessed, span: Span) -> Location {
    range_location(&source.sources, file_range(source, span))
}

/// The macros whose bodies the start of the span came through, the outermost first.
pub fn macro_expansions(source: &Preprocessed, span: Span) -> Vec<MacroExpansion> {
    let sources = &source.sources;
    let word_at = |loc: Loc| {
        let position = sources.position(sources.spelling_loc(loc));
        let text = sources.text(position.file).get(position.offset as usize..).unwrap_or_default();
        let end = position.offset + token_length(text, None) as u32;
        (
            FileRange { file: position.file, start: position.offset, end },
            &text[..(end - position.offset) as usize],
        )
    };
    // `*p` in a macro may start with a token of the body or of an argument.
    let from_body = |index: u32| {
        let loc = source.loc(index);
        let last = source.loc(span.start);
        (sources.is_in_macro_body(loc) && sources.expansion_loc(loc) == sources.expansion_loc(last))
            .then_some(loc)
    };
    let Some(loc) = (span.start..span.end).take(4).find_map(from_body) else { return Vec::new() };
    let mut expansions: Vec<_> = (sources.macro_chain(loc).filter(|step| !step.is_argument))
        .map(|step| {
            let location = range_location(sources, word_at(step.origin).0);
            MacroExpansion::new(word_at(step.invocation_start).1, Some(location))
        })
        .collect();
    expansions.reverse();
    expansions
}

/// The source of the tokens, if it is short, on one line, and not hidden in a macro.
pub fn short_text(source: &Preprocessed, span: Span) -> Option<&str> {
    let range = file_range(source, span);
    let text = source.sources.text(range.file).get(range.start as usize..range.end as usize)?;
    let is_balanced = text.matches('(').count() == text.matches(')').count();
    let (first, last) = source.span_locs(span);
    let is_hidden = source.sources.is_in_macro_body(first) && source.sources.is_in_macro_body(last);
    (!text.is_empty()
        && text.len() <= LONGEST_QUOTE
        && !text.contains('\n')
        && is_balanced
        && !is_hidden)
        .then_some(text)
}

/// The tokens as a message can quote them, also where they come from a macro's body.
pub fn quotation(source: &Preprocessed, span: Span) -> Option<String> {
    if let Some(text) = short_text(source, span) {
        return Some(text.to_owned());
    }
    let (mut text, mut previous) = (String::new(), None);
    for token in source.tokens.get(span.start as usize..span.end as usize)? {
        let position = source.sources.position(source.sources.spelling_loc(token.loc));
        let rest = source.sources.text(position.file).get(position.offset as usize..)?;
        let word = rest.get(..token_length(rest, Some(token.kind)))?;
        let is_tight = matches!(word, ")" | "]" | "[" | "," | "." | "->")
            || previous.is_none_or(|it: &str| {
                matches!(it, "(" | "[" | "." | "->" | "!" | "~")
                    || word == "(" && it.ends_with(char::is_alphanumeric)
            });
        if text.len() > LONGEST_QUOTE {
            return Some(text + " ...");
        }
        text.extend([if is_tight { "" } else { " " }, word]);
        previous = Some(word);
    }
    previous.map(|_| text)
}
