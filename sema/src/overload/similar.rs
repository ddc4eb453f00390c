//! How two types are related: similarity, qualification conversions, reference compatibility,
//! and C's compatible types.

use crate::ast::{ArrayLength, FunctionType, Qualifiers, Type, TypeKind};
use crate::sema::Sema;

pub(crate) fn cv(ty: Type) -> Qualifiers {
    ty.qualifiers & (Qualifiers::CONST | Qualifiers::VOLATILE)
}

/// How the type that a reference refers to stands to its initialiser's ([dcl.init.ref]).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Unrelated,
    /// Binding would drop qualifiers.
    Related,
    Compatible,
}

impl Sema<'_> {
    /// Takes off the array levels that both have. A bound may be lost, but not gained.
    fn common_elements(&self, mut from: Type, mut to: Type) -> (Type, Type) {
        while let (
            TypeKind::Array { element: from_element, length: from_length },
            TypeKind::Array { element: to_element, length: to_length },
        ) = (self.ast.kind(from), self.ast.kind(to))
            && (from_length == to_length || to_length == ArrayLength::Unknown)
        {
            (from, to) = (from_element.with(from.qualifiers), to_element.with(to.qualifiers));
        }
        (from, to)
    }

    /// The pointees of two pointers, or of two pointers to members of one class.
    pub(crate) fn common_pointees(&self, a: Type, b: Type) -> Option<(Type, Type)> {
        match (self.ast.kind(a), self.ast.kind(b)) {
            (TypeKind::Pointer(a), TypeKind::Pointer(b)) => Some((a, b)),
            (
                TypeKind::MemberPointer { class, pointee: a },
                TypeKind::MemberPointer { class: other, pointee: b },
            ) if class.same_unqualified(other) => Some((a, b)),
            _ => None,
        }
    }

    /// Whether they differ only in qualifiers, at any depth.
    pub(crate) fn are_similar(&self, from: Type, to: Type) -> bool {
        let (from, to) = self.common_elements(from, to);
        from.same_unqualified(to)
            || self.common_pointees(from, to).is_some_and(|(a, b)| self.are_similar(a, b))
    }

    /// Whether `from *` converts to `to *` by adding qualifiers ([conv.qual]).
    pub(crate) fn only_adds_qualifiers(&self, mut from: Type, mut to: Type) -> bool {
        let mut is_const_above = true;
        loop {
            (from, to) = self.common_elements(from, to);
            if !cv(to).contains(cv(from)) || (cv(from) != cv(to) && !is_const_above) {
                return false;
            }
            if from.same_unqualified(to) {
                return true;
            }
            is_const_above &= to.is_const();
            match self.common_pointees(from, to) {
                Some(pointees) => (from, to) = pointees,
                None => return false,
            }
        }
    }

    /// Whether `from` is the function type `to` with `noexcept` added.
    pub(crate) fn only_drops_noexcept(&self, from: Type, to: Type) -> bool {
        match (self.ast.as_function_type(from), self.ast.as_function_type(to)) {
            (Some(from), Some(to)) => {
                from.is_noexcept && FunctionType { is_noexcept: false, ..from } == to
            }
            _ => false,
        }
    }

    /// Whether both are classes and `base` is a proper base of `derived`, which this completes.
    pub(crate) fn derives_from(&mut self, derived: Type, base: Type) -> bool {
        let (Some(derived_class), Some(base_class)) =
            (self.ast.record_of(derived), self.ast.record_of(base))
        else {
            return false;
        };
        if derived_class == base_class {
            return false;
        }
        // A class that is still being defined already knows its bases.
        self.complete(derived);
        self.ast.is_derived_from(derived_class, base_class)
    }

    pub(crate) fn is_same_or_derived(&mut self, derived: Type, base: Type) -> bool {
        derived.same_unqualified(base) || self.derives_from(derived, base)
    }

    pub(crate) fn relation(&mut self, referee: Type, source: Type) -> Relation {
        if self.ast.record_of(referee).is_some() {
            return match self.is_same_or_derived(source, referee) {
                true if cv(referee).contains(cv(source)) => Relation::Compatible,
                true => Relation::Related,
                false => Relation::Unrelated,
            };
        }
        if self.only_adds_qualifiers(source, referee) || self.only_drops_noexcept(source, referee) {
            Relation::Compatible
        } else if source.same_unqualified(referee) {
            Relation::Related
        } else {
            Relation::Unrelated
        }
    }

    /// C's compatibility, in which qualifiers count.
    pub(crate) fn types_compatible(&mut self, a: Type, b: Type) -> bool {
        if a.qualifiers != b.qualifiers {
            return false;
        }
        match (self.ast.kind(a), self.ast.kind(b)) {
            _ if a == b => true,
            (TypeKind::Enum(_), TypeKind::Int(_)) | (TypeKind::Int(_), TypeKind::Enum(_)) => {
                self.ast.int_kind(a) == self.ast.int_kind(b)
            }
            (TypeKind::Pointer(a), TypeKind::Pointer(b)) => self.types_compatible(a, b),
            (
                TypeKind::Array { element: a, length: a_length },
                TypeKind::Array { element: b, length: b_length },
            ) => {
                let lengths_differ = matches!(
                    (a_length, b_length),
                    (ArrayLength::Fixed(a), ArrayLength::Fixed(b)) if a != b
                );
                !lengths_differ && self.types_compatible(a, b)
            }
            (TypeKind::Function(a), TypeKind::Function(b)) => self.signatures_compatible(a, b),
            _ => false,
        }
    }

    fn signatures_compatible(&mut self, a: FunctionType, b: FunctionType) -> bool {
        if !self.types_compatible(a.result.unqualified(), b.result.unqualified()) {
            return false;
        }
        if !a.has_prototype || !b.has_prototype {
            return !a.is_variadic && !b.is_variadic;
        }
        let left = self.ast.types.list(a.parameters).to_vec();
        let right = self.ast.types.list(b.parameters).to_vec();
        a.is_variadic == b.is_variadic
            && left.len() == right.len()
            && left.into_iter().zip(right).all(|(a, b)| self.types_compatible(a, b))
    }
}
