//! Tells the parser what names denote.
//!
//! The syntax of a template is parsed once and serves every instantiation, so a name that is
//! dependent as written is called so, even though its meaning in this instantiation could be found.

use cvet_frontend::Span;
use cvet_frontend::parser::{NameKind, NameOracle};
use cvet_frontend::syntax as syn;

use super::{Filter, Meaning, Qualifier, ScopeId, ScopeKind, Sort};
use crate::ast::{DeclId, DeclKind, DeclName, TemplateKind};
use crate::sema::{Context, Sema};

impl<'s> NameOracle<'s> for Sema<'s> {
    fn classify(&mut self, name: &syn::Name<'s>, within: Option<&syn::Name<'s>>) -> NameKind {
        let scope =
            within.and_then(|declared| self.scope_after(declared)).unwrap_or(self.context.scope);
        let context = Context { scope, is_substituting: false, ..self.context };
        self.with_context(context, |sema| sema.classify_here(name))
    }
}

impl<'s> Sema<'s> {
    fn classify_here(&mut self, name: &syn::Name<'s>) -> NameKind {
        let Some(qualifier) = self.qualifier_as_written(name) else { return NameKind::Dependent };
        let wanted = self.decl_name(name);
        match self.find_whole(qualifier, wanted, Filter::Ordinary, name.last_position) {
            Ok(resolved) => self.name_kind(&resolved.meaning),
            Err(_) => NameKind::Unknown,
        }
    }

    fn scope_after(&mut self, declared: &syn::Name<'s>) -> Option<ScopeId> {
        let qualifier = self.resolve_qualifier(declared.global, declared.qualifier).ok()?;
        let owner = self.qualifier_owner(qualifier)?;
        self.complete(self.ast.type_of(owner));
        Some(self.scopes.rebase(self.context.scope, self.scopes.of(owner)?))
    }

    /// `None` for a dependent qualifier, unless that names the class being instantiated.
    fn qualifier_as_written(&mut self, name: &syn::Name<'s>) -> Option<Qualifier> {
        let span = Span::new(name.span.start, name.last_position);
        if !name.qualifier.is_empty() && self.mentions_parameters(self.context.scope, span) {
            let Some(syn::Segment::Named { identifier, .. }) = name.qualifier.last() else {
                return None;
            };
            let class = self.enclosing_class_named(*identifier)?;
            let member = self.decl_name(name);
            self.take_up_members(class, member);
            let is_own = self
                .scopes
                .of(class)
                .is_some_and(|scope| !self.scopes.entries(scope, member).is_empty());
            return is_own.then(|| Qualifier::Type(self.ast.type_of(class)));
        }
        self.resolve_qualifier(name.global, name.qualifier).ok()
    }

    /// The enclosing class that has this name, or of which it is a typedef, or a class nested in one.
    fn enclosing_class_named(&mut self, identifier: syn::Identifier) -> Option<DeclId> {
        let name = DeclName::Identifier(identifier.symbol);
        let (Meaning::Decl(decl) | Meaning::Injected(decl)) = self
            .find_unqualified(self.context.scope, name, Filter::Scope, identifier.position)
            .meaning
        else {
            return None;
        };
        let named = self.ast.record_of(self.declared_type(decl)?)?;
        let encloses = |class: DeclId| {
            let mut kinds =
                self.scopes.chain(self.context.scope).map(|scope| self.scopes.kind(scope));
            kinds.any(|kind| matches!(kind, ScopeKind::Record(found) if found == class))
        };
        (encloses(named) || self.ast.parent_record(named).is_some_and(encloses)).then_some(named)
    }

    fn name_kind(&self, meaning: &Meaning<'s>) -> NameKind {
        match *meaning {
            Meaning::Nothing => NameKind::Unknown,
            Meaning::Dependent(_) => NameKind::Dependent,
            Meaning::Type(_) | Meaning::Parameter(_, Sort::Type) => NameKind::Type,
            Meaning::Pack(_) | Meaning::Parameter(_, Sort::Value) => NameKind::Value,
            Meaning::Parameter(_, Sort::Template) => NameKind::TypeTemplate,
            Meaning::Outlined(scope, symbol) => self.outlined_kind(scope, symbol),
            Meaning::Injected(record) if self.ast[record].specialization.is_some() => {
                NameKind::TypeTemplate
            }
            Meaning::Injected(_) => NameKind::Type,
            Meaning::Functions(ref functions) => {
                match functions.iter().any(|&f| self.ast.template(f).is_some()) {
                    true => NameKind::ValueTemplate,
                    false => NameKind::Function,
                }
            }
            Meaning::Decl(decl) => match &self.ast[decl].kind {
                DeclKind::Namespace(_) | DeclKind::NamespaceAlias(_) => NameKind::Namespace,
                DeclKind::Typedef { .. } | DeclKind::Record(_) | DeclKind::Enum(_) => {
                    NameKind::Type
                }
                DeclKind::Template(template) => match template.kind {
                    TemplateKind::Class | TemplateKind::Alias => NameKind::TypeTemplate,
                    TemplateKind::Function | TemplateKind::Variable => NameKind::ValueTemplate,
                    TemplateKind::Concept => NameKind::Concept,
                },
                _ => NameKind::Value,
            },
        }
    }
}
