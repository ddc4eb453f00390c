//! What tokens do not tell: comments, directives, indentation and code that is compiled out.

use cvet_frontend::{FileRange, Span, TokenKind};
use cvet_sema::ast::{DeclId, ExprId};
use rustc_hash::FxHashMap;

use super::unseen::Unseen;
use crate::Tree;

/// Whether a line after the first starts with `#`.
pub fn has_directive(text: &str) -> bool {
    text.lines().skip(1).any(|line| line.trim_start().starts_with('#'))
}

/// The comments of a text that starts at a token or between two.
pub fn comments(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = &text[text.find(['/', '"', '\''])?..];
            let length = match text.as_bytes() {
                [b'/', b'/', ..] => text.find(['\r', '\n']),
                [b'/', b'*', ..] => text[2..].find("*/").map(|end| end + 4),
                [b'/', ..] => Some(1),
                _ => Some(literal_length(text.as_bytes())),
            };
            let (piece, rest) = text.split_at(length.unwrap_or(text.len()));
            text = rest;
            if piece.starts_with('/') && piece.len() > 1 {
                return Some(piece);
            }
        }
    })
}

/// A quote with no partner on its line, such as a digit separator, is a piece of its own.
pub(super) fn literal_length(text: &[u8]) -> usize {
    let mut index = 1;
    while let Some(&byte) = text.get(index).filter(|&&byte| byte != b'\n') {
        if byte == text[0] {
            return index + 1;
        }
        index += if byte == b'\\' { 2 } else { 1 };
    }
    1
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// How often each word occurs outside comments, also in code that is compiled out.
pub fn word_counts(text: &str) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::<_, usize>::default();
    words(text).for_each(|word| *counts.entry(word).or_default() += 1);
    for word in comments(text).flat_map(words) {
        counts.entry(word).and_modify(|count| *count = count.saturating_sub(1));
    }
    counts
}

pub fn count_word(text: &str, word: &str) -> usize {
    let count = |text| words(text).filter(|&it| it == word).count();
    count(text).saturating_sub(comments(text).map(count).sum())
}

impl<'a> Tree<'a> {
    /// What stands before the range on its first line, and after it up to and with the line end.
    #[doc(hidden)]
    pub fn rest_of_lines(&self, range: FileRange) -> (&'a str, &'a str) {
        let text = self.source.sources.text(range.file);
        let before = text.get(..range.start as usize).unwrap_or_default();
        let after = text.get(range.end as usize..).unwrap_or_default();
        (
            before.rsplit('\n').next().unwrap_or_default(),
            after.split_inclusive('\n').next().unwrap_or_default(),
        )
    }

    /// The blanks with which a token's line starts.
    #[doc(hidden)]
    pub fn indentation(&self, token: u32) -> &'a str {
        let (before, _) = self.rest_of_lines(self.token_range(self.token(token)));
        &before[..before.len() - before.trim_start().len()]
    }

    /// The text from the span's first token to its last, whatever macros lie across its ends.
    #[doc(hidden)]
    pub fn covering_text(&self, span: Span) -> &'a str {
        let end = self.token_range(self.token(span.end.saturating_sub(1))).end;
        self.range_text(FileRange { end, ..self.token_range(self.token(span.start)) })
    }

    /// Whether two runs of tokens are spelled alike after macro expansion.
    #[doc(hidden)]
    pub fn same_tokens(&self, a: Span, b: Span) -> bool {
        let symbols = |span: Span| (span.start..span.end).map(|index| self.token(index).symbol);
        a.len() == b.len() && symbols(a).eq(symbols(b))
    }

    /// Whether two expressions are the same but for outer parentheses and implicit conversions.
    #[doc(hidden)]
    pub fn same_expression(&self, a: ExprId, b: ExprId) -> bool {
        self.same_tokens(self[self.written(a)].span, self[self.written(b)].span)
    }

    /// The tokens of the span that are this identifier, but for those that name a member.
    #[doc(hidden)]
    pub fn mentions(&self, span: Span, name: &str) -> impl Iterator<Item = u32> {
        (span.start..span.end).filter(move |&index| {
            let before = self.token_kind(index.saturating_sub(1));
            self.token_kind(index) == TokenKind::Identifier
                && self.spelling(index) == name
                && !matches!(before, TokenKind::Dot | TokenKind::Arrow | TokenKind::ColonColon)
        })
    }

    /// Whether the tree shows every use of a declaration within the span. It does not show those in
    /// `decltype`, in templates that were never instantiated, and in code that is compiled out.
    #[doc(hidden)]
    pub fn sees_every_use(&self, decl: DeclId, scope: Span) -> bool {
        let name = self.decl_name(decl);
        let uses = self.references(decl);
        let is_known = |token: u32| {
            token == self[decl].name_token || uses.iter().any(|&it| self[it].span.end == token + 1)
        };
        self.mentions(scope, &name).all(is_known) && !self.may_be_compiled_out(&name, scope)
    }

    /// Whether another configuration may use the name within the span, where this one does not.
    #[doc(hidden)]
    pub fn may_be_compiled_out(&self, name: &str, scope: Span) -> bool {
        let (sources, first) = (&self.source.sources, self.token_range(self.token(scope.start)));
        let last = sources.expansion_end_loc(self.token(scope.end.saturating_sub(1)).loc);
        let range = FileRange { end: sources.position(last).offset + 1, ..first };
        Unseen::of(self).may_name(self, name, range)
    }

    /// Whether C may read the file of this token too, so that it must not use C++.
    #[doc(hidden)]
    pub fn may_be_shared_with_c(&self, token: u32) -> bool {
        let sources = &self.source.sources;
        let file = self.position(token).file;
        let text = sources.text(file);
        let has_cxx = || {
            ["class", "namespace", "template"].iter().any(|it| text.contains(&format!("\n{it} ")))
        };
        sources.included_at(file).is_some() && text.contains("extern \"C\"") && !has_cxx()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_not_sought_in_literals() {
        let text = "a / b /* one */ \"// no \\\" \" '\"' 1'000 // two\r\n/* open";
        assert_eq!(comments(text).collect::<Vec<_>>(), ["/* one */", "// two", "/* open"]);
    }
}
