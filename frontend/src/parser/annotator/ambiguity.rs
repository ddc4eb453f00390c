//! Looks ahead to settle what could be read in two ways.

use super::declarators::Naming;
use super::specifiers::Site;
use super::{Annotator, Scan};
use crate::TokenFlags;
use crate::TokenKind::{self, *};
use crate::builtins::{Builtin, Transform};
use crate::parser::NameKind;
use crate::parser::terminal::{Role, class_key, is_specifier_word, is_type_word, qualifier};
use crate::syntax::{BinaryOperator, ExprKind, Name, TemplateArgument, TypeOrExpr};

/// What the next tokens begin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// Anything but a type.
    Other,
    /// Specifiers that no expression starts with.
    Specifiers,
    /// `T(`: a cast or a declarator.
    TypeAndParen,
    /// `T{`.
    TypeAndBrace,
}

impl<'s> Annotator<'_, 's> {
    /// Keeps what `scan` took and emitted only if it answers `true`.
    pub(super) fn attempt(&mut self, scan: impl FnOnce(&mut Self) -> Scan<'s, bool>) -> bool {
        let checkpoint = self.checkpoint();
        if self.failed_attempts.contains(&checkpoint.cursor.position) {
            return false;
        }
        self.open_attempts += 1;
        let fits = matches!(self.doubting(true, scan), Ok(true));
        self.open_attempts -= 1;
        if !fits {
            self.restore(checkpoint);
            self.failed_attempts.insert(checkpoint.cursor.position);
        }
        fits
    }

    pub(super) fn doubting<T>(
        &mut self,
        is_doubtful: bool,
        scan: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.is_doubtful, is_doubtful);
        let result = scan(self);
        self.is_doubtful = outer;
        result
    }

    /// Looks at what begins `distance` tokens ahead, taking nothing.
    pub(super) fn start_at(&mut self, distance: u32) -> Scan<'s, Start> {
        let cursor = self.cursor;
        if distance > 0 {
            self.jump(cursor.position + distance);
        }
        let start = self.take_start();
        self.cursor = cursor;
        start
    }

    fn take_start(&mut self) -> Scan<'s, Start> {
        match self.kind() {
            Identifier if self.transform().is_some() => {
                self.jump(self.parser.skip_balanced(self.position() + 1));
            }
            KwOperator => return Ok(Start::Other),
            _ if self.starts_name() => {
                if !self.take_name_if_type()? {
                    return Ok(Start::Other);
                }
            }
            KwTypename => {
                self.skip();
                let scanned = self.scan_name(super::names::NamePlace::Declaration)?;
                self.remember_name(scanned);
            }
            KwDecltype | KwTypeof | KwTypeofUnqual | KwBitInt => {
                self.jump(self.parser.skip_balanced(self.position() + 1));
            }
            // C++23's `auto(x)` and `auto{x}`.
            KwAuto if self.is_cxx && matches!(self.peek(1), LParen | LBrace) => self.skip(),
            KwAuto => return Ok(Start::Specifiers),
            kind if is_type_word(kind) => self.skip(),
            kind if is_specifier_keyword(kind) || self.at_attribute() => {
                return Ok(Start::Specifiers);
            }
            _ => return Ok(Start::Other),
        }
        Ok(match self.kind() {
            LParen if self.is_cxx => Start::TypeAndParen,
            LBrace if self.is_cxx => Start::TypeAndBrace,
            _ => Start::Specifiers,
        })
    }

    /// Takes a name, and says whether it is a type. The token after it often saves a lookup.
    pub(super) fn take_name_if_type(&mut self) -> Scan<'s, bool> {
        let scanned = self.expression_name()?;
        self.remember_name(scanned);
        match self.kind() {
            Identifier | KwAuto | KwDecltype | KwOperator | KwConst | KwVolatile => Ok(true),
            Star | Amp | AmpAmp | LParen | RParen | LBracket | LBrace | Comma | Greater
            | GreaterGreater | Ellipsis | ColonColon | Colon | Equal | Semicolon => {
                Ok(match self.kind_of(scanned) {
                    NameKind::Type | NameKind::TypeTemplate => true,
                    // Let the missing declaration be reported, rather than a syntax error.
                    NameKind::Unknown => self.kind() == Star && self.peek(1) == RParen,
                    _ => false,
                })
            }
            kind => Ok(kind.is_keyword()),
        }
    }

    /// Emits a type-id if one is next: whatever can be a type is one. In a cast, though, `(T())`
    /// is a value.
    pub(super) fn type_id_if_any(&mut self, may_be_function: bool) -> Scan<'s, bool> {
        match self.start_at(0)? {
            Start::Other | Start::TypeAndBrace => Ok(false),
            Start::Specifiers => {
                self.mark(Role::TypeFollows);
                self.type_id(Site::Type)?;
                Ok(true)
            }
            Start::TypeAndParen => Ok(self.attempt(|this| {
                this.mark(Role::TypeFollows);
                this.specifiers(Site::Type)?;
                if !may_be_function && !this.opens_group(Naming::Abstract)? {
                    return Ok(false);
                }
                this.abstract_declarator()?;
                Ok(matches!(this.kind(), RParen | Comma | Greater | GreaterGreater | Ellipsis))
            })),
        }
    }

    /// Emits `(type-id)` if that is next.
    pub(super) fn parenthesized_type_if_any(&mut self) -> Scan<'s, bool> {
        let checkpoint = self.checkpoint();
        if self.pass_if(LParen) && self.type_id_if_any(false)? {
            self.expect(RParen)?;
            return Ok(true);
        }
        self.restore(checkpoint);
        Ok(false)
    }

    /// Whether `class::*` is at `position`.
    pub(super) fn is_member_pointer_at(&self, mut position: u32) -> bool {
        if !self.is_cxx {
            return false;
        }
        let parser = self.parser;
        position += u32::from(parser.kind(position) == ColonColon);
        loop {
            position += u32::from(parser.kind(position) == KwTemplate);
            position = match (parser.kind(position), parser.kind(position + 1)) {
                (Identifier, Less) => parser.angle_end(position + 1).unwrap_or(position),
                (Identifier, _) => position + 1,
                (KwDecltype, LParen) => parser.skip_balanced(position + 1),
                _ => break,
            };
            if parser.kind(position) != ColonColon {
                break;
            }
            position += 1;
            if parser.kind(position) == Star {
                return true;
            }
        }
        false
    }

    /// Whether the `<` that is next opens template arguments, when the name before it cannot be
    /// looked up: it follows a `.`, or only argument-dependent lookup will find it.
    pub(super) fn seems_to_open_arguments(&mut self) -> bool {
        let open = self.position();
        let Some(end) = self.parser.angle_end(open) else { return false };
        if end == open + 2 {
            return true;
        }
        let checkpoint = self.checkpoint();
        let fits = self.attempt(|this| {
            if this.nested(|this| this.start_at(1))? == Start::Specifiers {
                return Ok(true);
            }
            let arguments = this.template_arguments()?;
            let is_spaced = this.parser.tokens[open as usize..][..2]
                .iter()
                .all(|token| token.flags.contains(TokenFlags::LEADING_SPACE));
            let name = this.parser.tokens[open as usize - 1].symbol;
            let is_known = this.parser.member_templates.borrow().contains(&name);
            let reads_as_comparisons = (arguments.len() > 1 && is_spaced && !is_known)
                || (arguments.iter().any(joins_comparisons) && (is_spaced || !is_known));
            Ok(match this.kind() {
                LParen => this.peek(1) == RParen || !reads_as_comparisons,
                ColonColon | LBrace => true,
                // No operand follows, so the `>` compares nothing.
                Semicolon | RParen | RBracket | RBrace | Comma | Dot | Question | EqualEqual
                | BangEqual => is_known,
                _ => is_known && !is_spaced && !reads_as_comparisons,
            })
        });
        self.restore(checkpoint);
        fits
    }

    /// The built-in transform of a type that is next. Libraries have functions with such names.
    pub(super) fn transform(&mut self) -> Option<Transform> {
        if !self.is_cxx || self.kind() != Identifier || self.peek(1) != LParen {
            return None;
        }
        let Builtin::Transform(transform) = self.builtin()? else { return None };
        self.is_undeclared().then_some(transform)
    }

    pub(super) fn builtin(&self) -> Option<Builtin> {
        Builtin::named(self.parser.interner.text(self.symbol()))
    }

    /// Whether the identifier that is next names no function or plain type.
    pub(super) fn is_undeclared(&mut self) -> bool {
        let kind = self.classify(&Name::from_identifier(self.identifier()));
        matches!(kind, NameKind::Unknown | NameKind::TypeTemplate)
    }
}

/// A keyword that starts specifiers and never an expression.
fn is_specifier_keyword(kind: TokenKind) -> bool {
    is_specifier_word(kind)
        || qualifier(kind).is_some()
        || class_key(kind).is_some()
        || matches!(kind, KwEnum | KwAutoType)
}

/// Whether this is the `b && c` of `a < b && c > (d)`.
fn joins_comparisons(argument: &TemplateArgument<'_>) -> bool {
    use BinaryOperator::*;
    let TypeOrExpr::Expression(value) = argument.value else { return false };
    matches!(
        value.kind,
        ExprKind::Conditional { .. }
            | ExprKind::Binary {
                operator: Equal | NotEqual | BitAnd | BitXor | BitOr | LogicalAnd | LogicalOr,
                ..
            }
    )
}
