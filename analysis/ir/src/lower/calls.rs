//! Calls of functions, members and overloaded operators.

use cvet_frontend::Span;
use cvet_sema::ast::{
    self, BinaryOperator, Category, DeclId, DeclName, ExprId, ExprKind, FunctionType, Operator,
    RecordFlags, Type, TypeKind,
};

use super::builder::Builder;
use super::cleanups::Extent;
use super::library::{identifier, is_in_standard_library};
use crate::{
    Argument, Call, Callee, FunctionFlags, Operand, Operation, Passing, Scalar, Terminator,
};

/// A call's parts, before any is evaluated.
struct Written<'a> {
    function: Option<DeclId>,
    /// The pointer to a function or member, if no function is named.
    pointer: Option<ExprId>,
    /// The object, and whether it is given by a pointer.
    object: Option<(ExprId, bool)>,
    arguments: &'a [ExprId],
    is_qualified: bool,
    /// An assignment evaluates its right operand first.
    is_assignment: bool,
}

impl<'a> Builder<'a, '_> {
    fn dissect(&self, expr: ExprId) -> Written<'a> {
        let ast = self.ast;
        let function = ast.direct_callee(expr);
        let is_method =
            function.is_some_and(|it| ast.function_flags(it).contains(ast::FunctionFlags::METHOD));
        let mut call = Written {
            function,
            pointer: None,
            object: None,
            arguments: &[],
            is_qualified: false,
            is_assignment: false,
        };
        match &ast[expr].kind {
            ExprKind::OperatorCall { operator, arguments, .. } => {
                call.is_assignment = matches!(
                    operator,
                    Operator::Binary(BinaryOperator::Assign) | Operator::CompoundAssign(_)
                );
                call.arguments = arguments;
                if let (true, Some((&object, rest))) = (is_method, arguments.split_first()) {
                    (call.object, call.arguments) = (Some((object, false)), rest);
                }
            }
            ExprKind::Call { callee, arguments } | ExprKind::MemberCall { callee, arguments } => {
                call.arguments = arguments;
                match ast[ast.ignore_parens_and_implicit_casts(*callee)].kind {
                    ExprKind::Member { base, is_arrow, is_qualified, .. } if function.is_some() => {
                        (call.object, call.is_qualified) = (Some((base, is_arrow)), is_qualified);
                    }
                    ExprKind::Binary {
                        operator:
                            operator @ (BinaryOperator::MemberPointer
                            | BinaryOperator::ArrowMemberPointer),
                        left,
                        right,
                        ..
                    } if matches!(ast[expr].kind, ExprKind::MemberCall { .. }) => {
                        call.object = Some((left, operator == BinaryOperator::ArrowMemberPointer));
                        call.pointer = Some(right);
                    }
                    _ => call.pointer = function.is_none().then_some(*callee),
                }
            }
            _ => {}
        }
        call
    }

    /// Gives a scalar result, or the address of a returned reference. An object is built at `into`.
    pub fn call(&mut self, expr: ExprId, into: Option<Operand>) -> Operand {
        let ast = self.ast;
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        if let ExprKind::Await(it) = ast[expr].kind {
            return self.await_expression(it, into, span);
        }
        let mut call = self.dissect(expr);
        let flags = call.function.map(|it| ast.function_flags(it)).unwrap_or_default();
        if call.function.is_some() && !flags.contains(ast::FunctionFlags::METHOD) {
            call.object.take().into_iter().for_each(|(object, _)| self.discard(object));
        }
        if let Some(function) = call.function {
            if flags.contains(ast::FunctionFlags::TRIVIAL) {
                return self.trivial_member_call(function, &call, span);
            }
            if let Some(result) = self.intrinsic(expr, function, call.arguments, into) {
                return result;
            }
        }
        let signature = match (call.function, call.pointer) {
            (Some(function), _) => {
                ast.function_type(ast.function_definition(function).unwrap_or(function))
            }
            (None, pointer) => pointer.and_then(|pointer| self.called_type(ast[pointer].ty)),
        };
        let pointer = call.pointer.map(|pointer| self.value_as(pointer, self.pointer()));
        let mut arguments = Vec::with_capacity(call.arguments.len() + 1);
        if call.is_assignment {
            self.add_arguments(&mut arguments, signature, call.arguments);
        }
        if let Some((object, is_arrow)) = call.object {
            let is_const =
                signature.is_some_and(|it| it.qualifiers.contains(ast::Qualifiers::CONST));
            let class = call.function.and_then(|function| ast.parent_record(function));
            let is_const = is_const && !class.is_some_and(|it| self.unit.has_mutable_scalar(it));
            let passing = if is_const { Passing::ConstPointer } else { Passing::Pointer };
            // A library's member may be declared in a base of the class that has the model.
            let derived = ast[ast.ignore_parens_and_implicit_casts(object)].ty;
            self.unit.type_id(ast.pointee(derived).unwrap_or(derived));
            let value = self.object_address(object, is_arrow);
            arguments.insert(0, Argument { value, passing, span: ast[object].span });
        }
        if !call.is_assignment {
            self.add_arguments(&mut arguments, signature, call.arguments);
        }
        arguments
            .extend(call.function.map(|it| self.outer_arguments(it, span)).unwrap_or_default());
        let callee = match call.function {
            Some(function) => self.dispatch(function, call.is_qualified),
            None => Callee::Indirect(pointer.unwrap_or(Operand::Unknown(self.pointer()))),
        };
        let result = match ast[expr].category {
            Category::PrValue => self.unit.scalar(ty),
            _ => Some(self.pointer()),
        };
        let into = into.map(|address| (address, self.unit.data_size(ty)));
        let value = self.finish_call(callee, arguments, result, into, span);
        if call.pointer.is_some_and(|pointer| self.points_to_noreturn(pointer)) {
            self.terminate(Terminator::Unreachable, span);
        }
        value
    }

    fn called_type(&self, pointer: Type) -> Option<FunctionType> {
        self.ast.as_function_type(match self.ast.kind(pointer) {
            TypeKind::Pointer(pointee) | TypeKind::MemberPointer { pointee, .. } => pointee,
            _ => pointer,
        })
    }

    fn points_to_noreturn(&self, pointer: ExprId) -> bool {
        let ast = self.ast;
        let is_marked = |decl| ast.attribute(decl, "noreturn").is_some();
        match ast[ast.ignore_parens_and_implicit_casts(pointer)].kind {
            ExprKind::Unary { operand, .. } => self.points_to_noreturn(operand),
            ExprKind::DeclRef(decl) | ExprKind::Member { member: decl, .. } => {
                is_marked(decl) || ast.type_of(decl).alias().is_some_and(is_marked)
            }
            _ => false,
        }
    }

    pub fn dispatch(&mut self, function: DeclId, is_qualified: bool) -> Callee {
        let ast = self.ast;
        let flags = ast.function_flags(function);
        let is_final = flags.contains(ast::FunctionFlags::FINAL)
            || ast
                .parent_record(function)
                .is_some_and(|it| ast.record_flags(it).contains(RecordFlags::FINAL));
        let id = self.unit.function(function);
        if flags.contains(ast::FunctionFlags::VIRTUAL) && !is_qualified && !is_final {
            Callee::Virtual(id)
        } else {
            Callee::Direct(id)
        }
    }

    /// A trivial assignment operator or destructor.
    fn trivial_member_call(&mut self, function: DeclId, call: &Written<'_>, span: Span) -> Operand {
        let ast = self.ast;
        let from = call.arguments.first().map(|&source| self.address(source));
        let Some((object, is_arrow)) = call.object else {
            return self.opaque(self.pointer(), span);
        };
        let to = self.object_address(object, is_arrow);
        if let (Some(from), Some(class), DeclName::Operator(_)) =
            (from, ast.parent_record(function), ast[function].name)
        {
            self.copy(to, from, ast.type_of(class), span);
        }
        to
    }

    pub fn add_arguments(
        &mut self,
        into: &mut Vec<Argument>,
        signature: Option<FunctionType>,
        arguments: &[ExprId],
    ) {
        let parameters = signature.map_or(&[][..], |it| self.ast.types.list(it.parameters));
        let is_prototyped = signature.is_some_and(|it| it.has_prototype);
        for (index, &argument) in arguments.iter().enumerate() {
            let parameter = parameters.get(index).copied().filter(|_| is_prototyped);
            into.push(self.argument(argument, parameter));
        }
    }

    pub fn argument(&mut self, expr: ExprId, parameter: Option<Type>) -> Argument {
        let ast = self.ast;
        let span = ast[expr].span;
        let ty = parameter.unwrap_or(ast[expr].ty);
        let (value, passing) = if self.is_default_allocator(expr) {
            (Operand::Unknown(self.pointer()), Passing::ConstReference)
        } else if ast.is_reference(ty) {
            (self.bind_reference(expr), self.unit.passing(ty))
        } else if parameter.is_none() && ast[expr].category != Category::PrValue {
            (self.address(expr), Passing::Pointer)
        } else if self.unit.is_object(ast[expr].ty) {
            (self.materialize(expr, Extent::Innermost), Passing::Object)
        } else {
            (self.value(expr), self.unit.passing(ty))
        };
        Argument { value, passing, span }
    }

    /// Nearly every string is made with one, and it has no state worth a temporary and a cleanup.
    fn is_default_allocator(&self, argument: ExprId) -> bool {
        let ast = self.ast;
        matches!(ast[argument].kind, ExprKind::DefaultArgument(_))
            && ast.record_of(ast[argument].ty).is_some_and(|class| {
                identifier(ast, class) == "allocator" && is_in_standard_library(ast, class)
            })
    }

    pub fn finish_call(
        &mut self,
        callee: Callee,
        arguments: Vec<Argument>,
        result: Option<Scalar>,
        result_address: Option<(Operand, u64)>,
        span: Span,
    ) -> Operand {
        let dest = result.map(|ty| self.temporary_slot(ty, span));
        let unwind = if self.may_unwind(callee) { self.unwind_target() } else { None };
        self.emit_call(
            Call { callee, arguments, dest, result_address, unwind, is_implicit: false },
            span,
        );
        dest.map_or(Operand::Unknown(self.pointer()), Operand::Slot)
    }

    /// The standard library's exceptions are followed only to a handler in the same function.
    fn may_unwind(&self, callee: Callee) -> bool {
        let flags = match callee {
            Callee::Direct(id) | Callee::Virtual(id) => self.unit.program.functions[id].flags,
            Callee::Indirect(_) => FunctionFlags::empty(),
        };
        let is_opaque_library = matches!(callee, Callee::Direct(id)
            if flags.contains(FunctionFlags::SYSTEM) && !self.unit.executed.contains(&id));
        self.unit.program.is_cpp
            && !flags.contains(FunctionFlags::NO_THROW)
            && (self.cleanups.try_depth > 0 || !is_opaque_library)
    }

    pub fn emit_call(&mut self, call: Call, span: Span) {
        let never_returns = matches!(call.callee, Callee::Direct(id)
            if self.unit.program.functions[id].flags.contains(FunctionFlags::NO_RETURN));
        self.emit(Operation::Call(Box::new(call)), span);
        if never_returns {
            self.terminate(Terminator::Unreachable, span);
        }
    }
}
