//! Initialises a function's parameters from the arguments of a call.

use cvet_frontend::{Span, sym};

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::sema::Sema;

impl Sema<'_> {
    /// Converts the arguments and appends the default ones.
    pub(crate) fn arguments_for(
        &mut self,
        function: DeclId,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<Vec<ExprId>> {
        let Some(signature) = self.ast.function_type(function) else {
            return reject(span, Fault::NotCallable(self.ast.type_of(function)));
        };
        let mut converted = self.convert_arguments(signature, arguments, span)?;
        let expected = self.ast.types.list(signature.parameters).len();
        for index in arguments.len()..expected {
            if !signature.has_prototype {
                break;
            }
            if !self.parameter_has_default(function, index) {
                return reject(span, Fault::ArgumentCount { expected, given: arguments.len() });
            }
            let value = self.default_argument(function, index)?;
            let Expr { ty, category, .. } = self.ast[value];
            if category == Category::PrValue {
                self.use_destructor_of(ty, span)?;
            }
            converted.push(self.ast.add_expr(ExprKind::DefaultArgument(value), ty, category, span));
        }
        Ok(converted)
    }

    /// Converts the arguments that are given; the caller sees to missing ones.
    pub(crate) fn convert_arguments(
        &mut self,
        signature: FunctionType,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<Vec<ExprId>> {
        let expected = self.ast.types.list(signature.parameters).len();
        if arguments.len() > expected && signature.has_prototype && !signature.is_variadic {
            return reject(span, Fault::ArgumentCount { expected, given: arguments.len() });
        }
        let mut converted = Vec::with_capacity(expected.max(arguments.len()));
        for (index, &argument) in arguments.iter().enumerate() {
            converted.push(match self.ast.types.list(signature.parameters).get(index) {
                Some(&parameter) if signature.has_prototype => self.pass(argument, parameter)?,
                _ => self.promote_variadic(argument)?,
            });
        }
        Ok(converted)
    }

    fn pass(&mut self, argument: ExprId, parameter: Type) -> Res<ExprId> {
        let Some(class) = self.ast.record_of(parameter) else {
            return self.copy_initialize(parameter, argument);
        };
        let span = self.ast[argument].span;
        if !self.is_cxx()
            && self.ast.has_attribute(class, sym::transparent_union)
            && !self.ast[argument].ty.same_unqualified(parameter)
        {
            return self.pass_as_union_member(argument, parameter, class);
        }
        self.reject_abstract(parameter, span)?;
        let value = self.copy_initialize(parameter, argument)?;
        self.use_destructor_of(parameter, span)?;
        Ok(value)
    }

    fn pass_as_union_member(&mut self, argument: ExprId, ty: Type, class: DeclId) -> Res<ExprId> {
        let span = self.ast[argument].span;
        let value = self.rvalue(argument)?;
        let from = self.ast[value].ty;
        let fields = self.ast.fields(class);
        let same = fields.iter().find(|&&field| self.are_similar(from, self.ast.type_of(field)));
        let Some(&field) = same.or(fields.first()) else {
            return reject(span, Fault::NoConversion(argument, ty));
        };
        let value = self.copy_initialize(self.ast.type_of(field), value)?;
        let list = InitList { elements: vec![(Subobject::Field(field), value)], filler: None };
        Ok(self.prvalue(ExprKind::InitList(list.into()), ty, span))
    }

    /// The default argument promotions.
    pub(crate) fn promote_variadic(&mut self, argument: ExprId) -> Res<ExprId> {
        let value = self.rvalue(argument)?;
        let Expr { ty, span, .. } = self.ast[value];
        match self.ast.kind(ty) {
            TypeKind::Void => reject(span, Fault::InvalidOperand(ty)),
            TypeKind::Float(FloatKind::Float) => self.convert_scalar(value, Type::DOUBLE),
            TypeKind::Record(_) if !self.context.is_unevaluated => {
                self.use_destructor_of(ty, span)?;
                Ok(value)
            }
            _ => self.promote(value),
        }
    }
}
