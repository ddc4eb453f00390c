//! Finds the end of a construct from its tokens alone, for error recovery and for code that
//! must not be parsed yet.

use super::Parser;
use super::terminal::{binary_operator, compound_assignment};
use crate::TokenFlags;
use crate::TokenKind::*;
use crate::syntax::OverloadedOperator;

/// A statement whose substatement is being skipped, and which may go on after it.
enum Pending {
    If,
    Do,
}

impl Parser<'_> {
    /// The position after the token at `position`, or after its partner if it opens a bracket.
    pub fn skip_balanced(&self, position: u32) -> u32 {
        self.matching_bracket(position).unwrap_or(position) + 1
    }

    /// The position after the declaration at `position`. It advances unless at the end of the
    /// file, and passes the `}` of the enclosing block only when it starts there.
    pub fn skip_declaration(&self, start: u32) -> u32 {
        let mut position = start;
        // Whether a `{` here belongs to a type or a value, after which the declaration goes on.
        let mut in_class_head = false;
        let mut in_initializer = false;
        loop {
            match self.kind(position) {
                Eof => return position,
                RBrace => return position.max(start + 1),
                Semicolon => return position + 1,
                KwTemplate if self.kind(position + 1) == Less => {
                    position = self.skip_template_head(position + 1);
                    continue;
                }
                KwOperator => position += u32::from(self.kind(position + 1) == Equal),
                KwStruct | KwClass | KwUnion | KwEnum => in_class_head = true,
                KwAttribute | KwAlignas | KwDecltype if self.kind(position + 1) == LParen => {
                    position += 1;
                }
                Less if in_class_head => {
                    position = self.angle_end(position).unwrap_or(position + 1);
                    continue;
                }
                KwRequires if self.starts_requires_expression(position) => {
                    position += 1;
                    if self.kind(position) == LParen {
                        position = self.skip_balanced(position);
                    }
                }
                Equal => in_initializer = true,
                LParen => in_class_head = false,
                Colon if !in_class_head && !in_initializer => {
                    if let Some(body) = self.constructor_body(position + 1) {
                        position = body;
                        continue;
                    }
                }
                LBrace if self.matching_bracket(position).is_none() => {
                    return self.after_unclosed_brace(position);
                }
                LBrace if !in_class_head && !in_initializer => {
                    let end = self.skip_handlers(self.skip_balanced(position));
                    if !matches!(self.kind(end), Semicolon | Comma | Greater | RParen) {
                        return end;
                    }
                }
                _ => {}
            }
            position = self.skip_balanced(position);
        }
    }

    /// The position after the whole statement at `position`, substatements included. It advances
    /// as [`Self::skip_declaration`] does.
    pub fn skip_statement(&self, start: u32) -> u32 {
        let mut pending = Vec::new();
        let mut position = start;
        'statement: loop {
            position = match self.kind(position) {
                KwIf | KwWhile | KwFor | KwSwitch => {
                    if self.kind(position) == KwIf {
                        pending.push(Pending::If);
                    }
                    position += 1;
                    while matches!(self.kind(position), KwConstexpr | KwConsteval | Bang) {
                        position += 1;
                    }
                    if self.kind(position) == LParen {
                        position = self.skip_balanced(position);
                    }
                    continue;
                }
                KwDo => {
                    pending.push(Pending::Do);
                    position += 1;
                    continue;
                }
                LBracket if self.kind(position + 1) == LBracket => {
                    position = self.skip_balanced(position);
                    continue;
                }
                Identifier | KwDefault if self.kind(position + 1) == Colon => {
                    position += 2;
                    continue;
                }
                KwCase => {
                    position = self.skip_past(position, Colon);
                    continue;
                }
                KwTry if self.kind(position + 1) == LBrace => {
                    self.skip_handlers(self.skip_balanced(position + 1))
                }
                LBrace => self.skip_balanced(position),
                _ => self.skip_past(position, Semicolon),
            };
            while let Some(enclosing) = pending.pop() {
                match (enclosing, self.kind(position)) {
                    (Pending::If, KwElse) => {
                        position += 1;
                        continue 'statement;
                    }
                    (Pending::Do, KwWhile) => position = self.skip_past(position, Semicolon),
                    _ => {}
                }
            }
            return position.max(start + u32::from(self.kind(start) != Eof));
        }
    }

    /// The operator that is named at `position`, after the keyword, and how many tokens that takes.
    pub(super) fn operator_at(&self, position: u32) -> Option<(OverloadedOperator, u32)> {
        let next = self.kind(position + 1);
        let has_brackets = next == LBracket && self.kind(position + 2) == RBracket;
        Some(match (self.kind(position), next) {
            (LParen, RParen) => (OverloadedOperator::Call, 2),
            (LBracket, RBracket) => (OverloadedOperator::Subscript, 2),
            (KwNew, _) if has_brackets => (OverloadedOperator::NewArray, 3),
            (KwDelete, _) if has_brackets => (OverloadedOperator::DeleteArray, 3),
            (KwNew, _) => (OverloadedOperator::New, 1),
            (KwDelete, _) => (OverloadedOperator::Delete, 1),
            (Equal, _) => (OverloadedOperator::Assign, 1),
            (Bang, _) => (OverloadedOperator::Not, 1),
            (Tilde, _) => (OverloadedOperator::Complement, 1),
            (PlusPlus, _) => (OverloadedOperator::Increment, 1),
            (MinusMinus, _) => (OverloadedOperator::Decrement, 1),
            (Arrow, _) => (OverloadedOperator::Arrow, 1),
            (KwCoAwait, _) => (OverloadedOperator::CoAwait, 1),
            (kind, _) => {
                let binary = binary_operator(kind).map(OverloadedOperator::Binary);
                (binary.or(compound_assignment(kind).map(OverloadedOperator::CompoundAssign))?, 1)
            }
        })
    }

    /// Skips to just after the next `wanted` or `;`, or to the end of the enclosing block.
    fn skip_past(&self, mut position: u32, wanted: crate::TokenKind) -> u32 {
        loop {
            match self.kind(position) {
                Eof | RBrace => return position,
                kind if kind == wanted || kind == Semicolon => return position + 1,
                _ => position = self.skip_balanced(position),
            }
        }
    }

    /// Skips any `catch (...) {...}` clauses.
    pub(super) fn skip_handlers(&self, mut position: u32) -> u32 {
        while self.kind(position) == KwCatch && self.kind(position + 1) == LParen {
            position = self.skip_balanced(self.skip_balanced(position + 1));
        }
        position
    }

    /// The position of a constructor's body, given that of its first member initialiser.
    pub(super) fn constructor_body(&self, mut position: u32) -> Option<u32> {
        let mut after_initializer = false;
        loop {
            after_initializer = match self.kind(position) {
                Eof | Semicolon | RBrace => return None,
                LBrace if after_initializer => return Some(position),
                KwDecltype => {
                    position += 1;
                    false
                }
                kind => matches!(kind, LParen | LBrace | Ellipsis),
            };
            position = self.skip_balanced(position);
        }
    }

    /// The end of the argument or initialiser that starts at `position`.
    pub(super) fn clause_end(&self, mut position: u32) -> u32 {
        loop {
            position = match self.kind(position) {
                Eof | Comma | Semicolon | RParen | RBracket | RBrace => return position,
                Less if self.language.is_cxx() && self.may_precede_angle(position - 1) => {
                    self.angle_end(position).unwrap_or(position + 1)
                }
                _ => self.skip_balanced(position),
            };
        }
    }

    /// The position after the `>` that seems to close the `<` at `open`.
    pub(super) fn angle_end(&self, open: u32) -> Option<u32> {
        self.scan_angles(open, |kind| kind == Equal)
    }

    /// As [`Self::angle_end`], but giving up at a token that `refuses` accepts.
    pub(super) fn scan_angles(
        &self,
        open: u32,
        refuses: impl Fn(crate::TokenKind) -> bool,
    ) -> Option<u32> {
        /// Keeps a long list of comparisons from costing quadratic time.
        const LONGEST_SCAN: u32 = 1000;
        let mut depth = 1;
        let mut position = open + 1;
        for _ in 0..LONGEST_SCAN {
            match self.kind(position) {
                Eof | Semicolon | RParen | RBracket | RBrace => return None,
                Less if self.may_precede_angle(position - 1) => depth += 1,
                Greater => depth -= 1,
                GreaterGreater => depth -= 2,
                kind if refuses(kind) => return None,
                _ => {}
            }
            position = self.skip_balanced(position);
            if depth <= 0 {
                return Some(position);
            }
        }
        None
    }

    fn may_precede_angle(&self, position: u32) -> bool {
        matches!(
            self.kind(position),
            Identifier
                | KwTemplate
                | KwStaticCast
                | KwDynamicCast
                | KwConstCast
                | KwReinterpretCast
        )
    }

    fn skip_template_head(&self, open: u32) -> u32 {
        self.scan_angles(open, |_| false).unwrap_or(open + 1)
    }

    /// Tells `requires (T a) {...}` from the keyword that starts a requires-clause.
    fn starts_requires_expression(&self, position: u32) -> bool {
        position > 0 && matches!(self.kind(position - 1), KwRequires | AmpAmp | PipePipe | Bang)
    }

    /// Guesses where a block with a missing `}` ends: at the next `}` in the first column.
    fn after_unclosed_brace(&self, open: u32) -> u32 {
        let ends_block = |token: &crate::Token| {
            token.kind == Eof || (token.kind == RBrace && token.flags == TokenFlags::START_OF_LINE)
        };
        let rest = self.tokens.get(open as usize..).unwrap_or_default();
        let end = open + rest.iter().position(ends_block).unwrap_or(rest.len()) as u32;
        end + u32::from(self.kind(end) == RBrace)
    }
}
