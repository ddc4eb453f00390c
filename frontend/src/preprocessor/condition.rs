//! The expressions of `#if`, evaluated by precedence climbing while their macros are replaced.

use super::Preprocessor;
use crate::DiagnosticKind::{self, Expected};
use crate::TokenKind::*;
use crate::diagnostic::Limit;
use crate::literal::{self, Encoding, NumberValue};
use crate::{Diagnostic, Loc, Token, TokenKind, sym};

/// An `intmax_t` or `uintmax_t`.
#[derive(Clone, Copy)]
struct Value {
    bits: u64,
    is_unsigned: bool,
}

impl Value {
    fn is_true(self) -> bool {
        self.bits != 0
    }

    fn widened(self) -> i128 {
        if self.is_unsigned { self.bits.into() } else { (self.bits as i64).into() }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self { bits: truth.into(), is_unsigned: false }
    }
}

impl Preprocessor<'_> {
    /// A faulty condition is reported, and counts as false.
    pub(super) fn condition(&mut self, loc: Loc, operands: &[Token]) -> bool {
        let base = self.frame.base;
        let tokens = operands.iter().map(|&token| Token { loc: Loc(base + token.loc.0), ..token });
        self.evaluate(loc, tokens).is_some_and(Value::is_true)
    }

    /// The value of tokens that have their locations already.
    pub(super) fn constant(&mut self, loc: Loc, tokens: &[Token]) -> Option<u64> {
        self.evaluate(loc, tokens.iter().copied()).map(|value| value.bits)
    }

    fn evaluate(
        &mut self,
        loc: Loc,
        tokens: impl DoubleEndedIterator<Item = Token>,
    ) -> Option<Value> {
        let result = self.with_input(tokens, loc, |preprocessor| {
            let token = preprocessor.next_in_condition();
            let mut evaluator = Evaluator { preprocessor, token, depth: 0 };
            let value = evaluator.expression(0, true)?;
            evaluator.expect(Eof, "an operator")?;
            Ok(value)
        });
        result.map_err(|Diagnostic { loc, kind }| self.report(loc, kind)).ok()
    }

    fn next_in_condition(&mut self) -> Token {
        let token = self.next_expanded();
        self.keywords.resolve(token)
    }
}

struct Evaluator<'p, 'a> {
    preprocessor: &'p mut Preprocessor<'a>,
    token: Token,
    depth: usize,
}

type Evaluated<T = Value> = Result<T, Diagnostic>;

const UNARY_PRECEDENCE: u8 = 13;

fn precedence(kind: TokenKind) -> Option<u8> {
    Some(match kind {
        Comma => 1,
        Question => 2,
        PipePipe => 3,
        AmpAmp => 4,
        Pipe => 5,
        Caret => 6,
        Amp => 7,
        EqualEqual | BangEqual => 8,
        Less | LessEqual | Greater | GreaterEqual => 9,
        LessLess | GreaterGreater => 10,
        Plus | Minus => 11,
        Star | Slash | Percent => 12,
        _ => return None,
    })
}

impl Evaluator<'_, '_> {
    fn advance(&mut self) -> Token {
        std::mem::replace(&mut self.token, self.preprocessor.next_in_condition())
    }

    fn error(&self, kind: impl Into<DiagnosticKind>) -> Diagnostic {
        Diagnostic { loc: self.token.loc, kind: kind.into() }
    }

    fn expect(&mut self, kind: TokenKind, description: &'static str) -> Evaluated<Token> {
        if self.token.kind == kind {
            Ok(self.advance())
        } else {
            Err(self.error(Expected(description)))
        }
    }

    /// Takes operators that bind tighter than `floor`. Only a live operand can divide by zero.
    fn expression(&mut self, floor: u8, is_live: bool) -> Evaluated {
        self.depth += 1;
        if self.depth > Limit::NESTING.value {
            return Err(self.error(DiagnosticKind::LimitExceeded(Limit::NESTING)));
        }
        let mut left = self.operand(is_live)?;
        while let Some(level) = precedence(self.token.kind).filter(|&level| level > floor) {
            let operator = self.advance();
            left = if operator.kind == Question {
                let then = self.expression(0, is_live && left.is_true())?;
                self.expect(Colon, "':'")?;
                let otherwise = self.expression(level - 1, is_live && !left.is_true())?;
                let bits = if left.is_true() { then.bits } else { otherwise.bits };
                Value { bits, is_unsigned: then.is_unsigned || otherwise.is_unsigned }
            } else {
                let is_decided = operator.kind == if left.is_true() { PipePipe } else { AmpAmp };
                let right = self.expression(level, is_live && !is_decided)?;
                if is_live && matches!(operator.kind, Slash | Percent) && !right.is_true() {
                    return Err(Diagnostic {
                        loc: operator.loc,
                        kind: DiagnosticKind::DivisionByZero,
                    });
                }
                apply(operator.kind, left, right)
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self, is_live: bool) -> Evaluated {
        match self.token.kind {
            Plus | Minus | Tilde | Bang => {
                let operator = self.advance().kind;
                let value = self.expression(UNARY_PRECEDENCE, is_live)?;
                Ok(match operator {
                    Minus => Value { bits: value.bits.wrapping_neg(), ..value },
                    Tilde => Value { bits: !value.bits, ..value },
                    Bang => (!value.is_true()).into(),
                    _ => value,
                })
            }
            LParen => {
                self.advance();
                let value = self.expression(0, is_live)?;
                self.expect(RParen, "')'").map(|_| value)
            }
            _ => self.primary().inspect(|_| {
                self.advance();
            }),
        }
    }

    fn primary(&mut self) -> Evaluated {
        let spelling = self.preprocessor.text(self.token.symbol);
        let options = self.preprocessor.options;
        match self.token.kind {
            Number => match literal::parse_number(spelling, options.language) {
                Ok(literal::Number {
                    value: NumberValue::Integer { value, is_unsigned, .. },
                    user_suffix: "",
                    ..
                }) => {
                    Ok(Value { bits: value, is_unsigned: is_unsigned || value > i64::MAX as u64 })
                }
                Ok(_) => Err(self.error(Expected("an integer"))),
                Err(error) => Err(self.error(error)),
            },
            CharLiteral => {
                let character = literal::parse_character(spelling, &options.target)
                    .map_err(|error| self.error(error))?;
                let is_unsigned = matches!(character.encoding, Encoding::Utf16 | Encoding::Utf32);
                Ok(Value { bits: character.value as u64, is_unsigned })
            }
            Identifier if self.token.symbol == sym::defined => self.defined(),
            kind if kind == Identifier || kind.is_keyword() => Ok((kind == KwTrue).into()),
            _ => Err(self.error(Expected("a value in the condition"))),
        }
    }

    fn defined(&mut self) -> Evaluated {
        let mut name = self.preprocessor.next_unexpanded();
        let is_parenthesized = name.kind == LParen;
        if is_parenthesized {
            name = self.preprocessor.next_unexpanded();
        }
        if name.kind != Identifier {
            return Err(self.error(Expected("a macro name after 'defined'")));
        }
        if is_parenthesized && self.preprocessor.next_unexpanded().kind != RParen {
            return Err(self.error(Expected("')' after 'defined'")));
        }
        Ok(self.preprocessor.macros.lookup(name.symbol).is_some().into())
    }
}

fn apply(operator: TokenKind, left: Value, right: Value) -> Value {
    let is_unsigned = left.is_unsigned || right.is_unsigned;
    let (a, b) =
        (Value { is_unsigned, ..left }.widened(), Value { is_unsigned, ..right }.widened());
    let arithmetic = |result: i128| Value { bits: result as u64, is_unsigned };
    match operator {
        Plus => arithmetic(a + b),
        Minus => arithmetic(a - b),
        Star => arithmetic(a.wrapping_mul(b)),
        Slash => arithmetic(a.checked_div(b).unwrap_or(0)),
        Percent => arithmetic(a.checked_rem(b).unwrap_or(0)),
        Amp => arithmetic(a & b),
        Pipe => arithmetic(a | b),
        Caret => arithmetic(a ^ b),
        LessLess | GreaterGreater => {
            // A negative count shifts the other way.
            let count = right.widened().unsigned_abs().min(64);
            let goes_left = (operator == LessLess) == (right.widened() >= 0);
            let result = if goes_left { left.widened() << count } else { left.widened() >> count };
            Value { bits: result as u64, ..left }
        }
        Less => (a < b).into(),
        LessEqual => (a <= b).into(),
        Greater => (a > b).into(),
        GreaterEqual => (a >= b).into(),
        EqualEqual => (a == b).into(),
        BangEqual => (a != b).into(),
        AmpAmp => (a != 0 && b != 0).into(),
        PipePipe => (a != 0 || b != 0).into(),
        _ => right,
    }
}
