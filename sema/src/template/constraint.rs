//! Whether constraints are satisfied: concepts, requires-clauses and requires-expressions.

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, BinaryOperator, RequirementKind, TemplateParameterKind};

use super::{Body, Head, Written};
use crate::ast::{DeclId, TemplateArgument, WrittenArgument};
use crate::decl::{Pending, Role, inside};
use crate::error::{Problem, Res, fail};
use crate::names::{Filter, Meaning};
use crate::sema::{Context, Sema};

impl Head<'_> {
    fn is_constrained(&self) -> bool {
        self.requires.is_some()
            || self.parameters.iter().any(|parameter| concept_of(parameter).is_some())
    }
}

/// The `Concept` of `Concept T` or of `Concept auto value`.
pub(super) fn concept_of<'s>(parameter: &syn::TemplateParameter<'s>) -> Option<&'s syn::Name<'s>> {
    match parameter.kind {
        TemplateParameterKind::Type { constraint } => constraint,
        TemplateParameterKind::Value(value) => match value.specifiers.type_specifier {
            syn::TypeSpecifier::Auto { constraint, .. } => constraint,
            _ => None,
        },
        TemplateParameterKind::Template(_) => None,
    }
}

impl<'s> Sema<'s> {
    pub(super) fn head_is_satisfied(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        arguments: &[TemplateArgument],
    ) -> bool {
        let check = |sema: &mut Self| {
            for (parameter, &argument) in head.parameters.iter().zip(arguments) {
                let Some(concept) = concept_of(parameter) else { continue };
                // In `Concept<Ts> auto... values` the two packs are expanded together.
                let (answers, _) = sema.expand_if_pack(concept.span, |sema| {
                    let element = match argument {
                        TemplateArgument::Pack(list) => {
                            sema.current_argument(list, concept.span)?
                        }
                        single => single,
                    };
                    let subject = match element {
                        TemplateArgument::Integer { ty, .. }
                        | TemplateArgument::Value { ty, .. } => {
                            TemplateArgument::Type(sema.ast.non_reference(ty).unqualified())
                        }
                        other => other,
                    };
                    sema.type_constraint_holds(concept, subject)
                })?;
                if answers.contains(&false) {
                    return Ok(false);
                }
            }
            Ok(head.requires.is_none_or(|clause| sema.is_satisfied(clause)))
        };
        !head.is_constrained()
            || self.try_with_arguments(template, head, arguments, check) == Some(true)
    }

    /// The clause after a function template's parameters, which are only lowered if it may name them.
    pub(super) fn trailing_clause_holds(
        &mut self,
        template: DeclId,
        written: &Written<'s>,
        arguments: &[TemplateArgument],
    ) -> bool {
        let Body::Function(function) = written.body else { return true };
        let Some(clause) = function.suffix.requires else { return true };
        let holds = self.try_with_arguments(template, &written.head, arguments, |sema| {
            let mut context = sema.home_of(function.declarator.name)?;
            if sema.is_non_static_member(
                function.specifiers,
                function.declarator,
                sema.ast[template].name,
                context.owner,
            ) && context.this_type.is_none()
            {
                let qualifiers = function
                    .declarator
                    .function()
                    .map(|chunk| chunk.qualifiers.bits())
                    .unwrap_or_default();
                context.this_type = Some(
                    sema.ast
                        .type_of(context.owner)
                        .with(crate::ast::Qualifiers::from_bits_truncate(qualifiers)),
                );
            }
            let names = || {
                function
                    .parameters()
                    .iter()
                    .filter_map(|parameter| parameter.declarator.name?.identifier())
            };
            let is_named = (clause.span.start..clause.span.end)
                .any(|position| names().any(|name| name == sema.token(position).symbol));
            sema.with_context(context, |sema| {
                sema.with_parameters(if is_named { function.parameters() } else { &[] }, |sema| {
                    Ok(sema.is_satisfied(clause))
                })
            })
        });
        holds == Some(true)
    }

    fn with_parameters<T>(
        &mut self,
        parameters: &'s [syn::Parameter<'s>],
        work: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Res<T> {
        let scope = self.parameter_scope();
        self.in_scope(scope, |sema| {
            sema.lower_parameters(parameters, Role::Other)?;
            work(sema)
        })
    }

    pub(crate) fn constraints_hold(&mut self, function: DeclId) -> bool {
        let Some(&Pending { syntax, context }) = self.decls.constraints.get(&function) else {
            return true;
        };
        let key = (function, crate::ast::ArgumentList::EMPTY);
        if let Some(&known) = self.templates.satisfaction.get(&key) {
            return known;
        }
        if !self.templates.in_progress.insert(key) {
            return false;
        }
        let holds =
            self.instantiating(function, context, |sema| sema.is_satisfied(syntax)) == Some(true);
        self.templates.in_progress.remove(&key);
        self.templates.satisfaction.insert(key, holds);
        holds
    }

    /// A substitution failure makes only its own operand false.
    fn is_satisfied(&mut self, constraint: &syn::Expr<'s>) -> bool {
        match constraint.kind {
            syn::ExprKind::Paren(inner) => self.is_satisfied(inner),
            syn::ExprKind::Binary { operator: BinaryOperator::LogicalAnd, left, right } => {
                self.is_satisfied(left) && self.is_satisfied(right)
            }
            syn::ExprKind::Binary { operator: BinaryOperator::LogicalOr, left, right } => {
                self.is_satisfied(left) || self.is_satisfied(right)
            }
            _ => self
                .attempt(|sema| sema.constant_condition(constraint))
                .is_some_and(|(_, holds)| holds),
        }
    }

    /// The concept and the arguments of `Concept<rest>`, which constrains `subject`.
    pub(super) fn type_constraint(
        &mut self,
        name: &syn::Name<'s>,
        subject: TemplateArgument,
    ) -> Res<(DeclId, Vec<WrittenArgument>)> {
        let mut resolved = self.resolve_name(name, Filter::Ordinary)?;
        // In `template <range range>` the first word is still the concept.
        let outer = self.scopes.chain(resolved.scope).nth(1);
        if let (Meaning::Parameter(..), Some(outer)) = (&resolved.meaning, outer) {
            resolved = self.in_scope(outer, |sema| sema.resolve_name(name, Filter::Ordinary))?;
        }
        let Meaning::Decl(concept) = resolved.meaning else {
            return fail(name.span, Problem::Undeclared(self.decl_name(name)));
        };
        let mut arguments =
            self.lower_written_arguments(name.template_arguments.unwrap_or_default())?;
        arguments.insert(0, WrittenArgument::Resolved(subject));
        Ok((concept, arguments))
    }

    fn type_constraint_holds(
        &mut self,
        name: &syn::Name<'s>,
        subject: TemplateArgument,
    ) -> Res<bool> {
        let (concept, arguments) = self.type_constraint(name, subject)?;
        self.is_concept_satisfied(concept, &arguments, name.span)
    }

    pub(crate) fn is_concept_satisfied(
        &mut self,
        concept: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<bool> {
        let key = self.specialization_key(concept, written, span)?;
        if let Some(&known) = self.templates.satisfaction.get(&key) {
            return Ok(known);
        }
        let &Written { head, body: Body::Concept(constraint) } = self.require_written(concept)?
        else {
            return fail(span, Problem::InvalidDecl("this is no concept:", concept));
        };
        // A constraint that rests on itself is met while choosing among constructors, and fails.
        if !self.templates.in_progress.insert(key) {
            return Ok(false);
        }
        let arguments = self.ast.types.shared_arguments(key.1);
        let holds = self
            .with_arguments(concept, &head, &arguments, |sema| Ok(sema.is_satisfied(constraint)));
        self.templates.in_progress.remove(&key);
        self.templates.satisfaction.insert(key, holds.clone()?);
        holds
    }

    pub(crate) fn evaluate_requires(
        &mut self,
        parameters: &'s [syn::Parameter<'s>],
        body: Span,
    ) -> Res<bool> {
        let context = Context { is_unevaluated: true, ..self.context };
        let check = |sema: &mut Self| {
            sema.with_parameters(parameters, |sema| sema.requirements_hold(inside(body)))
        };
        Ok(self.with_context(context, |sema| sema.attempt(check)) == Some(true))
    }

    fn requirements_hold(&mut self, range: Span) -> Res<bool> {
        let parser = self.parser;
        let mut position = range.start;
        while position < range.end {
            let (requirement, next) = parser.requirement(position, self)?;
            if !self.requirement_holds(requirement.kind)? {
                return Ok(false);
            }
            position = next.max(position + 1);
        }
        Ok(true)
    }

    fn requirement_holds(&mut self, requirement: RequirementKind<'s>) -> Res<bool> {
        let (written, is_noexcept, constraint) = match requirement {
            RequirementKind::Type(written) => return self.lower_type_id(written).map(|_| true),
            RequirementKind::Nested(constraint) => return Ok(self.is_satisfied(constraint)),
            RequirementKind::Simple(written) => (written, false, None),
            RequirementKind::Compound { expression, is_noexcept, constraint } => {
                (expression, is_noexcept, constraint)
            }
        };
        let value = self.lower_expr(written)?;
        let value = self.resolve(value)?;
        let discarded = self.discard(value)?;
        if is_noexcept && self.can_throw(discarded) {
            return Ok(false);
        }
        let Some(concept) = constraint else { return Ok(true) };
        let (ty, category) = (self.ast[value].ty, self.ast[value].category);
        let ty = match category {
            crate::ast::Category::PrValue => ty,
            crate::ast::Category::LValue => self.ast.types.lvalue_reference(ty),
            crate::ast::Category::XValue => self.ast.types.rvalue_reference(ty),
        };
        self.type_constraint_holds(concept, TemplateArgument::Type(ty))
    }
}
