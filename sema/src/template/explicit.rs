//! Explicit specialisations and explicit instantiations.

use std::cmp::Ordering;

use cvet_frontend::syntax as syn;

use super::declare::subject;
use super::{Body, Key};
use crate::ast::{Completion, DeclId, FunctionFlags, Type};
use crate::decl::{FunctionSyntax, has_same_parameters};
use crate::error::{Error, Problem, Res, fail};
use crate::names::{Candidates, Filter, Meaning};
use crate::sema::{Context, Sema};

impl<'s> Sema<'s> {
    pub(super) fn explicit_specialization(&mut self, written: &'s syn::Declaration<'s>) -> Res<()> {
        let body = subject(self.parser.arena, written)?;
        match (body, body.name().filter(|name| name.template_arguments.is_some())) {
            (Body::Function(function), _) => self.specialize_function_explicitly(function),
            (Body::Class(class), Some(name)) => self.specialize_class_explicitly(class, name),
            (Body::Variable(specifiers, item), Some(name)) => {
                let key = self.named_key(name)?;
                let base = self.lower_specifiers(specifiers)?;
                let declared = self.place_declarator(specifiers, &item.declarator, base)?;
                let variable = self.build_variable(specifiers, item, &declared, written.span);
                self.add_specialization(key, variable);
                self.mark_explicit(variable);
                self.with_context(declared.home, |sema| {
                    sema.defer_initializer(variable, item.initializer)
                });
                Ok(())
            }
            // With no initialiser, a specialised member is only declared.
            (Body::Variable(_, item), None) if item.initializer.is_none() => Ok(()),
            _ => self.declaration(written),
        }
    }

    fn named_key(&mut self, name: &syn::Name<'s>) -> Res<Key> {
        let template = self.primary_template(name)?;
        let arguments =
            self.lower_template_arguments(name.template_arguments.unwrap_or_default())?;
        self.specialization_key(template, &arguments, name.span)
    }

    fn mark_explicit(&mut self, decl: DeclId) {
        if let Some(from) = &mut self.ast[decl].specialization {
            from.is_explicit = true;
        }
    }

    fn specialize_class_explicitly(
        &mut self,
        class: &'s syn::ClassSpecifier<'s>,
        name: &syn::Name<'s>,
    ) -> Res<()> {
        let key = self.named_key(name)?;
        let record = self.class_specialization(key);
        if class.body.is_some()
            && self.ast.record(record).is_some_and(|found| found.completion != Completion::Declared)
        {
            return fail(
                name.span,
                Problem::InvalidDecl("the specialisation comes after a definition of", record),
            );
        }
        self.mark_explicit(record);
        if class.body.is_some() {
            let home = self.home_of(Some(name))?;
            self.list(record);
            match self.can_defer_class(class.span) {
                true => self.define_record_later(record, class, home),
                false => self.with_context(home, |sema| sema.define_record(record, class)),
            }
        }
        Ok(())
    }

    fn specialize_function_explicitly(&mut self, written: &FunctionSyntax<'s>) -> Res<()> {
        let declared = self.place_function(written)?;
        let (home, ty) = (declared.home, declared.shape.ty);
        let first = self.function_named_by(written, home, ty)?;
        let function = self.build_function(written, declared)?;
        self.mark_explicit(first);
        // What the template said of the body does not hold for this one.
        if let Some(found) = self.ast.function_mut(first) {
            found.definition = None;
            found.flags -= FunctionFlags::DELETED | FunctionFlags::HAS_BODY;
        }
        self.templates.specialized_members.insert(first);
        let merged = self.merge_function(first, function);
        self.list(function);
        self.note_definition(function, written.body);
        merged
    }

    /// The member or template specialisation that a declaration of this type names.
    fn function_named_by(
        &mut self,
        written: &FunctionSyntax<'s>,
        home: Context,
        ty: Type,
    ) -> Res<DeclId> {
        let name = written
            .declarator
            .name
            .ok_or(Error::new(written.span, Problem::Invalid("the function has no name")))?;
        let declared = self.declared_name(written.specifiers, name, home.owner);
        let explicit = name
            .template_arguments
            .map(|arguments| {
                self.with_context(home, |sema| sema.lower_template_arguments(arguments))
            })
            .transpose()?;
        self.take_up_in(self.scopes.declaring(home.scope), declared);
        let candidates: Candidates = match self.ast.record(home.owner) {
            Some(_) => self.scopes.decls(self.scopes.declaring(home.scope), declared).collect(),
            None => match self.resolve_name(name, Filter::Ordinary)?.meaning {
                Meaning::Functions(functions) => functions,
                _ => Candidates::new(),
            },
        };
        let mut best = None;
        for candidate in candidates {
            let is_member = self.ast.function(candidate).is_some();
            let function = match is_member {
                true => Some(candidate)
                    .filter(|_| explicit.is_none() && self.ast.record(home.owner).is_some()),
                false => self.deduce_address(candidate, explicit.as_deref(), Some(ty)),
            };
            let types = function
                .and_then(|function| self.ast.function_type(function))
                .zip(self.ast.as_function_type(ty));
            let Some(function) = function
                .filter(|_| types.is_some_and(|(own, wanted)| has_same_parameters(&own, &wanted)))
            else {
                continue;
            };
            if is_member {
                return Ok(function);
            }
            if best.is_none_or(|best| {
                self.compare_templates(function, best, None, (false, false)) == Ordering::Greater
            }) {
                best = Some(function);
            }
        }
        best.ok_or(Error::new(name.span, Problem::NoMatchingDeclaration(declared)))
    }

    /// Asks for the definitions of what it names.
    pub(crate) fn explicit_instantiation(&mut self, written: &'s syn::Declaration<'s>) -> Res<()> {
        let span = written.span;
        match subject(self.parser.arena, written)? {
            Body::Function(function) => {
                let declared = self.place_function(function)?;
                let function =
                    self.function_named_by(function, declared.home, declared.shape.ty)?;
                self.mark_used(function, span)
            }
            Body::Class(syn::ClassSpecifier { name: Some(name), .. }) => {
                let ty = self.named_type(name, Filter::Scope)?;
                self.require_complete(ty, span)?;
                let members = self
                    .ast
                    .record_of(ty)
                    .and_then(|record| self.ast.record(record))
                    .map(|found| found.members.clone());
                for member in members.unwrap_or_default() {
                    let is_defined = !self
                        .ast
                        .function_flags(member)
                        .intersects(FunctionFlags::DELETED | FunctionFlags::DEFAULTED);
                    if is_defined && self.constraints_hold(member) {
                        self.mark_used(member, span)?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
