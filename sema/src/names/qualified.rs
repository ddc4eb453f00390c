//! From a name as written, with its qualifier, to what it denotes.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol};

use super::dependence::fingerprint;
use super::{
    Candidates, Entry, Filter, Found, Lookup, Meaning, Resolved, ScopeId, ScopeKind, Sort,
};
use crate::ast::{
    DeclId, DeclKind, DeclName, Placeholder, TemplateArgument, TemplateKind, Type, TypeKind,
};
use crate::error::{Error, Problem, Res, fail};
use crate::sema::Sema;

/// What precedes the last `::`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Qualifier {
    None,
    Namespace(DeclId),
    Type(Type),
}

impl<'s> Sema<'s> {
    pub(crate) fn lookup(&mut self, name: &syn::Name<'s>) -> Res<Lookup> {
        let qualifier = self.resolve_qualifier(name.global, name.qualifier)?;
        self.lookup_within(qualifier, name)
    }

    /// Looks up what follows `.` or `->`.
    pub(crate) fn lookup_after_dot(&mut self, object: Type, name: &syn::Name<'s>) -> Res<Lookup> {
        let Some(record) = self.ast.record_of(object) else {
            return Ok(Lookup { found: Found::Nothing, naming_class: None, is_block_scope: false });
        };
        let mut qualifier = Qualifier::Type(object);
        if name.is_qualified() {
            // The first part of the qualifier is sought in the object's class before anywhere else.
            let is_member = match name.qualifier.first() {
                Some(syn::Segment::Named { identifier, .. }) if !name.global => {
                    let first = DeclName::Identifier(identifier.symbol);
                    !self.find_member(record, first, Filter::Scope, name.span)?.is_nothing()
                }
                _ => false,
            };
            qualifier = match is_member {
                true => self.follow_segments(qualifier, name.qualifier)?,
                false => self.resolve_qualifier(name.global, name.qualifier)?,
            };
        }
        self.lookup_within(qualifier, name)
    }

    fn lookup_within(&mut self, qualifier: Qualifier, name: &syn::Name<'s>) -> Res<Lookup> {
        let wanted = self.decl_name(name);
        let Resolved { mut meaning, scope } =
            self.find(qualifier, wanted, Filter::Ordinary, name.last_position)?;
        let (naming_class, is_block_scope) = match self.scopes.kind(scope) {
            ScopeKind::Record(record) => (Some(record), false),
            ScopeKind::Block | ScopeKind::Body => (None, self.is_block_function(&meaning)),
            _ => (None, false),
        };
        match (name.last, &meaning, naming_class) {
            (syn::UnqualifiedName::Conversion(target), _, Some(class)) => {
                meaning = self.conversion_named(class, target)?;
            }
            (_, &Meaning::Injected(record), _) if name.template_arguments.is_some() => {
                meaning = Meaning::Decl(
                    self.ast[record].specialization.map_or(record, |from| from.template),
                );
            }
            _ => {}
        }
        let found = self.found(meaning).map_err(|problem| Error::new(name.span, problem))?;
        Ok(Lookup { found, naming_class, is_block_scope })
    }

    /// A using-declaration in a block does not rule out argument-dependent lookup.
    fn is_block_function(&self, meaning: &Meaning<'s>) -> bool {
        matches!(meaning, Meaning::Functions(found) if found.iter().any(|&f| self.is_declared_in_block(f)))
    }

    fn conversion_named(&mut self, class: DeclId, target: &'s syn::TypeId<'s>) -> Res<Meaning<'s>> {
        let target = self.lower_type_id(target)?;
        let mut matching = Candidates::new();
        for function in self.conversion_functions(class) {
            match self.ast.function_type(function) {
                Some(ty) if ty.result == target => matching.push(function),
                Some(_) => {}
                None => matching.extend(self.deduce_conversion(function, target)),
            }
        }
        Ok(if matching.is_empty() { Meaning::Nothing } else { Meaning::Functions(matching) })
    }

    pub(crate) fn resolve_name(
        &mut self,
        name: &syn::Name<'s>,
        filter: Filter,
    ) -> Res<Resolved<'s>> {
        let qualifier = self.resolve_qualifier(name.global, name.qualifier)?;
        let wanted = self.decl_name(name);
        self.find(qualifier, wanted, filter, name.last_position)
    }

    pub(crate) fn resolve_qualifier(
        &mut self,
        global: bool,
        segments: &[syn::Segment<'s>],
    ) -> Res<Qualifier> {
        let start = if global { Qualifier::Namespace(self.ast.root) } else { Qualifier::None };
        self.follow_segments(start, segments)
    }

    pub(crate) fn follow_segments(
        &mut self,
        start: Qualifier,
        segments: &[syn::Segment<'s>],
    ) -> Res<Qualifier> {
        let mut qualifier = start;
        for segment in segments {
            qualifier = match *segment {
                syn::Segment::Decltype(operand) => Qualifier::Type(self.lower_decltype(operand)?),
                syn::Segment::Named { identifier, template_arguments } => {
                    let name = DeclName::Identifier(identifier.symbol);
                    let meaning =
                        self.find(qualifier, name, Filter::Scope, identifier.position)?.meaning;
                    let span = Span::single(identifier.position);
                    match self.as_namespace(&meaning) {
                        Some(namespace) => Qualifier::Namespace(namespace),
                        None if meaning.is_nothing() => {
                            return Err(self.not_found(qualifier, name, span));
                        }
                        None => Qualifier::Type(self.type_named(
                            meaning,
                            name,
                            template_arguments,
                            span,
                        )?),
                    }
                }
            };
        }
        Ok(qualifier)
    }

    pub(crate) fn as_namespace(&self, meaning: &Meaning<'s>) -> Option<DeclId> {
        let &Meaning::Decl(decl) = meaning else { return None };
        match self.ast[decl].kind {
            DeclKind::Namespace(_) => Some(decl),
            DeclKind::NamespaceAlias(target) => Some(target),
            _ => None,
        }
    }

    /// The namespace, record or enum that a qualifier names.
    pub(crate) fn qualifier_owner(&self, qualifier: Qualifier) -> Option<DeclId> {
        match qualifier {
            Qualifier::None => None,
            Qualifier::Namespace(namespace) => Some(namespace),
            Qualifier::Type(ty) => match self.ast.kind(ty) {
                TypeKind::Record(owner) | TypeKind::Enum(owner) => Some(owner),
                _ => None,
            },
        }
    }

    pub(crate) fn not_found(&self, qualifier: Qualifier, name: DeclName, span: Span) -> Error {
        let problem = match self.qualifier_owner(qualifier) {
            Some(scope) => Problem::NoMember { scope, name },
            None => Problem::Undeclared(name),
        };
        Error::new(span, problem)
    }

    /// Looks `name` up after `qualifier`. In a pack expansion, a pack gives its current element.
    pub(crate) fn find(
        &mut self,
        qualifier: Qualifier,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Res<Resolved<'s>> {
        let span = Span::single(position);
        let mut resolved = self.find_whole(qualifier, name, filter, position)?;
        match resolved.meaning {
            Meaning::Pack(decls) => {
                resolved.meaning = Meaning::Decl(self.current_declaration(decls, span)?)
            }
            Meaning::Parameter(TemplateArgument::Pack(list), sort) => {
                resolved.meaning = Meaning::Parameter(self.current_argument(list, span)?, sort);
            }
            Meaning::Outlined(scope, symbol) => return self.resolve_outlined(scope, symbol, span),
            _ => {}
        }
        Ok(resolved)
    }

    pub(crate) fn find_whole(
        &mut self,
        qualifier: Qualifier,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Res<Resolved<'s>> {
        let span = Span::single(position);
        let in_namespace = |meaning| Ok(Resolved { meaning, scope: ScopeId::GLOBAL });
        let ty = match qualifier {
            Qualifier::None => return Ok(self.find_from_here(name, filter, position)),
            Qualifier::Namespace(namespace) => {
                self.take_up(name, position);
                let mut meaning = self.find_in_namespace(namespace, name, filter, position);
                if meaning.is_nothing() && namespace == self.ast.root {
                    meaning = self.builtin_named(name, filter);
                }
                if meaning.is_nothing() && self.context.is_instantiation {
                    meaning = self.find_in_namespace(namespace, name, filter, Entry::END);
                }
                return in_namespace(meaning);
            }
            Qualifier::Type(ty) => ty,
        };
        match self.ast.kind(ty) {
            TypeKind::Record(record) => {
                let meaning = self.find_member(record, name, filter, span)?;
                if let Meaning::Decl(member) = meaning {
                    self.check_access(member, Some(record), span)?;
                }
                Ok(Resolved { meaning, scope: self.scope_of(record) })
            }
            TypeKind::Enum(enumeration) => {
                if self.ast.enumeration(enumeration).is_some_and(|found| !found.is_complete) {
                    self.apply_out_of_line(enumeration);
                }
                in_namespace(self.declared_in(enumeration, name, filter, Entry::END))
            }
            TypeKind::Error => fail(span, Problem::Poisoned),
            _ if self.ast.types.is_dependent(ty) => {
                in_namespace(Meaning::Dependent(fingerprint(&(ty, name))))
            }
            _ => fail(span, Problem::InvalidType("'::' cannot follow the type", ty)),
        }
    }

    fn find_from_here(&mut self, name: DeclName, filter: Filter, position: u32) -> Resolved<'s> {
        if name.identifier().is_none()
            && let Some(class) = self.context.this_type.and_then(|ty| self.ast.record_of(ty))
        {
            self.declare_implicit(class, name);
        }
        let mut resolved = self.find_unqualified(self.context.scope, name, filter, position);
        if resolved.meaning.is_nothing() {
            resolved.meaning = self.builtin_named(name, filter);
        }
        resolved
    }

    fn builtin_named(&mut self, name: DeclName, filter: Filter) -> Meaning<'s> {
        let is_reserved = |symbol: &Symbol| self.ast.text(*symbol).starts_with('_');
        let Some(symbol) = name.identifier().filter(is_reserved) else { return Meaning::Nothing };
        if let Some(template) = self.builtin_template(symbol).filter(|_| self.is_cxx()) {
            return Meaning::Decl(template);
        }
        if filter != Filter::Ordinary {
            return Meaning::Nothing;
        }
        match self.builtin_type(symbol) {
            Some(ty) => Meaning::Type(ty),
            None => self.builtin_function(symbol).map_or(Meaning::Nothing, |function| {
                Meaning::Functions(smallvec::smallvec![function])
            }),
        }
    }

    /// The type that a typedef, record or enum declares.
    pub(crate) fn declared_type(&self, decl: DeclId) -> Option<Type> {
        match &self.ast[decl].kind {
            DeclKind::Typedef { ty, .. } => Some(ty.named_by(decl)),
            DeclKind::Record(record) => Some(record.ty),
            DeclKind::Enum(enumeration) => Some(enumeration.ty),
            _ => None,
        }
    }

    /// The type that a name and its template arguments denote. It may be a pattern.
    pub(crate) fn type_named(
        &mut self,
        meaning: Meaning<'s>,
        name: DeclName,
        arguments: Option<&'s [syn::TemplateArgument<'s>]>,
        span: Span,
    ) -> Res<Type> {
        if let Some(arguments) = arguments {
            let Some(template) = self.as_template(&meaning) else {
                return fail(
                    span,
                    Problem::Invalid("template arguments follow what is no template"),
                );
            };
            let written = self.lower_written_arguments(arguments)?;
            return self.apply_template(template, &written, span);
        }
        let ty = match meaning {
            Meaning::Type(ty) | Meaning::Parameter(TemplateArgument::Type(ty), Sort::Type) => {
                Some(ty)
            }
            Meaning::Injected(record) => self.declared_type(record),
            Meaning::Dependent(hash) => Some(self.ast.types.intern(TypeKind::Dependent(hash))),
            Meaning::Decl(decl) if self.ast.template(decl).is_none() => self.declared_type(decl),
            _ => match self.as_template(&meaning) {
                Some(TemplateArgument::Template(template)) => {
                    Some(self.ast.types.intern(TypeKind::Placeholder(Placeholder::Class(template))))
                }
                _ => None,
            },
        };
        match ty {
            Some(ty) if ty.is_error() => fail(span, Problem::Poisoned),
            Some(ty) => Ok(ty),
            None => fail(span, Problem::NotAType(name)),
        }
    }

    /// The class or alias template that a name denotes, or the pattern that stands for one.
    pub(crate) fn as_template(&mut self, meaning: &Meaning<'s>) -> Option<TemplateArgument> {
        let of_record =
            |sema: &Self, record: DeclId| sema.ast[record].specialization.map(|from| from.template);
        match *meaning {
            Meaning::Decl(decl) => {
                let kind = self.ast.template(decl)?.kind;
                matches!(kind, TemplateKind::Class | TemplateKind::Alias)
                    .then_some(TemplateArgument::Template(decl))
            }
            Meaning::Injected(record) => of_record(self, record).map(TemplateArgument::Template),
            Meaning::Parameter(argument, Sort::Template) => Some(argument),
            Meaning::Dependent(hash) => {
                Some(TemplateArgument::Type(self.ast.types.intern(TypeKind::Dependent(hash))))
            }
            // The injected name in an implicit deduction guide.
            Meaning::Type(ty) => match self.ast.kind(ty) {
                TypeKind::Specialization { template, .. } => {
                    self.ast.types.arguments(template).first().copied()
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// What expressions get to see.
    pub(super) fn found(&self, meaning: Meaning<'s>) -> Result<Found, Problem> {
        let checked = |ty: Type, found: Found| match ty {
            _ if self.ast.types.is_dependent(ty) => Err(Problem::Dependent),
            _ => Ok(found),
        };
        match meaning {
            Meaning::Nothing => Ok(Found::Nothing),
            Meaning::Functions(functions) => Ok(Found::Functions(functions)),
            Meaning::Injected(record) => Ok(Found::Type(self.ast.type_of(record))),
            Meaning::Type(ty) | Meaning::Parameter(TemplateArgument::Type(ty), _) => {
                checked(ty, Found::Type(ty))
            }
            Meaning::Parameter(TemplateArgument::Template(template), _) => {
                Ok(Found::Template(template))
            }
            Meaning::Parameter(argument, _) => Ok(Found::Argument(argument)),
            Meaning::Pack(_) | Meaning::Outlined(..) | Meaning::Dependent(_) => {
                Err(Problem::Dependent)
            }
            Meaning::Decl(decl) => match self.ast[decl].kind {
                DeclKind::Namespace(_) => Ok(Found::Namespace(decl)),
                DeclKind::NamespaceAlias(target) => Ok(Found::Namespace(target)),
                DeclKind::Template(_) => Ok(Found::Template(decl)),
                _ => match self.declared_type(decl) {
                    Some(ty) => Ok(Found::Type(ty)),
                    None => checked(self.ast.type_of(decl), Found::Value(decl)),
                },
            },
        }
    }
}
