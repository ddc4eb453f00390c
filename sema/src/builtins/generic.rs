//! The builtins whose types depend on their arguments.

use std::sync::Arc;

use cvet_frontend::Span;
use cvet_frontend::builtins::{Builtin, Rule};

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::names::Found;
use crate::sema::Sema;

/// A call of a builtin, before its arguments are converted.
#[derive(Clone, Copy)]
pub(super) struct BuiltinCall<'a> {
    pub function: DeclId,
    pub arguments: &'a [ExprId],
    pub span: Span,
}

impl BuiltinCall<'_> {
    pub(super) fn argument(self, index: usize) -> Res<ExprId> {
        match self.arguments.get(index) {
            Some(&argument) => Ok(argument),
            None => self.refuse("too few arguments for"),
        }
    }

    pub(super) fn refuse<T>(self, reason: &'static str) -> Res<T> {
        fail(self.span, Problem::InvalidDecl(reason, self.function))
    }
}

impl Sema<'_> {
    pub(crate) fn generic_builtin_call(
        &mut self,
        function: DeclId,
        arguments: &[ExprId],
        span: Span,
    ) -> Option<Res<ExprId>> {
        let call = BuiltinCall { function, arguments, span };
        let name = self.ast.text(self.ast[function].name.identifier()?);
        match Builtin::named(name)? {
            Builtin::Atomic(shape) => Some(self.atomic_call(call, shape)),
            Builtin::Processor => Some(self.intrinsic_call(call)),
            Builtin::Generic(rule) => Some(self.apply_builtin_rule(call, rule)),
            _ => None,
        }
    }

    fn apply_builtin_rule(&mut self, call: BuiltinCall, rule: Rule) -> Res<ExprId> {
        let (first, span) = (call.argument(0)?, call.span);
        match rule {
            Rule::Values(count, result) => {
                call.argument(count - 1)?;
                let values = self.argument_values(call)?;
                Ok(self.finish_builtin_call(call, values, crate::decl::builtin(result)))
            }
            Rule::LikeFirst | Rule::LikeElement => {
                let values = self.argument_values(call)?;
                let ty = self.ast[values[0]].ty;
                let result = match self.ast.kind(ty) {
                    _ if rule == Rule::LikeFirst => ty,
                    TypeKind::Vector { element, .. } | TypeKind::Pointer(element) => element,
                    _ => return call.refuse("a vector or a pointer must be passed to"),
                };
                Ok(self.finish_builtin_call(call, values, result.unqualified()))
            }
            Rule::ArgumentLists(count) => {
                call.argument(count - 1)?;
                let mut arguments = Vec::new();
                for (index, &argument) in call.arguments.iter().enumerate() {
                    let ty = self.ast[argument].ty;
                    let is_address = self.ast.is_array(ty)
                        || self.ast.pointee(ty).is_some_and(|to| self.ast.record_of(to).is_some());
                    arguments.push(if index < count && is_address {
                        self.rvalue(argument)?
                    } else {
                        self.resolve(argument)?
                    });
                }
                Ok(self.finish_builtin_call(call, arguments, Type::VOID))
            }
            Rule::Identity => self.rvalue(first),
            Rule::AddressOf => {
                let operand = self.resolve(first)?;
                let ty = self.ast.types.pointer(self.ast[operand].ty);
                let kind = ExprKind::Unary { operator: UnaryOperator::AddressOf, operand };
                Ok(self.ast.add_expr(kind, ty, Category::PrValue, span))
            }
            Rule::Choose => {
                let (condition, otherwise) = (self.rvalue(first)?, call.argument(2)?);
                let holds = self.evaluate_integer(condition)? != 0;
                let chosen = self.resolve(if holds { call.argument(1)? } else { otherwise })?;
                let Expr { ty, category, .. } = self.ast[chosen];
                Ok(self.ast.add_expr(ExprKind::Selection(chosen), ty, category, span))
            }
            Rule::IsConstant if self.ast.record_of(self.ast[first].ty).is_some() => {
                Ok(self.builtin_answer(0, span))
            }
            Rule::IsConstant => {
                // In a constexpr function the answer may yet change with the arguments.
                let value = self.rvalue(first)?;
                if self.ast.fold_integer(value).is_some() {
                    return Ok(self.builtin_answer(1, span));
                }
                Ok(self.finish_builtin_call(call, vec![value], Type::INT))
            }
            Rule::Classify => {
                let value = self.rvalue(first)?;
                Ok(self.builtin_answer(self.type_class(self.ast[value].ty), span))
            }
            Rule::Complex => {
                call.argument(1)?;
                let parts = self.argument_values(call)?;
                let ty =
                    self.ast.types.intern(TypeKind::Complex(self.ast[parts[0]].ty.unqualified()));
                Ok(self.finish_builtin_call(call, parts, ty))
            }
            Rule::Shuffle | Rule::ShuffleByIndices => {
                call.argument(1)?;
                let values = self.argument_values(call)?;
                let TypeKind::Vector { element, mut count, is_extended } =
                    self.ast.kind(self.ast[values[0]].ty)
                else {
                    return call.refuse("a vector must be passed to");
                };
                if rule == Rule::ShuffleByIndices && values.len() > 2 {
                    count = values.len() as u32 - 2;
                }
                let ty = self.ast.types.intern(TypeKind::Vector { element, count, is_extended });
                Ok(self.finish_builtin_call(call, values, ty))
            }
            Rule::GenericMathematics => self.generic_mathematics_call(call),
            Rule::New => self.global_operator_call(call, Operator::New),
            Rule::Delete => self.global_operator_call(call, Operator::Delete),
        }
    }

    pub(super) fn argument_values(&mut self, call: BuiltinCall) -> Res<Vec<ExprId>> {
        call.arguments.iter().map(|&argument| self.rvalue(argument)).collect()
    }

    pub(super) fn finish_builtin_call(
        &mut self,
        call: BuiltinCall,
        arguments: Vec<ExprId>,
        result: Type,
    ) -> ExprId {
        let (ty, name) = (self.ast.type_of(call.function), Span::single(call.span.start));
        let operand =
            self.ast.add_expr(ExprKind::DeclRef(call.function), ty, Category::LValue, name);
        let (kind, style) = (CastKind::FunctionToPointerDecay, CastStyle::Implicit);
        let pointer = self.ast.types.pointer(ty);
        let callee = self.ast.add_expr(
            ExprKind::Cast { kind, style, operand },
            pointer,
            Category::PrValue,
            name,
        );
        let kind = ExprKind::Call { callee, arguments: arguments.into() };
        self.ast.add_expr(kind, result, Category::PrValue, call.span)
    }

    fn builtin_answer(&mut self, value: i128, span: Span) -> ExprId {
        let kind = ExprKind::Computed { value, origin: ComputedFrom::Builtin };
        self.ast.add_expr(kind, Type::INT, Category::PrValue, span)
    }

    /// GCC's numbers for `__builtin_classify_type`.
    fn type_class(&self, ty: Type) -> i128 {
        match self.ast.kind(ty) {
            TypeKind::Void => 0,
            TypeKind::Enum(_) if self.is_cxx() => 3,
            TypeKind::Int(IntKind::Bool) if self.is_cxx() => 4,
            TypeKind::Int(_) | TypeKind::Enum(_) => 1,
            TypeKind::Pointer(_) => 5,
            TypeKind::MemberPointer { .. } => 7,
            TypeKind::Float(_) => 8,
            TypeKind::Complex(_) => 9,
            TypeKind::Record(id)
                if self.ast.record(id).is_some_and(|r| r.kind == RecordKind::Union) =>
            {
                13
            }
            TypeKind::Record(_) => 12,
            _ => -1,
        }
    }

    fn global_operator_call(&mut self, call: BuiltinCall, operator: Operator) -> Res<ExprId> {
        self.declare_allocation_functions();
        let name = DeclName::Operator(operator);
        let Found::Functions(candidates) = self.lookup_in_namespace(self.ast.root, name) else {
            return fail(call.span, Problem::Undeclared(name));
        };
        let overloads = Overloads {
            name,
            candidates: candidates.to_vec(),
            template_arguments: None,
            naming_class: None,
            is_qualified: true,
            is_address: false,
        };
        let kind = ExprKind::Overloads(Arc::new(overloads));
        let callee = self.ast.add_expr(kind, Type::UNRESOLVED, Category::LValue, call.span);
        self.build_call(callee, call.arguments.to_vec(), call.span)
    }

    /// `__builtin_tgmath(functions..., arguments...)` calls the function that suits the arguments.
    fn generic_mathematics_call(&mut self, call: BuiltinCall) -> Res<ExprId> {
        let values = self.argument_values(call)?;
        let parameters_of = |&value: &ExprId| {
            let function = self.ast.as_function_type(self.ast.pointee(self.ast[value].ty)?)?;
            Some(self.ast.types.list(function.parameters).to_vec())
        };
        let candidates: Vec<Vec<Type>> = values.iter().map_while(parameters_of).collect();
        let arguments = values[candidates.len()..].to_vec();
        if candidates.is_empty() || candidates.iter().any(|types| types.len() != arguments.len()) {
            return call.refuse("the functions do not suit the arguments of");
        }
        // Only the parameters whose types differ among the functions take part.
        let is_generic =
            |&index: &usize| candidates.iter().any(|c| c[index] != candidates[0][index]);
        let positions: Vec<usize> = (0..arguments.len()).filter(is_generic).collect();
        let mut wanted = Type::float(FloatKind::Float16);
        for &index in &positions {
            let ty = self.ast[arguments[index]].ty;
            let ty = if self.ast.is_integral(ty) { Type::DOUBLE } else { ty };
            wanted = self.common_arithmetic_type(wanted, ty);
        }
        let as_complex = self.ast.types.intern(TypeKind::Complex(wanted));
        let taking = |ty: Type| {
            candidates.iter().position(|types| positions.iter().all(|&index| types[index] == ty))
        };
        let chosen = taking(wanted).or(taking(as_complex)).unwrap_or(0);
        self.build_call(values[chosen], arguments, call.span)
    }
}
