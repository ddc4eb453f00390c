//! `co_await`, `co_yield` and `co_return`, rewritten into calls on the promise and the awaiter
//! ([dcl.fct.def.coroutine], [expr.await]).

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::fault::{Callable, Fault, reject};
use crate::init::Init;
use crate::names::Found;
use crate::overload::Outcome;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_await(&mut self, operand: &syn::Expr<'s>, span: Span) -> Res<ExprId> {
        let promise = self.promise(span)?;
        let mut awaitable = self.lower_expr(operand)?;
        if self.has_member(self.ast[promise].ty, "await_transform", span)? {
            awaitable = self.call_on(promise, "await_transform", vec![awaitable], span)?;
        }
        self.build_await(awaitable, promise, false, span)
    }

    pub(super) fn lower_yield(&mut self, operand: &syn::Expr<'s>, span: Span) -> Res<ExprId> {
        let promise = self.promise(span)?;
        let value = self.lower_expr(operand)?;
        let awaitable = self.call_on(promise, "yield_value", vec![value], span)?;
        self.build_await(awaitable, promise, true, span)
    }

    pub(crate) fn lower_coroutine_return(
        &mut self,
        operand: Option<&syn::Expr<'s>>,
        span: Span,
    ) -> Res<ExprId> {
        let promise = self.promise(span)?;
        let Some(value) = operand.map(|written| self.lower_expr(written)).transpose()? else {
            return self.call_on(promise, "return_void", Vec::new(), span);
        };
        if self.ast[value].ty.is_void() {
            let call = self.call_on(promise, "return_void", Vec::new(), span)?;
            return self.build_binary(BinaryOperator::Comma, value, call, span);
        }
        if self.is_implicitly_movable(value) {
            let moved = self.build_move(value);
            if let Ok(call) = self.call_on(promise, "return_value", vec![moved], span) {
                return Ok(call);
            }
        }
        self.call_on(promise, "return_value", vec![value], span)
    }

    fn call_on(
        &mut self,
        object: ExprId,
        name: &str,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Res<ExprId> {
        self.build_member_call(object, self.intern(name), None, arguments, span)
    }

    fn find_member_named(&mut self, class: Type, name: &str, span: Span) -> Res<Found> {
        self.require_complete(class, span)?;
        let name = DeclName::Identifier(self.intern(name));
        self.ast
            .record_of(class)
            .map_or(Ok(Found::Nothing), |class| self.lookup_member(class, name, span))
    }

    fn has_member(&mut self, class: Type, name: &str, span: Span) -> Res<bool> {
        Ok(!matches!(self.find_member_named(class, name, span)?, Found::Nothing))
    }

    fn build_await(
        &mut self,
        awaitable: ExprId,
        promise: ExprId,
        is_yield: bool,
        span: Span,
    ) -> Res<ExprId> {
        let awaitable = self.resolve(awaitable)?;
        let awaiter = match self.choose_operator(Operator::CoAwait, &[awaitable], span)? {
            Outcome::NoViable => awaitable,
            outcome => {
                let callable = Callable::Named(DeclName::Operator(Operator::CoAwait));
                let function = outcome.function(callable, &[awaitable], span)?;
                self.build_operator_call(function, &[awaitable], span.start, span)?
            }
        };
        let awaiter = self.materialize(awaiter)?;
        let object = self.lvalue(ExprKind::OpaqueValue(awaiter), self.ast[awaiter].ty, span);
        let ready = self.call_on(object, "await_ready", Vec::new(), span)?;
        let ready = self.condition(ready)?;
        let handle =
            self.library_specialization("coroutine_handle", &[self.ast[promise].ty], span)?;
        self.require_complete(handle, span)?;
        let handle = self.invented(handle, span);
        self.call_on(object, "await_suspend", vec![handle], span)?;
        let resume = self.call_on(object, "await_resume", Vec::new(), span)?;
        Ok(self.wrap_operand(
            ExprKind::Await(Await { awaiter, ready, resume, is_yield }),
            resume,
            span,
        ))
    }

    fn library_specialization(&mut self, name: &str, types: &[Type], span: Span) -> Res<Type> {
        let Found::Template(template) = self.lookup_std(name) else {
            return reject(span, Fault::MissingLibraryType(self.intern(name)));
        };
        let arguments: Vec<_> =
            types.iter().map(|&ty| WrittenArgument::Resolved(TemplateArgument::Type(ty))).collect();
        self.specialize_type(template, &arguments, span)
    }

    /// Names the promise of the current function. The first call makes that a coroutine.
    fn promise(&mut self, span: Span) -> Res<ExprId> {
        let Some(function) = self.context.function else {
            return fail(span, Problem::Invalid("only a function can be a coroutine"));
        };
        let keyword = Span::single(span.start);
        if let Some(known) = self.ast.coroutines.get(&function) {
            return self.build_reference(known.promise, keyword);
        }
        let parameters = self.coroutine_parameters(function);
        let ty = self.promise_type(function, &parameters, span)?;
        let reference = self.ast.types.lvalue_reference(ty);
        let object = self.invented(reference, keyword);
        let promise = self.declare_variable(None, reference, Init::Copy(object), keyword)?;
        let starts_suspended = self.type_implicit_parts(object, &parameters, keyword);
        let starts_suspended = self.reported(starts_suspended).unwrap_or(false);
        self.ast.coroutines.insert(function, Coroutine { promise, starts_suspended });
        self.build_reference(promise, keyword)
    }

    /// With the implicit object parameter.
    fn coroutine_parameters(&mut self, function: DeclId) -> Vec<Type> {
        let Some(signature) = self.ast.function_type(function) else { return Vec::new() };
        let is_method = self.ast.function_flags(function).contains(FunctionFlags::METHOD);
        let object = self.ast.parent_record(function).filter(|_| is_method).map(|class| {
            let class = self.ast.type_of(class).with(signature.qualifiers);
            match signature.ref_qualifier {
                RefQualifier::RValue => self.ast.types.rvalue_reference(class),
                _ => self.ast.types.lvalue_reference(class),
            }
        });
        object
            .into_iter()
            .chain(self.ast.types.list(signature.parameters).iter().copied())
            .collect()
    }

    fn promise_type(&mut self, function: DeclId, parameters: &[Type], span: Span) -> Res<Type> {
        let result = self.ast.function_type(function).map_or(Type::ERROR, |it| it.result);
        let traits = self.library_specialization(
            "coroutine_traits",
            &[&[result], parameters].concat(),
            span,
        )?;
        match self.find_member_named(traits, "promise_type", span)? {
            Found::Type(ty) => self.require_complete(ty, span).map(|()| ty.canonical()),
            _ => fail(
                span,
                Problem::InvalidType(
                    "there is no promise type for a coroutine that returns",
                    result,
                ),
            ),
        }
    }

    /// Types what runs around the body, so that it is instantiated and analyzed. Tells whether the
    /// body waits to be resumed.
    fn type_implicit_parts(
        &mut self,
        promise: ExprId,
        parameters: &[Type],
        span: Span,
    ) -> Res<bool> {
        let ty = self.ast[promise].ty;
        let arguments = parameters.iter().map(|&parameter| {
            let reference = self.ast.types.lvalue_reference(parameter);
            self.invented(reference, span)
        });
        let arguments: Vec<_> = arguments.collect();
        let is_aggregate = self
            .ast
            .record_of(ty)
            .is_some_and(|class| self.ast.record_flags(class).contains(RecordFlags::AGGREGATE));
        if is_aggregate
            || self.substituting(|sema| sema.direct_initialize(ty, &arguments, span)).is_err()
        {
            self.initialize(ty, Init::Default, span)?;
        }
        self.call_on(promise, "get_return_object", Vec::new(), span)?;
        if self.has_member(ty, "unhandled_exception", span)? {
            self.call_on(promise, "unhandled_exception", Vec::new(), span)?;
        }
        let last = self.call_on(promise, "final_suspend", Vec::new(), span)?;
        self.build_await(last, promise, false, span)?;
        let first = self.call_on(promise, "initial_suspend", Vec::new(), span)?;
        self.build_await(first, promise, false, span)?;
        let always = self.library_type("suspend_always", span)?;
        Ok(self.is_same_or_derived(self.ast[first].ty, always))
    }
}
