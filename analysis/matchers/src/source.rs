//! From nodes to tokens, and from tokens to the text of files.

use cvet_frontend::{FilePosition, FileRange, Loc, Span, Token, TokenKind};
use cvet_reports::Location;

use super::{Kind, Node, Tree};

impl<'a> Tree<'a> {
    /// Where the node is, in a file named by its absolute path. A part of a macro's body is where the macro is used.
    pub fn location(&self, node: Node) -> Option<Location> {
        let span = self.shown_span(node);
        (!span.is_empty()).then(|| self.span_location(span))
    }

    /// The tokens at which Clang shows a node, which for what is implied are not sema's.
    fn shown_span(&self, node: Node) -> Span {
        let span = self.span(node);
        let around = self.ancestors(node).find(|&it| self.range(it).is_some());
        if let Some(range) =
            around.filter(|&it| self.is_hidden_in(it, node)).and_then(|it| self.range(it))
        {
            return Span::single(self[range].span.start - 1);
        }
        let parent = self.parent(node).filter(|&it| self.span(it).start == span.start);
        match (node, self.body(node)) {
            (Node::Decl(id), Some(body)) if self.is_call_operator_of_lambda(id) => {
                Span::new(self[body].span.start - 1, span.end)
            }
            _ if parent.is_some_and(|it| self.kind(it) == Kind::CXXNewExpr) => {
                let after = self.find_token(span, TokenKind::KwNew).map_or(span.start, |it| it + 1);
                let has_placement = self.token_kind(after) == TokenKind::LParen;
                let start = if has_placement { self.closing_token(after) + 1 } else { after };
                if start < span.end { Span::new(start, span.end) } else { span }
            }
            _ => span,
        }
    }

    /// The text of the line on which the node starts.
    #[doc(hidden)]
    pub fn first_line(&self, node: Node) -> Option<&'a str> {
        let start = self.shown_span(node).start;
        self.source.sources.source(self.position(start).file).line_text(self.line(start))
    }

    /// The node as it is written. `None` for a node that is only a part of a macro's expansion.
    pub fn text(&self, node: impl Into<Node>) -> Option<&'a str> {
        self.span_text(self.span(node))
    }

    /// Whether the node's first token came out of a macro.
    pub fn is_from_macro(&self, node: impl Into<Node>) -> bool {
        self.is_macro_token(self.span(node).start)
    }

    #[doc(hidden)]
    pub fn token(&self, index: u32) -> Token {
        let tokens = &self.source.tokens;
        tokens[(index as usize).min(tokens.len() - 1)]
    }

    #[doc(hidden)]
    pub fn token_kind(&self, index: u32) -> TokenKind {
        self.token(index).kind
    }

    #[doc(hidden)]
    pub fn spelling(&self, index: u32) -> &'a str {
        self.ast.text(self.token(index).symbol)
    }

    #[doc(hidden)]
    pub fn is_macro_token(&self, index: u32) -> bool {
        self.token(index).loc.is_macro()
    }

    #[doc(hidden)]
    pub fn has_macro_token(&self, span: Span) -> bool {
        (span.start..span.end).any(|index| self.is_macro_token(index))
    }

    /// The first token of this kind that is in no brackets within the span.
    #[doc(hidden)]
    pub fn find_token(&self, span: Span, kind: TokenKind) -> Option<u32> {
        let mut index = span.start;
        while index < span.end && self.token_kind(index) != kind {
            index = self.closing_token(index) + 1;
        }
        (index < span.end).then_some(index)
    }

    /// The partner of an opening bracket. Any other token is its own.
    #[doc(hidden)]
    pub fn closing_token(&self, open: u32) -> u32 {
        let mut depth = 0;
        let is_closed = |&index: &u32| {
            match self.token_kind(index) {
                TokenKind::LParen | TokenKind::LBracket | TokenKind::LBrace => depth += 1,
                TokenKind::RParen | TokenKind::RBracket | TokenKind::RBrace => depth -= 1,
                _ => {}
            }
            depth <= 0
        };
        (open..self.source.tokens.len() as u32).find(is_closed).unwrap_or(open)
    }

    #[doc(hidden)]
    pub fn position(&self, index: u32) -> FilePosition {
        self.source.sources.position(self.token(index).loc)
    }

    #[doc(hidden)]
    pub fn line(&self, index: u32) -> u32 {
        let FilePosition { file, offset } = self.position(index);
        self.source.sources.source(file).line(offset)
    }

    #[doc(hidden)]
    pub fn span_text(&self, span: Span) -> Option<&'a str> {
        Some(self.range_text(self.file_range(span)?))
    }

    #[doc(hidden)]
    pub fn range_text(&self, range: FileRange) -> &'a str {
        let text = self.source.sources.text(range.file);
        text.get(range.start as usize..range.end as usize).unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn span_location(&self, span: Span) -> Location {
        let first = self.token_range(self.token(span.start));
        let last = self.token_range(self.token(span.end.saturating_sub(1).max(span.start)));
        let end = if last.file == first.file { last.end.max(first.end) } else { first.end };
        self.range_location(FileRange { end, ..first })
    }

    #[doc(hidden)]
    pub fn range_location(&self, range: FileRange) -> Location {
        let source = self.source.sources.source(range.file);
        let line_and_column = |offset: u32| {
            let before = &source.text().as_bytes()[..source.text().len().min(offset as usize)];
            let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
            (source.line(offset), column as u32 + 1)
        };
        let (line, column) = line_and_column(range.start);
        let (end_line, end_column) = line_and_column(range.end);
        let path = self.source.sources.path(range.file).to_string_lossy();
        Location::new(path, line, column).until(end_line, end_column)
    }

    /// The text that gave rise to a token: itself, or the use of the macro whose body holds it.
    #[doc(hidden)]
    pub fn token_range(&self, token: Token) -> FileRange {
        let sources = &self.source.sources;
        let start = sources.position(token.loc);
        let mut last = token.loc;
        let mut is_in_body = false;
        while let Some(step) = sources.macro_expansion(last) {
            is_in_body |= !step.is_argument;
            last = if step.is_argument { step.origin } else { step.invocation_end };
        }
        let end = match is_in_body {
            true => self.invocation_end(last),
            false => start.offset + self.ast.text(token.symbol).len() as u32,
        };
        FileRange { file: start.file, start: start.offset, end: end.max(start.offset) }
    }

    /// The offset after the name or `)` with which a macro's use ends.
    fn invocation_end(&self, last: Loc) -> u32 {
        let FilePosition { file, offset } = self.source.sources.position(last);
        let rest = self.source.sources.text(file).get(offset as usize..).unwrap_or_default();
        let name = rest.find(|it: char| !it.is_alphanumeric() && it != '_' && it != '$');
        offset + name.unwrap_or(rest.len()).max(1) as u32
    }

    /// The text that yields exactly these tokens, if there is such a text.
    #[doc(hidden)]
    pub fn file_range(&self, span: Span) -> Option<FileRange> {
        if span.is_empty() {
            return None;
        }
        self.whole_expansions(span).or_else(|| self.part_of_argument(span))
    }

    /// The text of a span that begins and ends outside macros, or at the edges of their expansions.
    #[doc(hidden)]
    pub fn whole_expansions(&self, span: Span) -> Option<FileRange> {
        let sources = &self.source.sources;
        let outermost = |index: u32| sources.expansion_loc(self.token(index).loc);
        let last = span.end.checked_sub(1)?;
        let is_cut_before = span.start > 0 && outermost(span.start - 1) == outermost(span.start);
        if is_cut_before || outermost(span.end) == outermost(last) {
            return None;
        }
        let start = sources.position(outermost(span.start));
        let end = match self.is_macro_token(last) {
            true => self.invocation_end(sources.expansion_end_loc(self.token(last).loc)),
            false => {
                // A line splice inside the token makes it longer than its spelling.
                let range = self.token_range(self.token(last));
                (self.range_text(range) == self.spelling(last)).then_some(range.end)?
            }
        };
        (sources.file(outermost(last)) == start.file && start.offset <= end).then_some(FileRange {
            file: start.file,
            start: start.offset,
            end,
        })
    }

    fn part_of_argument(&self, span: Span) -> Option<FileRange> {
        let sources = &self.source.sources;
        let (first, last) = (self.token(span.start), self.token(span.end - 1));
        if sources.expansion_loc(first.loc) != sources.expansion_loc(last.loc) {
            return None;
        }
        let range = FileRange { end: self.token_range(last).end, ..self.token_range(first) };
        let is_inside = |index: u32| {
            let it = self.token_range(self.token(index));
            it.file == range.file && range.start <= it.start && it.end <= range.end
        };
        let text = self.range_text(range);
        let mut depths = text.bytes().scan(0, |depth, byte| {
            *depth += i32::from(byte == b'(') - i32::from(byte == b')');
            Some(*depth)
        });
        let is_exact = (span.start..span.end).all(is_inside)
            && !(span.start > 0 && is_inside(span.start - 1))
            && !is_inside(span.end)
            && depths.all(|depth| depth >= 0)
            && text.matches('(').count() == text.matches(')').count();
        is_exact.then_some(range)
    }
}
