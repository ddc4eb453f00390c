//! Initialisers, argument lists and the elements of braced lists.

use super::declarations::Ending;
use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::parser::terminal::Terminal;

impl<'s> Annotator<'_, 's> {
    pub(super) fn initializer_if_any(&mut self, defers: bool) -> Scan<'s, Ending> {
        let ending =
            if matches!(self.kind(), Equal | LBrace) { Ending::Value } else { Ending::Other };
        if self.pass_if(Equal) {
            self.lazy_clause(defers)?;
        } else if self.is_cxx {
            self.direct_initializer_if_any()?;
        }
        Ok(ending)
    }

    pub(super) fn direct_initializer_if_any(&mut self) -> Scan<'s, ()> {
        if self.kind() == LParen { self.arguments() } else { self.braced_list_if_any() }
    }

    pub(super) fn braced_list_if_any(&mut self) -> Scan<'s, ()> {
        if self.kind() == LBrace { self.braces(Terminal::Braces) } else { Ok(()) }
    }

    /// A value that, if `defers`, may mention members that are declared later.
    pub(super) fn lazy_clause(&mut self, defers: bool) -> Scan<'s, ()> {
        if defers && self.kind() != LBrace {
            let end = self.parser.clause_end(self.position());
            if end > self.position() + 1 || self.kind() == Identifier {
                self.emit_range(end, Terminal::Deferred);
                return Ok(());
            }
        }
        self.clause()
    }

    pub(super) fn arguments(&mut self) -> Scan<'s, ()> {
        self.in_parentheses(|this| this.commas(Self::argument))
    }

    pub(super) fn argument(&mut self) -> Scan<'s, ()> {
        self.clause()?;
        self.pass_if(Ellipsis);
        Ok(())
    }

    /// A braced list, braces included.
    pub(in crate::parser) fn elements(&mut self) -> Scan<'s, ()> {
        self.expect(LBrace)?;
        self.commas(|this| {
            if this.peek(1) == Colon && this.pass_if(Identifier) {
                this.pass();
            } else if this.at_designator() {
                this.designators()?;
                this.pass_if(Equal);
            }
            this.argument()
        })?;
        self.expect(RBrace)
    }

    /// In C++ a `[` may also start a lambda.
    fn at_designator(&self) -> bool {
        match self.kind() {
            LBracket => !self.is_cxx || matches!(self.after_bracket(0), Equal | Dot),
            kind => kind == Dot,
        }
    }

    pub(super) fn designators(&mut self) -> Scan<'s, ()> {
        loop {
            if self.pass_if(Dot) {
                self.expect(Identifier)?;
            } else if self.pass_if(LBracket) {
                self.full_expression()?;
                if self.pass_if(Ellipsis) {
                    self.full_expression()?;
                }
                self.expect(RBracket)?;
            } else {
                return Ok(());
            }
        }
    }

    /// What follows the colon of a constructor.
    pub(in crate::parser) fn member_initializers(&mut self) -> Scan<'s, ()> {
        self.commas(|this| {
            this.class_or_decltype()?;
            this.direct_initializer_if_any()?;
            this.pass_if(Ellipsis);
            Ok(())
        })
    }
}
