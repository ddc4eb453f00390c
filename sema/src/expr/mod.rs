//! Types expressions.
//!
//! `lower_*` functions take syntax; `build_*` functions take typed operands, so that the compiler's
//! own code (range-for, defaulted members) is made by the same rules as the user's.

mod access;
mod allocation;
mod arithmetic;
mod assign;
mod binary;
mod call;
mod cast;
mod components;
mod conditional;
mod coroutine;
mod dependent;
mod exceptions;
mod literal;
mod member;
mod name;
mod operator;
mod query;
mod scalar;
mod unary;
mod value;

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::fault::{Fault, reject};
use crate::overload::ConversionCache;
use crate::sema::Sema;

#[derive(Default)]
pub(crate) struct State {
    pub conversions: ConversionCache,
    /// The aggregates that `{}` fills with zeros alone.
    pub zeroed: rustc_hash::FxHashSet<Type>,
}

impl<'s> Sema<'s> {
    /// The result is unconverted, and may be an overload set or a braced list.
    pub(crate) fn lower_expr(&mut self, expr: &syn::Expr<'s>) -> Res<ExprId> {
        self.nested(expr.span, |sema| sema.lower_by_kind(expr))
    }

    fn lower_by_kind(&mut self, expr: &syn::Expr<'s>) -> Res<ExprId> {
        use syn::ExprKind as Kind;
        let span = expr.span;
        match expr.kind {
            Kind::Number => self.lower_number(span),
            Kind::Character => self.lower_character(span),
            Kind::String => self.lower_string(span),
            Kind::Bool(value) => Ok(self.prvalue(ExprKind::BoolLiteral(value), Type::BOOL, span)),
            Kind::Nullptr => Ok(self.prvalue(ExprKind::NullLiteral, Type::NULLPTR, span)),
            Kind::GnuNull => Ok(self.prvalue(ExprKind::NullLiteral, self.ast.ptrdiff_type(), span)),
            Kind::This => self.this_pointer(false, span),
            Kind::Name(name) => self.lower_name(name),
            Kind::Paren(inner) => {
                let inner = self.lower_expr(inner)?;
                Ok(self.parenthesize(inner, span))
            }
            Kind::Braced(braces) => self.lower_braced_list(braces),
            Kind::PackExpansion(_) => reject(span, Fault::MisplacedExpansion),
            Kind::Unary { operator, operand } => self.lower_unary(operator, operand, span),
            Kind::Binary { .. } => self.lower_binary_chain(expr),
            Kind::Assign { operator, left, right } => {
                self.lower_assign(operator, left, right, span)
            }
            Kind::Conditional { condition, then, otherwise } => {
                self.lower_conditional(condition, then, otherwise, span)
            }
            Kind::Call { callee, arguments } => self.lower_call(callee, arguments, span),
            Kind::Subscript { base, index } => self.lower_subscript(base, index, span),
            Kind::Subscripts { base, indices } => self.lower_subscripts(base, indices, span),
            Kind::Member { base, is_arrow, name } => self.lower_member(base, is_arrow, name, span),
            Kind::CStyleCast { target, operand } => self.lower_cast(None, target, operand, span),
            Kind::NamedCast { kind, target, operand } => {
                self.lower_cast(Some(kind), target, operand, span)
            }
            Kind::FunctionalCast { target, initializer } => {
                let ty = self.lower_operand_type(target)?;
                let init = self.lower_initializer(Some(initializer))?;
                self.build_functional_cast(ty, init, span)
            }
            Kind::CompoundLiteral { target, braces } => {
                self.lower_compound_literal(target, braces, span)
            }
            Kind::Sizeof(operand) => self.lower_sizeof(operand, span),
            Kind::SizeofPack(pack) => {
                let size = self.pack_size(pack)?;
                Ok(self.computed(size.into(), ComputedFrom::PackSize, self.ast.size_type(), span))
            }
            Kind::Alignof { operand, is_gnu } => self.lower_alignof(operand, is_gnu, span),
            Kind::Typeid(operand) => self.lower_typeid(operand, span),
            Kind::Noexcept(operand) => self.lower_noexcept(operand, span),
            Kind::New(new) => self.lower_new(new, span),
            Kind::Delete { global, is_array, operand } => {
                self.lower_delete(global, is_array, operand, span)
            }
            Kind::Throw(operand) => self.lower_throw(operand, span),
            Kind::CoYield(value) => self.lower_yield(value, span),
            Kind::Lambda(lambda) => self.lower_lambda(lambda, span),
            Kind::Fold { operator, left, right } => self.lower_fold(operator, left, right, span),
            Kind::Requires { parameters, body } => {
                let holds = self.evaluate_requires(parameters, body)?;
                Ok(self.computed(holds.into(), ComputedFrom::Constraint, Type::BOOL, span))
            }
            Kind::Statement(braces) => self.lower_statement_expression(braces, span),
            Kind::LabelAddress(name) => {
                let (label, ty) = (self.label(name), self.ast.types.pointer(Type::VOID));
                Ok(self.prvalue(ExprKind::AddressOfLabel(label), ty, span))
            }
            Kind::Generic { controlling, associations } => {
                self.lower_generic(controlling, associations, span)
            }
            Kind::VaArg { list, target } => self.lower_va_arg(list, target, span),
            Kind::Offsetof { record, designators } => {
                self.lower_offsetof(record, designators, span)
            }
            Kind::BitCast { target, operand } => self.lower_bit_cast(target, operand, span),
            Kind::ConvertVector { operand, target } => {
                self.lower_convert_vector(target, operand, span)
            }
            Kind::TypeTrait { name, arguments } => self.lower_type_trait(name, arguments, span),
        }
    }

    /// Expands packs.
    pub(crate) fn lower_arguments(&mut self, arguments: &[syn::Expr<'s>]) -> Res<Vec<ExprId>> {
        let mut lowered = Vec::with_capacity(arguments.len());
        for argument in arguments {
            match argument.kind {
                syn::ExprKind::PackExpansion(pattern) => {
                    lowered.extend(self.expand(pattern.span, |sema| sema.lower_expr(pattern))?);
                }
                _ => lowered.push(self.lower_expr(argument)?),
            }
        }
        Ok(lowered)
    }

    pub(crate) fn lower_lazy(&mut self, lazy: syn::Lazy<'s>) -> Res<ExprId> {
        let parser = self.parser;
        let expr = match lazy {
            syn::Lazy::Parsed(expr) => expr,
            syn::Lazy::Deferred(span) => parser.expression(span, self)?,
        };
        self.lower_expr(expr)
    }

    pub(crate) fn lower_constant_integer(&mut self, expr: &syn::Expr<'s>) -> Res<i128> {
        let value = self.lower_expr(expr)?;
        let value = self.integral_value(value)?;
        self.evaluate_integer(value)
    }

    /// A type that an expression is about, which must be a real one.
    fn lower_operand_type(&mut self, written: &syn::TypeId<'s>) -> Res<Type> {
        let ty = self.lower_type_id(written)?;
        self.usable_type(ty, written.span)
    }

    fn usable_type(&self, ty: Type, span: Span) -> Res<Type> {
        if self.ast.non_reference(ty).is_error() {
            fail(span, Problem::Poisoned)
        } else if self.ast.types.is_dependent(ty) {
            fail(span, Problem::Dependent)
        } else {
            Ok(ty)
        }
    }

    /// An overload set stays bare, since what it becomes is not known yet.
    fn parenthesize(&mut self, inner: ExprId, span: Span) -> ExprId {
        match self.ast[inner].kind {
            ExprKind::Overloads(_) => inner,
            _ => self.wrap_operand(ExprKind::Paren(inner), inner, span),
        }
    }
}
