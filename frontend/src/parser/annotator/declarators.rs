//! Declarators, parameters and type-ids.

use super::ambiguity::Start;
use super::attributes::Attributes;
use super::specifiers::Site;
use super::{Annotator, MAX_NESTING, Scan, Stop};
use crate::TokenKind::*;
use crate::parser::terminal::{Role, Terminal, qualifier};
use crate::parser::{NameKind, SyntaxErrorKind};
use crate::syntax::{Name, ReferenceKind};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Naming {
    Named,
    #[default]
    Abstract,
    /// A parameter's.
    Optional,
}

/// What a declarator may hold, and what has been found in it so far.
#[derive(Default)]
pub(super) struct Shape<'s> {
    pub naming: Naming,
    /// A `(` after it may start an initialiser.
    pub may_be_initialized: bool,
    /// It is a member's, so default arguments and `noexcept` wait for the class to be complete.
    pub defers: bool,

    pub name: Option<&'s Name<'s>>,
    pub is_function: bool,
    /// Its parameters are the bare names of a K&R definition.
    pub has_identifier_list: bool,
    pub chunk_count: u32,
    pub attributes: Attributes<'s>,
}

impl<'s> Annotator<'_, 's> {
    pub(super) fn type_id(&mut self, site: Site) -> Scan<'s, ()> {
        self.nested(|this| {
            this.required_specifiers(site)?;
            this.abstract_declarator()
        })
    }

    /// Marks where the type that `scan` emits starts and ends.
    pub(super) fn closed_type(
        &mut self,
        scan: impl FnOnce(&mut Self) -> Scan<'s, ()>,
    ) -> Scan<'s, ()> {
        self.mark(Role::TypeFollows);
        scan(self)?;
        self.mark(Role::TypeEnds);
        Ok(())
    }

    /// The type of a conversion function, and the start of that of a `new`.
    pub(super) fn type_with_pointers(&mut self) -> Scan<'s, ()> {
        self.nested(|this| {
            this.doubting(false, |this| this.required_specifiers(Site::ClosedType))?;
            this.pointer_operators(&mut Shape::default()).map(drop)
        })
    }

    pub(super) fn abstract_declarator(&mut self) -> Scan<'s, ()> {
        if matches!(self.kind(), Comma | Greater | RParen) {
            return Ok(());
        }
        self.complete_declarator(&mut Shape::default())
    }

    /// A declarator with its attributes, after which its parameters are out of scope.
    fn complete_declarator(&mut self, shape: &mut Shape<'s>) -> Scan<'s, ()> {
        let (shadow_count, terminal_count) = (self.shadows.len(), self.terminals.len());
        self.declarator(shape)?;
        self.shadows.truncate(shadow_count);
        if self.terminals.len() > terminal_count {
            self.emit_attributes(self.end(), &shape.attributes, Terminal::DeclaratorAttributes);
        }
        Ok(())
    }

    pub(super) fn declarator(&mut self, shape: &mut Shape<'s>) -> Scan<'s, ()> {
        let pointer_count = self.pointer_operators(shape)?;
        if self.kind() == LParen && self.opens_group(shape.naming)? {
            self.emit_as(Role::OpenGroup);
            let may_be_initialized = std::mem::take(&mut shape.may_be_initialized);
            self.nested(|this| this.declarator(shape))?;
            shape.may_be_initialized = may_be_initialized;
            self.expect(RParen)?;
        } else if shape.naming != Naming::Abstract {
            self.declarator_name(shape)?;
        }
        loop {
            self.gather_attributes(&mut shape.attributes)?;
            match self.kind() {
                LBracket => self.array_suffix()?,
                LParen if self.function_suffix_if_any(shape)? => {
                    shape.is_function |= shape.chunk_count == 0;
                }
                _ => return self.count_chunks(shape, pointer_count),
            }
            self.count_chunks(shape, 1)?;
        }
    }

    fn count_chunks(&self, shape: &mut Shape<'s>, count: u32) -> Scan<'s, ()> {
        shape.chunk_count += count;
        self.limit_chunks(shape.chunk_count)
    }

    pub(super) fn limit_chunks(&self, count: u32) -> Scan<'s, ()> {
        if count > MAX_NESTING { self.fail(SyntaxErrorKind::TooDeep(MAX_NESTING)) } else { Ok(()) }
    }

    fn pointer_operators(&mut self, shape: &mut Shape<'s>) -> Scan<'s, u32> {
        let mut count = 0;
        loop {
            self.gather_attributes(&mut shape.attributes)?;
            match self.kind() {
                Star => self.pass(),
                Amp | AmpAmp if self.is_cxx => self.reference(),
                Identifier | ColonColon | KwDecltype
                    if self.is_member_pointer_at(self.position()) =>
                {
                    self.member_pointer()?;
                }
                _ => return Ok(count),
            }
            self.qualifiers(&mut shape.attributes)?;
            count += 1;
            self.limit_chunks(count)?;
        }
    }

    /// Emits a `&` or `&&` if one is next.
    pub(super) fn reference(&mut self) {
        match self.kind() {
            Amp => self.emit(Terminal::Reference(ReferenceKind::Lvalue)),
            AmpAmp => self.emit(Terminal::Reference(ReferenceKind::Rvalue)),
            _ => {}
        }
    }

    fn qualifiers(&mut self, attributes: &mut Attributes<'s>) -> Scan<'s, ()> {
        loop {
            self.gather_attributes(attributes)?;
            let Some(qualifier) = qualifier(self.kind()) else { return Ok(()) };
            self.emit(Terminal::Qualifier(qualifier));
        }
    }

    /// Whether the `(` that is next holds a declarator rather than parameters.
    pub(super) fn opens_group(&mut self, naming: Naming) -> Scan<'s, bool> {
        let inside = self.after_attributes(self.position() + 1);
        Ok(match self.parser.kind(inside) {
            _ if naming == Naming::Named => true,
            Star | Amp | AmpAmp | LParen | LBracket => true,
            _ if self.is_member_pointer_at(inside) => true,
            Identifier if naming == Naming::Optional => {
                matches!(self.parser.kind(inside + 1), RParen | LParen | LBracket)
                    && self.start_at(inside - self.position())? == Start::Other
            }
            _ => false,
        })
    }

    fn declarator_name(&mut self, shape: &mut Shape<'s>) -> Scan<'s, ()> {
        if self.is_cxx && shape.naming == Naming::Optional && self.kind() == Ellipsis {
            self.emit_as(Role::PackEllipsis);
        }
        if shape.naming == Naming::Optional || self.is_doubtful {
            if self.kind() == Identifier {
                let name = self.parser.arena.alloc(Name::from_identifier(self.identifier()));
                shape.name = Some(name);
                self.emit(Terminal::Name(name));
            } else if shape.naming == Naming::Named {
                return self.missing("a name");
            }
            return Ok(());
        }
        let name = self.emit_name(Terminal::Name)?;
        if self.has_dependent_qualifier(name) {
            return Err(Stop::OutOfLineMember { name, resume: name.span.end });
        }
        if name.is_qualified() {
            self.within = Some(name);
        }
        shape.may_be_initialized &= name.identifier().is_some();
        shape.name = Some(name);
        Ok(())
    }

    pub(super) fn array_suffix(&mut self) -> Scan<'s, ()> {
        self.pass();
        let mut ignored = Attributes::new();
        self.qualifiers(&mut ignored)?;
        self.pass_if(KwStatic);
        self.qualifiers(&mut ignored)?;
        self.full_expression()?;
        self.expect(RBracket)
    }

    /// Emits parameters and what follows them, unless the `(` starts an initialiser.
    fn function_suffix_if_any(&mut self, shape: &mut Shape<'s>) -> Scan<'s, bool> {
        let defers = shape.defers && shape.chunk_count == 0;
        if !self.is_cxx {
            if shape.naming == Naming::Named && self.at_identifier_list()? {
                shape.has_identifier_list |= shape.chunk_count == 0;
                self.emit_as(Role::OpenParameters);
                self.commas(|this| this.expect(Identifier))?;
                self.expect(RParen)?;
            } else {
                self.parameters(false)?;
            }
            return Ok(true);
        }
        match if shape.may_be_initialized { self.start_of_parameters()? } else { Start::Specifiers }
        {
            Start::Specifiers => self.parameters(defers)?,
            Start::TypeAndParen if self.attempt(|this| this.parameters(defers).map(|()| true)) => {}
            _ => return Ok(false),
        }
        self.qualifiers(&mut shape.attributes)?;
        self.reference();
        self.function_tail(defers, &mut shape.attributes)?;
        Ok(true)
    }

    fn at_identifier_list(&mut self) -> Scan<'s, bool> {
        let is_list_of_names = self.peek(1) == Identifier && matches!(self.peek(2), Comma | RParen);
        Ok(is_list_of_names && self.start_at(1)? == Start::Other)
    }

    /// How the content of the `(` that is next begins, if it is to be parameters.
    fn start_of_parameters(&mut self) -> Scan<'s, Start> {
        let is_followed_as_function = matches!(
            self.after_bracket(0),
            LBrace | Equal | Arrow | KwConst | KwNoexcept | KwThrow | KwTry | KwRequires
        );
        let is_object_parameter =
            self.peek(1) == KwThis && (self.peek(2) == Identifier || self.peek(2).is_keyword());
        if matches!(self.peek(1), RParen | Ellipsis)
            || is_object_parameter
            || is_followed_as_function
        {
            return Ok(Start::Specifiers);
        }
        self.start_at(1)
    }

    /// The exception specification and the trailing return type.
    pub(super) fn function_tail(
        &mut self,
        defers: bool,
        attributes: &mut Attributes<'s>,
    ) -> Scan<'s, ()> {
        self.gather_attributes(attributes)?;
        if self.pass_if(KwThrow) {
            self.in_parentheses(Self::type_list)?;
        } else if self.pass_if(KwNoexcept) && self.kind() == LParen {
            let closer = self.closer()?;
            self.emit_as(Role::OpenCondition);
            if defers && !matches!(self.kind(), KwTrue | KwFalse) {
                self.emit_range(closer, Terminal::Deferred);
            } else {
                self.full_expression()?;
            }
            self.expect(RParen)?;
        }
        self.gather_attributes(attributes)?;
        if self.pass_if(Arrow) {
            self.closed_type(|this| this.type_id(Site::ClosedType))?;
        }
        Ok(())
    }

    /// Types, perhaps none, that may be pack expansions.
    pub(super) fn type_list(&mut self) -> Scan<'s, ()> {
        if self.kind() == RParen {
            return Ok(());
        }
        self.commas(|this| {
            this.mark(Role::TypeFollows);
            this.type_id(Site::Type)?;
            this.pass_if(Ellipsis);
            Ok(())
        })
    }

    /// A parameter list, whose names stay visible afterwards.
    pub(super) fn parameters(&mut self, defers: bool) -> Scan<'s, ()> {
        self.emit_as(Role::OpenParameters);
        if self.kind() != RParen {
            self.commas(|this| {
                if this.kind() == Ellipsis {
                    return Ok(());
                }
                let name = this.parameter()?;
                this.shadow(name, NameKind::Value);
                if this.pass_if(Equal) { this.lazy_clause(defers) } else { Ok(()) }
            })?;
            self.pass_if(Ellipsis);
        }
        self.expect(RParen)
    }

    /// A parameter without its default argument. Gives its name.
    pub(super) fn parameter(&mut self) -> Scan<'s, Option<&'s Name<'s>>> {
        self.nested(|this| {
            this.required_specifiers(Site::Parameter)?;
            let mut shape = Shape { naming: Naming::Optional, ..Shape::default() };
            this.complete_declarator(&mut shape)?;
            Ok(shape.name)
        })
    }
}
