//! Statements, and the heads of those that have substatements.

use super::ambiguity::Start;
use super::declarations::Ending;
use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::parser::terminal::{Role, Terminal};
use crate::parser::{DeclarationContext, NameKind};
use crate::syntax::{self, Name};

impl<'s> Annotator<'_, 's> {
    pub(in crate::parser) fn statement(&mut self) -> Scan<'s, ()> {
        while self.skip_if(KwExtension) {}
        if self.peek(1) != Colon && self.declaration_statement_if_any()? {
            return Ok(());
        }
        self.attributes(Terminal::Attributes)?;
        match self.kind() {
            LBrace => self.braces(Terminal::Body),
            Identifier | KwDefault if self.peek(1) == Colon => {
                self.pass();
                self.expect(Colon)
            }
            KwCase => {
                self.pass();
                self.full_expression()?;
                if self.pass_if(Ellipsis) {
                    self.full_expression()?;
                }
                self.expect(Colon)
            }
            KwIf if matches!(self.peek(1), Bang | KwConsteval) => {
                self.pass();
                self.pass_if(Bang);
                self.expect(KwConsteval)
            }
            KwIf | KwSwitch | KwWhile | KwFor => {
                self.pass();
                self.pass_if(KwConstexpr);
                self.in_parentheses(Self::control_clauses)
            }
            KwCatch => {
                self.pass();
                self.in_parentheses(|this| {
                    if this.pass_if(Ellipsis) { Ok(()) } else { this.parameter().map(drop) }
                })
            }
            KwDo | KwTry => {
                self.pass();
                Ok(())
            }
            KwAsm => self.asm(),
            _ => {
                self.jump_or_expression()?;
                self.expect(Semicolon)
            }
        }
    }

    fn jump_or_expression(&mut self) -> Scan<'s, ()> {
        match self.kind() {
            KwBreak | KwContinue => {
                self.pass();
                Ok(())
            }
            KwLabel | KwGoto if self.peek(1) != Star => {
                self.pass();
                self.commas(|this| this.expect(Identifier))
            }
            KwReturn | KwCoReturn | KwGoto => {
                self.pass();
                self.full_expression()
            }
            _ => self.full_expression(),
        }
    }

    fn declaration_statement_if_any(&mut self) -> Scan<'s, bool> {
        let declaration = |this: &mut Self| {
            this.mark(Role::DeclarationFollows);
            this.declaration(DeclarationContext::Block).map(|()| true)
        };
        match self.start_of_declaration()? {
            Start::Specifiers => declaration(self),
            Start::TypeAndParen => Ok(self.attempt(declaration)),
            Start::Other | Start::TypeAndBrace => Ok(false),
        }
    }

    fn start_of_declaration(&mut self) -> Scan<'s, Start> {
        let first = self.after_attributes(self.position());
        match (self.parser.kind(first), self.parser.kind(first + 1)) {
            (KwUsing | KwNamespace | KwStaticAssert, _) => Ok(Start::Specifiers),
            (Identifier, Colon | Equal) => Ok(Start::Other),
            _ => self.start_at(first - self.position()),
        }
    }

    /// What is between the parentheses of `if`, `switch`, `while` and `for`.
    fn control_clauses(&mut self) -> Scan<'s, ()> {
        if self.kind() == KwUsing {
            self.mark(Role::DeclarationFollows);
            let alias = self.parser.tokens.get(self.position() as usize + 1).map(|it| it.symbol);
            let position = self.position() + 1;
            self.using()?;
            let name =
                alias.map(|symbol| Name::from_identifier(syntax::Identifier { symbol, position }));
            self.shadow(name.as_ref(), NameKind::Type);
        }
        loop {
            self.control_clause()?;
            if self.kind() == Colon {
                self.emit_as(Role::RangeColon);
                return self.full_expression();
            }
            if !self.pass_if(Semicolon) {
                return Ok(());
            }
        }
    }

    fn control_clause(&mut self) -> Scan<'s, ()> {
        let declaration = |this: &mut Self| {
            this.mark(Role::DeclarationFollows);
            let ending = this.simple_declaration(DeclarationContext::Block)?;
            Ok(match this.kind() {
                RParen => ending == Ending::Value,
                kind => matches!(kind, Semicolon | Colon),
            })
        };
        while self.skip_if(KwExtension) {}
        match self.start_of_declaration()? {
            Start::Specifiers => {
                if declaration(self)? {
                    Ok(())
                } else {
                    self.missing("an initializer or ';'")
                }
            }
            Start::TypeAndParen if self.attempt(declaration) => Ok(()),
            _ => self.full_expression(),
        }
    }

    /// An `asm` statement or declaration.
    pub(super) fn asm(&mut self) -> Scan<'s, ()> {
        self.pass();
        while matches!(self.kind(), KwVolatile | KwInline | KwGoto | KwConst) {
            self.skip();
        }
        self.in_parentheses(|this| {
            loop {
                match this.kind() {
                    ColonColon => {
                        this.emit(Terminal::Token(Colon));
                        this.emit_since(this.position(), Terminal::Token(Colon));
                    }
                    Colon | Comma | StringLiteral | Identifier | LBracket | RBracket => this.pass(),
                    LParen => this.in_parentheses(Self::full_expression)?,
                    _ => return Ok(()),
                }
            }
        })?;
        self.expect(Semicolon)
    }
}
