//! Reads the suppression comments of one file, in the spellings of cvet, clang-tidy and
//! CodeChecker.

use std::ops::{Range, RangeInclusive};

use glob::Pattern;

use super::comments::{comments, find};
use crate::text::SourceText;

/// The tool whose spelling a comment has. It decides how names match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Cvet,
    ClangTidy,
    CodeChecker,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Hide,
    /// The report stays, marked as confirmed for this reason.
    Confirm(String),
    /// A `NOLINTBEGIN` or `NOLINTEND` without its partner, which hides nothing.
    Unpaired,
}

#[derive(Debug)]
pub(super) struct Directive {
    pub(super) dialect: Dialect,
    pub(super) effect: Effect,
    /// The checkers' names or globs; `None` stands for all.
    pub(super) names: Option<Vec<String>>,
    pub(super) lines: RangeInclusive<u32>,
    /// The keyword with its list of names.
    pub(super) span: Range<usize>,
    pub(super) used: bool,
}

impl Directive {
    /// Whether the directive names a checker. The last matching name decides, and `-` negates.
    pub(super) fn names(&self, checker: &str) -> bool {
        let Some(names) = &self.names else { return true };
        let deciding =
            names.iter().rev().find(|it| self.matches(it.trim_start_matches('-'), checker));
        deciding.is_some_and(|name| !name.starts_with('-'))
    }

    fn matches(&self, name: &str, checker: &str) -> bool {
        let glob_matches = |text: &str| Pattern::new(name).is_ok_and(|glob| glob.matches(text));
        let in_package = checker.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'));
        glob_matches(checker)
            || (checker.contains('.') && glob_matches(&format!("clang-analyzer-{checker}")))
            || match self.dialect {
                Dialect::Cvet => in_package,
                Dialect::ClangTidy => false,
                Dialect::CodeChecker => checker.contains(name),
            }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Ignore,
    NoLint,
    NoLintNextLine,
    NoLintBegin,
    NoLintEnd,
    CodeCheckerHide,
    CodeCheckerConfirm,
}

const KEYWORDS: [(&str, Keyword); 10] = [
    ("cvet: ignore", Keyword::Ignore),
    ("cvet:ignore", Keyword::Ignore),
    ("NOLINT", Keyword::NoLint),
    ("NOLINTNEXTLINE", Keyword::NoLintNextLine),
    ("NOLINTBEGIN", Keyword::NoLintBegin),
    ("NOLINTEND", Keyword::NoLintEnd),
    ("codechecker_suppress", Keyword::CodeCheckerHide),
    ("codechecker_false_positive", Keyword::CodeCheckerHide),
    ("codechecker_intentional", Keyword::CodeCheckerHide),
    ("codechecker_confirmed", Keyword::CodeCheckerConfirm),
];

pub(super) fn directives(text: &SourceText) -> Vec<Directive> {
    let comments: Vec<_> = comments(text.bytes()).collect();
    let mut directives: Vec<Directive> = Vec::new();
    for (index, comment) in comments.iter().enumerate() {
        let mut from = comment.start;
        while let Some((keyword, word)) = next_keyword(text.bytes(), from..comment.end) {
            let rest = &text.bytes()[word.end..comment.end];
            from = word.end;
            let Some((names, length)) = checker_list(keyword, rest) else { continue };
            from += length;
            let line = text.position(word.start).0;
            let single = |line| line..=line;
            let annotated = || single(annotated_line(text, &comments, index));
            let (dialect, effect, lines) = match keyword {
                Keyword::Ignore => (Dialect::Cvet, Effect::Hide, annotated()),
                Keyword::NoLint => (Dialect::ClangTidy, Effect::Hide, single(line)),
                Keyword::NoLintNextLine => (Dialect::ClangTidy, Effect::Hide, single(line + 1)),
                Keyword::NoLintBegin => (Dialect::ClangTidy, Effect::Unpaired, single(line)),
                Keyword::NoLintEnd if close_block(&mut directives, &names, line, text) => continue,
                Keyword::NoLintEnd => (Dialect::ClangTidy, Effect::Unpaired, single(line)),
                Keyword::CodeCheckerHide => (Dialect::CodeChecker, Effect::Hide, annotated()),
                Keyword::CodeCheckerConfirm => {
                    (Dialect::CodeChecker, Effect::Confirm(reason(&rest[length..])), annotated())
                }
            };
            let span = word.start..from;
            directives.push(Directive { dialect, effect, names, lines, span, used: false });
        }
    }
    directives
}

/// Ends the innermost open block that names the same checkers, if there is one.
fn close_block(
    directives: &mut [Directive],
    names: &Option<Vec<String>>,
    line: u32,
    text: &SourceText,
) -> bool {
    let open = directives.iter_mut().rev().find(|it| {
        it.effect == Effect::Unpaired
            && it.names == *names
            && text.bytes()[it.span.clone()].starts_with(b"NOLINTBEGIN")
    });
    let Some(open) = open else { return false };
    open.effect = Effect::Hide;
    open.lines = *open.lines.start()..=line;
    true
}

fn next_keyword(bytes: &[u8], within: Range<usize>) -> Option<(Keyword, Range<usize>)> {
    // A hyphen joins words, as in `ignore-all`, unless it is a dash before the reason.
    let in_word = |at: usize| match &bytes[at..] {
        [b'-', next, ..] => next.is_ascii_lowercase(),
        [byte, ..] => byte.is_ascii_alphanumeric() || *byte == b'_',
        [] => false,
    };
    let end = within.end;
    within.filter(|&at| matches!(bytes[at], b'c' | b'N') && !in_word(at - 1)).find_map(|at| {
        let whole_word =
            |word: &str| bytes[at..end].starts_with(word.as_bytes()) && !in_word(at + word.len());
        KEYWORDS
            .iter()
            .find(|it| whole_word(it.0))
            .map(|&(word, keyword)| (keyword, at..at + word.len()))
    })
}

/// The names after a keyword, and how many bytes they take. A list that is not closed makes the
/// comment void, so that a typing error never hides everything.
fn checker_list(keyword: Keyword, rest: &[u8]) -> Option<(Option<Vec<String>>, usize)> {
    let needs_list = matches!(keyword, Keyword::CodeCheckerHide | Keyword::CodeCheckerConfirm);
    let list =
        if needs_list || keyword == Keyword::Ignore { rest.trim_ascii_start() } else { rest };
    let close = match list.first() {
        Some(b'[') => b"]",
        Some(b'(') => b")",
        _ => return (!needs_list).then_some((None, 0)),
    };
    let end = find(list, close)?;
    let names = String::from_utf8_lossy(&list[1..end]);
    let names = names.split([',', ' ', '\t', '\n', '\r']).filter(|name| !name.is_empty());
    let names: Vec<String> = names.map(str::to_owned).collect();
    let all = names.iter().any(|name| name == "all") || names == ["*"];
    Some(((!all).then_some(names), rest.len() - list.len() + end + 1))
}

fn reason(rest: &[u8]) -> String {
    let text = String::from_utf8_lossy(rest.strip_suffix(b"*/").unwrap_or(rest));
    text.split_whitespace().filter(|&word| word != "*").collect::<Vec<_>>().join(" ")
}

/// The line that a comment speaks of: its own if code precedes it there, else the next with code.
fn annotated_line(text: &SourceText, comments: &[Range<usize>], index: usize) -> u32 {
    let bytes = text.bytes();
    let in_comment = |at: &usize| {
        let next = comments.partition_point(|comment| comment.end <= *at);
        comments.get(next).is_some_and(|comment| comment.contains(at))
    };
    let is_code = |at: &usize| bytes[*at].is_ascii_graphic() && !in_comment(at);
    let comment = &comments[index];
    let own_line = text.position(comment.start).0;
    if (text.line_range(own_line).start..comment.start).any(|at| is_code(&at)) {
        return own_line;
    }
    (comment.end..bytes.len()).find(is_code).map_or(own_line, |at| text.position(at).0)
}
