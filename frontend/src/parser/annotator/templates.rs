//! Template heads, template arguments and constraints.

use super::expressions::Extent;
use super::names::NamePlace;
use super::shadows::is_member_of_specialization;
use super::specifiers::Site;
use super::{Annotator, Scan, Stop};
use crate::TokenKind::*;
use crate::parser::build::Parsed;
use crate::parser::terminal::{Goal, Role, Terminal};
use crate::parser::{DeclarationContext, NameKind};
use crate::sym;
use crate::syntax::{Name, TemplateArgument};

impl<'s> Annotator<'_, 's> {
    /// A template, an explicit specialisation or an explicit instantiation.
    pub(super) fn template_declaration(&mut self, context: DeclarationContext) -> Scan<'s, ()> {
        if !self.pass_if(KwExtern) && self.kind() != KwTemplate {
            // GNU's `inline template` and `static template`.
            self.skip();
        }
        self.pass();
        if self.kind() != Less {
            return self.nested(|this| this.declaration(context));
        }
        self.template_parameters()?;
        if self.pass_if(KwConcept) {
            self.expect(Identifier)?;
            self.jump(self.after_attributes(self.position()));
            self.expect(Equal)?;
            self.full_expression()?;
            return self.expect(Semicolon);
        }
        let inner = self.checkpoint();
        match self.nested(|this| this.declaration(context)) {
            Err(Stop::OutOfLineMember { name, resume }) => {
                self.restore(inner);
                self.jump(self.parser.skip_declaration(resume));
                self.emit_since(inner.cursor.position, Terminal::OutOfLineMember(name));
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// `<parameters>` and the requires-clause after it. The parameters stay visible.
    pub(super) fn template_parameters(&mut self) -> Scan<'s, ()> {
        self.open_angle()?;
        if self.kind() != Greater {
            self.commas(|this| this.nested(Self::template_parameter))?;
        }
        self.close_angle()?;
        self.requires_clause_if_any().map(drop)
    }

    fn template_parameter(&mut self) -> Scan<'s, ()> {
        let kind = if self.kind() == KwTemplate {
            self.mark(Role::TypeParameterFollows);
            self.pass();
            let shadow_count = self.shadows.len();
            self.template_parameters()?;
            self.shadows.truncate(shadow_count);
            if !self.pass_if(KwTypename) {
                self.expect(KwClass)?;
            }
            NameKind::TypeTemplate
        } else if self.at_type_parameter_key() {
            self.mark(Role::TypeParameterFollows);
            self.pass();
            NameKind::Type
        } else if self.at_type_constraint()? {
            self.mark(Role::TypeParameterFollows);
            self.emit_name(Terminal::ConceptName)?;
            NameKind::Type
        } else {
            return self.value_parameter();
        };
        self.pass_if(Ellipsis);
        let symbol = self.symbol();
        let is_named = self.pass_if(Identifier);
        if self.pass_if(Equal) {
            self.type_id(Site::Type)?;
        }
        self.shadow_template_parameter(if is_named { symbol } else { sym::empty }, kind);
        Ok(())
    }

    fn value_parameter(&mut self) -> Scan<'s, ()> {
        let name = self.parameter()?;
        if self.pass_if(Equal) {
            self.expression(Extent::TemplateArgument)?;
        }
        let symbol = name.and_then(Name::as_simple).unwrap_or(sym::empty);
        self.shadow_template_parameter(symbol, NameKind::Value);
        Ok(())
    }

    /// Tells `typename T` from `typename T::type value`.
    fn at_type_parameter_key(&self) -> bool {
        let after_name = self.peek(1 + u32::from(self.peek(1) == Identifier));
        matches!(self.kind(), KwClass | KwTypename)
            && matches!(after_name, Comma | Equal | Greater | GreaterGreater | Ellipsis)
    }

    fn at_type_constraint(&mut self) -> Scan<'s, bool> {
        if !self.starts_name() || !self.parser.language.at_least(crate::Standard::Cxx20) {
            return Ok(false);
        }
        let cursor = self.cursor;
        let scanned = self.scan_name(NamePlace::Declaration)?;
        self.remember_name(scanned);
        let is_constraint = !matches!(self.kind(), KwAuto | KwDecltype)
            && !is_member_of_specialization(scanned.name)
            && self.kind_of(scanned) == NameKind::Concept;
        self.cursor = cursor;
        Ok(is_constraint)
    }

    pub(super) fn open_angle(&mut self) -> Scan<'s, ()> {
        if self.kind() != Less {
            return self.missing_token(Less);
        }
        self.emit_as(Role::OpenAngle);
        Ok(())
    }

    pub(super) fn close_angle(&mut self) -> Scan<'s, ()> {
        let start = self.position();
        self.skip_closing_angle()?;
        self.emit_since(start, Terminal::Role(Role::CloseAngle));
        Ok(())
    }

    fn skip_closing_angle(&mut self) -> Scan<'s, ()> {
        if self.kind() == GreaterGreater {
            self.cursor.is_split = true;
            return Ok(());
        }
        self.skip_expected(Greater)
    }

    /// Takes and parses `<arguments>`.
    pub(super) fn template_arguments(&mut self) -> Scan<'s, &'s [TemplateArgument<'s>]> {
        let open = self.position();
        let scanned = match self.attempted_arguments.get(&open) {
            Some(&known) => known,
            None => {
                let arguments = self.nested(|this| this.doubting(false, Self::parse_arguments));
                let scanned = arguments.map(|arguments| (arguments, self.cursor));
                if self.open_attempts > 0 {
                    self.attempted_arguments.insert(open, scanned);
                }
                scanned
            }
        };
        let (arguments, end) = scanned?;
        self.cursor = end;
        Ok(arguments)
    }

    fn parse_arguments(&mut self) -> Scan<'s, &'s [TemplateArgument<'s>]> {
        self.skip();
        let parsed = self.parse(Goal::TemplateArguments, |this| {
            this.commas(|this| {
                if !this.type_id_if_any(true)? {
                    this.expression(Extent::TemplateArgument)?;
                }
                this.pass_if(Ellipsis);
                Ok(())
            })
        })?;
        let Parsed::TemplateArguments(arguments) = parsed else {
            unreachable!("each goal has its own kind of result")
        };
        self.skip_closing_angle()?;
        Ok(arguments)
    }

    pub(super) fn requires_clause_if_any(&mut self) -> Scan<'s, bool> {
        if !self.pass_if(KwRequires) {
            return Ok(false);
        }
        loop {
            self.nested(Self::primary)?;
            if !self.pass_if(AmpAmp) && !self.pass_if(PipePipe) {
                return Ok(true);
            }
        }
    }

    /// One requirement in the body of a requires-expression.
    pub(in crate::parser) fn requirement(&mut self) -> Scan<'s, ()> {
        match self.kind() {
            LBrace => {
                self.pass();
                self.full_expression()?;
                self.expect(RBrace)?;
                self.pass_if(KwNoexcept);
                if self.pass_if(Arrow) {
                    self.emit_name(Terminal::ConceptName)?;
                }
            }
            KwRequires => {
                self.emit_as(Role::OpenCondition);
                self.full_expression()?;
            }
            KwTypename => self.type_or_expression()?,
            _ => self.full_expression()?,
        }
        self.expect(Semicolon)
    }
}
