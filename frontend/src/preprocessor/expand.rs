//! Reading tokens with their macros replaced.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use super::definition::{Definition, MacroId, Meaning};
use super::outline::starts_directive;
use super::substitute::Invocation;
use super::{Preprocessor, SPACING};
use crate::diagnostic::Limit;
use crate::{DiagnosticKind, Loc, Token, TokenFlags, TokenKind, sym};

/// The arguments of an invocation, as ranges of one buffer.
#[derive(Default)]
pub(super) struct Arguments {
    pub tokens: Vec<Token>,
    pub ranges: SmallVec<[Range<usize>; 6]>,
    /// The closing parenthesis.
    pub end: Loc,
}

pub(super) struct Active {
    id: MacroId,
    /// The height of the pending tokens at which the replacement ends.
    end: usize,
    /// The spacing of empty arguments at its end, which the next token takes over.
    trailing: TokenFlags,
}

impl Preprocessor<'_> {
    /// The next token as it stands. An `Eof` is returned again and again, until its owner removes it.
    pub(super) fn next_unexpanded(&mut self) -> Token {
        loop {
            self.enable_finished_macros();
            let file = self.frame.file;
            if self.is_aborted {
                return self.frame.locate(file.tokens[file.tokens.len() - 1]);
            }
            if let Some(&token) = self.pending.last() {
                self.pending.pop_if(|token| token.kind != TokenKind::Eof);
                return token;
            }
            let token = file.tokens[self.frame.position];
            if starts_directive(&token) {
                self.directive();
                continue;
            }
            self.frame.position += usize::from(token.kind != TokenKind::Eof);
            return self.frame.locate(token);
        }
    }

    fn enable_finished_macros(&mut self) {
        while let Some(done) = self.active.pop_if(|active| active.end >= self.pending.len()) {
            self.macros.get(done.id).is_disabled = false;
            self.carried_flags |= done.trailing;
        }
    }

    pub(super) fn is_at(&self, kind: TokenKind) -> bool {
        let next = self.pending.last().unwrap_or(&self.frame.file.tokens[self.frame.position]);
        next.kind == kind
    }

    pub(super) fn next_expanded(&mut self) -> Token {
        loop {
            let mut token = self.next_unexpanded();
            token.flags |= std::mem::take(&mut self.carried_flags);
            let Some(id) = self.macros.lookup(token.symbol) else { return token };
            if token.flags.contains(TokenFlags::NO_EXPAND) {
                return token;
            }
            let found = self.macros.get(id);
            if found.is_disabled {
                token.flags |= TokenFlags::NO_EXPAND;
                return token;
            }
            let definition = match found.meaning.clone() {
                Meaning::Builtin(builtin) => return self.expand_builtin(builtin, token),
                Meaning::Parsed(definition) => definition,
                Meaning::Unparsed { tokens, base } => {
                    let (definition, _) = self.parse_definition(tokens, base);
                    self.macros.get(id).meaning = Meaning::Parsed(Rc::clone(&definition));
                    definition
                }
            };
            if definition.parameters.is_some() && !self.is_at(TokenKind::LParen) {
                return token;
            }
            self.replace(id, &definition, token);
        }
    }

    /// Reads the rest of an invocation and pushes its replacement.
    fn replace(&mut self, id: MacroId, definition: &Definition, name: Token) {
        let arguments = match &definition.parameters {
            Some(parameters) => {
                self.macro_arguments(name, parameters.len(), definition.is_variadic)
            }
            None => Some(Arguments { end: name.loc, ..Arguments::default() }),
        };
        let Some(arguments) = arguments else { return };
        let number = self.output.sources.add_invocation(name.symbol, name.loc, arguments.end);
        let mut invocation = Invocation::new(definition, number, arguments);
        let mut replacement = self.buffer();
        let trailing = self.substitute(&definition.body, &mut invocation, &mut replacement);
        self.recycle(invocation.arguments.tokens);
        self.macros.get(id).is_disabled = true;
        self.active.push(Active { id, end: self.pending.len(), trailing });
        self.pending.extend(replacement.iter().rev());
        self.recycle(replacement);
        self.carried_flags = name.flags & SPACING;
        self.stays_within(
            Limit::EXPANDED_TOKENS,
            self.output.sources.expanded_token_count(),
            name.loc,
        );
    }

    /// The variable arguments, if given, are the last range.
    fn macro_arguments(
        &mut self,
        name: Token,
        count: usize,
        is_variadic: bool,
    ) -> Option<Arguments> {
        let arguments = self.read_arguments(name, if is_variadic { count } else { usize::MAX })?;
        let given = arguments.ranges.len();
        let fits = given == count
            || (is_variadic && given + 1 == count)
            || (count == 0 && given == 1 && arguments.tokens.is_empty());
        if !fits {
            let (loc, name) = (name.loc, self.text(name.symbol).to_owned());
            self.report(loc, DiagnosticKind::ArgumentCount { name, expected: count, given });
        }
        fits.then_some(arguments)
    }

    /// Reads from `(` to `)`, and splits at commas into at most `limit` arguments.
    pub(super) fn read_arguments(&mut self, name: Token, limit: usize) -> Option<Arguments> {
        self.next_unexpanded();
        self.carried_flags = TokenFlags::empty();
        let (mut tokens, mut ranges) = (self.buffer(), SmallVec::new());
        let (mut start, mut depth) = (0, 0_usize);
        loop {
            let mut token = self.next_unexpanded();
            token.flags |= std::mem::take(&mut self.carried_flags);
            match token.kind {
                TokenKind::Eof => {
                    self.report(name.loc, DiagnosticKind::Unterminated("macro argument list"));
                    return None;
                }
                TokenKind::RParen if depth == 0 => {
                    ranges.push(start..tokens.len());
                    self.argument_tokens += tokens.len();
                    self.stays_within(Limit::EXPANDED_TOKENS, self.argument_tokens, name.loc);
                    return Some(Arguments { tokens, ranges, end: token.loc });
                }
                TokenKind::Comma if depth == 0 && ranges.len() + 1 < limit => {
                    ranges.push(std::mem::replace(&mut start, tokens.len())..tokens.len());
                    continue;
                }
                TokenKind::LParen => depth += 1,
                TokenKind::RParen => depth -= 1,
                _ => {
                    // The macro may be enabled again by the time that the argument is scanned.
                    if let Some(id) = self.macros.lookup(token.symbol)
                        && self.macros.get(id).is_disabled
                    {
                        token.flags |= TokenFlags::NO_EXPAND;
                    }
                }
            }
            let is_spaced = token.flags.intersects(SPACING) && tokens.len() > start;
            token.flags -= SPACING;
            token.flags.set(TokenFlags::LEADING_SPACE, is_spaced);
            tokens.push(token);
        }
    }

    /// Runs `read` with `tokens` as the whole input.
    pub(super) fn with_input<T>(
        &mut self,
        tokens: impl DoubleEndedIterator<Item = Token>,
        loc: Loc,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (height, carried) = (self.pending.len(), std::mem::take(&mut self.carried_flags));
        let flags = TokenFlags::empty();
        self.pending.push(Token { kind: TokenKind::Eof, flags, symbol: sym::empty, loc });
        self.pending.extend(tokens.rev());
        self.nesting += 1;
        self.stays_within(Limit::NESTING, self.nesting, loc);
        let result = read(self);
        self.nesting -= 1;
        self.pending.truncate(height + 1);
        self.enable_finished_macros();
        self.pending.truncate(height);
        self.carried_flags = carried;
        result
    }

    /// Replaces the macros in `tokens`, as if nothing followed them. Also returns the spacing that
    /// empty replacements have left at the end.
    pub(super) fn expand_all(&mut self, tokens: &[Token]) -> (Vec<Token>, TokenFlags) {
        let mut expanded = self.buffer();
        let loc = tokens.first().map(|first| first.loc).unwrap_or_default();
        let trailing = self.with_input(tokens.iter().copied(), loc, |this| {
            loop {
                match this.next_expanded() {
                    Token { kind: TokenKind::Eof, flags, .. } => break flags,
                    token => expanded.push(token),
                }
            }
        });
        (expanded, trailing)
    }

    /// Replaces the macros in the operands of a directive.
    pub(super) fn expand_line(&mut self, operands: &[Token]) -> Vec<Token> {
        let located: SmallVec<[Token; 4]> =
            operands.iter().map(|&token| self.frame.locate(token)).collect();
        self.expand_all(&located).0
    }

    pub(super) fn buffer(&mut self) -> Vec<Token> {
        self.spare_buffers.pop().unwrap_or_default()
    }

    pub(super) fn recycle(&mut self, mut buffer: Vec<Token>) {
        if buffer.capacity() > 0 {
            buffer.clear();
            self.spare_buffers.push(buffer);
        }
    }
}
