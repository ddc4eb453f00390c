//! Template declarations, other than those of functions.

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, DeclarationKind, TypeSpecifier};
use smallvec::SmallVec;

use super::{Body, Head, Info, Written};
use crate::ast::{DeclId, DeclKind, DeclName, Template, TemplateKind};
use crate::decl::FunctionSyntax;
use crate::error::{Error, Problem, Res, fail};
use crate::names::{Filter, Meaning};
use crate::sema::Sema;

impl Body<'_> {
    fn is_definition(self) -> bool {
        match self {
            Body::Class(class) => class.body.is_some(),
            Body::Function(function) => function.body.is_some(),
            Body::Variable(specifiers, item) => {
                item.initializer.is_some() || specifiers.storage.is_none()
            }
            Body::Alias(_) | Body::Concept(_) => true,
        }
    }
}

/// The class, function or variable that a declaration under a template head is about.
pub(super) fn subject<'s>(
    arena: &'s bumpalo::Bump,
    written: &'s syn::Declaration<'s>,
) -> Res<Body<'s>> {
    let body = match written.kind {
        DeclarationKind::Function(definition) => {
            Some(Body::Function(arena.alloc(FunctionSyntax::of_definition(definition))))
        }
        DeclarationKind::Simple(simple) => {
            match (simple.declarators, simple.specifiers.type_specifier) {
                ([], TypeSpecifier::Class(class)) => Some(Body::Class(class)),
                ([item], _) if item.declarator.function().is_some() => {
                    Some(Body::Function(arena.alloc(FunctionSyntax::of_declaration(
                        &simple.specifiers,
                        item,
                        simple.span,
                    ))))
                }
                ([item], _) => Some(Body::Variable(&simple.specifiers, item)),
                _ => None,
            }
        }
        _ => None,
    };
    body.ok_or(Error::new(written.span, Problem::Invalid("this cannot be a template")))
}

impl<'s> Sema<'s> {
    pub(crate) fn template_declaration(&mut self, written: &'s syn::Declaration<'s>) -> Res<()> {
        let span = written.span;
        let mut heads = SmallVec::<[_; 2]>::new();
        let mut inner = written;
        while let DeclarationKind::Template { head, inner: next, inner_start } = inner.kind {
            if !head.parameters.is_empty() {
                heads.push((head, inner_start));
            }
            inner = next;
        }
        let Some(&(head, _)) = heads.last() else { return self.explicit_specialization(inner) };
        let (kind, name, body) = match inner.kind {
            DeclarationKind::OutOfLineMember { name } => {
                return self.defer_out_of_line(&heads, name);
            }
            DeclarationKind::FriendType(specifiers) => return self.friend_type(specifiers),
            DeclarationKind::DeductionGuide { specifiers, name, function } => {
                return self.declare_guide(Some(head), specifiers, name, function);
            }
            DeclarationKind::Alias { name, mut target, attributes } => {
                if !attributes.is_empty() {
                    let declarator = syn::Declarator { attributes, ..target.declarator };
                    target = self.parser.arena.alloc(syn::TypeId { declarator, ..*target });
                }
                (TemplateKind::Alias, syn::Name::from_identifier(name), Body::Alias(target))
            }
            DeclarationKind::Concept { name, constraint } => {
                (TemplateKind::Concept, syn::Name::from_identifier(name), Body::Concept(constraint))
            }
            _ => match subject(self.parser.arena, inner)? {
                Body::Function(function) => return self.function_template(Some(head), *function),
                body => {
                    let name = body
                        .name()
                        .ok_or(Error::new(span, Problem::Invalid("the template has no name")))?;
                    (
                        if matches!(body, Body::Class(_)) {
                            TemplateKind::Class
                        } else {
                            TemplateKind::Variable
                        },
                        *name,
                        body,
                    )
                }
            },
        };
        let home = self.home_of(Some(&name))?;
        // A class body is inside the qualifier as a whole; a variable's type is not.
        let context = if kind == TemplateKind::Class { home } else { self.context };
        let written = Written {
            head: Head {
                parameters: head.parameters,
                requires: head.requires,
                context,
                outline: None,
            },
            body,
        };
        let declared = self.decl_name(&name);
        let template = self.new_template(kind, written, declared, span, name.last_position);
        self.ast[template].parent = Some(home.owner);
        self.list(template);
        if name.template_arguments.is_some() {
            return self.partial_specialization(template, &name);
        }
        let scope = self.scopes.declaring(home.scope);
        self.take_up_in(scope, declared);
        let is_same = |&earlier: &DeclId| {
            self.ast.template(earlier).is_some_and(|found| found.kind == kind)
                && (name.is_qualified() || self.ast[earlier].parent == Some(home.owner))
        };
        let earlier = self.scopes.decls(scope, declared).find(is_same);
        match earlier {
            Some(first) => self.redeclare_template(
                first,
                template,
                self.require_written(template)?,
                body.is_definition(),
            ),
            None if name.is_qualified() => {
                return fail(name.span, Problem::NoMatchingDeclaration(declared));
            }
            // In `using A = A<T>;` the second `A` is an outer one.
            None if matches!(body, Body::Alias(_) | Body::Concept(_)) => {
                self.enter(scope, template, self.ast[template].span.end);
            }
            None => self.enter(scope, template, name.last_position),
        }
        Ok(())
    }

    pub(super) fn new_template(
        &mut self,
        kind: TemplateKind,
        written: Written<'s>,
        name: DeclName,
        span: Span,
        name_token: u32,
    ) -> DeclId {
        let template = self.new_decl(
            name,
            span,
            name_token,
            DeclKind::Template(Template { kind, specializations: Vec::new() }),
        );
        let first = &*self.parser.arena.alloc(written);
        let definition = written.body.is_definition().then_some(first);
        self.templates
            .infos
            .insert(template, Info { first, definition, later: Vec::new(), partials: Vec::new() });
        template
    }

    pub(super) fn redeclare_template(
        &mut self,
        first: DeclId,
        later: DeclId,
        written: &'s Written<'s>,
        is_definition: bool,
    ) {
        self.merge_decl(first, later);
        if let Some(info) = self.templates.infos.get_mut(&first) {
            info.later.push(written);
            if is_definition {
                info.definition = Some(written);
            }
        }
    }

    /// The class or variable template that the name of a specialisation starts with.
    pub(super) fn primary_template(&mut self, name: &syn::Name<'s>) -> Res<DeclId> {
        match self.resolve_name(name, Filter::Ordinary)?.meaning {
            Meaning::Decl(decl) if self.ast.template(decl).is_some() => Ok(decl),
            _ => fail(name.span, Problem::NoMatchingDeclaration(self.decl_name(name))),
        }
    }

    fn partial_specialization(&mut self, partial: DeclId, name: &syn::Name<'s>) -> Res<()> {
        let primary = self.primary_template(name)?;
        let written = self.require_written(partial)?;
        let earlier =
            self.templates.infos.get(&primary).map(|info| &info.partials[..]).unwrap_or_default();
        let is_undefined = |other: &DeclId| {
            self.templates.infos.get(other).is_some_and(|info| info.definition.is_none())
        };
        let possible: Vec<_> = earlier
            .iter()
            .copied()
            .filter(|other| !written.body.is_definition() || is_undefined(other))
            .collect();
        for other in possible {
            if self
                .partial_identity(primary, other)
                .is_some_and(|own| Some(own) == self.partial_identity(primary, partial))
            {
                self.redeclare_template(other, partial, written, written.body.is_definition());
                return Ok(());
            }
        }
        if let Some(info) = self.templates.infos.get_mut(&primary) {
            info.partials.push(partial);
        }
        Ok(())
    }

    fn partial_identity(
        &mut self,
        primary: DeclId,
        partial: DeclId,
    ) -> Option<(crate::ast::ArgumentList, u64)> {
        let head = &self.first_written(partial)?.head;
        Some((
            self.partial_pattern_for(primary, partial, self.ast.root)?,
            self.head_fingerprint(partial, head, None),
        ))
    }
}
