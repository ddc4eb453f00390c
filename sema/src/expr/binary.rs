//! Binary operators other than assignment, and fold expressions.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;
use smallvec::SmallVec;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::names::{self, Found};
use crate::sema::Sema;

/// Converted operands, and the type of the result.
pub(super) struct Operands {
    pub left: ExprId,
    pub right: ExprId,
    pub ty: Type,
}

impl<'s> Sema<'s> {
    pub(super) fn lower_binary_chain(&mut self, mut expr: &syn::Expr<'s>) -> Res<ExprId> {
        let mut pending: SmallVec<[_; 4]> = SmallVec::new();
        while let syn::ExprKind::Binary { operator, left, right } = expr.kind {
            pending.push((names::binary_operator(operator), right, expr.span));
            expr = left;
        }
        let mut left = self.lower_expr(expr)?;
        for (operator, right, span) in pending.into_iter().rev() {
            let token = right.span.start.saturating_sub(1);
            let right = self.lower_expr(right)?;
            left = self.build_binary_at(operator, [left, right], token, span)?;
        }
        Ok(left)
    }

    pub(super) fn lower_fold(
        &mut self,
        operator: syn::OverloadedOperator,
        left: Option<&syn::Expr<'s>>,
        right: Option<&syn::Expr<'s>>,
        span: Span,
    ) -> Res<ExprId> {
        let expand_left =
            |left: &syn::Expr<'s>| self.expand_if_pack(left.span, |sema| sema.lower_expr(left));
        let (mut operands, is_right_fold) = left.map(expand_left).transpose()?.unwrap_or_default();
        match right {
            Some(initial) if is_right_fold => operands.push(self.lower_expr(initial)?),
            Some(pattern) => {
                operands.extend(self.expand(pattern.span, |sema| sema.lower_expr(pattern))?)
            }
            None => {}
        }
        if is_right_fold {
            operands.reverse();
        }
        let operator = names::operator(operator);
        let mut operands = operands.into_iter();
        let Some(mut result) = operands.next() else { return self.empty_fold(operator, span) };
        for operand in operands {
            let pair = if is_right_fold { [operand, result] } else { [result, operand] };
            result = match operator {
                Operator::Binary(operator) => {
                    self.build_binary_at(operator, pair, span.start, span)?
                }
                Operator::CompoundAssign(operator) => {
                    self.build_compound_assign(operator, pair, span.start, span)?
                }
                _ => return reject(span, Fault::EmptyFold),
            };
        }
        Ok(self.parenthesize(result, span))
    }

    fn empty_fold(&mut self, operator: Operator, span: Span) -> Res<ExprId> {
        match operator {
            Operator::Binary(BinaryOperator::And) => Ok(self.build_integer(1, Type::BOOL, span)),
            Operator::Binary(BinaryOperator::Or) => Ok(self.build_integer(0, Type::BOOL, span)),
            Operator::Binary(BinaryOperator::Comma) => {
                Ok(self.prvalue(ExprKind::ZeroInit, Type::VOID, span))
            }
            _ => reject(span, Fault::EmptyFold),
        }
    }

    pub(crate) fn build_binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        self.build_binary_at(operator, [left, right], span.start, span)
    }

    pub(super) fn build_binary_at(
        &mut self,
        operator: BinaryOperator,
        mut operands: [ExprId; 2],
        operator_token: u32,
        span: Span,
    ) -> Res<ExprId> {
        use BinaryOperator::*;
        let can_be_overloaded = match operator {
            MemberPointer => false,
            Assign => self.ast.record_of(self.ast[operands[0]].ty).is_some(),
            _ => true,
        };
        let name = Operator::Binary(operator);
        if can_be_overloaded
            && let Some(call) =
                self.overloaded_operator(name, &mut operands, operator_token, span)?
        {
            return Ok(call);
        }
        let [left, right] = operands;
        let Operands { left, right, ty } = match operator {
            Assign => return self.build_assign(left, right, operator_token, span),
            MemberPointer | ArrowMemberPointer => {
                return self.build_member_pointer_access(operator, left, right, span);
            }
            Comma => {
                let left = self.discard(left)?;
                let right = if self.is_cxx() { self.resolve(right)? } else { self.rvalue(right)? };
                let kind = ExprKind::Binary { operator, left, right, operator_token };
                return Ok(self.wrap_operand(kind, right, span));
            }
            And | Or if self.mask_type(self.ast[left].ty).is_none() => {
                let (left, right) = (self.condition(left)?, self.condition(right)?);
                Operands { left, right, ty: self.truth_type() }
            }
            _ => {
                let (left, right) = (self.rvalue(left)?, self.rvalue(right)?);
                self.builtin_operands(operator, left, right, Span::single(operator_token))?
            }
        };
        Ok(self.prvalue(ExprKind::Binary { operator, left, right, operator_token }, ty, span))
    }

    pub(super) fn truth_type(&self) -> Type {
        if self.is_cxx() { Type::BOOL } else { Type::INT }
    }

    /// Checks and converts the prvalue operands of an arithmetic operator or a comparison.
    pub(super) fn builtin_operands(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        span: Span,
    ) -> Res<Operands> {
        use BinaryOperator::*;
        let (a, b) = (self.ast[left].ty, self.ast[right].ty);
        let are_arithmetic = self.ast.is_arithmetic(a) && self.ast.is_arithmetic(b);
        let are_integral = self.ast.is_integral(a) && self.ast.is_integral(b);
        let is_comparison = matches!(
            operator,
            Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual | ThreeWay
        );
        if self.mask_type(a).is_some() || self.mask_type(b).is_some() {
            let yields_mask = is_comparison || matches!(operator, And | Or);
            return self.vector_operands(left, right, yields_mask);
        }
        let (left, right) = match operator {
            _ if is_comparison => return self.comparison_operands(operator, left, right, span),
            Multiply | Divide | Add | Subtract if are_arithmetic => self.balance(left, right)?,
            Remainder | BitAnd | BitXor | BitOr if are_integral => self.balance(left, right)?,
            ShiftLeft | ShiftRight if are_integral => (self.promote(left)?, self.promote(right)?),
            Add | Subtract if self.ast.is_integral(b) && self.has_stride(a) => {
                (left, self.promote(right)?)
            }
            Add if self.ast.is_integral(a) && self.has_stride(b) => {
                return Ok(Operands { left: self.promote(left)?, right, ty: b });
            }
            Subtract if self.have_difference(a, b) => {
                return Ok(Operands { left, right, ty: self.ast.ptrdiff_type() });
            }
            _ => return reject(span, Fault::InvalidOperands(a, b)),
        };
        Ok(Operands { left, right, ty: self.ast[left].ty })
    }

    fn have_difference(&mut self, a: Type, b: Type) -> bool {
        let (Some(left), Some(right)) = (self.ast.pointee(a), self.ast.pointee(b)) else {
            return false;
        };
        (!self.is_cxx() || self.are_similar(left, right)) && self.has_stride(a)
    }

    fn comparison_operands(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        span: Span,
    ) -> Res<Operands> {
        let (a, b) = (self.ast[left].ty, self.ast[right].ty);
        let is_equality = matches!(operator, BinaryOperator::Equal | BinaryOperator::NotEqual);
        let are_ordered_pointers = match self.context.is_substituting {
            true => self.ast.is_pointer(a) && self.ast.is_pointer(b),
            false => self.ast.is_pointer(a) || self.ast.is_pointer(b),
        };
        let (left, right) = if self.ast.is_arithmetic(a) && self.ast.is_arithmetic(b) {
            self.balance(left, right)?
        } else if a == b && self.ast.enum_of(a).is_some() {
            (left, right)
        } else if are_ordered_pointers
            || (is_equality && (self.is_pointer_like(a) || self.is_pointer_like(b)))
        {
            self.balance_pointers(left, right)?
        } else {
            return reject(span, Fault::InvalidOperands(a, b));
        };
        let ty = match operator {
            BinaryOperator::ThreeWay => self.ordering_type(self.ast[left].ty, span)?,
            _ => self.truth_type(),
        };
        Ok(Operands { left, right, ty })
    }

    fn ordering_type(&mut self, compared: Type, span: Span) -> Res<Type> {
        let name =
            if self.ast.is_floating(compared) { "partial_ordering" } else { "strong_ordering" };
        self.library_type(name, span)
    }

    pub(super) fn library_type(&mut self, name: &str, span: Span) -> Res<Type> {
        match self.lookup_std(name) {
            Found::Type(ty) => Ok(ty),
            _ => reject(span, Fault::MissingLibraryType(self.intern(name))),
        }
    }

    /// For a vector, the vector of signed integers that comparing it yields.
    pub(super) fn mask_type(&mut self, ty: Type) -> Option<Type> {
        use IntKind::*;
        let TypeKind::Vector { element, count, is_extended } = self.ast.kind(ty) else {
            return None;
        };
        let signed = [Int, SignedChar, Short, Long, LongLong, Int128].map(Type::int);
        let element =
            signed.into_iter().find(|&ty| self.ast.size_of(ty) == self.ast.size_of(element))?;
        Some(self.ast.types.intern(TypeKind::Vector { element, count, is_extended }))
    }

    pub(super) fn vector_operands(
        &mut self,
        left: ExprId,
        right: ExprId,
        yields_mask: bool,
    ) -> Res<Operands> {
        let is_left_vector = self.mask_type(self.ast[left].ty).is_some();
        let vector = self.ast[if is_left_vector { left } else { right }].ty;
        let (left, right) = (self.as_vector(left, vector)?, self.as_vector(right, vector)?);
        let ty = self.mask_type(vector).filter(|_| yields_mask).unwrap_or(vector);
        Ok(Operands { left, right, ty })
    }

    fn as_vector(&mut self, value: ExprId, vector: Type) -> Res<ExprId> {
        match self.ast.kind(vector) {
            TypeKind::Vector { element, .. } if self.ast.is_arithmetic(self.ast[value].ty) => {
                let scalar = self.convert_scalar(value, element)?;
                Ok(self.implicit_cast(CastKind::Vector, scalar, vector))
            }
            _ => self.convert_scalar(value, vector),
        }
    }
}
