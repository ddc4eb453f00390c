//! Template arguments: lowering them, and fitting them to their parameters.

use cvet_frontend::syntax::{self as syn, TemplateParameterKind, TypeOrExpr, TypeSpecifier};
use cvet_frontend::{Span, TokenKind};

use super::{Arguments, Head};
use crate::ast::{
    DeclId, DeclName, ExprId, Placeholder, TemplateArgument, Type, TypeKind, WrittenArgument,
};
use crate::error::{Problem, Res, fail};
use crate::fault::Fault;
use crate::init::Init;
use crate::names::{Filter, Meaning, Qualifier, ScopeKind};
use crate::sema::Sema;

/// The most elements that `__integer_pack` makes.
const INTEGER_PACK_LIMIT: u64 = 1 << 18;

const fn resolved_type(ty: Type) -> WrittenArgument {
    WrittenArgument::Resolved(TemplateArgument::Type(ty))
}

impl<'s> Sema<'s> {
    pub(crate) fn lower_template_arguments(
        &mut self,
        written: &'s [syn::TemplateArgument<'s>],
    ) -> Res<Vec<WrittenArgument>> {
        let arguments = self.lower_written_arguments(written)?;
        match arguments
            .iter()
            .zip(written)
            .find(|(argument, _)| self.is_dependent_written(**argument))
        {
            Some((_, written)) => fail(written.span, Problem::Dependent),
            None => Ok(arguments),
        }
    }

    pub(super) fn is_dependent_written(&self, argument: WrittenArgument) -> bool {
        matches!(argument, WrittenArgument::Resolved(resolved) if self.ast.types.is_dependent_argument(resolved))
    }

    /// Like `lower_template_arguments`, but they may be patterns.
    pub(crate) fn lower_written_arguments(
        &mut self,
        written: &'s [syn::TemplateArgument<'s>],
    ) -> Res<Vec<WrittenArgument>> {
        let mut arguments = Vec::with_capacity(written.len());
        for argument in written {
            if !argument.is_expansion {
                arguments.push(self.lower_argument(argument.value)?);
            } else if let Some(length) = self.integer_pack_length(argument.value) {
                self.push_integer_pack(length, &mut arguments)?;
            } else {
                self.push_expansion(argument, &mut arguments)?;
            }
        }
        Ok(arguments)
    }

    fn push_expansion(
        &mut self,
        written: &syn::TemplateArgument<'s>,
        into: &mut Vec<WrittenArgument>,
    ) -> Res<()> {
        let (elements, has_pack) =
            match self.expand_elements(|sema| sema.lower_argument(written.value)) {
                Ok(expanded) => expanded,
                Err(error) => (
                    smallvec::smallvec![(
                        resolved_type(self.as_non_deduced_after(error, written.span)?),
                        true
                    )],
                    true,
                ),
            };
        for (element, is_open) in elements {
            into.push(match element {
                WrittenArgument::Resolved(pattern)
                    if is_open || (!has_pack && self.is_dependent_written(element)) =>
                {
                    resolved_type(self.expansion_of(pattern))
                }
                _ if !has_pack => {
                    return fail(
                        written.span,
                        Problem::Invalid("the pattern names no parameter pack"),
                    );
                }
                _ => element,
            });
        }
        Ok(())
    }

    /// The operand of GCC's `__integer_pack(n)...`.
    fn integer_pack_length(&self, written: TypeOrExpr<'s>) -> Option<&'s syn::Expr<'s>> {
        let TypeOrExpr::Expression(syn::Expr {
            kind: syn::ExprKind::Call { callee, arguments: [length] },
            ..
        }) = written
        else {
            return None;
        };
        (self.ast.text(self.token(callee.span.start).symbol) == "__integer_pack").then_some(length)
    }

    fn push_integer_pack(
        &mut self,
        length: &syn::Expr<'s>,
        into: &mut Vec<WrittenArgument>,
    ) -> Res<()> {
        if let Some(pattern) = self.as_non_deduced(length.span) {
            into.push(resolved_type(self.expansion_of(TemplateArgument::Type(pattern))));
            return Ok(());
        }
        let count = self.constant_integer(length)?;
        into.extend(self.integer_pack(count, self.ast.size_type(), length.span)?);
        Ok(())
    }

    /// The values from zero up to `count`.
    pub(crate) fn integer_pack(
        &self,
        count: i128,
        ty: Type,
        span: Span,
    ) -> Res<Vec<WrittenArgument>> {
        if count > INTEGER_PACK_LIMIT.into() {
            let (what, limit) = ("the length of a pack", INTEGER_PACK_LIMIT);
            return fail(span, Problem::LimitExceeded { what, limit });
        }
        Ok((0..count)
            .map(|value| WrittenArgument::Resolved(TemplateArgument::Integer { value, ty }))
            .collect())
    }

    pub(super) fn lower_argument(&mut self, written: TypeOrExpr<'s>) -> Res<WrittenArgument> {
        let name = match written {
            TypeOrExpr::Type(syn::TypeId {
                specifiers:
                    syn::Specifiers { type_specifier: TypeSpecifier::Named(name), qualifiers, .. },
                declarator,
                ..
            }) if declarator.chunks.is_empty() && qualifiers.is_empty() => Some(*name),
            TypeOrExpr::Expression(syn::Expr { kind: syn::ExprKind::Name(name), .. }) => {
                Some(*name)
            }
            _ => None,
        };
        if let Some(argument) = name.map(|name| self.bare_argument(name)).transpose()?.flatten() {
            return Ok(WrittenArgument::Resolved(argument));
        }
        match written {
            TypeOrExpr::Type(written) => {
                let ty = self.lower_pattern(written)?;
                Ok(match self.ast.kind(ty) {
                    TypeKind::Placeholder(Placeholder::Class(template)) => {
                        WrittenArgument::Resolved(TemplateArgument::Template(template))
                    }
                    _ => resolved_type(ty),
                })
            }
            TypeOrExpr::Expression(written) => match self.as_non_deduced(written.span) {
                Some(opaque) => Ok(resolved_type(self.dependent_member(written).unwrap_or(opaque))),
                None => self.expression_argument(written),
            },
        }
    }

    fn expression_argument(&mut self, written: &syn::Expr<'s>) -> Res<WrittenArgument> {
        match (self.unevaluated(|sema| sema.lower_expr(written)), written.kind) {
            // In a class's own base list the parser cannot look into what mentions the class.
            (Err(error), syn::ExprKind::Name(name))
                if !self.context.is_substituting
                    && matches!(error.problem, Problem::Expression(Fault::NotAValue)) =>
            {
                self.named_type(name, Filter::Ordinary).map(resolved_type).map_err(|_| error)
            }
            (value, _) => value.map(WrittenArgument::Expression),
        }
    }

    /// `X<T>::value` is known by its class, so that an alias spells the same pattern as its target.
    fn dependent_member(&mut self, written: &syn::Expr<'s>) -> Option<Type> {
        let syn::ExprKind::Name(
            name @ syn::Name { qualifier: [_, ..], template_arguments: None, .. },
        ) = written.kind
        else {
            return None;
        };
        let Meaning::Dependent(hash) = self.resolve_name(name, Filter::Ordinary).ok()?.meaning
        else {
            return None;
        };
        Some(self.ast.types.intern(TypeKind::Dependent(hash)))
    }

    /// The argument, if the name is just a template parameter, or `X::template name`.
    fn bare_argument(&mut self, name: &syn::Name<'s>) -> Res<Option<TemplateArgument>> {
        if let Some(symbol) = name.as_simple() {
            let wanted = DeclName::Identifier(symbol);
            return match self
                .find_unqualified(self.context.scope, wanted, Filter::Ordinary, name.last_position)
                .meaning
            {
                Meaning::Parameter(TemplateArgument::Pack(list), _) => {
                    self.current_argument(list, name.span).map(Some)
                }
                Meaning::Parameter(argument, _) => Ok(Some(argument)),
                _ => Ok(None),
            };
        }
        if name.template_arguments.is_some()
            || self.token(name.last_position.saturating_sub(1)).kind != TokenKind::KwTemplate
        {
            return Ok(None);
        }
        let meaning = self.resolve_name(name, Filter::Scope)?.meaning;
        match self.as_template(&meaning) {
            None => fail(name.span, Problem::NotAType(self.decl_name(name))),
            template => Ok(template),
        }
    }

    /// In a pattern: what stands for an array length or a `noexcept` operand, if it is dependent.
    pub(crate) fn dependent_value(&mut self, written: &syn::Expr<'s>) -> Res<Option<Type>> {
        let Some(opaque) = self.as_non_deduced(written.span) else { return Ok(None) };
        if let syn::ExprKind::Name(name) = written.kind
            && let Some(symbol) = name.as_simple()
            && let Meaning::Parameter(TemplateArgument::Type(parameter), _) = self
                .find(
                    Qualifier::None,
                    DeclName::Identifier(symbol),
                    Filter::Ordinary,
                    name.last_position,
                )?
                .meaning
        {
            return Ok(Some(parameter));
        }
        Ok(Some(opaque))
    }

    /// The argument of the template parameter that the `auto` in these specifiers invented.
    pub(crate) fn invented_argument(&mut self, specifiers: Span) -> Res<Option<Type>> {
        let argument = self
            .scopes
            .chain(self.context.scope)
            .take_while(|&scope| self.scopes.get(scope).is_templated)
            .find_map(|scope| {
                let ScopeKind::Template { parameters, arguments } = self.scopes.kind(scope) else {
                    return None;
                };
                let is_invented = |parameter: &syn::TemplateParameter<'s>| {
                    parameter.name.is_none()
                        && parameter.span == specifiers
                        && matches!(parameter.kind, TemplateParameterKind::Type { .. })
                };
                arguments.get(parameters.iter().position(is_invented)?).copied()
            });
        let argument = match argument {
            Some(TemplateArgument::Pack(list)) => Some(self.current_argument(list, specifiers)?),
            other => other,
        };
        Ok(match argument {
            Some(TemplateArgument::Type(ty)) => Some(ty),
            _ => None,
        })
    }

    /// One argument for each parameter. `None` if an expansion in a pattern meets a parameter that
    /// is no pack, since it is then unknown which argument is whose.
    pub(super) fn match_arguments(
        &mut self,
        template: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Option<Arguments>> {
        let head = &self.require_written(template)?.head;
        let is_expansion = |sema: &Self, argument| matches!(argument, WrittenArgument::Resolved(found) if sema.expansion_pattern(found).is_some());
        let mut arguments = Arguments::new();
        for (index, parameter) in head.parameters.iter().enumerate() {
            let argument = match written.get(index) {
                _ if parameter.is_pack => {
                    let pack = self.convert_pack(
                        template,
                        head,
                        &arguments,
                        written.get(index..).unwrap_or_default(),
                        span,
                    )?;
                    arguments.push(TemplateArgument::Pack(self.ast.types.intern_arguments(&pack)));
                    return Ok(Some(arguments));
                }
                Some(&argument) if is_expansion(self, argument) => return Ok(None),
                Some(&argument) => {
                    self.convert_argument(template, head, &arguments, argument, span)?
                }
                None => self.default_template_argument(template, &arguments, span)?,
            };
            arguments.push(argument);
        }
        match written.iter().skip(arguments.len()).all(|&extra| is_expansion(self, extra)) {
            true => Ok(Some(arguments)),
            false => fail(
                span,
                Problem::InvalidDecl("too many template arguments are given to", template),
            ),
        }
    }

    pub(super) fn convert_pack(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        earlier: &[TemplateArgument],
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Arguments> {
        written
            .iter()
            .map(|&argument| self.convert_argument(template, head, earlier, argument, span))
            .collect()
    }

    /// The default of the parameter that follows `earlier`, from whichever declaration gives one.
    pub(super) fn default_template_argument(
        &mut self,
        template: DeclId,
        earlier: &[TemplateArgument],
        span: Span,
    ) -> Res<TemplateArgument> {
        let source = self.templates.infos.get(&template).and_then(|info| {
            let mut declarations = std::iter::once(&info.first).chain(&info.later);
            declarations.find_map(|&written| {
                Some((&written.head, written.head.parameters.get(earlier.len())?.default?))
            })
        });
        let Some((head, default)) = source else {
            return fail(
                span,
                Problem::InvalidDecl("a template argument is missing for", template),
            );
        };
        self.with_arguments(template, head, earlier, |sema| {
            let written = sema.lower_argument(default)?;
            sema.convert_argument(template, head, earlier, written, span)
        })
    }

    /// Fits an argument to the parameter that follows `earlier`.
    pub(super) fn convert_argument(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        earlier: &[TemplateArgument],
        written: WrittenArgument,
        span: Span,
    ) -> Res<TemplateArgument> {
        use {
            TemplateArgument as Argument, TemplateParameterKind as Kind, WrittenArgument::Resolved,
        };
        match (head.parameters[earlier.len()].kind, written) {
            (Kind::Type { .. }, Resolved(Argument::Type(ty))) if ty.is_error() => {
                fail(span, Problem::Poisoned)
            }
            (Kind::Type { .. }, Resolved(Argument::Type(ty))) => Ok(Argument::Type(ty.canonical())),
            (Kind::Template(_), Resolved(Argument::Type(ty)))
                if let Some(template) = self.injected_template(ty) =>
            {
                Ok(Argument::Template(template))
            }
            (_, Resolved(argument)) if self.is_dependent_written(written) => Ok(argument),
            (Kind::Template(_), Resolved(argument @ Argument::Template(_))) => Ok(argument),
            (
                Kind::Value(parameter),
                WrittenArgument::Expression(_)
                | Resolved(Argument::Integer { .. } | Argument::Value { .. }),
            ) => {
                let ty = self.value_parameter_type(template, head, earlier, parameter)?;
                self.unevaluated(|sema| sema.convert_value(ty, written, span))
            }
            _ => fail(
                span,
                Problem::InvalidDecl("a template argument is of the wrong kind for", template),
            ),
        }
    }

    /// Inside a class template, its name can also stand for the template.
    fn injected_template(&self, ty: Type) -> Option<DeclId> {
        let record = self.ast.record_of(ty)?;
        let mut around =
            std::iter::once(self.context.owner).chain(self.ast.ancestors(self.context.owner));
        let is_injected =
            around.any(|outer| outer == record || self.ast.is_derived_from(outer, record));
        self.ast[record].specialization.filter(|_| is_injected).map(|from| from.template)
    }

    /// `None` if it depends on an argument that is not known.
    pub(super) fn value_parameter_type(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        earlier: &[TemplateArgument],
        parameter: &syn::Parameter<'s>,
    ) -> Res<Option<Type>> {
        if let (TypeSpecifier::Builtin(keyword), []) =
            (parameter.specifiers.type_specifier, parameter.declarator.chunks)
        {
            return Ok(Some(crate::decl::builtin(keyword)));
        }
        let lower = |sema: &mut Self| sema.expand_elements(|sema| sema.parameter_type(parameter));
        match self.with_arguments(template, head, earlier, lower)? {
            (types, false) => Ok(types
                .first()
                .map(|(ty, _)| ty.unqualified().canonical())
                .filter(|&ty| !self.ast.types.is_dependent(ty))),
            // The type is an expansion, so each argument keeps its own.
            (_, true) => Ok(None),
        }
    }

    fn convert_value(
        &mut self,
        ty: Option<Type>,
        written: WrittenArgument,
        span: Span,
    ) -> Res<TemplateArgument> {
        let is_auto = ty.is_none_or(|ty| {
            matches!(
                self.ast.kind(ty),
                TypeKind::Placeholder(Placeholder::Auto | Placeholder::DecltypeAuto)
            )
        });
        let expression = match written {
            WrittenArgument::Expression(expression) => expression,
            WrittenArgument::Resolved(argument) => match (argument, ty) {
                (TemplateArgument::Integer { value, .. }, Some(ty))
                    if self.ast.int_kind(ty).is_some() =>
                {
                    return self.integer_argument(value, ty, span);
                }
                (TemplateArgument::Integer { .. }, _) if is_auto => return Ok(argument),
                (TemplateArgument::Value { ty: own, .. }, _)
                    if ty.is_none_or(|ty| ty == own)
                        || (is_auto && !self.ast.is_reference(own)) =>
                {
                    return Ok(argument);
                }
                _ => self.template_argument_value(argument, span)?,
            },
        };
        let mut ty =
            ty.unwrap_or_else(|| self.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto)));
        if self.has_placeholder(ty) {
            ty = self
                .deduce_placeholder(ty, &Init::Copy(expression), span)?
                .unqualified()
                .canonical();
        }
        self.constant_argument(expression, ty, span)
    }

    pub(super) fn constant_argument(
        &mut self,
        expression: ExprId,
        ty: Type,
        span: Span,
    ) -> Res<TemplateArgument> {
        let own = self.ast[expression].ty;
        if self.ast.int_kind(ty).is_some()
            && matches!(self.ast.kind(own), TypeKind::Int(_))
            && self.ast.enum_of(ty).is_none()
        {
            let value = self.rvalue(expression)?;
            let value = self.evaluate_integer(value)?;
            return self.integer_argument(value, ty, span);
        }
        let converted = self.copy_initialize(ty, expression)?;
        if self.ast.int_kind(ty).is_some() {
            return Ok(TemplateArgument::Integer { value: self.evaluate_integer(converted)?, ty });
        }
        let value = self.evaluate(converted)?;
        // The function or variable may only ever be used through the parameter.
        if let crate::ast::Value::Address(address) = &value
            && let crate::ast::Object::Declared(decl) = address.object
            && !self.is_in_system_header(self.ast[decl].name_token)
        {
            self.enqueue(decl, span.start);
        }
        Ok(TemplateArgument::Value { value: self.ast.types.intern_value(value), ty })
    }

    fn integer_argument(&self, value: i128, ty: Type, span: Span) -> Res<TemplateArgument> {
        let converted = self.ast.wrap_integer(value, ty);
        if converted != value
            && self.context.is_substituting
            && self.at_least(cvet_frontend::Standard::Cxx11)
        {
            return fail(span, Problem::InvalidType("the template argument does not fit in", ty));
        }
        Ok(TemplateArgument::Integer { value: converted, ty })
    }
}
