//! Namespace definitions, aliases and using-directives.

use cvet_frontend::Span;
use cvet_frontend::parser::DeclarationContext;
use cvet_frontend::syntax as syn;

use super::sequence::inside;
use crate::ast::{DeclId, DeclKind, DeclName, Namespace};
use crate::error::{Problem, Res, fail};
use crate::names::{Entity, Entry, Filter, ScopeKind};
use crate::sema::{Context, Sema};

impl<'s> Sema<'s> {
    /// `namespace a::b {}` opens `a`, and then `b` within it.
    pub(super) fn namespace_definition(
        &mut self,
        path: &[syn::NamespaceName],
        is_inline: bool,
        body: Span,
        span: Span,
    ) -> Res<()> {
        let outermost = path.first();
        let name = outermost
            .map_or(DeclName::Anonymous, |part| DeclName::Identifier(part.identifier.symbol));
        let name_token = outermost.map_or(span.start, |part| part.identifier.position);
        let is_inline = is_inline || outermost.is_some_and(|part| part.is_inline);
        let block = self.new_decl(
            name,
            span,
            name_token,
            DeclKind::Namespace(Namespace { is_inline, members: Vec::new() }),
        );
        let namespace = self.open_namespace(block);
        self.list(block);
        let context = Context { scope: self.scope_of(namespace), owner: namespace, ..self.context };
        let (result, members) = self.collecting(|sema| {
            sema.with_context(context, |sema| match path {
                [_, inner @ ..] if !inner.is_empty() => {
                    sema.namespace_definition(inner, false, body, span)
                }
                _ => {
                    sema.declarations(inside(body), DeclarationContext::Namespace);
                    Ok(())
                }
            })
        });
        if let Some(found) = self.ast.namespace_mut(block) {
            found.members = members;
        }
        result
    }

    /// Gives the namespace that `block` extends, which is itself if it is the first.
    fn open_namespace(&mut self, block: DeclId) -> DeclId {
        let (scope, name) = (self.context.scope, self.ast[block].name);
        let is_extended = |&earlier: &DeclId| {
            let parent = self.ast[earlier].parent;
            self.ast.namespace(earlier).is_some()
                && (parent == Some(self.context.owner)
                    || parent
                        .and_then(|outer| self.ast.namespace(outer))
                        .is_some_and(|outer| outer.is_inline))
        };
        let earlier = self.scopes.decls(scope, name).find(is_extended);
        if let Some(first) = earlier {
            self.ast[block].first = Some(first);
            return first;
        }
        self.scopes.add(Some(scope), ScopeKind::Namespace(block));
        let entry = Entry {
            entity: Entity::Decl(block),
            visible_from: self.ast[block].name_token,
            access: self.context.access,
        };
        self.scopes.insert(scope, name, entry);
        self.enter(scope, block, entry.visible_from);
        block
    }

    fn namespace_named(&mut self, name: &syn::Name<'s>) -> Res<DeclId> {
        let meaning = self.resolve_name(name, Filter::Namespace)?.meaning;
        match self.as_namespace(&meaning) {
            Some(namespace) => Ok(namespace),
            None => fail(name.span, Problem::Undeclared(self.decl_name(name))),
        }
    }

    pub(super) fn namespace_alias(
        &mut self,
        name: syn::Identifier,
        target: &syn::Name<'s>,
        span: Span,
    ) -> Res<()> {
        let kind = DeclKind::NamespaceAlias(self.namespace_named(target)?);
        let alias = self.new_decl(DeclName::Identifier(name.symbol), span, name.position, kind);
        self.enter(self.context.scope, alias, span.end);
        self.list(alias);
        Ok(())
    }

    pub(super) fn using_directive(&mut self, name: &syn::Name<'s>, span: Span) -> Res<()> {
        let namespace = self.namespace_named(name)?;
        for scope in self.scopes.chain(self.context.scope).collect::<Vec<_>>() {
            self.scopes.add_directive(scope, namespace, span.start);
            if !matches!(self.scopes.kind(scope), ScopeKind::Namespace(own) if self.is_transparent(own))
            {
                break;
            }
        }
        self.list_unnamed(DeclKind::UsingDirective(namespace), span);
        Ok(())
    }
}
