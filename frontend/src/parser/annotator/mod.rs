//! Turns tokens into the terminals of the grammar.
//!
//! C and C++ are not context-free: `a * b` and `f<g>(x)` depend on what the names are. The
//! annotator follows just enough of the structure to know where a construct ends and which question
//! each name poses, then emits terminals that leave no choice open. Names and attributes are the
//! only nodes that it builds. Precedence and the shape of the tree are the grammar's business.

mod ambiguity;
mod attributes;
mod declarations;
mod declarators;
mod expressions;
mod initializers;
mod names;
mod primaries;
mod shadows;
mod specifiers;
mod statements;
mod templates;

use rustc_hash::{FxHashMap, FxHashSet};

use self::names::ScannedName;
use self::shadows::Shadow;
use super::build::Parsed;
use super::terminal::{Goal, Located, Role, Terminal};
use super::{NameOracle, ParseResult, Parser, SyntaxError, SyntaxErrorKind};
use crate::syntax::{Identifier, Name, TemplateArgument};
use crate::{Span, Symbol, TokenKind};

/// How deep brackets, template arguments and declarators may nest within one request.
const MAX_NESTING: u32 = 1024;

pub(super) type Scan<'s, T> = Result<T, Stop<'s>>;

/// Why the annotator went no further.
#[derive(Clone, Copy)]
pub(super) enum Stop<'s> {
    Error(SyntaxError),
    /// The declaration is of a member of a class template. It can be skipped from `resume` on.
    OutOfLineMember {
        name: &'s Name<'s>,
        resume: u32,
    },
}

#[derive(Clone, Copy)]
struct Cursor {
    position: u32,
    /// The first half of the `>>` at `position` has been taken.
    is_split: bool,
}

/// A state to go back to.
#[derive(Clone, Copy)]
struct Checkpoint<'s> {
    cursor: Cursor,
    terminal_count: usize,
    shadow_count: usize,
    within: Option<&'s Name<'s>>,
}

type ScannedArguments<'s> = Scan<'s, (&'s [TemplateArgument<'s>], Cursor)>;

pub(super) struct Annotator<'a, 's> {
    parser: &'a Parser<'s>,
    oracle: &'a mut dyn NameOracle<'s>,
    is_cxx: bool,
    cursor: Cursor,
    terminals: Vec<Located<'s>>,
    depth: u32,
    shadows: Vec<Shadow>,
    /// The qualified name being declared, in whose scope later names are looked up.
    within: Option<&'s Name<'s>>,
    /// It is not known that this is a declaration, so a name is a type only if lookup says so.
    is_doubtful: bool,
    /// How many attempts are under way. What they learn is kept below, by position, so that nested
    /// ambiguities do not cost exponential time.
    open_attempts: u32,
    failed_attempts: FxHashSet<u32>,
    attempted_arguments: FxHashMap<u32, ScannedArguments<'s>>,
    /// The name that was last looked ahead at, which is usually read next.
    last_name: Option<(ScannedName<'s>, Cursor)>,
}

impl<'a, 's> Annotator<'a, 's> {
    pub fn new(parser: &'a Parser<'s>, oracle: &'a mut dyn NameOracle<'s>, position: u32) -> Self {
        Self {
            parser,
            oracle,
            is_cxx: parser.language.is_cxx(),
            cursor: Cursor { position, is_split: false },
            terminals: Vec::with_capacity(40),
            depth: 0,
            shadows: Vec::new(),
            within: None,
            is_doubtful: false,
            open_attempts: 0,
            failed_attempts: FxHashSet::default(),
            attempted_arguments: FxHashMap::default(),
            last_name: None,
        }
    }

    /// Serves one request, giving its node and the position after it.
    pub fn run(
        mut self,
        goal: Goal,
        annotate: impl FnOnce(&mut Self) -> Scan<'s, ()>,
    ) -> ParseResult<(Parsed<'s>, u32)> {
        match self.parse(goal, annotate) {
            Ok(parsed) => Ok((parsed, self.position())),
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::OutOfLineMember { name, .. }) => {
                let position = name.span.start;
                let kind = SyntaxErrorKind::Unexpected(self.parser.kind(position));
                Err(SyntaxError { position, kind })
            }
        }
    }

    /// Hands what `annotate` emits to the grammar, in place of keeping it.
    fn parse(
        &mut self,
        goal: Goal,
        annotate: impl FnOnce(&mut Self) -> Scan<'s, ()>,
    ) -> Scan<'s, Parsed<'s>> {
        let first = self.terminals.len();
        let outcome = annotate(self);
        let (terminals, end) = (&self.terminals[first..], self.position());
        let result = match outcome {
            Ok(()) => self.parser.reduce(goal, terminals, end).map_err(Stop::Error),
            Err(Stop::Error(stop)) if self.open_attempts == 0 => {
                Err(Stop::Error(self.parser.first_error(goal, terminals, end, stop)))
            }
            Err(stop) => Err(stop),
        };
        self.terminals.truncate(first);
        result
    }

    fn nested<T>(&mut self, scan: impl FnOnce(&mut Self) -> Scan<'s, T>) -> Scan<'s, T> {
        if self.depth == MAX_NESTING {
            return self.fail(SyntaxErrorKind::TooDeep(MAX_NESTING));
        }
        self.depth += 1;
        let result = scan(self);
        self.depth -= 1;
        result
    }

    fn checkpoint(&self) -> Checkpoint<'s> {
        Checkpoint {
            cursor: self.cursor,
            terminal_count: self.terminals.len(),
            shadow_count: self.shadows.len(),
            within: self.within,
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint<'s>) {
        self.cursor = checkpoint.cursor;
        self.terminals.truncate(checkpoint.terminal_count);
        self.shadows.truncate(checkpoint.shadow_count);
        self.within = checkpoint.within;
    }

    fn position(&self) -> u32 {
        self.cursor.position
    }

    /// The position after the last token of which anything has been taken.
    fn end(&self) -> u32 {
        self.cursor.position + u32::from(self.cursor.is_split)
    }

    fn kind(&self) -> TokenKind {
        if self.cursor.is_split { TokenKind::Greater } else { self.parser.kind(self.position()) }
    }

    fn peek(&self, distance: u32) -> TokenKind {
        self.parser.kind(self.position() + distance)
    }

    fn symbol(&self) -> Symbol {
        self.parser
            .tokens
            .get(self.position() as usize)
            .map(|token| token.symbol)
            .unwrap_or_default()
    }

    fn identifier(&self) -> Identifier {
        Identifier { symbol: self.symbol(), position: self.position() }
    }

    /// Whether the next token is the identifier `word`, which is a keyword only in some places.
    fn at_word(&self, word: Symbol) -> bool {
        self.kind() == TokenKind::Identifier && self.symbol() == word
    }

    /// The kind of the token after the bracket that opens `distance` tokens ahead.
    fn after_bracket(&self, distance: u32) -> TokenKind {
        self.parser.kind(self.parser.skip_balanced(self.position() + distance))
    }

    fn jump(&mut self, position: u32) {
        self.cursor = Cursor { position, is_split: false };
    }

    /// Takes a token without emitting it.
    fn skip(&mut self) {
        self.jump(self.position() + 1);
    }

    fn skip_if(&mut self, kind: TokenKind) -> bool {
        let is_there = self.kind() == kind;
        if is_there {
            self.skip();
        }
        is_there
    }

    fn skip_expected(&mut self, expected: TokenKind) -> Scan<'s, ()> {
        if self.skip_if(expected) { Ok(()) } else { self.missing_token(expected) }
    }

    /// Takes a token and emits it as `terminal`.
    fn emit(&mut self, terminal: Terminal<'s>) {
        let start = self.position();
        self.skip();
        self.terminals.push((start, terminal, start + 1));
    }

    /// Emits `terminal` for the tokens that were taken since `start`.
    fn emit_since(&mut self, start: u32, terminal: Terminal<'s>) {
        self.terminals.push((start, terminal, self.end()));
    }

    fn emit_as(&mut self, role: Role) {
        self.emit(Terminal::Role(role));
    }

    /// Emits a marker, taking no token.
    fn mark(&mut self, role: Role) {
        self.terminals.push((self.position(), Terminal::Role(role), self.position()));
    }

    /// Takes a token and emits it as itself.
    fn pass(&mut self) {
        self.emit(Terminal::Token(self.kind()));
    }

    fn pass_if(&mut self, kind: TokenKind) -> bool {
        let is_there = self.kind() == kind;
        if is_there {
            self.pass();
        }
        is_there
    }

    fn expect(&mut self, expected: TokenKind) -> Scan<'s, ()> {
        if self.pass_if(expected) { Ok(()) } else { self.missing_token(expected) }
    }

    /// Emits the tokens up to `end` as one terminal.
    fn emit_range(&mut self, end: u32, terminal: fn(Span) -> Terminal<'s>) {
        let start = self.position();
        self.jump(end);
        self.emit_since(start, terminal(Span::new(start, end)));
    }

    /// Emits `{...}` as one terminal.
    fn braces(&mut self, terminal: fn(Span) -> Terminal<'s>) -> Scan<'s, ()> {
        if self.kind() != TokenKind::LBrace {
            return self.missing_token(TokenKind::LBrace);
        }
        let end = self.closer()? + 1;
        self.emit_range(end, terminal);
        Ok(())
    }

    /// The partner of the bracket that is next.
    fn closer(&self) -> Scan<'s, u32> {
        match self.parser.matching_bracket(self.position()) {
            Some(closer) => Ok(closer),
            None => self.fail(SyntaxErrorKind::Unclosed(self.kind())),
        }
    }

    /// Scans one or more items with commas between them.
    fn commas(&mut self, mut item: impl FnMut(&mut Self) -> Scan<'s, ()>) -> Scan<'s, ()> {
        item(self)?;
        while self.pass_if(TokenKind::Comma) {
            item(self)?;
        }
        Ok(())
    }

    fn in_parentheses(&mut self, inner: impl FnOnce(&mut Self) -> Scan<'s, ()>) -> Scan<'s, ()> {
        self.expect(TokenKind::LParen)?;
        inner(self)?;
        self.expect(TokenKind::RParen)
    }

    fn fail<T>(&self, kind: SyntaxErrorKind) -> Scan<'s, T> {
        Err(Stop::Error(SyntaxError { position: self.position(), kind }))
    }

    fn missing<T>(&self, expected: &'static str) -> Scan<'s, T> {
        self.fail(SyntaxErrorKind::Expected { expected, found: self.kind() })
    }

    fn missing_token<T>(&self, expected: TokenKind) -> Scan<'s, T> {
        self.fail(SyntaxErrorKind::ExpectedToken { expected, found: self.kind() })
    }
}
