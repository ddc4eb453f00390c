//! Members of class templates that are defined outside the class.
//!
//! Such a definition is only filed under its name. When an instantiation needs a member of that
//! name, the definition's parameters are bound, and it is read as any qualified declaration is.

use cvet_frontend::parser::DeclarationContext;
use cvet_frontend::syntax::{self as syn, Segment};
use cvet_frontend::{Span, TokenKind};

use super::Head;
use crate::ast::{DeclId, DeclName, TemplateArgument};
use crate::error::{Problem, Res, fail};
use crate::names::{Filter, Qualifier, Sort};
use crate::sema::{Context, Sema};

/// A template head, and the position after it.
type HeadAt<'s> = (&'s syn::TemplateHead<'s>, u32);

#[derive(Clone, Copy)]
pub(super) struct Member<'s> {
    heads: &'s [HeadAt<'s>],
    name: &'s syn::Name<'s>,
    /// How many parts of the qualifier come before the first dependent one.
    fixed_count: usize,
    context: Context,
}

impl<'s> Sema<'s> {
    pub(super) fn defer_out_of_line(
        &mut self,
        heads: &[HeadAt<'s>],
        name: &'s syn::Name<'s>,
    ) -> Res<()> {
        let mut member = self.decl_name(name);
        if self.current_record().is_some() {
            self.befriend(member);
            return Ok(());
        }
        let is_parameter = |position: u32| {
            let token = self.token(position);
            token.kind == TokenKind::Identifier
                && heads[0]
                    .0
                    .parameters
                    .iter()
                    .any(|own| own.name.is_some_and(|own| own.symbol == token.symbol))
        };
        let dependent =
            name.qualifier.iter().enumerate().find_map(|(index, segment)| match *segment {
                Segment::Named { identifier, template_arguments: Some(arguments) } => arguments
                    .iter()
                    .flat_map(|argument| argument.span.start..argument.span.end)
                    .any(is_parameter)
                    .then_some((index, identifier)),
                _ => None,
            });
        let Some((fixed_count, class)) = dependent else {
            return fail(name.span, Problem::NoMatchingDeclaration(member));
        };
        let qualifier = self.resolve_qualifier(name.global, &name.qualifier[..fixed_count])?;
        let class_name = DeclName::Identifier(class.symbol);
        let meaning = self.find(qualifier, class_name, Filter::Scope, class.position)?.meaning;
        let Some(TemplateArgument::Template(template)) = self.as_template(&meaning) else {
            return Err(self.not_found(qualifier, class_name, Span::single(class.position)));
        };
        if matches!(name.qualifier.last(), Some(Segment::Named { identifier, .. }) if Some(identifier.symbol) == name.identifier())
        {
            member = DeclName::Constructor;
        }
        let definition = Member {
            heads: self.parser.arena.alloc_slice_copy(heads),
            name,
            fixed_count,
            context: self.context,
        };
        self.templates.out_of_line.entry((template, member)).or_default().push(definition);
        Ok(())
    }

    /// Takes up the definitions that could be those of `member`.
    pub(crate) fn apply_out_of_line(&mut self, member: DeclId) {
        let Some(class) = self
            .ast
            .parent_record(member)
            .filter(|_| !self.templates.specialized_members.contains(&member))
        else {
            return;
        };
        let mut instantiated: Vec<_> = self
            .ast
            .ancestors(member)
            .filter(|outer| self.templates.origins.contains_key(outer))
            .collect();
        instantiated.reverse();
        let Some(from) =
            instantiated.first().and_then(|&outermost| self.ast[outermost].specialization)
        else {
            return;
        };
        let name = self.ast[member].name;
        while let Some(definitions) = self.templates.out_of_line.get(&(from.template, name)) {
            let applied = self.templates.applied.entry((class, name)).or_default();
            let Some(&definition) = definitions.get(*applied) else { return };
            *applied += 1;
            if let Some((context, start)) = self.bind_out_of_line(&definition, &instantiated, class)
            {
                let parser = self.parser;
                self.instantiating(member, context, |sema| {
                    let parsed = parser.declaration(start, DeclarationContext::Namespace, sema);
                    let declared = parsed
                        .map_err(Into::into)
                        .and_then(|(declaration, _)| sema.local_declaration(declaration));
                    sema.reported(declared);
                });
            }
        }
    }

    /// Whether an explicit specialisation has taken the place of a member's general definition.
    pub(crate) fn is_specialized_member(&self, member: DeclId) -> bool {
        self.templates.specialized_members.contains(&member)
    }

    /// The context of the definition and where it starts, if its qualifier names `class`.
    fn bind_out_of_line(
        &mut self,
        definition: &Member<'s>,
        instantiated: &[DeclId],
        class: DeclId,
    ) -> Option<(Context, u32)> {
        let heads = definition.heads.get(..instantiated.len())?;
        let mut context = definition.context;
        for (&(head, _), record) in heads.iter().zip(instantiated) {
            let &(origin, arguments) = self.templates.origins.get(record)?;
            let shape = |parameter: &syn::TemplateParameter<'s>| {
                (Sort::from(parameter.kind), parameter.is_pack)
            };
            let original = &self.first_written(origin)?.head;
            if !head.parameters.iter().map(shape).eq(original.parameters.iter().map(shape)) {
                return None;
            }
            let head = Head {
                parameters: head.parameters,
                requires: head.requires,
                context,
                outline: None,
            };
            let arguments = self.ast.types.shared_arguments(arguments);
            if head.requires.is_some() != original.requires.is_some()
                || !(self.has_placeholder_arguments(*record)
                    || self.head_is_satisfied(origin, &head, &arguments))
            {
                return None;
            }
            context = self.bind(&head, &arguments);
        }
        let context = Context { is_substituting: false, is_unevaluated: false, ..context };
        let names_class =
            self.with_context(context, |sema| sema.qualifier_leads_to(definition, class));
        (names_class == Some(true)).then_some((context, heads.last()?.1))
    }

    /// Stops at the first wrong class, so as not to instantiate it.
    fn qualifier_leads_to(&mut self, definition: &Member<'s>, class: DeclId) -> Option<bool> {
        let (fixed, rest) = definition.name.qualifier.split_at(definition.fixed_count);
        let mut qualifier: Qualifier =
            self.resolve_qualifier(definition.name.global, fixed).ok()?;
        for segment in rest {
            qualifier = self.follow_segments(qualifier, std::slice::from_ref(segment)).ok()?;
            let reached = self.qualifier_owner(qualifier)?;
            if reached != class && self.ast.ancestors(class).all(|outer| outer != reached) {
                return None;
            }
        }
        Some(self.qualifier_owner(qualifier) == Some(class))
    }
}
