//! Declarations.

use super::declarators::{Naming, Shape};
use super::expressions::Extent;
use super::specifiers::{Seen, Site};
use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::parser::terminal::{Role, Terminal};
use crate::parser::{DeclarationContext, NameKind, SyntaxErrorKind};
use crate::syntax::Name;
use crate::{Standard, sym};

/// The last part of a simple declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// It defines a function, and needs no `;`.
    FunctionBody,
    /// `= value` or `{...}`, as in a condition.
    Value,
    Other,
}

impl<'s> Annotator<'_, 's> {
    pub(in crate::parser) fn declaration(&mut self, context: DeclarationContext) -> Scan<'s, ()> {
        while self.skip_if(KwExtension) {}
        let keyword = self.after_attributes(self.position());
        match (self.parser.kind(keyword), self.parser.kind(keyword + 1)) {
            (KwTemplate, _) | (KwExtern | KwInline | KwStatic, KwTemplate) => {
                self.jump(keyword);
                self.template_declaration(context)
            }
            (KwExtern, StringLiteral) => {
                self.jump(keyword);
                self.linkage_specification()
            }
            (KwNamespace, _) | (KwInline, KwNamespace) => {
                self.jump(keyword);
                self.namespace()
            }
            (KwUsing, _) => {
                self.jump(keyword);
                self.using()
            }
            (KwStaticAssert, _) => self.static_assertion(),
            (KwAsm, _) => self.asm(),
            (KwPublic | KwProtected | KwPrivate, _) => {
                self.pass();
                self.expect(Colon)
            }
            _ if context == DeclarationContext::Namespace && self.at_module_syntax() => {
                self.fail(SyntaxErrorKind::Unsupported("modules"))
            }
            _ => match self.simple_declaration(context)? {
                Ending::FunctionBody => Ok(()),
                // GCC lets the last member of a C structure go without its `;`.
                _ if !self.is_cxx
                    && self.kind() == RBrace
                    && matches!(context, DeclarationContext::Member { .. }) =>
                {
                    self.emit_since(self.position(), Terminal::Token(Semicolon));
                    Ok(())
                }
                _ => self.expect(Semicolon),
            },
        }
    }

    fn at_module_syntax(&mut self) -> bool {
        let has_word = self.at_word(sym::import) || self.at_word(sym::module);
        if !has_word || !self.parser.language.at_least(Standard::Cxx20) {
            return self.kind() == KwExport;
        }
        self.classify(&Name::from_identifier(self.identifier())) == NameKind::Unknown
    }

    /// A function definition, or specifiers and declarators up to but without the `;`.
    pub(super) fn simple_declaration(&mut self, context: DeclarationContext) -> Scan<'s, Ending> {
        let start = self.position();
        let seen = self.specifiers(Site::Declaration(context))?;
        if self.kind() == Semicolon {
            return Ok(Ending::Other);
        }
        let may_start_declarator =
            self.starts_name() || matches!(self.kind(), Tilde | Star | LParen);
        if self.position() == start && !may_start_declarator {
            return self.missing("a declaration");
        }
        let bracket = u32::from(matches!(self.kind(), Amp | AmpAmp));
        if self.is_cxx && self.peek(bracket) == LBracket && self.peek(bracket + 1) == Identifier {
            return self.structured_binding();
        }
        let is_member = matches!(context, DeclarationContext::Member { .. });
        let outer = self.within;
        let mut is_first = true;
        loop {
            if !(is_member && self.kind() == Colon) {
                let shape = self.head(seen, is_member)?;
                if is_first && shape.is_function && self.function_body_if_any(&shape, context)? {
                    return Ok(Ending::FunctionBody);
                }
            }
            let ending = if is_member && self.pass_if(Colon) {
                self.bit_field()?
            } else {
                self.initializer_if_any(self.is_cxx && is_member)?
            };
            self.within = outer;
            is_first = false;
            if !self.pass_if(Comma) {
                return Ok(ending);
            }
        }
    }

    /// A declarator and all that may come between it and its initialiser or body.
    fn head(&mut self, seen: Seen, is_member: bool) -> Scan<'s, Shape<'s>> {
        let mut shape = Shape {
            naming: Naming::Named,
            may_be_initialized: self.is_cxx && !is_member && seen.has_type && !seen.is_typedef,
            defers: is_member && !seen.is_typedef,
            ..Shape::default()
        };
        let shadow_count = self.shadows.len();
        self.declarator(&mut shape)?;
        loop {
            self.gather_attributes(&mut shape.attributes)?;
            if self.pass_if(KwAsm) {
                self.in_parentheses(Self::strings)?;
            } else if self.is_cxx && self.at_word(sym::kw_override) {
                self.emit_as(Role::Override);
            } else if self.is_cxx && self.at_final() {
                self.emit_as(Role::Final);
            } else if !self.requires_clause_if_any()? {
                break;
            }
        }
        self.emit_attributes(self.end(), &shape.attributes, Terminal::DeclaratorAttributes);
        self.shadows.truncate(shadow_count);
        let kind = if seen.is_typedef {
            NameKind::Type
        } else if self.has_template_parameters() {
            NameKind::ValueTemplate
        } else {
            NameKind::Value
        };
        if is_member && kind == NameKind::ValueTemplate {
            self.parser.member_templates.borrow_mut().extend(shape.name.and_then(Name::identifier));
        }
        self.shadow(shape.name, kind);
        Ok(shape)
    }

    fn structured_binding(&mut self) -> Scan<'s, Ending> {
        self.reference();
        self.emit_as(Role::OpenBindings);
        self.commas(|this| {
            this.expect(Identifier)?;
            this.jump(this.after_attributes(this.position()));
            Ok(())
        })?;
        self.expect(RBracket)?;
        self.initializer_if_any(false)
    }

    /// What follows the colon of a bit-field.
    fn bit_field(&mut self) -> Scan<'s, Ending> {
        self.expression(Extent::Constant)?;
        self.attributes(Terminal::DeclaratorAttributes)?;
        if self.kind() == LBrace {
            self.braces(Terminal::Body)?;
        } else if self.pass_if(Equal) {
            self.lazy_clause(true)?;
        }
        Ok(Ending::Other)
    }

    fn function_body_if_any(
        &mut self,
        shape: &Shape<'s>,
        context: DeclarationContext,
    ) -> Scan<'s, bool> {
        match self.kind() {
            Equal if matches!(self.peek(1), KwDefault | KwDelete) => {
                self.pass();
                self.pass();
                // The reason for deleting it.
                if self.kind() == LParen {
                    self.jump(self.closer()? + 1);
                }
                self.expect(Semicolon)?;
                return Ok(true);
            }
            Comma | Semicolon | Equal => return Ok(false),
            _ if shape.has_identifier_list => self.old_style_parameters()?,
            Colon if self.is_cxx && context != DeclarationContext::Block => {}
            LBrace | KwTry => {}
            _ => return Ok(false),
        }
        let has_handlers = self.pass_if(KwTry);
        if self.skip_if(Colon) {
            let Some(body) = self.parser.constructor_body(self.position()) else {
                return self.missing("member initializers and a body");
            };
            self.emit_range(body, Terminal::Deferred);
        }
        self.braces(Terminal::Body)?;
        if has_handlers {
            if self.kind() != KwCatch {
                return self.missing_token(KwCatch);
            }
            self.emit_range(self.parser.skip_handlers(self.position()), Terminal::Handlers);
        }
        Ok(true)
    }

    fn old_style_parameters(&mut self) -> Scan<'s, ()> {
        while self.kind() != LBrace {
            self.mark(Role::DeclarationFollows);
            self.nested(|this| this.simple_declaration(DeclarationContext::Block))?;
            self.expect(Semicolon)?;
        }
        Ok(())
    }

    fn linkage_specification(&mut self) -> Scan<'s, ()> {
        // Of several in a row, only the last counts.
        while self.peek(2) == KwExtern && self.peek(3) == StringLiteral {
            self.jump(self.position() + 2);
        }
        self.pass();
        self.pass();
        if self.kind() == LBrace {
            return self.braces(Terminal::Body);
        }
        self.emit_range(self.parser.skip_declaration(self.position()), Terminal::Deferred);
        Ok(())
    }

    fn namespace(&mut self) -> Scan<'s, ()> {
        self.pass_if(KwInline);
        self.pass();
        loop {
            self.jump(self.after_attributes(self.position()));
            match self.kind() {
                Identifier | ColonColon | KwInline => self.pass(),
                Equal => {
                    self.pass();
                    self.emit_name(Terminal::Name)?;
                    return self.expect(Semicolon);
                }
                _ => return self.braces(Terminal::Body),
            }
        }
    }

    pub(super) fn using(&mut self) -> Scan<'s, ()> {
        self.pass();
        if self.pass_if(KwNamespace) || self.pass_if(KwEnum) {
            self.emit_name(Terminal::Name)?;
        } else if self.parser.kind(self.after_attributes(self.position() + 1)) == Equal {
            self.expect(Identifier)?;
            self.attributes(Terminal::DeclaratorAttributes)?;
            self.pass();
            self.type_id(Site::Type)?;
        } else {
            self.commas(|this| {
                this.pass_if(KwTypename);
                this.emit_name(Terminal::Name)?;
                this.pass_if(Ellipsis);
                Ok(())
            })?;
        }
        self.jump(self.after_attributes(self.position()));
        self.expect(Semicolon)
    }

    fn static_assertion(&mut self) -> Scan<'s, ()> {
        self.pass();
        let after = self.parser.skip_balanced(self.position());
        self.in_parentheses(|this| {
            this.clause()?;
            if this.kind() != Comma {
                return Ok(());
            }
            if (this.position() + 1..after - 1).all(|at| this.parser.kind(at) == StringLiteral) {
                this.pass();
                return this.strings();
            }
            this.jump(after - 1);
            Ok(())
        })?;
        self.expect(Semicolon)
    }

    /// An enumerator, and the comma after it, which is not emitted.
    pub(in crate::parser) fn enumerator(&mut self) -> Scan<'s, ()> {
        self.expect(Identifier)?;
        self.attributes(Terminal::DeclaratorAttributes)?;
        if self.pass_if(Equal) {
            self.expression(Extent::Constant)?;
        }
        if self.kind() == RBrace || self.skip_if(Comma) {
            Ok(())
        } else {
            self.missing("',' or '}'")
        }
    }
}
