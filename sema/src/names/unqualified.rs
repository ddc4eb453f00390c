//! Lookup through the enclosing scopes, and within one namespace.

use cvet_frontend::syntax::TemplateParameterKind;
use smallvec::SmallVec;

use super::{
    Candidates, Entity, Entry, Filter, Found, Meaning, Resolved, ScopeId, ScopeKind, Sort,
};
use crate::ast::{DeclId, DeclKind, DeclName, TemplateKind};
use crate::sema::Sema;

type Namespaces = SmallVec<[DeclId; 4]>;

impl From<TemplateParameterKind<'_>> for Sort {
    fn from(kind: TemplateParameterKind<'_>) -> Sort {
        match kind {
            TemplateParameterKind::Type { .. } => Sort::Type,
            TemplateParameterKind::Value(_) => Sort::Value,
            TemplateParameterKind::Template(_) => Sort::Template,
        }
    }
}

impl<'s> Sema<'s> {
    /// What `name` means at the token `position`, which lies in `start`.
    pub(crate) fn find_unqualified(
        &mut self,
        start: ScopeId,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Resolved<'s> {
        self.take_up_members_around(start, name);
        let resolved = self.search_outwards(start, name, filter, position, true);
        let reached_namespace = matches!(self.scopes.kind(resolved.scope), ScopeKind::Namespace(_));
        match reached_namespace && self.take_up(name, position) {
            true => self.search_outwards(start, name, filter, position, true),
            false => resolved,
        }
    }

    /// For those who only ask about parameters and local names: deferred declarations stay unseen.
    pub(crate) fn find_local(&self, name: DeclName, position: u32) -> Meaning<'s> {
        self.search_outwards(self.context.scope, name, Filter::Ordinary, position, true).meaning
    }

    /// The functions that an operator expression finds outside classes.
    pub(crate) fn lookup_non_member(&mut self, name: DeclName, position: u32) -> Candidates {
        self.take_up(name, position);
        match self
            .search_outwards(self.context.scope, name, Filter::Ordinary, position, false)
            .meaning
        {
            Meaning::Functions(functions) => functions,
            _ => Candidates::new(),
        }
    }

    fn search_outwards(
        &self,
        start: ScopeId,
        name: DeclName,
        filter: Filter,
        position: u32,
        sees_members: bool,
    ) -> Resolved<'s> {
        let mut nominated = Namespaces::new();
        let mut member_position = position;
        for scope in self.scopes.chain(start) {
            self.nominate(scope, position, &mut nominated);
            let kind = self.scopes.kind(scope);
            let mut meaning = match kind {
                ScopeKind::Template { parameters, arguments } => parameters
                    .iter()
                    .zip(arguments)
                    .find(|(parameter, _)| {
                        parameter.name.is_some_and(|own| DeclName::Identifier(own.symbol) == name)
                            && (filter == Filter::Ordinary
                                || Sort::from(parameter.kind) != Sort::Value)
                    })
                    .map_or(Meaning::Nothing, |(parameter, &argument)| {
                        Meaning::Parameter(argument, parameter.kind.into())
                    }),
                ScopeKind::Outline(template) => match name.identifier() {
                    Some(symbol) if self.is_outlined(template, symbol) => {
                        Meaning::Outlined(scope, symbol)
                    }
                    _ => Meaning::Nothing,
                },
                ScopeKind::Record(_) if !sees_members => Meaning::Nothing,
                ScopeKind::Record(record) => {
                    self.find_from_inside(record, scope, name, filter, member_position)
                }
                _ => self.select(self.scopes.entries(scope, name), filter, position),
            };
            match kind {
                ScopeKind::Body => member_position = Entry::END,
                // Nominated names appear in the nearest namespace that encloses both sides.
                ScopeKind::Namespace(here) if !nominated.is_empty() => {
                    for &namespace in &nominated {
                        if self.ast.ancestors(namespace).any(|outer| outer == here) {
                            meaning.merge(self.declared_in(namespace, name, filter, position));
                        }
                    }
                }
                _ => {}
            }
            if !meaning.is_nothing() {
                return Resolved { meaning, scope };
            }
        }
        Resolved { meaning: Meaning::Nothing, scope: ScopeId::GLOBAL }
    }

    /// Adds the namespaces that the directives of `scope` nominate, directly or not.
    fn nominate(&self, scope: ScopeId, position: u32, into: &mut Namespaces) {
        for namespace in self.scopes.directives(scope, position) {
            if !into.contains(&namespace) {
                into.push(namespace);
                if let Some(inner) = self.scopes.of(namespace) {
                    self.nominate(inner, position, into);
                }
            }
        }
    }

    pub(super) fn declared_in(
        &self,
        owner: DeclId,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Meaning<'s> {
        let Some(scope) = self.scopes.of(owner) else { return Meaning::Nothing };
        self.select(self.scopes.entries(scope, name), filter, position)
    }

    /// Qualified lookup: the namespace's own names, or else those that it nominates.
    pub(crate) fn find_in_namespace(
        &self,
        namespace: DeclId,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Meaning<'s> {
        let mut meaning = self.declared_in(namespace, name, filter, position);
        if let (Meaning::Nothing, Some(scope)) = (&meaning, self.scopes.of(namespace)) {
            let mut nominated = Namespaces::new();
            self.nominate(scope, position, &mut nominated);
            for other in nominated {
                meaning.merge(self.declared_in(other, name, filter, position));
            }
        }
        meaning
    }

    pub(crate) fn lookup_in_namespace(&mut self, namespace: DeclId, name: DeclName) -> Found {
        let namespace = self.ast.first_declaration(namespace);
        self.take_up(name, 0);
        let meaning = self.find_in_namespace(namespace, name, Filter::Ordinary, Entry::END);
        self.found(meaning).unwrap_or(Found::Nothing)
    }

    pub(crate) fn lookup_std(&mut self, name: &str) -> Found {
        match self.lookup_in_namespace(self.ast.root, DeclName::Identifier(cvet_frontend::sym::std))
        {
            Found::Namespace(std) => {
                self.lookup_in_namespace(std, DeclName::Identifier(self.intern(name)))
            }
            _ => Found::Nothing,
        }
    }

    /// What the entries of one scope amount to. Any other declaration hides a tag.
    pub(super) fn select(&self, entries: &[Entry], filter: Filter, position: u32) -> Meaning<'s> {
        let mut meaning = Meaning::Nothing;
        let mut tag = Meaning::Nothing;
        for entry in entries.iter().filter(|entry| entry.visible_from <= position) {
            let decl = match entry.entity {
                Entity::Decl(decl) => decl,
                Entity::Injected(record) if filter != Filter::Namespace => {
                    tag = Meaning::Injected(record);
                    continue;
                }
                Entity::Pack(index) if filter == Filter::Ordinary => {
                    return Meaning::Pack(self.scopes.packs[index as usize]);
                }
                _ => continue,
            };
            let kind = &self.ast[decl].kind;
            if !self.passes(kind, filter) {
                continue;
            }
            match (kind, &mut meaning) {
                (DeclKind::Record(_) | DeclKind::Enum(_), _) => tag = Meaning::Decl(decl),
                (_, Meaning::Functions(functions)) if is_function(kind) => functions.push(decl),
                _ if is_function(kind) => meaning = Meaning::Functions(smallvec::smallvec![decl]),
                _ => meaning = Meaning::Decl(decl),
            }
        }
        if meaning.is_nothing() { tag } else { meaning }
    }

    fn passes(&self, kind: &DeclKind, filter: Filter) -> bool {
        match (filter, kind) {
            (Filter::Ordinary, DeclKind::Record(_) | DeclKind::Enum(_)) => self.is_cxx(),
            (Filter::Ordinary, _)
            | (Filter::Scope | Filter::Tag, DeclKind::Record(_) | DeclKind::Enum(_))
            | (Filter::Scope, DeclKind::Typedef { .. })
            | (
                Filter::Scope | Filter::Namespace,
                DeclKind::Namespace(_) | DeclKind::NamespaceAlias(_),
            ) => true,
            (Filter::Scope | Filter::Tag, DeclKind::Template(template)) => {
                matches!(template.kind, TemplateKind::Class | TemplateKind::Alias)
            }
            _ => false,
        }
    }
}

fn is_function(kind: &DeclKind) -> bool {
    match kind {
        DeclKind::Function(_) => true,
        DeclKind::Template(template) => template.kind == TemplateKind::Function,
        _ => false,
    }
}
