//! Unary operators and subscripts.

use std::sync::Arc;

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::names::Found;
use crate::sema::Sema;

fn overloadable(operator: UnaryOperator) -> Option<Operator> {
    use UnaryOperator::*;
    Some(match operator {
        Plus => Operator::Binary(BinaryOperator::Add),
        Minus => Operator::Binary(BinaryOperator::Subtract),
        Deref => Operator::Binary(BinaryOperator::Multiply),
        AddressOf => Operator::Binary(BinaryOperator::BitAnd),
        Not => Operator::Not,
        Complement => Operator::Complement,
        PreIncrement | PostIncrement => Operator::Increment,
        PreDecrement | PostDecrement => Operator::Decrement,
        Real | Imaginary | Extension => return None,
    })
}

impl<'s> Sema<'s> {
    pub(super) fn lower_unary(
        &mut self,
        operator: syn::UnaryOperator,
        operand: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        use syn::UnaryOperator as Written;
        let operator = match operator {
            Written::Plus => UnaryOperator::Plus,
            Written::Minus => UnaryOperator::Minus,
            Written::Not => UnaryOperator::Not,
            Written::Complement => UnaryOperator::Complement,
            Written::Dereference => UnaryOperator::Deref,
            Written::AddressOf => UnaryOperator::AddressOf,
            Written::PreIncrement => UnaryOperator::PreIncrement,
            Written::PreDecrement => UnaryOperator::PreDecrement,
            Written::PostIncrement => UnaryOperator::PostIncrement,
            Written::PostDecrement => UnaryOperator::PostDecrement,
            Written::Real => UnaryOperator::Real,
            Written::Imaginary => UnaryOperator::Imaginary,
            Written::CoAwait => return self.lower_await(operand, span),
        };
        let operand = match operand.kind {
            syn::ExprKind::Name(name)
                if operator == UnaryOperator::AddressOf && name.is_qualified() =>
            {
                let lookup = self.lookup(name)?;
                if let Found::Value(member) = lookup.found
                    && self.member_path(member).iter().all(|&id| self.ast.field(id).is_some())
                {
                    self.check_access(member, lookup.naming_class, name.span)?;
                    return self.build_field_pointer(member, name.span, span);
                }
                self.name_expression(name, lookup)?
            }
            _ => self.lower_expr(operand)?,
        };
        self.build_unary(operator, operand, span)
    }

    fn build_field_pointer(&mut self, member: DeclId, name_span: Span, span: Span) -> Res<ExprId> {
        let ty = self.usable_type(self.ast.type_of(member), span)?;
        if self.ast.is_reference(ty)
            || self.ast.field(member).is_some_and(|f| f.bit_width.is_some())
        {
            return reject(span, Fault::InvalidOperand(ty));
        }
        let operand = self.lvalue(ExprKind::DeclRef(member), ty, name_span);
        let pointer = self.address_type(member);
        Ok(self.prvalue(
            ExprKind::Unary { operator: UnaryOperator::AddressOf, operand },
            pointer,
            span,
        ))
    }

    pub(crate) fn build_unary(
        &mut self,
        operator: UnaryOperator,
        mut operand: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        use UnaryOperator::*;
        if let Some(name) = overloadable(operator).filter(|_| self.is_cxx()) {
            let (mut operands, mut count, mut token) = ([operand; 2], 1, span.start);
            if matches!(operator, PostIncrement | PostDecrement) {
                (count, token) = (2, span.end.saturating_sub(1));
                operands[1] = self.build_integer(0, Type::INT, Span::single(token));
            }
            if let Some(call) =
                self.overloaded_operator(name, &mut operands[..count], token, span)?
            {
                return Ok(call);
            }
            operand = operands[0];
        }
        match operator {
            Plus | Minus | Complement => self.build_sign_operator(operator, operand, span),
            Not => self.build_not(operand, span),
            Deref => self.build_dereference(operand, span),
            AddressOf => self.build_address(operand, span),
            PreIncrement | PreDecrement | PostIncrement | PostDecrement => {
                self.build_step(operator, operand, span)
            }
            Real | Imaginary => self.build_complex_part(operator, operand, span),
            Extension => {
                Ok(self.wrap_operand(ExprKind::Unary { operator, operand }, operand, span))
            }
        }
    }

    fn build_sign_operator(
        &mut self,
        operator: UnaryOperator,
        operand: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        let operand = self.rvalue(operand)?;
        let ty = self.ast[operand].ty;
        let is_valid = match self.ast.kind(ty) {
            TypeKind::Vector { .. } => true,
            TypeKind::Pointer(_) => operator == UnaryOperator::Plus,
            TypeKind::Float(_) => operator != UnaryOperator::Complement,
            _ => self.ast.is_arithmetic(ty),
        };
        if !is_valid {
            return reject(span, Fault::InvalidOperand(ty));
        }
        let operand = self.promote(operand)?;
        Ok(self.wrap_operand(ExprKind::Unary { operator, operand }, operand, span))
    }

    fn build_not(&mut self, operand: ExprId, span: Span) -> Res<ExprId> {
        let (operand, ty) = match self.mask_type(self.ast[operand].ty) {
            Some(mask) => (self.rvalue(operand)?, mask),
            None => (self.condition(operand)?, self.truth_type()),
        };
        Ok(self.prvalue(ExprKind::Unary { operator: UnaryOperator::Not, operand }, ty, span))
    }

    fn build_dereference(&mut self, operand: ExprId, span: Span) -> Res<ExprId> {
        let operand = self.rvalue(operand)?;
        let pointer = self.ast[operand].ty;
        match self.ast.pointee(pointer) {
            Some(ty) if !(ty.is_void() && self.is_cxx()) => {
                let ty = self.usable_type(ty, span)?;
                Ok(self.lvalue(
                    ExprKind::Unary { operator: UnaryOperator::Deref, operand },
                    ty,
                    span,
                ))
            }
            _ => reject(span, Fault::InvalidOperand(pointer)),
        }
    }

    fn build_address(&mut self, operand: ExprId, span: Span) -> Res<ExprId> {
        if let Some(set) = self.overloads_of(operand).filter(|set| !set.is_address) {
            let is_lone = set.template_arguments.is_none()
                && matches!(set.candidates[..], [only] if self.ast.function(only).is_some());
            let set = Arc::new(Overloads { is_address: true, ..Overloads::clone(&set) });
            let address = self.prvalue(ExprKind::Overloads(set), Type::UNRESOLVED, span);
            return if is_lone { self.resolve(address) } else { Ok(address) };
        }
        let Expr { ty, category, .. } = self.ast[operand];
        if category != Category::LValue || self.is_bit_field(operand) {
            return reject(span, Fault::NotAnLvalue);
        }
        let pointer = self.ast.types.pointer(ty);
        Ok(self.prvalue(
            ExprKind::Unary { operator: UnaryOperator::AddressOf, operand },
            pointer,
            span,
        ))
    }

    /// `++` and `--`.
    fn build_step(&mut self, operator: UnaryOperator, operand: ExprId, span: Span) -> Res<ExprId> {
        let ty = self.modifiable_type(operand)?;
        let is_valid = match self.ast.kind(ty) {
            TypeKind::Pointer(_) => self.has_stride(ty),
            TypeKind::Enum(_) => !self.is_cxx(),
            TypeKind::Int(IntKind::Bool) => !self.at_least(cvet_frontend::Standard::Cxx17),
            TypeKind::Vector { .. } => true,
            _ => self.ast.is_arithmetic(ty),
        };
        if !is_valid {
            return reject(span, Fault::InvalidOperand(ty));
        }
        let kind = ExprKind::Unary { operator, operand };
        Ok(match operator {
            UnaryOperator::PreIncrement | UnaryOperator::PreDecrement => {
                self.assigned(kind, ty, span)
            }
            _ => self.prvalue(kind, ty.unqualified(), span),
        })
    }

    fn build_complex_part(
        &mut self,
        operator: UnaryOperator,
        operand: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        let ty = self.ast[operand].ty;
        if !self.ast.is_arithmetic(ty) {
            return reject(span, Fault::InvalidOperand(ty));
        }
        let part = self.real_type(ty);
        let is_absent = part == ty && operator == UnaryOperator::Imaginary;
        let operand = if is_absent { self.rvalue(operand)? } else { operand };
        let category = self.ast[operand].category;
        Ok(self.ast.add_expr(ExprKind::Unary { operator, operand }, part, category, span))
    }

    /// Whether arithmetic on the pointer is allowed. GNU gives `void` and functions the size 1.
    pub(super) fn has_stride(&mut self, pointer: Type) -> bool {
        match self.ast.pointee(pointer) {
            Some(pointee) if pointee.is_void() || self.ast.is_function(pointee) => {
                !self.context.is_substituting
            }
            Some(pointee) => self.complete(pointee),
            None => false,
        }
    }

    pub(super) fn lower_subscript(
        &mut self,
        base: &syn::Expr<'s>,
        index: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let base = self.lower_expr(base)?;
        let index = self.lower_expr(index)?;
        self.build_subscript(base, index, span)
    }

    pub(super) fn lower_subscripts(
        &mut self,
        base: &syn::Expr<'s>,
        indices: &[syn::Expr<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let base = self.lower_expr(base)?;
        let indices = self.lower_arguments(indices)?;
        let ty = self.ast[base].ty;
        match indices[..] {
            [only] => self.build_subscript(base, only, span),
            // GCC still takes this for the comma operator.
            [first, ref rest @ ..]
                if self.ast.record_of(ty).is_none() && !self.context.is_substituting =>
            {
                let index = rest.iter().try_fold(first, |left, &right| {
                    self.build_binary(BinaryOperator::Comma, left, right, span)
                })?;
                self.build_subscript(base, index, span)
            }
            _ => {
                let mut operands = [&[base], &indices[..]].concat();
                let call = self.overloaded_operator(
                    Operator::Subscript,
                    &mut operands,
                    span.end - 1,
                    span,
                )?;
                call.map_or_else(|| reject(span, Fault::InvalidOperand(ty)), Ok)
            }
        }
    }

    pub(crate) fn build_subscript(
        &mut self,
        base: ExprId,
        index: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        let mut operands = [base, index];
        let token = span.end.saturating_sub(1);
        if let Some(call) =
            self.overloaded_operator(Operator::Subscript, &mut operands, token, span)?
        {
            return Ok(call);
        }
        if self.ast.is_integral(self.ast[operands[0]].ty) {
            operands.reverse();
        }
        let [base, index] = operands;
        let index = self.rvalue(index)?;
        let Expr { ty: whole, category, .. } = self.ast[base];
        let (base, ty) = match self.ast.kind(whole) {
            TypeKind::Vector { element, .. } => {
                (self.materialize(base)?, Some(element.with(whole.qualifiers)))
            }
            _ => {
                let pointer = self.rvalue(base)?;
                let ty = self.ast[pointer].ty;
                (pointer, self.ast.pointee(ty).filter(|_| self.has_stride(ty)))
            }
        };
        let Some(ty) = ty.filter(|_| self.ast.is_integral(self.ast[index].ty)) else {
            return reject(span, Fault::InvalidOperands(whole, self.ast[index].ty));
        };
        let is_expiring =
            self.is_cxx() && category != Category::LValue && !self.ast.is_pointer(whole);
        let category = if is_expiring { Category::XValue } else { Category::LValue };
        Ok(self.ast.add_expr(ExprKind::Subscript { base, index }, ty, category, span))
    }
}
