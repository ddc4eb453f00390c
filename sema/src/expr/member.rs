//! `x.name` and `p->name`, calls of methods, and pointers to members.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol};

use super::access::Object;
use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::fault::{Callable, Fault, reject};
use crate::names::{Found, Lookup};
use crate::overload::{Call, cv};
use crate::sema::Sema;

/// A chain of `operator->` that is longer than this is taken for a cycle.
const ARROW_LIMIT: u64 = 256;

impl<'s> Sema<'s> {
    fn lower_object(&mut self, base: &syn::Expr<'s>, is_arrow: bool) -> Res<Object> {
        let expr = self.lower_expr(base)?;
        let mut expr = self.resolve(expr)?;
        if !is_arrow {
            return Ok(Object { expr, is_arrow });
        }
        let span = Span::new(base.span.start, base.span.end + 1);
        for _ in 0..ARROW_LIMIT {
            match self.overloaded_operator(Operator::Arrow, &mut [expr], base.span.end, span)? {
                Some(result) => expr = result,
                None => {
                    let ty = self.ast[expr].ty;
                    if !self.ast.is_pointer(ty) && !self.ast.is_array(ty) {
                        return reject(span, Fault::InvalidOperand(ty));
                    }
                    return Ok(Object { expr: self.rvalue(expr)?, is_arrow });
                }
            }
        }
        fail(span, Problem::LimitExceeded { what: "a chain of operator->", limit: ARROW_LIMIT })
    }

    pub(super) fn lower_member(
        &mut self,
        base: &syn::Expr<'s>,
        is_arrow: bool,
        name: &syn::Name<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let object = self.lower_object(base, is_arrow)?;
        let class = self.usable_type(self.object_source(object).ty, span)?;
        if matches!(self.ast.kind(class), TypeKind::Vector { .. }) {
            return self.vector_components(object, name, span);
        }
        let lookup = self.lookup_after_dot(class, name)?;
        self.member_value(object, name, lookup, span)
    }

    fn member_value(
        &mut self,
        object: Object,
        name: &syn::Name<'s>,
        lookup: Lookup,
        span: Span,
    ) -> Res<ExprId> {
        let member = match lookup.found {
            Found::Value(member) => member,
            Found::Template(template) => {
                let arguments = self.written_arguments(name)?.unwrap_or_default();
                self.specialize_variable(template, &arguments, span)?
            }
            Found::Functions(_) => {
                let overloads = self.overload_set(name, &lookup)?;
                let is_method = |f: DeclId| self.callable_flags(f).contains(FunctionFlags::METHOD);
                if overloads.candidates.iter().all(|&function| is_method(function)) {
                    return reject(span, Fault::Unresolved);
                }
                match self.only_function(&overloads) {
                    Some(function) => function,
                    None => {
                        return Ok(self.lvalue(
                            ExprKind::Overloads(overloads.into()),
                            Type::UNRESOLVED,
                            span,
                        ));
                    }
                }
            }
            _ => {
                let class = self.object_source(object).ty;
                return reject(name.span, Fault::NoMember(class, self.decl_name(name)));
            }
        };
        self.check_access(member, lookup.naming_class, name.span)?;
        if !matches!(self.ast[member].kind, DeclKind::Field(_) | DeclKind::IndirectField(_)) {
            return self.access_static(object, member, span);
        }
        let object = self.view_as_naming_class(object, lookup.naming_class)?;
        self.access_field(object, member, span)
    }

    /// `callee` is a member access.
    pub(super) fn lower_member_call(
        &mut self,
        callee: &syn::Expr<'s>,
        arguments: &[syn::Expr<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let syn::ExprKind::Member { base, is_arrow, name } = callee.kind else {
            return reject(span, Fault::Unresolved);
        };
        let object = self.lower_object(base, is_arrow)?;
        let class = self.usable_type(self.object_source(object).ty, span)?;
        let lookup = self.lookup_after_dot(class, name)?;
        if matches!(lookup.found, Found::Functions(_)) {
            // The arguments of `~T<int>` are the class's.
            let is_destructor = self.decl_name(name) == DeclName::Destructor;
            let template_arguments = name.template_arguments.filter(|_| !is_destructor);
            let overloads =
                self.overload_set(&syn::Name { template_arguments, ..*name }, &lookup)?;
            let arguments = self.lower_arguments(arguments)?;
            return self.call_member(object, &overloads, &arguments, callee.span, span);
        }
        if self.decl_name(name) == DeclName::Destructor && self.ast.is_scalar(class) {
            let call = ExprKind::PseudoDestructorCall(object.expr);
            return Ok(self.prvalue(call, Type::VOID, span));
        }
        let callee = self.member_value(object, name, lookup, callee.span)?;
        let arguments = self.lower_arguments(arguments)?;
        self.build_call(callee, arguments, span)
    }

    pub(crate) fn build_member_call(
        &mut self,
        object: ExprId,
        name: Symbol,
        template_arguments: Option<Vec<WrittenArgument>>,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Res<ExprId> {
        let (ty, name) = (self.ast[object].ty, DeclName::Identifier(name));
        let naming_class = self.ast.record_of(ty);
        let found = naming_class.map(|class| self.lookup_member(class, name, span)).transpose()?;
        let Some(Found::Functions(functions)) = found else {
            return reject(span, Fault::NoMember(ty, name));
        };
        let overloads = Overloads {
            name,
            candidates: functions.to_vec(),
            template_arguments,
            naming_class,
            is_qualified: false,
            is_address: false,
        };
        self.call_member(
            Object { expr: object, is_arrow: false },
            &overloads,
            &arguments,
            span,
            span,
        )
    }

    fn call_member(
        &mut self,
        object: Object,
        overloads: &Overloads,
        arguments: &[ExprId],
        callee_span: Span,
        span: Span,
    ) -> Res<ExprId> {
        let call = Call {
            object: Some(self.object_source(object)),
            template_arguments: overloads.template_arguments.as_deref(),
            ..Call::new(arguments)
        };
        let callable = Callable::Named(overloads.name);
        let function = self.choose_function(&overloads.candidates, &call, callable, span)?;
        self.check_access(function, overloads.naming_class, callee_span)?;
        if self.takes_explicit_object(function) {
            return self.call_with_explicit_object(object, function, arguments, callee_span, span);
        }
        if self.ast.function_flags(function).contains(FunctionFlags::METHOD) {
            let object = self.view_as_naming_class(object, overloads.naming_class)?;
            let callee =
                self.bound_method(object, function, overloads.is_qualified, callee_span)?;
            return self.call_bound_method(callee, function, arguments, span);
        }
        let callee = self.access_static(object, function, callee_span)?;
        self.call_named(callee, function, arguments, span)
    }

    pub(super) fn takes_explicit_object(&self, function: DeclId) -> bool {
        self.ast.function_flags(function).contains(FunctionFlags::EXPLICIT_OBJECT)
    }

    pub(super) fn call_with_explicit_object(
        &mut self,
        object: Object,
        function: DeclId,
        arguments: &[ExprId],
        callee_span: Span,
        span: Span,
    ) -> Res<ExprId> {
        let object = match object.is_arrow {
            true => {
                self.build_unary(UnaryOperator::Deref, object.expr, self.ast[object.expr].span)?
            }
            false => object.expr,
        };
        self.call_function(function, &[&[object], arguments].concat(), callee_span, span)
    }

    pub(super) fn bound_method(
        &mut self,
        object: Object,
        member: DeclId,
        is_qualified: bool,
        span: Span,
    ) -> Res<ExprId> {
        self.mark_used(member, span)?;
        let base = self.method_object(object, member)?;
        let kind = ExprKind::Member { base, member, is_arrow: object.is_arrow, is_qualified };
        Ok(self.prvalue(kind, self.ast.type_of(member), span))
    }

    pub(super) fn call_bound_method(
        &mut self,
        callee: ExprId,
        method: DeclId,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        let arguments = self.arguments_for(method, arguments, span)?.into();
        self.call_result(ExprKind::MemberCall { callee, arguments }, method, span)
    }

    /// Calls a method that takes no arguments, such as a conversion function.
    pub(crate) fn call_method_of(
        &mut self,
        object: ExprId,
        method: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        self.check_access(method, self.ast.record_of(self.ast[object].ty), span)?;
        if self.takes_explicit_object(method) {
            return self.call_function(method, &[object], span, span);
        }
        let callee =
            self.bound_method(Object { expr: object, is_arrow: false }, method, false, span)?;
        self.call_bound_method(callee, method, &[], span)
    }

    /// `object.*pointer` or `object->*pointer`. A bound method has no type until it is called.
    pub(super) fn build_member_pointer_access(
        &mut self,
        operator: BinaryOperator,
        object: ExprId,
        pointer: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        let is_arrow = operator == BinaryOperator::ArrowMemberPointer;
        let operator_token = self.ast[object].span.end;
        let expr = if is_arrow { self.rvalue(object)? } else { self.resolve(object)? };
        let right = self.rvalue(pointer)?;
        let whole = self.object_source(Object { expr, is_arrow });
        let invalid = Fault::InvalidOperands(self.ast[expr].ty, self.ast[right].ty);
        let TypeKind::MemberPointer { class, pointee } = self.ast.kind(self.ast[right].ty) else {
            return reject(span, invalid);
        };
        let fits = is_arrow == self.ast.is_pointer(self.ast[expr].ty)
            && self.is_same_or_derived(whole.ty, class);
        let Some(base) = self.ast.record_of(class).filter(|_| fits) else {
            return reject(span, invalid);
        };
        let left = self.checked_base_cast(expr, base)?;
        let kind = ExprKind::Binary { operator, left, right, operator_token };
        let is_lvalue = whole.category == Category::LValue;
        let Some(signature) = self.ast.as_function_type(pointee) else {
            let category = if is_lvalue { Category::LValue } else { Category::XValue };
            return Ok(self.ast.add_expr(kind, pointee.with(cv(whole.ty)), category, span));
        };
        let category_fits = match signature.ref_qualifier {
            RefQualifier::None => true,
            RefQualifier::LValue => {
                is_lvalue
                    || (signature.qualifiers == Qualifiers::CONST
                        && self.at_least(cvet_frontend::Standard::Cxx20))
            }
            RefQualifier::RValue => !is_lvalue,
        };
        if !category_fits || !signature.qualifiers.contains(cv(whole.ty)) {
            return reject(span, invalid);
        }
        Ok(self.prvalue(kind, Type::UNRESOLVED, span))
    }
}
