//! List-initialisation ([dcl.init.list]), and the lowering of braced lists.

use std::sync::Arc;

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Standard};

use super::Form;
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::Relation;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(crate) fn lower_braced_list(&mut self, braces: Span) -> Res<ExprId> {
        let parser = self.parser;
        let list = parser.initializer_list(braces, self)?;
        let mut elements = Vec::with_capacity(list.elements.len());
        for element in list.elements {
            if let syn::ExprKind::PackExpansion(pattern) = element.value.kind {
                let values = self.expand(pattern.span, |sema| sema.lower_expr(pattern))?;
                let plain = |value| BracedElement { designators: Box::default(), value };
                elements.extend(values.into_iter().map(plain));
                continue;
            }
            let designators = element.designators.iter().map(|d| self.lower_designator(d));
            let designators = designators.collect::<Res<_>>()?;
            elements.push(BracedElement { designators, value: self.lower_expr(&element.value)? });
        }
        Ok(self.prvalue(ExprKind::BracedList(elements.into()), Type::UNRESOLVED, braces))
    }

    fn lower_designator(&mut self, designator: &syn::Designator<'s>) -> Res<Designator> {
        Ok(match *designator {
            syn::Designator::Field(name) => Designator::Field(name.symbol),
            syn::Designator::Index(index) => {
                let index = self.lower_array_index(index)?;
                Designator::Elements { first: index, last: index }
            }
            syn::Designator::Range(first, last) => Designator::Elements {
                first: self.lower_array_index(first)?,
                last: self.lower_array_index(last)?,
            },
        })
    }

    fn lower_array_index(&mut self, index: &syn::Expr<'s>) -> Res<u64> {
        let value = self.lower_constant_integer(index)?;
        match i64::try_from(value).ok().and_then(|value| u64::try_from(value).ok()) {
            Some(value) => Ok(value),
            None => reject(index.span, Fault::InvalidDesignator(Type::INT)),
        }
    }

    pub(crate) fn empty_braces(&mut self, span: Span) -> ExprId {
        self.prvalue(ExprKind::BracedList(Arc::default()), Type::UNRESOLVED, span)
    }

    pub(crate) fn is_braced(&self, expr: ExprId) -> bool {
        matches!(self.ast[expr].kind, ExprKind::BracedList(_))
    }

    pub(crate) fn braced_elements(&self, list: ExprId) -> Arc<[BracedElement]> {
        match &self.ast[list].kind {
            ExprKind::BracedList(elements) => Arc::clone(elements),
            _ => Arc::default(),
        }
    }

    /// The list's one element, unless it is designated.
    pub(crate) fn only_element(&self, list: ExprId) -> Option<ExprId> {
        match &self.braced_elements(list)[..] {
            [only] if only.designators.is_empty() => Some(only.value),
            _ => None,
        }
    }

    pub(super) fn list_initialize(
        &mut self,
        ty: Type,
        list: ExprId,
        form: Form,
        span: Span,
    ) -> Res<ExprId> {
        let only = self.only_element(list);
        if let Some(referee) = self.ast.referee(ty) {
            if let Some(only) = only
                && self.relation(referee, self.ast[only].ty) != Relation::Unrelated
            {
                return self.initialize_with(ty, only, form);
            }
            if !self.binds_rvalues(ty) {
                return reject(span, Fault::NoConversion(list, ty));
            }
            let value = self.list_initialize(referee, list, form, span)?;
            return self.bind_reference(ty, value);
        }
        if let Some(element) = self.initializer_list_element(ty) {
            return match only {
                Some(only) if self.ast[only].ty.same_unqualified(ty) => {
                    self.initialize_with(ty, only, form)
                }
                _ => self.build_initializer_list(ty, element, list),
            };
        }
        let innermost = self.ast.innermost_element(ty);
        self.require_complete(innermost, span)?;
        if self.is_aggregate_type(ty) {
            return match only {
                Some(only) if self.is_whole_value(ty, only) => self.initialize_with(ty, only, form),
                _ => self.initialize_aggregate(ty, list),
            };
        }
        if self.ast.record_of(ty).is_some() {
            return self.construct_from_list(ty, list, form, span);
        }
        self.list_initialize_scalar(ty, list, form)
    }

    /// Whether the one element of a list stands for the aggregate, not for its first member.
    fn is_whole_value(&mut self, ty: Type, element: ExprId) -> bool {
        self.is_string_for(ty, element)
            || (!self.ast.is_array(ty) && self.is_same_or_derived(self.ast[element].ty, ty))
    }

    fn list_initialize_scalar(&mut self, ty: Type, list: ExprId, form: Form) -> Res<ExprId> {
        let span = self.ast[list].span;
        let value = match &self.braced_elements(list)[..] {
            [] => return self.value_initialize(ty, span),
            [_, _] if self.is_cxx() && matches!(self.ast.kind(ty), TypeKind::Complex(_)) => {
                return self.initialize_aggregate(ty, list);
            }
            [first, ..] if !first.designators.is_empty() => {
                return reject(span, Fault::InvalidDesignator(ty));
            }
            [only] if !(self.context.is_substituting && self.is_braced(only.value)) => only.value,
            [first, ..] if !self.is_cxx() => first.value,
            _ => return reject(span, Fault::TooManyInitializers(ty)),
        };
        if form == Form::Direct
            && self.at_least(Standard::Cxx17)
            && !self.ast[value].ty.same_unqualified(ty)
            && let Some(underlying) =
                self.ast.enum_of(ty).filter(|e| e.is_fixed).map(|e| e.underlying)
            && self.ast.is_arithmetic(self.ast[value].ty)
        {
            self.check_narrowing(value, underlying)?;
            let value = self.rvalue(value)?;
            return self.convert_scalar(value, ty);
        }
        self.check_narrowing(value, ty)?;
        self.initialize_with(ty, value, form)
    }

    fn build_initializer_list(&mut self, ty: Type, element: Type, list: ExprId) -> Res<ExprId> {
        let span = self.ast[list].span;
        self.require_complete(ty, span)?;
        let items = self.braced_elements(list);
        if items.is_empty() {
            return self.value_initialize(ty, span);
        }
        let mut elements = Vec::with_capacity(items.len());
        for (first, item) in (0..).zip(items.iter()) {
            self.check_narrowing(item.value, element)?;
            let value = self.copy_initialize(element, item.value)?;
            elements.push((Subobject::Elements { first, count: 1 }, value));
        }
        let length = ArrayLength::Fixed(elements.len() as u64);
        let array_type = self.ast.types.array(element.with(Qualifiers::CONST), length);
        let array = ExprKind::InitList(InitList { elements, filler: None }.into());
        let array = self.prvalue(array, array_type, span);
        let array = self.materialize(array)?;
        Ok(self.prvalue(ExprKind::StdInitializerList(array), ty.unqualified(), span))
    }

    /// Narrowing matters only where it steers substitution: GCC compiles much of it.
    pub(crate) fn check_narrowing(&mut self, value: ExprId, to: Type) -> Res<()> {
        if !self.context.is_substituting {
            return Ok(());
        }
        let to = self.ast.non_reference(to).unqualified();
        let value = match self.ast.record_of(self.ast[value].ty) {
            Some(_) if self.ast.is_arithmetic(to) => match self.copy_initialize(to, value) {
                Ok(converted) => self.before_arithmetic_conversion(converted),
                Err(_) => return Ok(()),
            },
            _ => value,
        };
        let from = self.ast.types.decay(self.ast[value].ty);
        if self.narrows(value, from, to) {
            return reject(self.ast[value].span, Fault::Narrowing(from, to));
        }
        Ok(())
    }

    fn before_arithmetic_conversion(&self, converted: ExprId) -> ExprId {
        match self.ast[converted].kind {
            ExprKind::Cast { kind, operand, .. } if kind != CastKind::UserDefinedConversion => {
                operand
            }
            _ => converted,
        }
    }

    fn narrows(&mut self, value: ExprId, from: Type, to: Type) -> bool {
        let constant = |sema: &mut Self| {
            let value = sema.rvalue(value).ok()?;
            sema.evaluate(value).ok()
        };
        match (self.ast.kind(from), self.ast.kind(to)) {
            (TypeKind::Float(_), TypeKind::Int(_)) => true,
            (TypeKind::Pointer(_) | TypeKind::MemberPointer { .. }, _) => to.is_bool(),
            (TypeKind::Float(source), TypeKind::Float(target)) => {
                target < source && constant(self).is_none()
            }
            (_, TypeKind::Float(_)) => self.ast.is_integral(from) && constant(self).is_none(),
            (_, TypeKind::Int(_)) if self.ast.is_integral(from) => {
                !self.holds_all_values(to, from)
                    && !matches!(constant(self), Some(Value::Integer(number))
                        if self.ast.wrap_integer(number, to) == number)
            }
            _ => false,
        }
    }
}
