//! Function templates: their declarations, specialisations and definitions.

use std::hash::{Hash, Hasher};

use cvet_frontend::Standard;
use cvet_frontend::syntax::{self as syn, TemplateParameter, TemplateParameterKind, TypeSpecifier};
use rustc_hash::FxHasher;

use super::{Body, Head, Written};
use crate::ast::{
    DeclId, DeclName, FunctionFlags, FunctionType, Specialization, TemplateArgument, TemplateKind,
};
use crate::decl::{FunctionSyntax, has_same_parameters};
use crate::error::{Error, Problem, Res, fail};
use crate::names::{Candidates, Entry, ScopeId, Sort};
use crate::sema::Sema;

/// What makes two declarations the same template.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    ty: FunctionType,
    /// A hash of the template parameters and all constraints.
    head: u64,
}

fn invented_parameter<'s>(parameter: &syn::Parameter<'s>) -> Option<TemplateParameter<'s>> {
    let TypeSpecifier::Auto { constraint, .. } = parameter.specifiers.type_specifier else {
        return None;
    };
    let has_trailing_type = |chunk: &syn::Chunk<'s>| matches!(chunk, syn::Chunk::Function(function) if function.trailing_return.is_some());
    (!parameter.declarator.chunks.iter().any(has_trailing_type)).then_some(TemplateParameter {
        kind: TemplateParameterKind::Type { constraint },
        name: None,
        is_pack: parameter.declarator.is_pack,
        default: None,
        span: parameter.specifiers.span,
    })
}

impl<'s> Sema<'s> {
    pub(crate) fn is_abbreviated_template(&self, function: &FunctionSyntax<'s>) -> bool {
        self.at_least(Standard::Cxx11)
            && function.parameters().iter().any(|parameter| invented_parameter(parameter).is_some())
    }

    pub(super) fn written_function(
        &self,
        template: DeclId,
    ) -> Option<(&'s Written<'s>, &'s FunctionSyntax<'s>)> {
        let written = self.first_written(template)?;
        let Body::Function(function) = written.body else { return None };
        Some((written, function))
    }

    pub(super) fn function_head(
        &self,
        head: Option<&'s syn::TemplateHead<'s>>,
        function: &FunctionSyntax<'s>,
    ) -> Head<'s> {
        let mut parameters = head.map_or(&[][..], |head| head.parameters);
        if self.is_abbreviated_template(function) {
            let all: Vec<_> = parameters
                .iter()
                .copied()
                .chain(function.parameters().iter().filter_map(invented_parameter))
                .collect();
            parameters = self.parser.arena.alloc_slice_copy(&all);
        }
        Head {
            parameters,
            requires: head.and_then(|head| head.requires),
            context: self.context,
            outline: None,
        }
    }

    /// The template alone: no lookup finds it yet.
    pub(crate) fn new_function_template(
        &mut self,
        head: Option<&'s syn::TemplateHead<'s>>,
        function: FunctionSyntax<'s>,
        name: DeclName,
    ) -> DeclId {
        let written = Written {
            head: self.function_head(head, &function),
            body: Body::Function(self.parser.arena.alloc(function)),
        };
        let name_token =
            function.declarator.name.map_or(function.span.start, |name| name.last_position);
        let span = head.map_or(function.span, |head| head.span.to(function.span));
        self.new_template(TemplateKind::Function, written, name, span, name_token)
    }

    pub(crate) fn function_template(
        &mut self,
        head: Option<&'s syn::TemplateHead<'s>>,
        function: FunctionSyntax<'s>,
    ) -> Res<()> {
        let name = function
            .declarator
            .name
            .ok_or(Error::new(function.span, Problem::Invalid("the function has no name")))?;
        if function.is_friend() {
            return self.friend_template(head, function, name);
        }
        let home = self.home_of(Some(name))?;
        let declared = self.declared_name(function.specifiers, name, home.owner);
        let template = self.new_function_template(head, function, declared);
        self.ast[template].parent = Some(home.owner);
        self.list(template);
        let scope = self.scopes.declaring(home.scope);
        let may_repeat = name.is_qualified() || self.ast.record(home.owner).is_none();
        let first = if may_repeat {
            self.link_function_template(template, scope, name.is_qualified())
        } else {
            None
        };
        match first {
            None if name.is_qualified() => {
                return fail(name.span, Problem::NoMatchingDeclaration(declared));
            }
            _ if name.is_qualified() => {}
            _ => self.enter(scope, first.unwrap_or(template), function.declarator.span.end),
        }
        Ok(())
    }

    /// A friend template with no body is declared again where it is defined, so it needs no record.
    fn friend_template(
        &mut self,
        head: Option<&'s syn::TemplateHead<'s>>,
        function: FunctionSyntax<'s>,
        name: &syn::Name<'s>,
    ) -> Res<()> {
        let declared = self.decl_name(name);
        self.befriend(declared);
        let Some((namespace, scope)) =
            self.scopes.namespace_around(self.context.scope).filter(|_| function.body.is_some())
        else {
            return Ok(());
        };
        let template = self.new_function_template(head, function, declared);
        self.ast[template].parent = Some(namespace);
        if self.link_function_template(template, scope, false).is_none()
            && !self.context.is_instantiation
        {
            self.enter(scope, template, Entry::HIDDEN);
        }
        self.add_friend_function(template, function.span);
        Ok(())
    }

    /// Finds the earlier declaration of the same template, and joins the two.
    fn link_function_template(
        &mut self,
        template: DeclId,
        scope: ScopeId,
        is_qualified: bool,
    ) -> Option<DeclId> {
        self.take_up_in(scope, self.ast[template].name);
        let (written, function) = self.written_function(template)?;
        let is_possible = |&earlier: &DeclId| {
            let is_defined =
                self.templates.infos.get(&earlier).is_some_and(|info| info.definition.is_some());
            // Two definitions are two templates, unless one specialises a member.
            let are_distinct = is_defined && function.body.is_some() && !is_qualified;
            !are_distinct
                && (is_qualified || self.ast[earlier].parent == self.ast[template].parent)
                && self.have_same_shape(earlier, template)
        };
        let possible: Candidates =
            self.scopes.decls(scope, self.ast[template].name).filter(is_possible).collect();
        let first = match possible[..] {
            [only] if is_qualified => only,
            _ => possible
                .iter()
                .copied()
                .find(|&earlier| self.are_equivalent_templates(earlier, template))
                .or_else(|| {
                    // A non-deduced context may be spelled differently outside the class.
                    possible.iter().copied().find(|&earlier| {
                        is_qualified && self.differ_only_in_opaque_parts(earlier, template)
                    })
                })?,
        };
        self.redeclare_template(first, template, written, function.body.is_some());
        Some(first)
    }

    fn have_same_shape(&self, a: DeclId, b: DeclId) -> bool {
        let shape = |template| {
            let (written, function) = self.written_function(template)?;
            let chunk = function.declarator.function()?;
            Some((
                written.head.parameters.len(),
                chunk.parameters.len(),
                chunk.qualifiers,
                chunk.reference,
            ))
        };
        shape(a).is_some_and(|own| Some(own) == shape(b))
    }

    pub(crate) fn are_equivalent_templates(&mut self, a: DeclId, b: DeclId) -> bool {
        self.have_same_shape(a, b)
            && self.signature(a).zip(self.signature(b)).is_some_and(|(a, b)| {
                has_same_parameters(&a.ty, &b.ty) && a.ty.result == b.ty.result && a.head == b.head
            })
    }

    fn differ_only_in_opaque_parts(&mut self, a: DeclId, b: DeclId) -> bool {
        let is_undefined =
            self.templates.infos.get(&a).is_some_and(|info| info.definition.is_none());
        is_undefined
            && self.signature(a).zip(self.signature(b)).is_some_and(|(a, b)| {
                let is_opaque = |ty| {
                    matches!(
                        self.ast.kind(self.ast.non_reference(ty)),
                        crate::ast::TypeKind::Dependent(_)
                    )
                };
                let mut pairs = self
                    .ast
                    .types
                    .list(a.ty.parameters)
                    .iter()
                    .zip(self.ast.types.list(b.ty.parameters));
                pairs.all(|(&a, &b)| a == b || (is_opaque(a) && is_opaque(b)))
            })
    }

    /// All signatures are written with the same placeholders, so that they compare.
    fn signature(&mut self, template: DeclId) -> Option<Signature> {
        if let Some(&known) = self.templates.signatures.get(&template) {
            return known;
        }
        let (written, function) = self.written_function(template)?;
        let placeholders = self.placeholders(self.ast.root, &written.head);
        let ty = self.function_pattern(template, written, &placeholders);
        let head = self.head_fingerprint(template, &written.head, function.suffix.requires);
        let signature = ty.map(|ty| Signature { ty, head });
        self.templates.signatures.insert(template, signature);
        signature
    }

    pub(super) fn head_fingerprint(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        trailing: Option<&syn::Expr<'s>>,
    ) -> u64 {
        let placeholders = self.placeholders(self.ast.root, head);
        let mut hasher = FxHasher::default();
        self.try_with_arguments(template, head, &placeholders, |sema| {
            for parameter in head.parameters {
                (Sort::from(parameter.kind) as u8, parameter.is_pack).hash(&mut hasher);
                if let TemplateParameterKind::Value(value) = parameter.kind {
                    sema.parameter_type(value).ok().hash(&mut hasher);
                }
                if let Some(concept) = super::constraint::concept_of(parameter) {
                    let arguments =
                        cvet_frontend::Span::new(concept.last_position + 1, concept.span.end);
                    (concept.identifier(), sema.substituted_fingerprint(arguments))
                        .hash(&mut hasher);
                }
            }
            for clause in head.requires.into_iter().chain(trailing) {
                sema.substituted_fingerprint(clause.span).hash(&mut hasher);
            }
            Ok(())
        });
        hasher.finish()
    }

    pub(super) fn function_pattern(
        &mut self,
        template: DeclId,
        written: &Written<'s>,
        arguments: &[TemplateArgument],
    ) -> Option<FunctionType> {
        let Body::Function(function) = written.body else { return None };
        let declared = self.try_with_arguments(template, &written.head, arguments, |sema| {
            sema.place_function(function)
        })?;
        self.ast.as_function_type(declared.shape.ty)
    }

    /// The function type, with the template's own placeholders.
    pub(super) fn own_pattern(&mut self, template: DeclId) -> Option<FunctionType> {
        let key = (template, crate::ast::ArgumentList::EMPTY);
        if let Some(&known) = self.templates.applications.get(&key) {
            return self.ast.as_function_type(known);
        }
        let written = self.first_written(template)?;
        let placeholders = self.placeholders(template, &written.head);
        let pattern = self.function_pattern(template, written, &placeholders)?;
        self.templates.applications.insert(key, self.ast.types.function(pattern));
        Some(pattern)
    }

    pub(crate) fn template_function_flags(&self, template: DeclId) -> FunctionFlags {
        let Some((_, function)) = self.written_function(template) else {
            return FunctionFlags::empty();
        };
        let mut flags = function.written_flags();
        let owner = self.ast[template].parent.unwrap_or(self.ast.root);
        flags.set(
            FunctionFlags::METHOD,
            self.is_non_static_member(
                function.specifiers,
                function.declarator,
                self.ast[template].name,
                owner,
            ),
        );
        flags
    }

    /// Substitutes into the declaration, if the constraints hold and `is_worthwhile` agrees.
    pub(super) fn specialize_function(
        &mut self,
        template: DeclId,
        arguments: &[TemplateArgument],
        is_worthwhile: impl FnOnce(&mut Self) -> bool,
    ) -> Option<DeclId> {
        let key = (template, self.ast.types.intern_arguments(arguments));
        if let Some(&known) = self.templates.specializations.get(&key) {
            return Some(known);
        }
        if self.ast.types.is_dependent_list(key.1) || !self.templates.in_progress.insert(key) {
            return None;
        }
        let function = self.substitute_function(template, arguments, is_worthwhile);
        self.templates.in_progress.remove(&key);
        self.add_specialization(key, function?);
        function
    }

    fn substitute_function(
        &mut self,
        template: DeclId,
        arguments: &[TemplateArgument],
        is_worthwhile: impl FnOnce(&mut Self) -> bool,
    ) -> Option<DeclId> {
        let (written, function) = self.written_function(template)?;
        if !self.head_is_satisfied(template, &written.head, arguments)
            || !self.trailing_clause_holds(template, written, arguments)
            || !is_worthwhile(self)
        {
            return None;
        }
        let is_definition = self
            .templates
            .infos
            .get(&template)?
            .definition
            .is_some_and(|definition| std::ptr::eq(definition, written));
        let mut function = *function;
        function.suffix.requires = None;
        function.body = function.body.filter(|_| is_definition);
        let specialization =
            self.try_with_arguments(template, &written.head, arguments, |sema| {
                sema.lower_function(&function)
            })?;
        self.ast[specialization].name = self.ast[template].name;
        self.ast[specialization].is_implicit = self.ast[template].is_implicit;
        if function.body.is_some() {
            self.set_definition(specialization);
        }
        Some(specialization)
    }

    pub(super) fn lower_function(&mut self, function: &FunctionSyntax<'s>) -> Res<DeclId> {
        let declared = self.place_function(function)?;
        self.build_function(function, declared)
    }

    /// Gives a specialisation the body that a later declaration of its template has.
    pub(crate) fn instantiate_definition(&mut self, function: DeclId, from: Specialization) {
        let Some(written @ &Written { body: Body::Function(syntax), .. }) =
            self.template_definition(from.template)
        else {
            return;
        };
        let arguments = self.ast.types.shared_arguments(from.arguments);
        let definition = self.with_arguments(from.template, &written.head, &arguments, |sema| {
            sema.lower_function(syntax)
        });
        let merged = definition.and_then(|definition| {
            self.merge_function(function, definition)?;
            self.set_definition(definition);
            Ok(())
        });
        self.reported(merged);
    }
}
