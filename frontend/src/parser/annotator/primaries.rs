//! Primary expressions: literals, names, parentheses, lambdas and the built-ins that take types.

use super::attributes::Attributes;
use super::expressions::Extent;
use super::specifiers::Site;
use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::builtins::Builtin;
use crate::parser::NameKind;
use crate::parser::terminal::{Role, Terminal, is_specifier_word};
use crate::sym;
use crate::syntax::Name;

impl<'s> Annotator<'_, 's> {
    /// Emits a primary expression, or nothing if none is next.
    pub(super) fn primary(&mut self) -> Scan<'s, ()> {
        match self.kind() {
            Number | CharLiteral | KwTrue | KwFalse | KwNullptr | KwNull | KwThis => self.pass(),
            StringLiteral => self.strings()?,
            LParen if self.peek(1) == LBrace => {
                self.in_parentheses(|this| this.braces(Terminal::Body))?;
            }
            LParen => self.in_parentheses(|this| this.expression(Extent::Parenthesized))?,
            LBracket if self.is_cxx => self.lambda()?,
            KwRequires => self.requires_expression()?,
            KwGeneric => self.generic_selection()?,
            Identifier if self.peek(1) == LParen && self.builtin_if_any()? => {}
            _ if self.starts_name() => {
                let start = self.position();
                let scanned = self.expression_name()?;
                self.emit_since(start, Terminal::Name(scanned.name));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn strings(&mut self) -> Scan<'s, ()> {
        self.expect(StringLiteral)?;
        while self.pass_if(StringLiteral) {}
        Ok(())
    }

    fn builtin_if_any(&mut self) -> Scan<'s, bool> {
        let role = match self.symbol() {
            sym::__builtin_va_arg => Role::VaArg,
            sym::__builtin_convertvector => Role::ConvertVector,
            sym::__builtin_offsetof => Role::Offsetof,
            sym::__builtin_bit_cast => Role::BitCast,
            sym::__builtin_types_compatible_p => Role::TypeTrait,
            _ if self.at_type_trait() => Role::TypeTrait,
            _ => return Ok(false),
        };
        let takes_number = self.parser.interner.text(self.symbol()) == "__array_extent";
        self.emit_as(role);
        self.in_parentheses(|this| match role {
            Role::TypeTrait if takes_number => {
                this.mark(Role::TypeFollows);
                this.type_id(Site::Type)?;
                this.expect(Comma)?;
                this.clause()
            }
            Role::TypeTrait => this.type_list(),
            Role::VaArg | Role::ConvertVector => {
                this.clause()?;
                this.expect(Comma)?;
                this.type_id(Site::Type)
            }
            _ => {
                this.type_id(Site::Type)?;
                this.expect(Comma)?;
                if matches!(role, Role::BitCast) {
                    return this.clause();
                }
                this.expect(Identifier)?;
                this.designators()
            }
        })?;
        Ok(true)
    }

    /// Libraries have functions with the names of traits.
    fn at_type_trait(&mut self) -> bool {
        self.is_cxx && self.builtin() == Some(Builtin::Trait) && self.is_undeclared()
    }

    fn generic_selection(&mut self) -> Scan<'s, ()> {
        self.pass();
        self.in_parentheses(|this| {
            this.clause()?;
            while this.pass_if(Comma) {
                if !this.pass_if(KwDefault) {
                    this.type_id(Site::Type)?;
                }
                this.expect(Colon)?;
                this.clause()?;
            }
            Ok(())
        })
    }

    fn requires_expression(&mut self) -> Scan<'s, ()> {
        self.pass();
        if self.kind() == LParen {
            let shadow_count = self.shadows.len();
            self.parameters(false)?;
            self.shadows.truncate(shadow_count);
        }
        self.braces(Terminal::Body)
    }

    fn lambda(&mut self) -> Scan<'s, ()> {
        let shadow_count = self.shadows.len();
        self.emit_as(Role::OpenCaptures);
        self.commas(Self::capture)?;
        self.expect(RBracket)?;
        if self.kind() == Less {
            self.template_parameters()?;
        }
        let mut attributes = Attributes::new();
        self.gather_attributes(&mut attributes)?;
        if self.kind() == LParen {
            self.parameters(false)?;
        }
        self.gather_attributes(&mut attributes)?;
        while is_specifier_word(self.kind()) {
            self.emit(Terminal::SpecifierWord(self.kind()));
        }
        self.function_tail(false, &mut attributes)?;
        self.requires_clause_if_any()?;
        self.emit_attributes(self.end(), &attributes, Terminal::DeclaratorAttributes);
        self.shadows.truncate(shadow_count);
        self.braces(Terminal::Body)
    }

    fn capture(&mut self) -> Scan<'s, ()> {
        while matches!(self.kind(), Amp | Star | Equal | Ellipsis | KwThis) {
            self.pass();
        }
        let name = Name::from_identifier(self.identifier());
        if self.pass_if(Identifier) && !self.pass_if(Ellipsis) {
            self.initializer_if_any(false)?;
            self.shadow(Some(&name), NameKind::Value);
        }
        Ok(())
    }
}
