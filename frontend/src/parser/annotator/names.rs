//! Reads a whole qualified name, entering the grammar again for its template arguments.

use smallvec::SmallVec;

use super::shadows::is_member_of_specialization;
use super::{Annotator, Scan};
use crate::TokenKind::*;
use crate::parser::NameKind;
use crate::parser::build::Parsed;
use crate::parser::terminal::{Goal, Terminal};
use crate::syntax::{self, Expr, Name, Segment, UnqualifiedName};
use crate::{Span, sym};

/// Where a name stands, which settles what a `<` after it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NamePlace {
    /// No comparison can follow: in a type, or where a name is declared.
    Declaration,
    Expression,
    /// After `.` or `->`, where the type of the object is not known yet.
    Member,
}

#[derive(Clone, Copy)]
pub(super) struct ScannedName<'s> {
    pub name: &'s Name<'s>,
    /// What it denotes, if that has been found out already.
    pub kind: Option<NameKind>,
}

impl<'s> Annotator<'_, 's> {
    pub(super) fn starts_name(&self) -> bool {
        match self.kind() {
            Identifier | KwOperator => true,
            ColonColon => self.is_cxx && !matches!(self.peek(1), KwNew | KwDelete),
            KwDecltype => self.after_bracket(1) == ColonColon,
            _ => false,
        }
    }

    /// Takes a name in a type or a declarator, without emitting it.
    pub(super) fn name(&mut self) -> Scan<'s, &'s Name<'s>> {
        match self.recall_name() {
            Some(scanned) => Ok(scanned.name),
            None => Ok(self.scan_name(NamePlace::Declaration)?.name),
        }
    }

    pub(super) fn emit_name(
        &mut self,
        terminal: fn(&'s Name<'s>) -> Terminal<'s>,
    ) -> Scan<'s, &'s Name<'s>> {
        let start = self.position();
        let name = self.name()?;
        self.emit_since(start, terminal(name));
        Ok(name)
    }

    /// Takes a name that may stand in an expression, without emitting it.
    pub(super) fn expression_name(&mut self) -> Scan<'s, ScannedName<'s>> {
        match self.recall_name() {
            Some(scanned) => Ok(scanned),
            None => self.scan_name(NamePlace::Expression),
        }
    }

    /// What the name that was just taken denotes.
    pub(super) fn kind_of(&mut self, scanned: ScannedName<'s>) -> NameKind {
        let name = scanned.name;
        let kind = scanned.kind.unwrap_or_else(|| match name.identifier() {
            None => NameKind::Value,
            // A trait must not be instantiated before its value is needed: its arguments may be
            // incomplete still.
            Some(sym::value) if is_member_of_specialization(name) => NameKind::Value,
            Some(_) => self.classify(name),
        });
        self.last_name = Some((ScannedName { name, kind: Some(kind) }, self.cursor));
        kind
    }

    /// Keeps the name that was just taken, as the cursor is about to go back before it.
    pub(super) fn remember_name(&mut self, scanned: ScannedName<'s>) {
        self.last_name = Some((scanned, self.cursor));
    }

    fn recall_name(&mut self) -> Option<ScannedName<'s>> {
        let (scanned, end) = self.last_name?;
        (scanned.name.span.start == self.position()).then(|| {
            self.cursor = end;
            scanned
        })
    }

    pub(super) fn scan_name(&mut self, place: NamePlace) -> Scan<'s, ScannedName<'s>> {
        let start = self.position();
        let global = self.is_cxx && self.skip_if(ColonColon);
        let mut qualifier: SmallVec<[Segment<'s>; 4]> = SmallVec::new();
        if self.kind() == KwDecltype {
            qualifier.push(Segment::Decltype(self.decltype_operand()?));
            self.skip_expected(ColonColon)?;
        }
        loop {
            let has_keyword = self.skip_if(KwTemplate);
            let last_position = self.position();
            let last = self.unqualified_name()?;
            let mut kind = None;
            let mut name = Name {
                global,
                qualifier: &[],
                last,
                template_arguments: None,
                last_position,
                span: Span::new(start, self.end()),
            };
            if self.is_cxx && self.kind() == Less {
                let is_certain =
                    has_keyword || place == NamePlace::Declaration || name.identifier().is_none();
                let opens_arguments = is_certain || {
                    if place == NamePlace::Expression {
                        name.qualifier = self.parser.arena.alloc_slice_copy(&qualifier);
                        kind =
                            Some(self.kind_of(ScannedName { name: self.keep(name), kind: None }));
                        self.last_name = None;
                    }
                    self.opens_arguments(kind)
                };
                if opens_arguments {
                    name.template_arguments = Some(self.template_arguments()?);
                }
            } else if has_keyword {
                kind = Some(NameKind::TypeTemplate);
            }
            let goes_on = self.is_cxx
                && self.kind() == ColonColon
                && matches!(self.peek(1), Identifier | KwTemplate | KwOperator | Tilde);
            if goes_on && let UnqualifiedName::Identifier(symbol) = last {
                let identifier = syntax::Identifier { symbol, position: last_position };
                let template_arguments = name.template_arguments;
                qualifier.push(Segment::Named { identifier, template_arguments });
                self.skip();
                continue;
            }
            if name.qualifier.len() != qualifier.len() {
                name.qualifier = self.parser.arena.alloc_slice_copy(&qualifier);
            }
            name.span.end = self.end();
            return Ok(ScannedName { name: self.keep(name), kind });
        }
    }

    fn keep(&self, name: Name<'s>) -> &'s Name<'s> {
        self.parser.arena.alloc(name)
    }

    /// Whether the `<` that is next belongs to the name before it, of the given kind.
    fn opens_arguments(&mut self, kind: Option<NameKind>) -> bool {
        match kind {
            Some(NameKind::Value | NameKind::Dependent | NameKind::Namespace) => false,
            // Argument-dependent lookup may yet find a template.
            Some(NameKind::Unknown | NameKind::Function) | None => self.seems_to_open_arguments(),
            Some(_) => true,
        }
    }

    /// Takes `class::*`, giving the class as the qualifier of a name.
    pub(super) fn member_pointer(&mut self) -> Scan<'s, ()> {
        let start = self.position();
        let class = self.name()?;
        let Some(symbol) = class.identifier() else { return self.missing("the name of a class") };
        let identifier = syntax::Identifier { symbol, position: class.last_position };
        let last = Segment::Named { identifier, template_arguments: class.template_arguments };
        let qualifier = self.parser.arena.alloc_slice_copy(&[class.qualifier, &[last]].concat());
        self.skip_expected(ColonColon)?;
        self.skip_expected(Star)?;
        self.emit_since(start, Terminal::MemberPointer(self.keep(Name { qualifier, ..*class })));
        Ok(())
    }

    fn unqualified_name(&mut self) -> Scan<'s, UnqualifiedName<'s>> {
        if self.skip_if(KwOperator) {
            return self.operator_name();
        }
        let is_destructor = self.is_cxx && self.skip_if(Tilde);
        if is_destructor && self.kind() == KwDecltype {
            return Ok(UnqualifiedName::DecltypeDestructor(self.decltype_operand()?));
        }
        let symbol = self.symbol();
        if !self.skip_if(Identifier) {
            return self.missing("a name");
        }
        Ok(if is_destructor {
            UnqualifiedName::Destructor(symbol)
        } else {
            UnqualifiedName::Identifier(symbol)
        })
    }

    fn decltype_operand(&mut self) -> Scan<'s, &'s Expr<'s>> {
        self.skip();
        self.skip_expected(LParen)?;
        let Parsed::Expression(operand) = self.parse(Goal::Expression, Self::full_expression)?
        else {
            unreachable!("each goal has its own kind of result")
        };
        self.skip_expected(RParen)?;
        Ok(operand)
    }

    /// What follows the keyword `operator`.
    fn operator_name(&mut self) -> Scan<'s, UnqualifiedName<'s>> {
        if self.kind() == StringLiteral {
            return self.literal_operator_name();
        }
        let Some((operator, length)) = self.parser.operator_at(self.position()) else {
            return self.conversion_name();
        };
        self.jump(self.position() + length);
        Ok(UnqualifiedName::Operator(operator))
    }

    fn conversion_name(&mut self) -> Scan<'s, UnqualifiedName<'s>> {
        let Parsed::Type(target) = self.parse(Goal::Type, Self::type_with_pointers)? else {
            unreachable!("each goal has its own kind of result")
        };
        Ok(UnqualifiedName::Conversion(target))
    }

    /// The suffix is either a part of the `""` token or the token after it.
    fn literal_operator_name(&mut self) -> Scan<'s, UnqualifiedName<'s>> {
        let interner = self.parser.interner;
        let attached = interner.text(self.symbol()).rsplit('"').next().unwrap_or_default();
        self.skip();
        if !attached.is_empty() {
            return Ok(UnqualifiedName::LiteralOperator(interner.intern(attached)));
        }
        if self.kind() != Identifier && !self.kind().is_keyword() {
            return self.missing("a suffix");
        }
        let suffix = self.symbol();
        self.skip();
        Ok(UnqualifiedName::LiteralOperator(suffix))
    }
}
