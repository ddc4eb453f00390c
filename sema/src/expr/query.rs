//! Expressions that ask about a type: `sizeof`, `alignof`, `offsetof`, `typeid` and type traits.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol, sym};

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::names::Found;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    fn lower_queried(&mut self, operand: syn::TypeOrExpr<'s>) -> Res<(Type, Option<ExprId>)> {
        match operand {
            syn::TypeOrExpr::Type(written) => {
                let ty = self.lower_operand_type(written)?;
                Ok((self.ast.non_reference(ty), None))
            }
            syn::TypeOrExpr::Expression(written) => self.unevaluated(|sema| {
                let expr = sema.lower_expr(written)?;
                let expr = sema.resolve(expr)?;
                Ok((sema.ast[expr].ty, Some(expr)))
            }),
        }
    }

    /// GNU gives `void` and functions the size and alignment 1.
    fn is_sized_by_extension(&self, ty: Type, span: Span) -> Res<bool> {
        let is_unsized = ty.is_void() || self.ast.is_function(ty);
        if is_unsized && self.context.is_substituting {
            return reject(span, Fault::InvalidOperand(ty));
        }
        Ok(is_unsized)
    }

    pub(super) fn lower_sizeof(&mut self, operand: syn::TypeOrExpr<'s>, span: Span) -> Res<ExprId> {
        let (operand_type, operand) = self.lower_queried(operand)?;
        let value = if self.is_sized_by_extension(operand_type, span)? {
            Some(1)
        } else {
            self.require_complete(operand_type, span)?;
            let class = self.ast.record_of(self.ast.innermost_element(operand_type));
            if class.is_some_and(|class| self.has_placeholder_arguments(class)) {
                return crate::error::fail(span, crate::Problem::Dependent);
            }
            self.ast.size_of(operand_type)
        };
        if value.is_none() && self.ast.variable_lengths(operand_type.canonical()).next().is_none() {
            return reject(span, Fault::InvalidOperand(operand_type));
        }
        let kind = ExprKind::SizeOf { is_alignment: false, operand_type, operand, value };
        Ok(self.prvalue(kind, self.ast.size_type(), span))
    }

    pub(super) fn lower_alignof(
        &mut self,
        operand: syn::TypeOrExpr<'s>,
        is_gnu: bool,
        span: Span,
    ) -> Res<ExprId> {
        let (operand_type, operand) = self.lower_queried(operand)?;
        let mut value = 1;
        if !self.is_sized_by_extension(operand_type, span)? {
            let element = self.ast.innermost_element(operand_type);
            self.require_complete(element, span)?;
            let align = if is_gnu { Ast::preferred_align_of } else { Ast::align_of };
            value = align(&self.ast, operand_type).or(align(&self.ast, element)).unwrap_or(1);
        }
        if let Some(operand) = operand
            && let ExprKind::DeclRef(entity) | ExprKind::Member { member: entity, .. } =
                self.ast[self.ast.ignore_parens(operand)].kind
        {
            let owners = std::iter::once(entity).chain(self.ast.parent_record(entity));
            if owners.into_iter().any(|id| self.ast.has_attribute(id, sym::packed)) {
                value = 1;
            }
            value = value.max(self.ast.written_alignment(entity).unwrap_or(1));
        }
        let kind =
            ExprKind::SizeOf { is_alignment: true, operand_type, operand, value: Some(value) };
        Ok(self.prvalue(kind, self.ast.size_type(), span))
    }

    pub(super) fn lower_typeid(&mut self, written: syn::TypeOrExpr<'s>, span: Span) -> Res<ExprId> {
        let (ty, mut operand) = self.lower_queried(written)?;
        if let Some(class) = self.ast.record_of(ty) {
            self.require_complete(ty, span)?;
            // Only a polymorphic object is evaluated, which is known only now.
            if let (syn::TypeOrExpr::Expression(written), Some(expr)) = (written, operand)
                && self.ast[expr].category != Category::PrValue
                && self.ast.record_flags(class).contains(RecordFlags::POLYMORPHIC)
            {
                operand = Some(self.lower_expr(written)?);
            }
        }
        let info = self.library_type("type_info", span)?.with(Qualifiers::CONST);
        Ok(self.lvalue(ExprKind::TypeId { operand_type: ty.unqualified(), operand }, info, span))
    }

    pub(super) fn lower_offsetof(
        &mut self,
        record: &syn::TypeId<'s>,
        designators: &[syn::Designator<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let mut ty = self.lower_operand_type(record)?;
        let size_type = self.ast.size_type();
        let mut offset = 0_i128;
        let mut variable_parts = Vec::new();
        for designator in designators {
            match (*designator, self.ast.element(ty)) {
                (syn::Designator::Field(name), _) => {
                    let (field_offset, field_type) = self.field_offset(ty, name.symbol, span)?;
                    (offset, ty) = (offset.wrapping_add(field_offset.into()), field_type);
                }
                (syn::Designator::Index(index), Some(element)) => {
                    let index = self.lower_expr(index)?;
                    let index = self.integral_value(index)?;
                    let stride = i128::from(self.ast.size_of(element).unwrap_or(0));
                    match self.try_fold(index) {
                        Some(index) => offset = offset.wrapping_add(index.wrapping_mul(stride)),
                        None => variable_parts.push((index, stride)),
                    }
                    ty = element;
                }
                _ => return reject(span, Fault::InvalidDesignator(ty)),
            }
        }
        let offset = self.ast.wrap_integer(offset, size_type);
        let mut sum = self.computed(offset, ComputedFrom::OffsetOf, size_type, span);
        for (index, stride) in variable_parts {
            let stride = self.build_integer(stride, size_type, span);
            let part = self.build_binary(BinaryOperator::Multiply, index, stride, span)?;
            sum = self.build_binary(BinaryOperator::Add, sum, part, span)?;
        }
        Ok(sum)
    }

    /// In bytes, with the field's type.
    fn field_offset(&mut self, ty: Type, name: Symbol, span: Span) -> Res<(u64, Type)> {
        let name = DeclName::Identifier(name);
        self.require_complete(ty, span)?;
        let class = self.ast.record_of(ty);
        let found = class.map(|class| self.lookup_member(class, name, span)).transpose()?;
        let (Some(class), Some(Found::Value(member))) = (class, found) else {
            return reject(span, Fault::NoMember(ty, name));
        };
        let owner = self.ast.parent_record(member).filter(|&owner| owner != class);
        let mut offset = owner.and_then(|owner| self.ast.base_offset(class, owner)).unwrap_or(0);
        for field in self.member_path(member) {
            match self.ast.field(field).filter(|field| field.bit_width.is_none()) {
                Some(field) => offset += field.bit_offset / 8,
                None => return reject(span, Fault::InvalidDesignator(ty)),
            }
        }
        Ok((offset, self.ast.type_of(member)))
    }

    /// The rank of an array, or the extent of one of its dimensions.
    fn lower_array_trait(
        &mut self,
        array: syn::TypeOrExpr<'s>,
        dimension: Option<syn::TypeOrExpr<'s>>,
        span: Span,
    ) -> Res<ExprId> {
        let syn::TypeOrExpr::Type(array) = array else { return reject(span, Fault::Unresolved) };
        let ty = self.lower_operand_type(array)?;
        let value = match dimension {
            Some(syn::TypeOrExpr::Expression(written)) => {
                let index = usize::try_from(self.constant_integer(written)?).ok();
                index.and_then(|index| self.extents(ty).nth(index)).unwrap_or(0)
            }
            _ => self.extents(ty).count() as u64,
        };
        Ok(self.computed(value.into(), ComputedFrom::TypeTrait, self.ast.size_type(), span))
    }

    pub(super) fn lower_type_trait(
        &mut self,
        name: Symbol,
        arguments: &'s [syn::TemplateArgument<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let mut types = Vec::with_capacity(arguments.len());
        let text = self.parser.interner.text(name);
        if let ("__array_rank" | "__array_extent", [array, rest @ ..]) = (text, arguments) {
            return self.lower_array_trait(array.value, rest.first().map(|it| it.value), span);
        }
        for argument in self.lower_template_arguments(arguments)? {
            types.push(match argument {
                WrittenArgument::Resolved(TemplateArgument::Type(ty)) => {
                    self.usable_type(ty, span)?
                }
                _ => return reject(span, Fault::InvalidOperand(Type::UNRESOLVED)),
            });
        }
        let holds = self.type_trait(name, &types, span)?;
        Ok(self.computed(holds.into(), ComputedFrom::TypeTrait, self.truth_type(), span))
    }
}
