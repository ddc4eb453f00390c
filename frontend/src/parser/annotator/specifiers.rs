//! Declaration specifiers, with the heads of classes and enumerations.

use super::ambiguity::Start;
use super::{Annotator, Scan, Stop};
use crate::TokenKind::*;
use crate::parser::terminal::{
    Role, Terminal, class_key, is_specifier_word, is_type_word, qualifier,
};
use crate::parser::{DeclarationContext, NameKind};
use crate::syntax::{Name, Segment};
use crate::{Standard, sym};

/// Where specifiers stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    Declaration(DeclarationContext),
    Parameter,
    Type,
    /// A type in which no class can be defined, so that a `{` or a `:` after it is not its own.
    ClosedType,
}

/// What a run of specifiers held.
#[derive(Clone, Copy, Default)]
pub(super) struct Seen {
    pub has_type: bool,
    pub is_typedef: bool,
}

impl<'s> Annotator<'_, 's> {
    pub(super) fn specifiers(&mut self, site: Site) -> Scan<'s, Seen> {
        let mut seen = Seen::default();
        loop {
            let kind = self.kind();
            if self.type_specifier(site, seen.has_type)? {
                seen.has_type = true;
            } else if let Some(qualifier) = qualifier(kind) {
                self.emit(Terminal::Qualifier(qualifier));
            } else if kind == KwExplicit && self.peek(1) == LParen {
                self.pass();
                self.emit_as(Role::OpenCondition);
                self.full_expression()?;
                self.expect(RParen)?;
            } else if is_specifier_word(kind) && self.may_have_storage(site) {
                seen.is_typedef |= kind == KwTypedef;
                self.emit(Terminal::SpecifierWord(kind));
            } else if kind == KwThis && site == Site::Parameter {
                self.emit(Terminal::SpecifierWord(kind));
            } else if kind == KwAuto {
                self.emit(Terminal::TypeWord(kind));
            } else if kind == KwExtension {
                self.skip();
            } else if self.at_attribute() {
                self.attributes(Terminal::Attributes)?;
            } else {
                return Ok(seen);
            }
        }
    }

    /// In C23 the type of a compound literal may have a storage class too.
    fn may_have_storage(&self, site: Site) -> bool {
        !matches!(site, Site::Type | Site::ClosedType)
            || self.parser.language.at_least(Standard::C23)
    }

    /// As [`Self::specifiers`], where they cannot be left out.
    pub(super) fn required_specifiers(&mut self, site: Site) -> Scan<'s, ()> {
        let start = self.position();
        let seen = self.specifiers(site)?;
        let is_implicit_int = !self.is_cxx && self.position() > start;
        if seen.has_type || is_implicit_int { Ok(()) } else { self.missing("a type") }
    }

    /// Emits a specifier that names a type, if one is next.
    pub(super) fn type_specifier(&mut self, site: Site, has_type: bool) -> Scan<'s, bool> {
        match self.kind() {
            kind if is_type_word(kind) => self.emit(Terminal::TypeWord(kind)),
            KwAuto if self.is_cxx && !self.is_storage_class_auto() => {
                self.emit(Terminal::TypeWord(KwAuto));
            }
            KwAutoType => self.pass(),
            KwStruct | KwClass | KwUnion => self.class_specifier(site)?,
            KwEnum => self.enum_specifier(site)?,
            KwAtomic if self.peek(1) == LParen => {
                self.type_operator(Terminal::Role(Role::AtomicOf))?
            }
            KwBitInt => {
                self.pass();
                self.in_parentheses(Self::full_expression)?;
            }
            KwTypeof | KwTypeofUnqual => {
                self.pass();
                self.in_parentheses(Self::type_or_expression)?;
            }
            KwDecltype if has_type && self.parser.kind(self.position() - 1) == KwComplex => {
                self.class_or_decltype()?;
            }
            _ if has_type => return Ok(false),
            Identifier if let Some(transform) = self.transform() => {
                self.type_operator(Terminal::Transform(transform))?;
            }
            KwOperator => return Ok(false),
            _ if self.starts_name() => return self.named_type(site),
            KwTypename | KwDecltype => self.class_or_decltype()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// A type name, with or without `typename`, or `decltype(...)`.
    pub(super) fn class_or_decltype(&mut self) -> Scan<'s, ()> {
        let start = self.position();
        if self.kind() == KwDecltype && !self.starts_name() {
            self.pass();
            return self.in_parentheses(|this| {
                if this.peek(1) == RParen && this.pass_if(KwAuto) {
                    return Ok(());
                }
                this.full_expression()
            });
        }
        self.skip_if(KwTypename);
        let name = self.name()?;
        self.emit_since(start, Terminal::TypeName(name));
        Ok(())
    }

    /// In C++98, `auto T x` has a storage class.
    fn is_storage_class_auto(&self) -> bool {
        !self.parser.language.at_least(Standard::Cxx11)
            && self.peek(1) == Identifier
            && self.peek(2) == Identifier
    }

    fn type_operator(&mut self, operator: Terminal<'s>) -> Scan<'s, ()> {
        self.emit(operator);
        self.in_parentheses(|this| this.type_id(Site::Type))
    }

    /// Emits the name that is next as a type, unless it is the one being declared.
    fn named_type(&mut self, site: Site) -> Scan<'s, bool> {
        let cursor = self.cursor;
        if !self.is_cxx && !self.is_typedef_name_in_c(site)? {
            return Ok(false);
        }
        if self.is_cxx && self.is_doubtful && self.start_at(0)? == Start::Other {
            return Ok(false);
        }
        let name = self.name()?;
        if self.is_cxx && self.declares_without_type(name, site) {
            self.cursor = cursor;
            return Ok(false);
        }
        let is_decltype_auto = self.kind() == KwDecltype && self.peek(2) == KwAuto;
        if self.is_cxx && (self.kind() == KwAuto || is_decltype_auto) {
            self.emit_since(cursor.position, Terminal::ConceptName(name));
            if !self.pass_if(KwAuto) {
                self.class_or_decltype()?;
            }
        } else {
            self.emit_since(cursor.position, Terminal::TypeName(name));
        }
        Ok(true)
    }

    /// In C a declaration may have no type at all, as in `static count;`.
    fn is_typedef_name_in_c(&mut self, site: Site) -> Scan<'s, bool> {
        let is_before_declarator = matches!(self.peek(1), Identifier | Star)
            || (self.peek(1) == LParen && self.peek(2) == Star);
        if is_before_declarator || matches!(site, Site::Type | Site::ClosedType) {
            return Ok(true);
        }
        let cursor = self.cursor;
        let scanned = self.expression_name()?;
        let is_type = self.kind_of(scanned) == NameKind::Type;
        self.cursor = cursor;
        Ok(is_type)
    }

    /// Whether `name`, which was just taken, starts the declarator of a constructor, a destructor,
    /// a conversion function or a deduction guide.
    fn declares_without_type(&self, name: &Name<'s>, site: Site) -> bool {
        let Some(symbol) = name.identifier() else { return true };
        let open = self.after_attributes(self.position());
        let class_name = match site {
            _ if self.parser.kind(open) != LParen => return false,
            Site::Declaration(DeclarationContext::Member { class_name }) => class_name,
            Site::Declaration(DeclarationContext::Namespace) => None,
            _ => return false,
        };
        if matches!(self.parser.kind(open + 1), Star | Amp | AmpAmp)
            || self.is_member_pointer_at(open + 1)
        {
            return false;
        }
        let after = self.parser.kind(self.parser.skip_balanced(open));
        match name.qualifier.last() {
            _ if after == LParen => false,
            Some(Segment::Named { identifier, .. }) if identifier.symbol == symbol => true,
            // A constructor of a class that is named by an alias.
            Some(_) => matches!(after, Colon | KwNoexcept) || self.parser.kind(open + 1) == RParen,
            None => class_name == Some(symbol) || after == Arrow,
        }
    }

    fn class_specifier(&mut self, site: Site) -> Scan<'s, ()> {
        let start = self.position();
        if let Some(key) = class_key(self.kind()) {
            self.emit(Terminal::ClassKey(key));
        }
        let name = self.tag_name()?;
        let is_final = self.is_cxx && self.at_final() && matches!(self.peek(1), LBrace | Colon);
        let has_bases = self.is_cxx && self.kind() == Colon;
        if site == Site::ClosedType || !(is_final || has_bases || self.kind() == LBrace) {
            return if name.is_some() { Ok(()) } else { self.missing("a name or '{'") };
        }
        let outer = self.within;
        self.enter_tag(name, start)?;
        if is_final {
            self.emit_as(Role::ClassFinal);
        }
        if self.kind() == Colon {
            self.emit_as(Role::BaseColon);
            self.commas(Self::base_specifier)?;
        }
        self.within = outer;
        self.braces(Terminal::TagBody)?;
        self.attributes(Terminal::TagAttributes)
    }

    pub(super) fn at_final(&self) -> bool {
        self.at_word(sym::kw_final) || self.at_word(sym::__final)
    }

    fn base_specifier(&mut self) -> Scan<'s, ()> {
        self.jump(self.after_attributes(self.position()));
        while matches!(self.kind(), KwVirtual | KwPublic | KwProtected | KwPrivate) {
            self.pass();
        }
        self.class_or_decltype()?;
        self.pass_if(Ellipsis);
        Ok(())
    }

    fn enum_specifier(&mut self, site: Site) -> Scan<'s, ()> {
        let start = self.position();
        self.pass();
        if let Some(key) = class_key(self.kind()) {
            self.emit(Terminal::ClassKey(key));
        }
        let name = self.tag_name()?;
        // In `enum E : 3;` the colon is a bit-field's.
        let has_base = matches!(site, Site::Declaration(_))
            && self.kind() == Colon
            && self.start_at(1)? != Start::Other;
        let has_body = site != Site::ClosedType && self.kind() == LBrace;
        if !has_base && !has_body {
            return if name.is_some() { Ok(()) } else { self.missing("a name or '{'") };
        }
        let outer = self.within;
        self.enter_tag(name, start)?;
        if has_base {
            self.emit_as(Role::BaseColon);
            self.closed_type(|this| this.required_specifiers(Site::ClosedType))?;
        }
        self.within = outer;
        if self.kind() == LBrace {
            self.braces(Terminal::TagBody)?;
            self.attributes(Terminal::TagAttributes)?;
        }
        Ok(())
    }

    fn tag_name(&mut self) -> Scan<'s, Option<&'s Name<'s>>> {
        self.attributes(Terminal::TagAttributes)?;
        if self.starts_name() { self.emit_name(Terminal::TagName).map(Some) } else { Ok(None) }
    }

    /// Makes the name of the type that is being defined from `start` on visible.
    fn enter_tag(&mut self, name: Option<&'s Name<'s>>, start: u32) -> Scan<'s, ()> {
        match name {
            Some(name) if self.has_dependent_qualifier(name) => {
                return Err(Stop::OutOfLineMember { name, resume: start });
            }
            Some(name) if name.is_qualified() => self.within = Some(name),
            _ if !self.is_cxx => {}
            _ if self.has_template_parameters() => self.shadow(name, NameKind::TypeTemplate),
            _ => self.shadow(name, NameKind::Type),
        }
        Ok(())
    }
}
