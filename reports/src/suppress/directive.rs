//! Reads the suppression comments of one file, in the spellings of cvet, clang-tidy and
//! CodeChecker.

use std::ops::{Range, RangeInclusive};

use glob::Pattern;

use super::comments::{comments, find};
use crate::text::SourceText;
use crate::{TidyName, matches_check_glob};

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
    /// The offsets of the code that it covers.
    pub(super) covered: RangeInclusive<usize>,
    /// The keyword with its list of names.
    pub(super) span: Range<usize>,
    pub(super) used: bool,
}

impl Directive {
    /// Whether the directive names a checker, or an alias of it. In cvet's own comments the last
    /// matching name decides, and `-` negates.
    pub(super) fn names(&self, checker: &str) -> bool {
        let Some(names) = &self.names else { return true };
        if self.dialect != Dialect::Cvet {
            return names.iter().any(|name| self.matches(name, checker));
        }
        let deciding =
            names.iter().rev().find(|it| self.matches(it.trim_start_matches('-'), checker));
        deciding.is_some_and(|name| !name.starts_with('-'))
    }

    fn matches(&self, name: &str, checker: &str) -> bool {
        let fits = |spelling: &str| match self.dialect {
            Dialect::Cvet => {
                spelling.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'))
                    || Pattern::new(name).is_ok_and(|glob| glob.matches(spelling))
            }
            Dialect::ClangTidy => matches_check_glob(name, spelling),
            Dialect::CodeChecker => spelling.contains(name),
        };
        fits(checker)
            || (checker.contains('.') && fits(&format!("clang-analyzer-{checker}")))
            || TidyName::aliases_of(checker).any(|alias| fits(alias.name))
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

impl Keyword {
    fn dialect(self) -> Dialect {
        match self {
            Self::Ignore => Dialect::Cvet,
            Self::CodeCheckerHide | Self::CodeCheckerConfirm => Dialect::CodeChecker,
            _ => Dialect::ClangTidy,
        }
    }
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
    let bytes = text.bytes();
    let comments: Vec<_> = comments(bytes).collect();
    let whole = |line| text.line_range(line).start..=text.line_range(line).end;
    let mut directives: Vec<Directive> = Vec::new();
    for (index, comment) in comments.iter().enumerate() {
        let mut from = comment.start;
        while let Some((keyword, word)) = next_keyword(bytes, from..comment.end) {
            let (dialect, line) = (keyword.dialect(), text.position(word.start).0);
            from = word.end;
            let (end, covered) = match keyword {
                Keyword::Ignore => (comment.end, whole(annotated_line(text, &comments, index))),
                Keyword::NoLintNextLine => (comment.end, whole(line + 1)),
                _ if dialect == Dialect::ClangTidy => (comment.end, whole(line)),
                _ => match block_above_code(text, &comments[index..], word.start) {
                    Some(end) => (end, whole(text.position(end).0 + 1)),
                    None => continue,
                },
            };
            let Some((names, length)) = checker_list(dialect, &bytes[from..end]) else { continue };
            from += length;
            let effect = match keyword {
                Keyword::NoLintEnd if close_block(&mut directives, &names, word.start, text) => {
                    continue;
                }
                Keyword::NoLintBegin | Keyword::NoLintEnd => Effect::Unpaired,
                Keyword::CodeCheckerConfirm => {
                    Effect::Confirm(reason(bytes.get(from..comment.end).unwrap_or_default()))
                }
                _ => Effect::Hide,
            };
            let span = word.start..from;
            directives.push(Directive { dialect, effect, names, covered, span, used: false });
        }
    }
    directives
}

/// CodeChecker reads a keyword only at the start of a line of comments, and those must reach down
/// to the code. Gives where they end.
fn block_above_code(text: &SourceText, comments: &[Range<usize>], keyword: usize) -> Option<usize> {
    let (bytes, line_of) = (text.bytes(), |offset| text.position(offset).0);
    let starts_line = |at: usize, allowed: &[u8]| {
        let before = &bytes[text.line_range(line_of(at)).start..at];
        before.iter().all(|byte| byte.is_ascii_whitespace() || allowed.contains(byte))
    };
    let adjacent = comments.array_windows().take_while(|[above, below]| {
        line_of(above.end) + 1 == line_of(below.start) && starts_line(below.start, b"")
    });
    let is_first = starts_line(keyword, b"/*") && starts_line(comments[0].start, b"");
    is_first.then(|| comments[adjacent.count()].end)
}

/// Ends the innermost open block that names the same checkers, if there is one.
fn close_block(
    directives: &mut [Directive],
    names: &Option<Vec<String>>,
    end: usize,
    text: &SourceText,
) -> bool {
    let open = directives.iter_mut().rev().find(|it| {
        it.effect == Effect::Unpaired
            && it.names == *names
            && text.bytes()[it.span.clone()].starts_with(b"NOLINTBEGIN")
    });
    let Some(open) = open else { return false };
    open.effect = Effect::Hide;
    open.covered = open.span.start..=end;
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
        let is_here = |&&(word, keyword): &&(&str, Keyword)| {
            bytes[at..end].strip_prefix(word.as_bytes()).is_some_and(|rest| {
                match keyword.dialect() {
                    Dialect::ClangTidy => !rest.first().is_some_and(u8::is_ascii_alphabetic),
                    _ => !in_word(at + word.len()),
                }
            })
        };
        KEYWORDS.iter().find(is_here).map(|&(word, keyword)| (keyword, at..at + word.len()))
    })
}

/// The names after a keyword, and how many bytes they take. Except in clang-tidy's comments, a list
/// that is not closed makes the comment void, so that a typing error never hides everything.
fn checker_list(dialect: Dialect, rest: &[u8]) -> Option<(Option<Vec<String>>, usize)> {
    let is_tidy = dialect == Dialect::ClangTidy;
    let list = if is_tidy { rest } else { rest.trim_ascii_start() };
    let close = match list.first() {
        Some(b'[') if !is_tidy => b"]",
        Some(b'(') => b")",
        _ => return (dialect != Dialect::CodeChecker).then_some((None, 0)),
    };
    let Some(end) = find(list, close).filter(|&end| !is_tidy || !list[..end].contains(&b'\n'))
    else {
        return is_tidy.then_some((None, 0));
    };
    let names = String::from_utf8_lossy(&list[1..end]);
    let separates = |it: char| it == ',' || (!is_tidy && (it.is_whitespace() || it == '/'));
    let names = names.split(separates).map(str::trim).filter(|name| !name.is_empty());
    let names: Vec<String> = names.map(str::to_owned).collect();
    let all = (!is_tidy && names.iter().any(|name| name == "all")) || names == ["*"];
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
