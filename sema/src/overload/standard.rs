//! Standard conversion sequences ([conv]).

use super::cv;
use super::sequence::{Source, Standard, Step};
use crate::ast::{ExprKind, FloatKind, IntKind, Qualifiers, Type, TypeKind};
use crate::sema::Sema;

impl Sema<'_> {
    /// `to` is not a reference. Copying a class counts as the identity.
    pub(super) fn standard_conversion(&mut self, source: Source, to: Type) -> Option<Standard> {
        let to = to.unqualified();
        let from = match self.ast.kind(source.ty) {
            TypeKind::Void | TypeKind::Error => return None,
            TypeKind::Unresolved => {
                let function = self.function_for_target(source.expr?, to)?;
                self.address_type(function)
            }
            TypeKind::Record(_) => {
                let from = source.ty.unqualified();
                let step = if from == to { Step::Identity } else { Step::Base };
                return self.is_same_or_derived(from, to).then(|| Standard::new(step, from, to));
            }
            _ => self.ast.types.decay(source.ty),
        };
        if from == to {
            return Some(Standard::identity(to));
        }
        let step = match (self.ast.kind(from), self.ast.kind(to)) {
            (TypeKind::Pointer(pointee), TypeKind::Pointer(target)) => {
                let (step, adjusts) = self.pointer_step(source, pointee, target)?;
                return Some(Standard { adjusts, ..Standard::new(step, from, to) });
            }
            (TypeKind::MemberPointer { .. }, TypeKind::MemberPointer { .. }) => {
                return self.member_pointer_conversion(from, to);
            }
            (
                TypeKind::Pointer(_) | TypeKind::MemberPointer { .. },
                TypeKind::Int(IntKind::Bool),
            ) => Step::PointerToBool,
            (TypeKind::NullPtr, TypeKind::Pointer(_) | TypeKind::MemberPointer { .. }) => {
                Step::Null
            }
            (
                TypeKind::Int(_),
                TypeKind::Pointer(_) | TypeKind::MemberPointer { .. } | TypeKind::NullPtr,
            ) if source.expr.is_some_and(|expr| self.is_null_pointer_constant(expr)) => Step::Null,
            (TypeKind::Vector { .. }, TypeKind::Vector { .. })
                if self.vectors_convert(from, to) =>
            {
                Step::Arithmetic
            }
            (TypeKind::Int(_) | TypeKind::Float(_), TypeKind::Vector { is_extended: true, .. }) => {
                Step::Arithmetic
            }
            (TypeKind::Complex(_), TypeKind::Complex(_)) => Step::Arithmetic,
            (TypeKind::Complex(_), TypeKind::Int(IntKind::Bool)) => Step::Arithmetic,
            (TypeKind::Complex(_), _) => return None,
            (_, TypeKind::Int(_) | TypeKind::Float(_) | TypeKind::Complex(_))
                if self.ast.is_arithmetic(from) =>
            {
                self.arithmetic_step(source, from, to)
            }
            _ => return None,
        };
        Some(Standard::new(step, from, to))
    }

    /// Vectors of one shape, whose integer elements may differ in type.
    fn vectors_convert(&self, from: Type, to: Type) -> bool {
        let shape = |ty| match self.ast.kind(ty) {
            TypeKind::Vector { element, count, .. } => Some((self.ast.is_integral(element), count)),
            _ => None,
        };
        // Clang is laxer with GNU's vectors: any two of one size convert.
        let is_gnu = |ty| matches!(self.ast.kind(ty), TypeKind::Vector { is_extended: false, .. });
        let is_lax = self.ast.language.is_clang() && (is_gnu(from) || is_gnu(to));
        (is_lax || shape(from) == shape(to)) && self.ast.size_of(from) == self.ast.size_of(to)
    }

    fn arithmetic_step(&mut self, source: Source, from: Type, to: Type) -> Step {
        if self.ast.enum_of(from).is_some_and(|e| e.is_fixed && e.underlying.unqualified() == to) {
            return Step::ToUnderlying;
        }
        let promoted = match source.expr {
            _ if from == Type::float(FloatKind::Float) => Type::DOUBLE,
            Some(expr) => self.promoted_type_of(expr),
            None => self.promoted_type(from),
        };
        if promoted == to { Step::Promotion } else { Step::Arithmetic }
    }

    /// The step between pointers to `from` and to `to`, and whether qualifiers change too.
    fn pointer_step(&mut self, source: Source, from: Type, to: Type) -> Option<(Step, bool)> {
        if self.only_adds_qualifiers(from, to) || self.only_drops_noexcept(from, to) {
            return Some((Step::Identity, true));
        }
        if !cv(to).contains(cv(from)) {
            // GCC still lets a string literal lose its `const`.
            let is_literal = source.expr.is_some_and(|expr| {
                matches!(self.ast[self.ast.ignore_parens(expr)].kind, ExprKind::StringLiteral(_))
            });
            return (is_literal && from.without(Qualifiers::CONST) == to)
                .then_some((Step::Identity, true));
        }
        let converts = (to.is_void() && !self.ast.is_function(from)) || self.derives_from(from, to);
        converts.then_some((Step::Pointer, cv(from) != cv(to)))
    }

    fn member_pointer_conversion(&mut self, from: Type, to: Type) -> Option<Standard> {
        let (
            TypeKind::MemberPointer { class: base, pointee },
            TypeKind::MemberPointer { class: derived, pointee: target },
        ) = (self.ast.kind(from), self.ast.kind(to))
        else {
            return None;
        };
        let fits =
            self.only_adds_qualifiers(pointee, target) || self.only_drops_noexcept(pointee, target);
        if !fits || !self.is_same_or_derived(derived, base) {
            return None;
        }
        let step = if base == derived { Step::Identity } else { Step::MemberPointer };
        Some(Standard { adjusts: pointee != target, ..Standard::new(step, from, to) })
    }
}
