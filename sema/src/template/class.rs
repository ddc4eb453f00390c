//! Instantiates class and variable templates, from the best partial specialisation.

use std::cmp::Ordering;

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use super::deduction::{Deduction, Leeway};
use super::{Arguments, Body, Key, Written};
use crate::ast::{ArgumentList, DeclId, TemplateArgument, WrittenArgument};
use crate::error::{Error, Problem, Res, fail};
use crate::sema::{Context, Sema};

impl<'s> Body<'s> {
    /// The name that a class or variable template declares.
    pub(super) fn name(self) -> Option<&'s syn::Name<'s>> {
        match self {
            Body::Class(class) => class.name,
            Body::Variable(_, item) => item.declarator.name,
            _ => None,
        }
    }
}

impl<'s> Sema<'s> {
    pub(crate) fn instantiate_class(&mut self, record: DeclId) {
        let Some(from) = self.ast[record].specialization.filter(|from| !from.is_explicit) else {
            return;
        };
        let key = (from.template, from.arguments);
        if !self.templates.in_progress.insert(key) {
            return;
        }
        let (origin, arguments) = self.choose_origin(key);
        self.templates.in_progress.remove(&key);
        let Some(&Written { head, body: Body::Class(class) }) = self.template_definition(origin)
        else {
            return;
        };
        self.templates
            .origins
            .insert(record, (origin, self.ast.types.intern_arguments(&arguments)));
        let context = Context {
            is_substituting: false,
            is_unevaluated: false,
            ..self.bind(&head, &arguments)
        };
        self.instantiating(record, context, |sema| {
            sema.collecting(|sema| sema.define_record(record, class))
        });
    }

    pub(super) fn template_definition(&mut self, template: DeclId) -> Option<&'s Written<'s>> {
        if self.templates.infos.get(&template)?.definition.is_none() {
            self.apply_out_of_line(template);
        }
        self.templates.infos.get(&template)?.definition
    }

    pub(crate) fn specialize_variable(
        &mut self,
        template: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<DeclId> {
        let key = self.specialization_key(template, written, span)?;
        if let Some(&known) = self.templates.specializations.get(&key) {
            return Ok(known);
        }
        let (origin, arguments) = self.choose_origin(key);
        let declaration =
            self.template_definition(origin).map_or_else(|| self.require_written(origin), Ok)?;
        let Body::Variable(specifiers, item) = declaration.body else {
            return fail(span, Problem::Poisoned);
        };
        let variable = self.with_arguments(template, &declaration.head, &arguments, |sema| {
            let base = sema.lower_specifiers(specifiers)?;
            let declared = sema.place_declarator(specifiers, &item.declarator, base)?;
            let variable =
                sema.build_variable(specifiers, item, &declared, specifiers.span.to(item.span));
            if specifiers.storage != Some(syn::StorageClass::Extern) || item.initializer.is_some() {
                sema.with_context(declared.home, |sema| {
                    sema.defer_initializer(variable, item.initializer)
                });
            }
            Ok(variable)
        })?;
        if let Some(found) = self.ast.variable_mut(variable) {
            found.definition = Some(variable);
        }
        self.add_specialization(key, variable);
        Ok(variable)
    }

    pub(super) fn specialization_key(
        &mut self,
        template: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Key> {
        self.templates.point = span.start;
        let arguments = self
            .match_arguments(template, written, span)?
            .ok_or(Error::new(span, Problem::Dependent))?;
        Ok((template, self.ast.types.intern_arguments(&arguments)))
    }

    /// The template or partial specialisation that defines a specialisation, with its arguments.
    fn choose_origin(&mut self, key: Key) -> (DeclId, Arguments) {
        let (template, list) = key;
        self.apply_out_of_line(template);
        let partials = self
            .templates
            .infos
            .get(&template)
            .map(|info| info.partials.clone())
            .unwrap_or_default();
        let mut matches: Vec<_> = partials
            .into_iter()
            .filter_map(|partial| Some((partial, self.match_partial(partial, key)?)))
            .collect();
        let Some(mut best) = matches.pop() else {
            return (template, self.ast.types.arguments(list).into());
        };
        while let Some(other) = matches.pop() {
            if self.compare_partials(template, other.0, best.0) != Ordering::Less {
                best = other;
            }
        }
        best
    }

    fn match_partial(&mut self, partial: DeclId, (template, list): Key) -> Option<Arguments> {
        let written = self.first_written(partial)?;
        let pattern = self.partial_pattern(template, partial)?;
        let mut deduction = Deduction::new(partial, written.head.parameters);
        if !self.unify_argument_lists(&mut deduction, pattern, list, Leeway::EXACT) {
            return None;
        }
        let arguments = self.finish_deduction(&deduction, &written.head)?;
        if !self.head_is_satisfied(partial, &written.head, &arguments) {
            return None;
        }
        // Lowering the written arguments again checks the non-deduced contexts.
        (self.lower_partial_arguments(template, partial, written, &arguments)? == list)
            .then_some(arguments)
    }

    pub(super) fn lower_partial_arguments(
        &mut self,
        template: DeclId,
        partial: DeclId,
        written: &Written<'s>,
        arguments: &[TemplateArgument],
    ) -> Option<ArgumentList> {
        let name = written.body.name()?;
        self.try_with_arguments(partial, &written.head, arguments, |sema| {
            let home = sema.home_of(Some(name))?;
            sema.with_context(home, |sema| {
                let written =
                    sema.lower_written_arguments(name.template_arguments.unwrap_or_default())?;
                let matched = match sema.match_arguments(template, &written, name.span)? {
                    Some(matched) => matched,
                    None => sema.unmatched_arguments(&written, name.span)?,
                };
                Ok(sema.ast.types.intern_arguments(&matched))
            })
        })
    }

    /// The arguments after a partial specialisation's name, as a pattern.
    pub(super) fn partial_pattern(
        &mut self,
        template: DeclId,
        partial: DeclId,
    ) -> Option<ArgumentList> {
        if let Some(&known) = self.templates.partial_patterns.get(&partial) {
            return known;
        }
        let pattern = self.partial_pattern_for(template, partial, partial);
        self.templates.partial_patterns.insert(partial, pattern);
        pattern
    }

    /// The same, written with the parameters of `owner`.
    pub(super) fn partial_pattern_for(
        &mut self,
        template: DeclId,
        partial: DeclId,
        owner: DeclId,
    ) -> Option<ArgumentList> {
        let written = self.first_written(partial)?;
        let placeholders = self.placeholders(owner, &written.head);
        self.lower_partial_arguments(template, partial, written, &placeholders)
    }

    fn compare_partials(&mut self, template: DeclId, a: DeclId, b: DeclId) -> Ordering {
        // Each round lets more pass for a non-deduced context such as `void_t<…>`.
        for opacity in [Leeway::OPAQUE_IS_NARROW, Leeway::EXACT, Leeway::OPAQUE_MATCHES] {
            let leeway = Leeway::ORDERING | opacity;
            match (
                self.partial_covers(template, b, a, leeway),
                self.partial_covers(template, a, b, leeway),
            ) {
                (true, false) => return Ordering::Greater,
                (false, true) => return Ordering::Less,
                (true, true) => return self.compare_constraints(a, b),
                (false, false) => {}
            }
        }
        Ordering::Equal
    }

    /// Whether `general` matches everything that `special` does.
    fn partial_covers(
        &mut self,
        template: DeclId,
        general: DeclId,
        special: DeclId,
        leeway: Leeway,
    ) -> bool {
        let (Some(written), Some(pattern), Some(actual)) = (
            self.first_written(general),
            self.partial_pattern(template, general),
            self.partial_pattern(template, special),
        ) else {
            return false;
        };
        self.unify_argument_lists(
            &mut Deduction::new(general, written.head.parameters),
            pattern,
            actual,
            leeway,
        )
    }
}
