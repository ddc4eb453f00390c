//! The conversion sequences that bind a reference ([over.ics.ref]).

use super::sequence::{Allow, Binding, Conversion, Sequence, Source, Standard, Step, Via};
use super::{Relation, cv};
use crate::ast::{
    Category, DeclId, DeclName, ExprId, FunctionFlags, Qualifiers, RefQualifier, Type, TypeKind,
};
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn is_lvalue_reference(&self, ty: Type) -> bool {
        matches!(self.ast.kind(ty), TypeKind::LValueReference(_))
    }

    pub(crate) fn binds_rvalues(&self, reference: Type) -> bool {
        !self.is_lvalue_reference(reference)
            || cv(self.ast.non_reference(reference)) == Qualifiers::CONST
    }

    pub(super) fn reference_conversion(
        &mut self,
        from: ExprId,
        reference: Type,
        allow: Allow,
    ) -> Option<Conversion> {
        let referee = self.ast.non_reference(reference);
        let is_lvalue_reference = self.is_lvalue_reference(reference);
        let mut source = self.source_of(from);
        if source.ty == Type::UNRESOLVED && self.ast.is_function(referee) {
            let function = self.function_for_target(from, referee)?;
            source =
                Source { ty: self.ast.type_of(function), category: Category::LValue, ..source };
        }
        if let Some(standard) = self.direct_binding(source, reference) {
            return Some(Conversion::standard(standard));
        }
        if self.relation(referee, source.ty) != Relation::Unrelated {
            return None;
        }
        if let Some(conversion) = self.user_conversion(from, reference, allow) {
            return Some(conversion);
        }
        if !self.binds_rvalues(reference) {
            return None;
        }
        let conversion = self.implicit_conversion(from, referee, allow)?;
        if !is_lvalue_reference
            && let Sequence::User { via: Via::Function(function), after } = conversion.sequence
            && matches!(after.step, Step::Identity | Step::Base)
            && self.ast.function_type(function).is_some_and(|f| self.is_lvalue_reference(f.result))
        {
            return None;
        }
        Some(conversion.bound_to_temporary(referee, is_lvalue_reference))
    }

    /// Whether the reference binds without a temporary: to the result of a conversion function or,
    /// if `to_itself`, to the expression.
    pub(crate) fn binds_directly(
        &mut self,
        from: ExprId,
        reference: Type,
        to_itself: bool,
    ) -> bool {
        let source = self.source_of(from);
        if self.relation(self.ast.non_reference(reference), source.ty) != Relation::Unrelated {
            return to_itself && self.direct_binding(source, reference).is_some();
        }
        match self.user_conversion(from, reference, Allow::Implicit).map(|found| found.sequence) {
            Some(Sequence::User { via: Via::Function(function), after, .. }) => {
                let result = self.ast.function_type(function).map_or(Type::VOID, |it| it.result);
                let is_object = self.ast.is_reference(result)
                    || self.ast.record_of(self.ast.non_reference(reference)).is_some();
                is_object && after.binding.is_some_and(|it| it.to_rvalue != it.is_lvalue_reference)
            }
            _ => false,
        }
    }

    /// Binds to the source itself, or to its base.
    pub(super) fn direct_binding(&mut self, source: Source, reference: Type) -> Option<Standard> {
        let referee = self.ast.non_reference(reference);
        let is_lvalue_reference = self.is_lvalue_reference(reference);
        let to_rvalue = source.category != Category::LValue;
        let category_fits = if to_rvalue {
            self.binds_rvalues(reference)
        } else {
            is_lvalue_reference || self.ast.is_function(referee)
        };
        if !category_fits || self.relation(referee, source.ty) != Relation::Compatible {
            return None;
        }
        let differs = !referee.same_unqualified(source.ty);
        let is_base = differs && self.ast.record_of(referee).is_some();
        Some(Standard {
            step: if is_base { Step::Base } else { Step::Identity },
            adjusts: differs && !is_base,
            from: source.ty,
            to: referee,
            binding: Some(Binding { is_lvalue_reference, to_rvalue, is_plain_object: false }),
        })
    }

    /// Binds the implicit object parameter of `method`, taken as a member of `class`.
    pub(super) fn object_conversion(
        &self,
        object: Source,
        method: DeclId,
        class: Type,
    ) -> Option<Standard> {
        let mut signature = self.ast.function_type(method)?;
        // Only a conversion function gets here with an explicit object parameter.
        if self.ast.function_flags(method).contains(FunctionFlags::EXPLICIT_OBJECT) {
            (signature.qualifiers, signature.ref_qualifier) =
                match self.ast.kind(self.nth_parameter(method, 0)?) {
                    TypeKind::LValueReference(ty) => (cv(ty), RefQualifier::LValue),
                    TypeKind::RValueReference(ty) => (cv(ty), RefQualifier::RValue),
                    _ => (Qualifiers::CONST, RefQualifier::None),
                };
        }
        let to = class.unqualified().with(signature.qualifiers);
        let to_rvalue = object.category != Category::LValue;
        let category_fits = match signature.ref_qualifier {
            RefQualifier::None => true,
            RefQualifier::LValue => !to_rvalue || cv(to) == Qualifiers::CONST,
            RefQualifier::RValue => to_rvalue,
        };
        let qualifiers_fit =
            cv(to).contains(cv(object.ty)) || self.ast[method].name == DeclName::Destructor;
        let binding = Binding {
            is_lvalue_reference: signature.ref_qualifier != RefQualifier::RValue,
            to_rvalue,
            is_plain_object: signature.ref_qualifier == RefQualifier::None,
        };
        let step = if to.same_unqualified(object.ty) { Step::Identity } else { Step::Base };
        (category_fits && qualifiers_fit)
            .then(|| Standard { binding: Some(binding), ..Standard::new(step, object.ty, to) })
    }
}
