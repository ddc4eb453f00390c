//! Function calls.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol};

use super::access::Object;
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::init::Init;
use crate::names::{Candidates, Found};
use crate::overload::{Call, Callee, CandidateSet, Rules, Source};
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_call(
        &mut self,
        callee: &syn::Expr<'s>,
        arguments: &[syn::Expr<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let mut bare = callee;
        while let syn::ExprKind::Paren(inner) = bare.kind
            && self.is_cxx()
        {
            bare = inner;
        }
        match (callee.kind, bare.kind) {
            (syn::ExprKind::Name(name), _) => self.lower_named_call(name, arguments, span),
            (_, syn::ExprKind::Member { .. }) => self.lower_member_call(bare, arguments, span),
            _ => {
                let callee = self.lower_expr(callee)?;
                let arguments = self.lower_arguments(arguments)?;
                self.build_call(callee, arguments, span)
            }
        }
    }

    fn lower_named_call(
        &mut self,
        name: &syn::Name<'s>,
        arguments: &[syn::Expr<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let lookup = self.lookup(name)?;
        match (&lookup.found, name.as_simple()) {
            (Found::Nothing, Some(symbol)) if !self.is_cxx() => {
                let function = self.declare_implicit_function(symbol, name.last_position);
                let arguments = self.lower_arguments(arguments)?;
                self.call_function(function, &arguments, name.span, span)
            }
            (Found::Nothing | Found::Functions(_), _) if self.is_cxx() => {
                let mut overloads = self.overload_set(name, &lookup)?;
                let arguments = self.lower_arguments(arguments)?;
                if !name.is_qualified() && lookup.naming_class.is_none() && !lookup.is_block_scope {
                    self.add_associated(&mut overloads, &arguments);
                }
                self.call_overloads(&overloads, &arguments, name.span, span)
            }
            (&Found::Type(ty), _) if self.is_cxx() && name.template_arguments.is_none() => {
                let ty = self.usable_type(ty, name.span)?;
                let init = Init::Direct(self.lower_arguments(arguments)?);
                self.build_functional_cast(ty, init, span)
            }
            _ => {
                let callee = self.name_expression(name, lookup)?;
                let arguments = self.lower_arguments(arguments)?;
                self.build_call(callee, arguments, span)
            }
        }
    }

    fn add_associated(&mut self, overloads: &mut Overloads, arguments: &[ExprId]) {
        let mut functions = Candidates::from_vec(std::mem::take(&mut overloads.candidates));
        self.lookup_associated(overloads.name, arguments, &mut functions);
        overloads.candidates = functions.into_vec();
    }

    /// Calls a function that argument-dependent lookup alone finds.
    pub(crate) fn build_associated_call(
        &mut self,
        name: Symbol,
        template_arguments: Option<Vec<WrittenArgument>>,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Res<ExprId> {
        let mut overloads = Overloads {
            name: DeclName::Identifier(name),
            candidates: Vec::new(),
            template_arguments,
            naming_class: None,
            is_qualified: false,
            is_address: false,
        };
        self.add_associated(&mut overloads, &arguments);
        self.call_overloads(&overloads, &arguments, span, span)
    }

    fn call_overloads(
        &mut self,
        overloads: &Overloads,
        arguments: &[ExprId],
        name_span: Span,
        span: Span,
    ) -> Res<ExprId> {
        let function = match overloads.candidates[..] {
            [] => return reject(name_span, Fault::Undeclared(overloads.name)),
            [only] if self.ast.function_flags(only).contains(FunctionFlags::BUILTIN) => only,
            _ => {
                let call = Call {
                    object: self.implied_object(overloads),
                    template_arguments: overloads.template_arguments.as_deref(),
                    ..Call::new(arguments)
                };
                let callable = Callable::Named(overloads.name);
                self.choose_function(&overloads.candidates, &call, callable, span)?
            }
        };
        self.check_access(function, overloads.naming_class, name_span)?;
        if self.takes_explicit_object(function) && self.implied_object(overloads).is_some() {
            let this = Object { expr: self.this_pointer(true, name_span)?, is_arrow: true };
            return self.call_with_explicit_object(this, function, arguments, name_span, span);
        }
        if !self.ast.function_flags(function).contains(FunctionFlags::METHOD) {
            return self.call_function(function, arguments, name_span, span);
        }
        if !self.has_this_for(function) {
            return reject(name_span, Fault::NeedsObject(function));
        }
        let this = Object { expr: self.this_pointer(true, name_span)?, is_arrow: true };
        let this = self.view_as_naming_class(this, overloads.naming_class)?;
        let callee = self.bound_method(this, function, overloads.is_qualified, name_span)?;
        self.call_bound_method(callee, function, arguments, span)
    }

    /// `*this`, if the functions are members of its class.
    fn implied_object(&mut self, overloads: &Overloads) -> Option<Source> {
        let (ty, class) = (self.context.this_type?, overloads.naming_class?);
        self.is_same_or_derived(ty, self.ast.type_of(class)).then_some(Source {
            ty,
            category: Category::LValue,
            expr: None,
        })
    }

    /// Calls a function that needs no object.
    pub(super) fn call_function(
        &mut self,
        function: DeclId,
        arguments: &[ExprId],
        name_span: Span,
        span: Span,
    ) -> Res<ExprId> {
        self.mark_used(function, name_span)?;
        let callee =
            self.lvalue(ExprKind::DeclRef(function), self.ast.type_of(function), name_span);
        self.call_named(callee, function, arguments, span)
    }

    /// `callee` names `function`, which is already marked as used.
    pub(super) fn call_named(
        &mut self,
        callee: ExprId,
        function: DeclId,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        if self.ast.function_flags(function).contains(FunctionFlags::BUILTIN)
            && let Some(call) = self.generic_builtin_call(function, arguments, span)
        {
            return call;
        }
        let callee = self.rvalue(callee)?;
        let arguments = self.arguments_for(function, arguments, span)?.into();
        self.call_result(ExprKind::Call { callee, arguments }, function, span)
    }

    /// Gives a call the result type of `function`, under its typedef if it has one.
    pub(super) fn call_result(
        &mut self,
        call: ExprKind,
        function: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        let result = self.ast.function_type(function).map_or(Type::ERROR, |ty| ty.result);
        let written = self.ast.function(function).map(|function| function.written_result);
        let result =
            self.usable_type(written.filter(|&ty| ty == result).unwrap_or(result), span)?;
        Ok(self.yielding(call, result, span))
    }

    pub(crate) fn build_call(
        &mut self,
        callee: ExprId,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Res<ExprId> {
        let Expr { ty, span: callee_span, .. } = self.ast[callee];
        if let Some(overloads) = self.overloads_of(callee) {
            return self.call_overloads(&overloads, &arguments, callee_span, span);
        }
        let bare = self.ast.ignore_parens(callee);
        match self.ast[bare].kind {
            ExprKind::DeclRef(function) if self.ast.function(function).is_some() => {
                self.call_named(callee, function, &arguments, span)
            }
            ExprKind::Binary { right, .. } if ty == Type::UNRESOLVED => {
                let TypeKind::MemberPointer { pointee, .. } = self.ast.kind(self.ast[right].ty)
                else {
                    return reject(span, Fault::Unresolved);
                };
                self.ast[bare].ty = pointee;
                self.ast[callee].ty = pointee;
                let (arguments, result) = self.indirect_call(pointee, &arguments, span)?;
                Ok(self.yielding(ExprKind::MemberCall { callee, arguments }, result, span))
            }
            _ if self.is_cxx() && self.ast.record_of(ty).is_some() => {
                self.call_object(callee, arguments, span)
            }
            _ => {
                let callee = self.rvalue(callee)?;
                let pointee = self.ast.pointee(self.ast[callee].ty).unwrap_or(ty);
                let (arguments, result) = self.indirect_call(pointee, &arguments, span)?;
                Ok(self.yielding(ExprKind::Call { callee, arguments }, result, span))
            }
        }
    }

    /// The converted arguments and the result type.
    fn indirect_call(
        &mut self,
        ty: Type,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<(ExprList, Type)> {
        let ty = self.usable_type(ty, span)?;
        let Some(signature) = self.ast.as_function_type(ty) else {
            return reject(span, Fault::NotCallable(ty));
        };
        let expected = self.ast.types.list(signature.parameters).len();
        if arguments.len() < expected && signature.has_prototype {
            return reject(span, Fault::ArgumentCount { expected, given: arguments.len() });
        }
        let arguments = self.convert_arguments(signature, arguments, span)?;
        Ok((arguments.into(), self.usable_type(signature.result, span)?))
    }

    fn call_object(&mut self, object: ExprId, arguments: Vec<ExprId>, span: Span) -> Res<ExprId> {
        let operands: Vec<ExprId> =
            std::iter::once(object).chain(arguments.iter().copied()).collect();
        let mut set = CandidateSet::default();
        self.add_member_operators(&mut set, Operator::Call, &operands, Rules::default(), span)?;
        self.add_surrogates(&mut set, object, &arguments);
        let callable = Callable::Named(DeclName::Operator(Operator::Call));
        match self.best_candidate(set).candidate(callable, &operands, span)?.callee {
            Callee::Function(function) => {
                self.build_operator_call(function, &operands, span.end.saturating_sub(1), span)
            }
            Callee::Surrogate(target) | Callee::Builtin([target, _]) => {
                let callee = self.copy_initialize(target, object)?;
                self.build_call(callee, arguments, span)
            }
        }
    }
}
