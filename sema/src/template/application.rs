//! Applies a class or alias template to arguments.

use cvet_frontend::Span;

use super::{Arguments, Body, Key};
use crate::ast::{DeclId, Placeholder, TemplateArgument, Type, TypeKind, WrittenArgument};
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::names::fingerprint;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(crate) fn specialize_type(
        &mut self,
        template: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Type> {
        self.apply_template(TemplateArgument::Template(template), written, span)
    }

    /// The template and the result may both be patterns.
    pub(crate) fn apply_template(
        &mut self,
        template: TemplateArgument,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Type> {
        self.templates.point = span.start;
        let TemplateArgument::Template(id) = template else {
            let arguments = self.unmatched_arguments(written, span)?;
            let pattern = self.specialization_pattern(template, &arguments);
            // A member template of a dependent class could be an alias of anything.
            let is_member = matches!(template, TemplateArgument::Type(ty) if matches!(self.ast.kind(ty), TypeKind::Dependent(_)));
            return Ok(if is_member {
                self.ast.types.intern(TypeKind::Dependent(fingerprint(&pattern)))
            } else {
                pattern
            });
        };
        let resolved: Option<Arguments> = (written.iter())
            .map(|argument| match *argument {
                WrittenArgument::Resolved(resolved) => Some(resolved),
                WrittenArgument::Expression(_) => None,
            })
            .collect();
        let key = resolved.map(|resolved| (id, self.ast.types.intern_arguments(&resolved)));
        if let Some(&known) = key.and_then(|key| self.templates.applications.get(&key)) {
            return Ok(known);
        }
        let ty = self.apply_anew(id, written, span)?;
        self.templates.applications.extend(key.map(|key| (key, ty)));
        Ok(ty)
    }

    fn apply_anew(
        &mut self,
        template: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Type> {
        if let Some(builtin) = self.as_builtin_template(template) {
            let arguments = self.unmatched_arguments(written, span)?;
            return self.apply_builtin_template(builtin, &arguments, span);
        }
        let declaration = self.require_written(template)?;
        let (arguments, is_matched) = match self.match_arguments(template, written, span)? {
            Some(arguments) => (arguments, true),
            None => (self.unmatched_arguments(written, span)?, false),
        };
        let list = self.ast.types.intern_arguments(&arguments);
        let is_dependent = self.ast.types.is_dependent_list(list);
        // Outside a substitution the code is taken to satisfy them.
        if !is_dependent
            && self.context.is_substituting
            && !self.head_is_satisfied(template, &declaration.head, &arguments)
        {
            return fail(span, Problem::UnsatisfiedConstraints(template));
        }
        let opaque = |sema: &mut Self| {
            sema.ast.types.intern(TypeKind::Dependent(fingerprint(&(template, list))))
        };
        match declaration.body {
            // With its own placeholders, a template that nothing instantiates names itself.
            Body::Class(_)
                if is_dependent
                    && !self.templates.specializations.contains_key(&(template, list)) =>
            {
                Ok(self.specialization_pattern(TemplateArgument::Template(template), &arguments))
            }
            Body::Class(_) => {
                let record = self.class_specialization((template, list));
                Ok(self.ast.type_of(record))
            }
            Body::Alias(_) if !is_matched => Ok(opaque(self)),
            Body::Alias(target) => {
                let lowered =
                    self.with_arguments(template, &declaration.head, &arguments, |sema| {
                        sema.lower_pattern(target)
                    });
                match lowered {
                    // As with `void_t`, substituting into the arguments may yet fail.
                    Ok(ty) if is_dependent && !self.ast.types.is_dependent(ty) => Ok(opaque(self)),
                    Err(error) if is_dependent && matches!(error.problem, Problem::Dependent) => {
                        Ok(opaque(self))
                    }
                    other => other.map(Type::canonical),
                }
            }
            _ => fail(span, Problem::NotAType(self.ast[template].name)),
        }
    }

    /// With no parameter to go by, each value keeps its own type.
    pub(super) fn unmatched_arguments(
        &mut self,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Arguments> {
        let settle = |sema: &mut Self, argument: WrittenArgument| match argument {
            WrittenArgument::Resolved(resolved) => Ok(resolved),
            WrittenArgument::Expression(expression) => {
                let auto = sema.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto));
                let ty = sema.deduce_placeholder(auto, &Init::Copy(expression), span)?;
                sema.constant_argument(expression, ty, span)
            }
        };
        written.iter().map(|&argument| settle(self, argument)).collect()
    }

    pub(super) fn specialization_pattern(
        &mut self,
        template: TemplateArgument,
        arguments: &[TemplateArgument],
    ) -> Type {
        let flat = self.flattened(arguments);
        let (template, arguments) =
            (self.ast.types.intern_arguments(&[template]), self.ast.types.intern_arguments(&flat));
        self.ast.types.intern(TypeKind::Specialization { template, arguments })
    }

    /// The class, declared but not yet instantiated.
    pub(super) fn class_specialization(&mut self, key: Key) -> DeclId {
        if let Some(&known) = self.templates.specializations.get(&key) {
            return known;
        }
        let kind = match self.first_written(key.0).map(|written| written.body) {
            Some(Body::Class(class)) => crate::decl::record_kind(class.key),
            _ => crate::ast::RecordKind::Struct,
        };
        let template = &self.ast[key.0];
        let record = self.new_record(template.name, kind, template.span, template.name_token);
        self.add_specialization(key, record);
        record
    }
}
