//! The outline of a class template: as much of its body as its implicit deduction guides need.
//!
//! A typedef in the outline is lowered afresh at each use, so that deduction sees through it. Any
//! other member is a non-deduced context, and is looked up in the real class after deduction.

use cvet_frontend::parser::{DeclarationContext, NameKind};
use cvet_frontend::syntax::{self as syn, DeclarationKind, SpecifierFlags, TypeSpecifier};
use cvet_frontend::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::declare::subject;
use super::{Body, Written};
use crate::ast::{DeclId, DeclName, TemplateArgument, Type, WrittenArgument};
use crate::decl::{FunctionSyntax, inside, plain_declarator, plain_specifiers};
use crate::error::{Problem, Res, fail};
use crate::names::{Filter, Meaning, Qualifier, Resolved, ScopeId, ScopeKind, fingerprint};
use crate::sema::Sema;

#[derive(Clone, Copy)]
enum Member<'s> {
    /// The name of the class itself.
    Injected,
    Typedef(&'s syn::TypeId<'s>),
    Other(NameKind),
}

#[derive(Default)]
pub(super) struct Outline<'s> {
    members: FxHashMap<Symbol, Member<'s>>,
    pub constructors: Vec<(Option<&'s syn::TemplateHead<'s>>, &'s FunctionSyntax<'s>)>,
    /// The bases and fields, which an aggregate is deduced from.
    pub fields: Vec<syn::Parameter<'s>>,
    /// The guides that were made from the constructors.
    pub guides: Vec<DeclId>,
}

impl<'s> Sema<'s> {
    /// Reads the body of a class template without lowering any of it.
    pub(super) fn make_outline(&mut self, template: DeclId, written: &Written<'s>) {
        let name = self.ast[template].name.identifier();
        let outline = self.templates.outlines.entry(template).or_default();
        outline.members.extend(name.map(|name| (name, Member::Injected)));
        let Body::Class(&syn::ClassSpecifier { body: Some(body), bases, .. }) = written.body else {
            return;
        };
        outline.fields.extend(bases.iter().map(|base| syn::Parameter {
            specifiers: plain_specifiers(base.base, base.span),
            declarator: syn::Declarator {
                is_pack: base.is_expansion,
                ..plain_declarator(None, &[], base.span)
            },
            default: None,
            span: base.span,
        }));
        let head = super::Head {
            outline: Some((template, written.head.parameters.len())),
            ..written.head
        };
        let placeholders = self.placeholders(template, &head);
        self.try_with_arguments(template, &head, &placeholders, |sema| {
            let (parser, range) = (sema.parser, inside(body));
            let mut position = range.start;
            while position < range.end {
                let next = match parser.declaration(
                    position,
                    DeclarationContext::Member { class_name: name },
                    sema,
                ) {
                    Ok((declaration, next)) => {
                        sema.outline_member(template, declaration, None);
                        next
                    }
                    Err(_) => parser.skip_declaration(position),
                };
                position = next.max(position + 1);
            }
            Ok(())
        });
    }

    fn outline_member(
        &mut self,
        template: DeclId,
        written: &'s syn::Declaration<'s>,
        head: Option<&'s syn::TemplateHead<'s>>,
    ) {
        let arena = self.parser.arena;
        let class_name = self.ast[template].name.identifier();
        let Some(outline) = self.templates.outlines.get_mut(&template) else { return };
        let (type_kind, value_kind) = if head.is_some() {
            (NameKind::TypeTemplate, NameKind::ValueTemplate)
        } else {
            (NameKind::Type, NameKind::Value)
        };
        let mut add = |name: Option<Symbol>, member| {
            // One template makes the whole overload set a template's name.
            if let Some(name) = name.filter(|&name| {
                Some(name) != class_name && (head.is_some() || !outline.members.contains_key(&name))
            }) {
                outline.members.insert(name, member);
            }
        };
        match written.kind {
            DeclarationKind::Template { head, inner, .. } => {
                return self.outline_member(template, inner, Some(head));
            }
            DeclarationKind::Alias { name, target, .. } => add(
                Some(name.symbol),
                if head.is_some() { Member::Other(type_kind) } else { Member::Typedef(target) },
            ),
            DeclarationKind::Using(declarators) => declarators.iter().for_each(|declarator| {
                add(
                    declarator.name.identifier(),
                    Member::Other(if declarator.has_typename { type_kind } else { value_kind }),
                );
            }),
            DeclarationKind::Function(definition) => add(
                definition.declarator.name.and_then(syn::Name::identifier),
                Member::Other(value_kind),
            ),
            DeclarationKind::Simple(simple)
                if !simple.specifiers.flags.contains(SpecifierFlags::FRIEND) =>
            {
                let specifiers = simple.specifiers;
                match specifiers.type_specifier {
                    TypeSpecifier::Class(class)
                        if simple.declarators.is_empty() || class.body.is_some() =>
                    {
                        add(class.name.and_then(syn::Name::identifier), Member::Other(type_kind))
                    }
                    TypeSpecifier::Enum(enumeration) => add(
                        enumeration.name.and_then(syn::Name::identifier),
                        Member::Other(type_kind),
                    ),
                    _ => {}
                }
                for &syn::InitDeclarator { declarator, span, .. } in simple.declarators {
                    let name = declarator.name.and_then(syn::Name::identifier);
                    match specifiers.storage {
                        Some(syn::StorageClass::Typedef) => add(
                            name,
                            Member::Typedef(arena.alloc(syn::TypeId {
                                specifiers,
                                declarator,
                                span,
                            })),
                        ),
                        _ => add(name, Member::Other(value_kind)),
                    }
                    if specifiers.storage.is_none() && declarator.function().is_none() {
                        outline.fields.push(syn::Parameter {
                            specifiers,
                            declarator,
                            default: None,
                            span,
                        });
                    }
                }
            }
            _ => {}
        }
        if let Ok(Body::Function(function)) = subject(arena, written)
            && matches!(function.specifiers.type_specifier, TypeSpecifier::None)
            && function.declarator.name.and_then(syn::Name::identifier) == class_name
        {
            outline.constructors.push((head, function));
        }
    }

    pub(crate) fn is_outlined(&self, template: DeclId, name: Symbol) -> bool {
        self.templates
            .outlines
            .get(&template)
            .is_some_and(|outline| outline.members.contains_key(&name))
    }

    fn outlined(&self, scope: ScopeId, name: Symbol) -> Option<(DeclId, Member<'s>)> {
        let ScopeKind::Outline(template) = self.scopes.kind(scope) else { return None };
        Some((template, *self.templates.outlines.get(&template)?.members.get(&name)?))
    }

    pub(crate) fn outlined_kind(&self, scope: ScopeId, name: Symbol) -> NameKind {
        match self.outlined(scope, name) {
            Some((_, Member::Injected)) => NameKind::TypeTemplate,
            Some((_, Member::Typedef(_))) => NameKind::Type,
            Some((_, Member::Other(kind))) => kind,
            None => NameKind::Unknown,
        }
    }

    pub(crate) fn resolve_outlined(
        &mut self,
        scope: ScopeId,
        name: Symbol,
        span: Span,
    ) -> Res<Resolved<'s>> {
        let Some((template, member)) = self.outlined(scope, name) else {
            return fail(span, Problem::Poisoned);
        };
        if let Member::Typedef(written) = member {
            let ty = self.in_scope(scope, |sema| sema.lower_pattern(written))?;
            return Ok(Resolved { meaning: Meaning::Type(ty), scope });
        }
        let class = self.outlined_class(template, scope, span)?;
        let meaning = match (member, self.ast.record_of(class)) {
            (Member::Injected, Some(record)) => Meaning::Injected(record),
            (Member::Injected, None) => Meaning::Type(class),
            (_, None) => Meaning::Dependent(fingerprint(&(class, name))),
            (_, Some(record)) => {
                // The guide has the access that the constructor has.
                self.context.owner = record;
                return self.find_whole(
                    Qualifier::Type(class),
                    DeclName::Identifier(name),
                    Filter::Ordinary,
                    span.start,
                );
            }
        };
        Ok(Resolved { meaning, scope })
    }

    /// The class for the arguments that are bound around an outline.
    fn outlined_class(&mut self, template: DeclId, scope: ScopeId, span: Span) -> Res<Type> {
        let Some(ScopeKind::Template { arguments, .. }) =
            self.scopes.get(scope).parent.map(|parent| self.scopes.kind(parent))
        else {
            return fail(span, Problem::Poisoned);
        };
        let written: Vec<_> =
            self.flattened(arguments).into_iter().map(WrittenArgument::Resolved).collect();
        self.apply_template(TemplateArgument::Template(template), &written, span)
    }
}
