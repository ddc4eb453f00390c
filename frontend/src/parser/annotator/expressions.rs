//! Expressions, as a flat run of operands and operators. The grammar gives them their shape.

use super::ambiguity::Start;
use super::names::NamePlace;
use super::specifiers::Site;
use super::{Annotator, Scan};
use crate::Standard;
use crate::TokenKind::*;
use crate::parser::NameKind;
use crate::parser::terminal::{
    Role, Terminal, binary_operator, compound_assignment, is_type_word, named_cast,
};

/// Which operators end an expression rather than continue it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Full,
    /// As `Full`, but `...` may be an operand, which makes it a fold.
    Parenthesized,
    /// Up to a comma.
    Clause,
    /// Up to a comma or `=`.
    Constant,
    /// Up to a comma or `>`.
    TemplateArgument,
}

impl<'s> Annotator<'_, 's> {
    /// An argument or an initialiser.
    pub(in crate::parser) fn clause(&mut self) -> Scan<'s, ()> {
        self.expression(Extent::Clause)
    }

    pub(super) fn full_expression(&mut self) -> Scan<'s, ()> {
        self.expression(Extent::Full)
    }

    pub(in crate::parser) fn type_or_expression(&mut self) -> Scan<'s, ()> {
        if self.type_id_if_any(true)? { Ok(()) } else { self.full_expression() }
    }

    /// Emits an expression, a braced list or nothing: the grammar knows which of them is allowed.
    pub(super) fn expression(&mut self, extent: Extent) -> Scan<'s, ()> {
        self.nested(|this| this.doubting(false, |this| this.operands_and_operators(extent)))
    }

    fn operands_and_operators(&mut self, extent: Extent) -> Scan<'s, ()> {
        let (start, first_terminal) = (self.position(), self.terminals.len());
        let mut open_conditionals = 0_u32;
        loop {
            if extent == Extent::Parenthesized && self.pass_if(Ellipsis) {
                let marker = (start, Terminal::Role(Role::FoldFollows), start);
                self.terminals.insert(first_terminal, marker);
            } else {
                self.operand()?;
                self.postfix_operators()?;
            }
            let kind = self.kind();
            let ends = match kind {
                Comma => !matches!(extent, Extent::Full | Extent::Parenthesized),
                Equal => extent == Extent::Constant,
                Greater | GreaterGreater => extent == Extent::TemplateArgument,
                Colon => true,
                _ => false,
            };
            match kind {
                _ if ends && open_conditionals == 0 => return Ok(()),
                Question => open_conditionals += 1,
                Colon => open_conditionals -= 1,
                Equal => {}
                _ if binary_operator(kind).is_some() => {}
                _ => {
                    let Some(operator) = compound_assignment(kind) else { return Ok(()) };
                    self.emit(Terminal::CompoundAssign(operator));
                    continue;
                }
            }
            self.pass();
        }
    }

    /// Prefix operators and casts, and what they apply to.
    fn operand(&mut self) -> Scan<'s, ()> {
        loop {
            match self.kind() {
                KwExtension => self.skip(),
                Plus | Minus | Bang | Tilde | Star | Amp | PlusPlus | MinusMinus | KwReal
                | KwImag | KwCoAwait | KwCoYield | KwThrow => self.pass(),
                ColonColon if matches!(self.peek(1), KwNew | KwDelete) => self.pass(),
                AmpAmp if self.peek(1) == Identifier => {
                    self.pass();
                    return self.expect(Identifier);
                }
                KwSizeof if self.peek(1) == Ellipsis => {
                    self.pass();
                    self.pass();
                    return self.in_parentheses(|this| this.expect(Identifier));
                }
                KwSizeof | KwAlignof => {
                    self.pass();
                    if self.parenthesized_type_if_any()? {
                        return self.braced_list_if_any();
                    }
                }
                LParen if self.parenthesized_type_if_any()? => {}
                KwDelete => {
                    self.pass();
                    if self.peek(1) == RBracket && self.pass_if(LBracket) {
                        self.pass();
                    }
                }
                KwNew => return self.new_expression(),
                _ => return self.unprefixed_operand(),
            }
        }
    }

    fn unprefixed_operand(&mut self) -> Scan<'s, ()> {
        let kind = self.kind();
        if let Some(cast) = named_cast(kind) {
            self.emit(Terminal::NamedCast(cast));
            self.open_angle()?;
            self.type_id(Site::Type)?;
            self.close_angle()?;
            return self.in_parentheses(Self::full_expression);
        }
        match kind {
            LBrace => self.braces(Terminal::Braces),
            KwNoexcept => {
                self.pass();
                self.in_parentheses(Self::full_expression)
            }
            KwTypeid => {
                self.pass();
                self.in_parentheses(Self::type_or_expression)
            }
            _ if self.is_cxx && self.functional_cast_if_any()? => self.braced_list_if_any(),
            _ => self.primary(),
        }
    }

    /// Emits the type of `T(...)` or `T{...}`, if that is next.
    fn functional_cast_if_any(&mut self) -> Scan<'s, bool> {
        if !self.starts_name() || self.transform().is_some() {
            let is_type = is_type_word(self.kind())
                || matches!(
                    self.kind(),
                    Identifier | KwAuto | KwTypename | KwDecltype | KwTypeof | KwBitInt
                );
            return Ok(is_type && self.type_specifier(Site::ClosedType, false)?);
        }
        let cursor = self.cursor;
        let scanned = self.expression_name()?;
        self.remember_name(scanned);
        let is_type = matches!(self.kind(), LParen | LBrace)
            && match self.kind_of(scanned) {
                NameKind::Type | NameKind::TypeTemplate => true,
                NameKind::Unknown => self.kind() == LBrace,
                _ => false,
            };
        if is_type {
            self.emit_since(cursor.position, Terminal::TypeName(scanned.name));
        } else {
            self.cursor = cursor;
        }
        Ok(is_type)
    }

    fn postfix_operators(&mut self) -> Scan<'s, ()> {
        loop {
            match self.kind() {
                PlusPlus | MinusMinus => self.pass(),
                LParen => self.arguments()?,
                LBracket if !self.at_attribute() => self.subscript()?,
                Dot | Arrow => {
                    self.pass();
                    let start = self.position();
                    let member = self.scan_name(NamePlace::Member)?;
                    self.emit_since(start, Terminal::Name(member.name));
                }
                _ => return Ok(()),
            }
        }
    }

    fn subscript(&mut self) -> Scan<'s, ()> {
        let opener = self.terminals.len();
        self.pass();
        if !self.parser.language.at_least(Standard::Cxx23) {
            self.full_expression()?;
            return self.expect(RBracket);
        }
        let start = self.position();
        self.clause()?;
        if self.position() == start || self.kind() != RBracket {
            self.terminals[opener].1 = Terminal::Role(Role::OpenSubscripts);
            self.pass_if(Ellipsis);
            if self.pass_if(Comma) {
                self.commas(Self::argument)?;
            }
        }
        self.expect(RBracket)
    }

    fn new_expression(&mut self) -> Scan<'s, ()> {
        self.pass();
        if self.kind() == LParen && self.at_placement()? {
            self.arguments()?;
        }
        if self.kind() == LParen {
            self.in_parentheses(|this| {
                this.mark(Role::TypeFollows);
                this.type_id(Site::Type)
            })?;
        } else {
            self.closed_type(|this| {
                this.type_with_pointers()?;
                let mut dimensions = 0;
                while this.kind() == LBracket {
                    this.array_suffix()?;
                    dimensions += 1;
                    this.limit_chunks(dimensions)?;
                }
                Ok(())
            })?;
        }
        self.direct_initializer_if_any()
    }

    /// Tells `new (place) T` and `new (place) (T)` from `new (T) (arguments)`.
    fn at_placement(&mut self) -> Scan<'s, bool> {
        Ok(match self.after_bracket(0) {
            LParen => self.nested(|this| this.start_at(1))? == Start::Other,
            kind => matches!(kind, Identifier | ColonColon) || kind.is_keyword(),
        })
    }
}
