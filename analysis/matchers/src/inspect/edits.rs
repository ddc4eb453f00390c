//! Changes to the source text, made in terms of nodes and tokens.

use cvet_frontend::{FileRange, Span};
use cvet_reports::Edit;
use cvet_sema::ast::{DeclId, ExprId, StmtId};

use super::text::{comments, has_directive};
use super::unseen::{Unseen, pieces};
use crate::{Node, Tree};

/// Something that can be reported or edited. A [`Node`] converts into one.
#[derive(Clone, Copy, Debug)]
pub struct Place(#[doc(hidden)] pub Extent);

#[derive(Clone, Copy, Debug)]
pub enum Extent {
    Node(Node),
    Tokens(Span),
    Text(FileRange),
}

impl From<Node> for Place {
    fn from(node: Node) -> Self {
        Place(Extent::Node(node))
    }
}

macro_rules! place_from {
    ($($from:ty => $extent:expr),* $(,)?) => {$(
        #[doc(hidden)]
        impl From<$from> for Place {
            fn from(value: $from) -> Self {
                Place($extent(value.into()))
            }
        }
    )*};
}
place_from! {
    DeclId => Extent::Node, StmtId => Extent::Node, ExprId => Extent::Node,
    Span => Extent::Tokens, FileRange => Extent::Text,
    u32 => |token| Extent::Tokens(Span::single(token)),
}

/// Changes that are made together or not at all.
///
/// An edit cannot be made to a part of a macro's body, or if it would drop a comment or a
/// preprocessor directive. The fix that holds it is then not offered.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Edits {
    changes: Vec<(FileRange, String)>,
    is_impossible: bool,
    #[doc(hidden)]
    pub is_in_macro_argument: bool,
}

impl Edits {
    /// Both sets of changes.
    pub fn and(mut self, other: Edits) -> Edits {
        self.changes.extend(other.changes);
        self.is_impossible |= other.is_impossible;
        self.is_in_macro_argument |= other.is_in_macro_argument;
        self
    }

    #[doc(hidden)]
    pub fn are_possible(&self) -> bool {
        !self.is_impossible
    }

    /// Whether text would be lost that gives no token here, but may in another configuration.
    #[doc(hidden)]
    pub fn lose_dropped_code(&self, tree: &Tree) -> bool {
        let is_kept = |word| self.changes.iter().any(|it| pieces(&it.1).any(|it| it.1 == word));
        let mut replaced = self.changes.iter().map(|it| it.0).filter(|it| it.start < it.end);
        replaced.any(|range| !Unseen::of(tree).dropped_in(range).all(is_kept))
    }

    /// In order, and with the line ends of their files. `None` if they cannot all be made.
    #[doc(hidden)]
    pub fn finish(mut self, tree: &Tree) -> Option<Vec<Edit>> {
        let sources = &tree.source.sources;
        self.changes.retain(|(range, text)| tree.range_text(*range) != text);
        self.changes.sort_by_key(|change| change.0);
        self.changes.dedup_by(|a, b| a == b && a.0.start < a.0.end);
        let overlap =
            |[a, b]: &[(FileRange, String); 2]| a.0.file == b.0.file && b.0.start < a.0.end;
        let is_kept = |comment| self.changes.iter().any(|change| change.1.contains(comment));
        let is_allowed = |(range, _): &(FileRange, String)| {
            let old = tree.range_text(*range);
            !sources.is_system_file(range.file) && !has_directive(old) && comments(old).all(is_kept)
        };
        let is_possible = self.are_possible()
            && !self.changes.is_empty()
            && !self.changes.array_windows().any(overlap)
            && self.changes.iter().all(is_allowed);
        self.keep_tokens_apart(tree);
        let edit = |(range, text): &(FileRange, String)| {
            let first_line = sources.text(range.file).split('\n').next().unwrap_or_default();
            let line_end = if first_line.ends_with('\r') { "\r\n" } else { "\n" };
            let text = text.replace("\r\n", "\n").replace('\n', line_end);
            Edit::new(sources.path(range.file).to_string_lossy(), range.start..range.end, text)
        };
        is_possible.then(|| self.changes.iter().map(edit).collect())
    }

    /// Adds a blank where new text would make one token with its neighbour, as in `a-` and `-b`.
    fn keep_tokens_apart(&mut self, tree: &Tree) {
        let ranges: Vec<_> = self.changes.iter().map(|change| change.0).collect();
        for (index, (range, text)) in self.changes.iter_mut().enumerate() {
            let (before, after) = tree.rest_of_lines(*range);
            let follows_change = ranges[..index].last().is_some_and(|it| it.end == range.start);
            let precedes_change = ranges.get(index + 1).is_some_and(|it| it.start == range.end);
            let after = if precedes_change { "" } else { after };
            if !follows_change && would_join(before, if text.is_empty() { after } else { text }) {
                text.insert(0, ' ');
            }
            if would_join(text, after) {
                text.push(' ');
            }
        }
    }
}

fn would_join(left: &str, right: &str) -> bool {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    left.chars().next_back().zip(right.chars().next()).is_some_and(|(last, first)| {
        is_word(last) && is_word(first)
            || matches!((last, first), ('+', '+') | ('-', '-') | ('&', '&') | ('/', '*' | '/'))
    })
}

impl FromIterator<Edits> for Edits {
    fn from_iter<I: IntoIterator<Item = Edits>>(all: I) -> Self {
        all.into_iter().fold(Edits::default(), Edits::and)
    }
}

impl Tree<'_> {
    /// Puts other text in a node's place.
    pub fn replace(&self, place: impl Into<Place>, text: impl Into<String>) -> Edits {
        self.edit(place.into(), text.into(), |_, range| range)
    }

    /// Adds text just before a node.
    pub fn insert_before(&self, place: impl Into<Place>, text: impl Into<String>) -> Edits {
        self.edit(place.into(), text.into(), |_, range| FileRange { end: range.start, ..range })
    }

    /// Adds text just after a node.
    pub fn insert_after(&self, place: impl Into<Place>, text: impl Into<String>) -> Edits {
        self.edit(place.into(), text.into(), |_, range| FileRange { start: range.end, ..range })
    }

    /// Takes a node out with the blanks beside it, and with its line if that leaves it empty.
    pub fn remove(&self, place: impl Into<Place>) -> Edits {
        self.edit(place.into(), String::new(), |tree, range| {
            let (before, after) = tree.rest_of_lines(range);
            let trailing = (after.len() - after.trim_start().len()) as u32;
            let leading = (before.len() - before.trim_end().len()) as u32;
            match (before.trim().is_empty(), after.trim().is_empty()) {
                (true, true) => {
                    FileRange { start: range.start - leading, end: range.end + trailing, ..range }
                }
                (false, true) => FileRange { start: range.start - leading, ..range },
                _ => FileRange { end: range.end + trailing, ..range },
            }
        })
    }

    /// Replaces the text around `kept`, which lies within `whole`, and leaves `kept` to other fixes.
    #[doc(hidden)]
    pub fn rewrap(&self, whole: Span, kept: Span, before: &str, after: &str) -> Edits {
        let (Some(outer), Some(inner)) = (self.file_range(whole), self.file_range(kept)) else {
            return Edits { is_impossible: true, ..Edits::default() };
        };
        let changes = vec![
            (FileRange { end: inner.start, ..outer }, before.to_owned()),
            (FileRange { start: inner.end, ..outer }, after.to_owned()),
        ];
        Edits {
            changes,
            is_impossible: outer.file != inner.file
                || inner.start < outer.start
                || outer.end < inner.end,
            is_in_macro_argument: self.whole_expansions(whole).is_none(),
        }
    }

    fn edit(&self, place: Place, text: String, adjust: fn(&Tree, FileRange) -> FileRange) -> Edits {
        let of_tokens = |span| (self.file_range(span), self.whole_expansions(span).is_none());
        let (range, is_in_macro_argument) = match place.0 {
            Extent::Node(node) => of_tokens(self.span(node)),
            Extent::Tokens(span) => of_tokens(span),
            Extent::Text(range) => (Some(range), false),
        };
        let changes = Vec::from_iter(range.map(|range| (adjust(self, range), text)));
        Edits { changes, is_impossible: range.is_none(), is_in_macro_argument }
    }
}
