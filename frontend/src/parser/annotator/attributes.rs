//! Reads attributes. Their arguments stay unparsed, since only the client knows what they are.

use smallvec::SmallVec;

use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::parser::terminal::Terminal;
use crate::syntax::{Attribute, AttributeSyntax};
use crate::{Span, Symbol};

pub(super) type Attributes<'s> = SmallVec<[Attribute<'s>; 2]>;

impl<'s> Annotator<'_, 's> {
    pub(super) fn at_attribute(&self) -> bool {
        self.after_attribute(self.position()).is_some()
    }

    /// The first position from `position` on that is not inside an attribute.
    pub(super) fn after_attributes(&self, mut position: u32) -> u32 {
        while let Some(end) = self.after_attribute(position) {
            position = end;
        }
        position
    }

    fn after_attribute(&self, position: u32) -> Option<u32> {
        match self.parser.kind(position) {
            KwAttribute | KwAlignas => Some(self.parser.skip_balanced(position + 1)),
            LBracket if self.parser.kind(position + 1) == LBracket => {
                Some(self.parser.skip_balanced(position))
            }
            _ => None,
        }
    }

    /// Takes any attributes that are next, and emits them as one terminal.
    pub(super) fn attributes(
        &mut self,
        terminal: fn(&'s &'s [Attribute<'s>]) -> Terminal<'s>,
    ) -> Scan<'s, ()> {
        if !self.at_attribute() {
            return Ok(());
        }
        let (start, mut attributes) = (self.position(), Attributes::new());
        self.gather_attributes(&mut attributes)?;
        self.emit_attributes(start, &attributes, terminal);
        Ok(())
    }

    pub(super) fn emit_attributes(
        &mut self,
        start: u32,
        attributes: &[Attribute<'s>],
        terminal: fn(&'s &'s [Attribute<'s>]) -> Terminal<'s>,
    ) {
        if !attributes.is_empty() {
            let arena = self.parser.arena;
            self.emit_since(start, terminal(arena.alloc(&*arena.alloc_slice_copy(attributes))));
        }
    }

    /// Takes any attributes that are next, without emitting them.
    pub(super) fn gather_attributes(&mut self, into: &mut Attributes<'s>) -> Scan<'s, ()> {
        loop {
            match self.kind() {
                KwAlignas => into.push(self.alignment_specifier()?),
                KwAttribute => {
                    self.skip();
                    self.skip_expected(LParen)?;
                    self.skip_expected(LParen)?;
                    self.attribute_list(AttributeSyntax::Gnu, None, into)?;
                    self.skip_expected(RParen)?;
                    self.skip_expected(RParen)?;
                }
                LBracket if self.peek(1) == LBracket => {
                    self.jump(self.position() + 2);
                    let mut namespace = None;
                    if self.skip_if(KwUsing) {
                        namespace = self.attribute_word();
                        self.skip_expected(Colon)?;
                    }
                    self.attribute_list(AttributeSyntax::Standard, namespace, into)?;
                    self.skip_expected(RBracket)?;
                    self.skip_expected(RBracket)?;
                }
                _ => return Ok(()),
            }
        }
    }

    fn alignment_specifier(&mut self) -> Scan<'s, Attribute<'s>> {
        let (start, name) = (self.position(), self.symbol());
        self.skip();
        if self.kind() != LParen {
            return self.missing_token(LParen);
        }
        let closer = self.closer()?;
        let arguments = self.parser.arena.alloc([Span::new(start + 2, closer)]);
        self.jump(closer + 1);
        let span = Span::new(start, closer + 1);
        Ok(Attribute { namespace: None, name, arguments, syntax: AttributeSyntax::Alignas, span })
    }

    fn attribute_list(
        &mut self,
        syntax: AttributeSyntax,
        common_namespace: Option<Symbol>,
        into: &mut Attributes<'s>,
    ) -> Scan<'s, ()> {
        loop {
            let start = self.position();
            if let Some(mut name) = self.attribute_word() {
                let mut namespace = common_namespace;
                if self.skip_if(ColonColon) || (self.skip_if(Colon) && self.skip_if(Colon)) {
                    namespace = Some(name);
                    let Some(word) = self.attribute_word() else { return self.missing("a name") };
                    name = word;
                }
                let arguments = self.attribute_arguments()?;
                self.skip_if(Ellipsis);
                let span = Span::new(start, self.position());
                into.push(Attribute { namespace, name, arguments, syntax, span });
            }
            if !self.skip_if(Comma) {
                return Ok(());
            }
        }
    }

    /// An identifier, or a keyword as in `__attribute__((const))`.
    fn attribute_word(&mut self) -> Option<Symbol> {
        let symbol = self.symbol();
        (self.kind() == Identifier || self.kind().is_keyword()).then(|| {
            self.skip();
            symbol
        })
    }

    fn attribute_arguments(&mut self) -> Scan<'s, &'s [Span]> {
        if self.kind() != LParen {
            return Ok(&[]);
        }
        let closer = self.closer()?;
        let mut arguments: SmallVec<[Span; 4]> = SmallVec::new();
        let mut start = self.position() + 1;
        while start < closer {
            let end = self.parser.clause_end(start);
            arguments.push(Span::new(start, end));
            start = end + 1;
        }
        self.jump(closer + 1);
        Ok(self.parser.arena.alloc_slice_copy(&arguments))
    }
}
