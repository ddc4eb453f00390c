//! Building the replacement of one invocation: arguments, `#`, `##` and `__VA_OPT__`.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::definition::{Definition, Element, Role};
use super::expand::Arguments;
use super::{Preprocessor, SPACING};
use crate::diagnostic::Limit;
use crate::{DiagnosticKind, Loc, Token, TokenFlags, TokenKind, lexer};

/// A range of the arguments' buffer, and the spacing that follows it.
type Expanded = (Range<usize>, TokenFlags);

pub(super) struct Invocation<'d> {
    definition: &'d Definition,
    /// Its number in the source map.
    number: u32,
    pub arguments: Arguments,
    /// Where each argument stands with its macros replaced, once that was needed.
    expanded: SmallVec<[Option<Expanded>; 6]>,
}

impl<'d> Invocation<'d> {
    pub fn new(definition: &'d Definition, number: u32, arguments: Arguments) -> Self {
        let count = definition.parameters.as_ref().map_or(0, Vec::len);
        Self { definition, number, arguments, expanded: smallvec![None; count] }
    }

    fn written(&self, parameter: usize) -> Range<usize> {
        self.arguments.ranges.get(parameter).cloned().unwrap_or(0..0)
    }

    fn is_variable_part(&self, element: &Element) -> bool {
        self.definition.is_variadic
            && !element.is_stringized
            && matches!(element.role, Role::Parameter(index) if index + 1 == self.expanded.len())
    }
}

impl Preprocessor<'_> {
    /// Returns the spacing that no token has taken.
    pub(super) fn substitute(
        &mut self,
        elements: &[Element],
        invocation: &mut Invocation,
        out: &mut Vec<Token>,
    ) -> TokenFlags {
        // The element before a `##`, and whether the chain of pastes so far has left a token.
        let mut left: Option<(&Element, bool)> = None;
        let mut spacing = TokenFlags::empty();
        for element in elements {
            let start = out.len();
            let trailing =
                self.push_element(element, left.is_some() || element.is_pasted, invocation, out);
            if left.is_none() {
                spacing |= element.token.flags & SPACING;
            }
            let is_empty = out.len() == start;
            if let Some(first) = out.get_mut(start)
                && !matches!(left, Some((_, true)))
            {
                first.flags |= std::mem::take(&mut spacing);
            }
            spacing |= trailing;
            let mut has_token = !is_empty;
            if let Some((before, true)) = left {
                if before.token.kind == TokenKind::Comma && invocation.is_variable_part(element) {
                    if self.drops_comma(invocation) {
                        out.pop();
                    }
                } else {
                    has_token = true;
                    if !is_empty {
                        self.paste(out, start, invocation.number, before.token.loc);
                    }
                }
            }
            left = element.is_pasted.then_some((element, has_token));
        }
        spacing
    }

    /// GNU's `, ## __VA_ARGS__` loses its comma when the variable arguments are left out.
    fn drops_comma(&self, invocation: &Invocation) -> bool {
        let count = invocation.expanded.len();
        invocation.arguments.ranges.len() < count
            || (count == 1 && invocation.written(0).is_empty() && self.options.language.gnu)
    }

    fn push_element(
        &mut self,
        element: &Element,
        is_pasted: bool,
        invocation: &mut Invocation,
        out: &mut Vec<Token>,
    ) -> TokenFlags {
        let number = invocation.number;
        let token = match &element.role {
            Role::Plain => element.token,
            &Role::Parameter(index) if element.is_stringized => {
                let written = &invocation.arguments.tokens[invocation.written(index)];
                self.stringize(written, element.token)
            }
            &Role::Parameter(index) => {
                let (range, trailing) = if is_pasted {
                    (invocation.written(index), TokenFlags::empty())
                } else {
                    self.expanded_argument(index, invocation)
                };
                let total = self.output.sources.expanded_token_count() + range.len();
                if self.stays_within(Limit::EXPANDED_TOKENS, total, invocation.arguments.end) {
                    let sources = &mut self.output.sources;
                    out.extend(invocation.arguments.tokens[range].iter().map(|&token| Token {
                        loc: sources.add_expanded_token(number, token.loc, true),
                        ..token
                    }));
                }
                return trailing;
            }
            Role::Optional(content) => {
                let start = out.len();
                let (given, _) = self.expanded_argument(invocation.expanded.len() - 1, invocation);
                let content = if given.is_empty() { &[] } else { &content[..] };
                let trailing = self.substitute(content, invocation, out);
                if !element.is_stringized {
                    return trailing;
                }
                self.stringize(&out.split_off(start), element.token)
            }
        };
        let loc = self.output.sources.add_expanded_token(number, token.loc, false);
        out.push(Token { loc, flags: TokenFlags::empty(), ..token });
        TokenFlags::empty()
    }

    fn expanded_argument(&mut self, index: usize, invocation: &mut Invocation) -> Expanded {
        if let Some(known) = &invocation.expanded[index] {
            return known.clone();
        }
        let (mut range, mut trailing) = (invocation.written(index), TokenFlags::empty());
        let tokens = &mut invocation.arguments.tokens;
        if tokens[range.clone()].iter().any(|token| self.macros.lookup(token.symbol).is_some()) {
            let expanded;
            (expanded, trailing) = self.expand_all(&tokens[range]);
            range = tokens.len()..tokens.len() + expanded.len();
            tokens.extend_from_slice(&expanded);
            self.recycle(expanded);
        }
        invocation.expanded[index].insert((range, trailing)).clone()
    }

    fn stringize(&mut self, tokens: &[Token], operator: Token) -> Token {
        let mut text = String::from('"');
        for (index, token) in tokens.iter().enumerate() {
            if index > 0 && token.flags.intersects(SPACING) {
                text.push(' ');
            }
            let spelling = self.text(token.symbol);
            if !self.count_made_bytes(spelling.len(), operator.loc) {
                break;
            }
            match token.kind {
                TokenKind::StringLiteral | TokenKind::CharLiteral => {
                    push_escaped(&mut text, spelling)
                }
                _ => text.push_str(spelling),
            }
        }
        text.push('"');
        Token { kind: TokenKind::StringLiteral, symbol: self.interner.intern(&text), ..operator }
    }

    /// Joins the token at `right` to the one before it.
    fn paste(&mut self, out: &mut Vec<Token>, right: usize, invocation: u32, origin: Loc) {
        let left = out[right - 1];
        let text = [self.text(left.symbol), self.text(out[right].symbol)].concat();
        if !self.count_made_bytes(text.len(), left.loc) {
            return;
        }
        let Some(kind) = lexer::single_token(&text, self.rules, self.interner) else {
            return self.report(left.loc, DiagnosticKind::InvalidPaste(text));
        };
        out.remove(right);
        out[right - 1] = Token {
            kind,
            flags: left.flags & SPACING,
            symbol: self.interner.intern(&text),
            loc: self.output.sources.add_expanded_token(invocation, origin, false),
        };
    }

    fn count_made_bytes(&mut self, count: usize, loc: Loc) -> bool {
        self.made_bytes += count;
        self.stays_within(Limit::MADE_BYTES, self.made_bytes, loc)
    }
}

/// Appends `text` as it must be written inside a string literal.
pub(super) fn push_escaped(literal: &mut String, text: &str) {
    for letter in text.chars() {
        match letter {
            '"' | '\\' => literal.extend(['\\', letter]),
            '\n' => literal.push_str("\\n"),
            _ => literal.push(letter),
        }
    }
}
