//! Conversions between scalar types, and the common type of two pointers.

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::cv;
use crate::sema::Sema;

impl Sema<'_> {
    /// Converts a prvalue in any way that a cast could. Callers decide what is allowed.
    pub(crate) fn convert_scalar(&mut self, value: ExprId, to: Type) -> Res<ExprId> {
        let (Expr { ty: from, span, .. }, to) = (self.ast[value].clone(), to.unqualified());
        if from.same_unqualified(to) {
            return Ok(value);
        }
        if let (Some(derived), Some(base)) = (self.ast.pointee(from), self.ast.pointee(to))
            && self.derives_from(derived, base)
            && let Some(base) = self.ast.record_of(base)
        {
            let converted = self.checked_base_cast(value, base)?;
            self.ast[converted].ty = to;
            return Ok(converted);
        }
        match self.scalar_cast_kind(value, to) {
            Some(kind) => Ok(self.implicit_cast(kind, value, to)),
            None => reject(span, Fault::NoConversion(value, to)),
        }
    }

    pub(super) fn scalar_cast_kind(&mut self, value: ExprId, to: Type) -> Option<CastKind> {
        use TypeKind::*;
        let from = self.ast[value].ty;
        Some(match (self.ast.kind(from), self.ast.kind(to)) {
            _ if from.same_unqualified(to) => CastKind::NoOp,
            (_, Pointer(_) | NullPtr) if self.is_null_pointer_constant(value) => {
                CastKind::NullToPointer
            }
            (Int(_) | NullPtr, MemberPointer { .. }) => CastKind::NullToMemberPointer,
            (Int(_) | Enum(_) | Float(_) | Complex(_), Complex(_))
            | (Complex(_), Int(_) | Enum(_) | Float(_)) => CastKind::Complex,
            (Int(_) | Enum(_), Int(IntKind::Bool)) => CastKind::IntegralToBoolean,
            (Float(_), Int(IntKind::Bool)) => CastKind::FloatingToBoolean,
            (Pointer(_) | NullPtr, Int(IntKind::Bool)) => CastKind::PointerToBoolean,
            (MemberPointer { .. }, Int(IntKind::Bool)) => CastKind::MemberPointerToBoolean,
            (Int(_) | Enum(_), Int(_) | Enum(_)) => CastKind::IntegralCast,
            (Int(_) | Enum(_), Float(_)) => CastKind::IntegralToFloating,
            (Int(_) | Enum(_), Pointer(_)) => CastKind::IntegralToPointer,
            (Float(_), Int(_) | Enum(_)) => CastKind::FloatingToIntegral,
            (Float(_), Float(_)) => CastKind::FloatingCast,
            (Pointer(_) | NullPtr, Int(_) | Enum(_)) => CastKind::PointerToIntegral,
            (Pointer(a), Pointer(b))
                if self.are_similar(a, b) || self.only_drops_noexcept(a, b) =>
            {
                CastKind::NoOp
            }
            (Pointer(_), Pointer(_)) => CastKind::BitCast,
            (MemberPointer { .. }, MemberPointer { .. }) if self.are_similar(from, to) => {
                CastKind::NoOp
            }
            (MemberPointer { .. }, MemberPointer { .. }) => CastKind::MemberPointerCast,
            (Int(_) | Float(_), Vector { is_extended: true, .. }) => CastKind::Vector,
            (Vector { .. }, Vector { .. } | Int(_)) | (Int(_), Vector { .. })
                if self.ast.size_of(from) == self.ast.size_of(to) =>
            {
                CastKind::BitCast
            }
            _ => return None,
        })
    }

    pub(super) fn is_pointer_like(&self, ty: Type) -> bool {
        matches!(
            self.ast.kind(ty),
            TypeKind::Pointer(_) | TypeKind::MemberPointer { .. } | TypeKind::NullPtr
        )
    }

    /// Brings two prvalues, of which one is a pointer of some kind, to their composite type.
    pub(super) fn balance_pointers(
        &mut self,
        left: ExprId,
        right: ExprId,
    ) -> Res<(ExprId, ExprId)> {
        let (a, b) = (self.ast[left].ty, self.ast[right].ty);
        let is_a_pointer = self.is_pointer_like(a) && a != Type::NULLPTR;
        let is_b_pointer = self.is_pointer_like(b) && b != Type::NULLPTR;
        let takes_null = is_a_pointer || (a == Type::NULLPTR && !is_b_pointer);
        let common = if a == b || (takes_null && self.is_null_pointer_constant(right)) {
            Some(a)
        } else if self.is_pointer_like(b) && self.is_null_pointer_constant(left) {
            Some(b)
        } else if self.is_cxx() {
            self.composite_pointer_type(a, b)
        } else {
            self.lenient_pointer_type(a, b)
        };
        match common {
            Some(ty) => Ok((self.convert_scalar(left, ty)?, self.convert_scalar(right, ty)?)),
            None => reject(self.ast[left].span, Fault::InvalidOperands(a, b)),
        }
    }

    /// C mixes any pointers and integers, with a warning at most.
    fn lenient_pointer_type(&mut self, a: Type, b: Type) -> Option<Type> {
        match (self.ast.pointee(a), self.ast.pointee(b)) {
            (Some(left), Some(right)) => {
                let is_compatible = self.types_compatible(left.unqualified(), right.unqualified());
                let pointee = if is_compatible { left } else { Type::VOID };
                Some(self.ast.types.pointer(pointee.with(cv(left) | cv(right))))
            }
            (Some(_), None) => self.ast.is_integral(b).then_some(a),
            _ => self.ast.is_integral(a).then_some(b),
        }
    }

    /// [expr.type]/4.
    fn composite_pointer_type(&mut self, a: Type, b: Type) -> Option<Type> {
        match (self.ast.kind(a), self.ast.kind(b)) {
            (TypeKind::Pointer(left), TypeKind::Pointer(right)) => {
                let qualifiers = cv(left) | cv(right);
                let pointee = if left.is_void() || self.derives_from(right, left) {
                    left.with(qualifiers)
                } else if right.is_void() || self.derives_from(left, right) {
                    right.with(qualifiers)
                } else {
                    self.combine_qualifiers(left, right)?
                };
                Some(self.ast.types.pointer(pointee))
            }
            (
                TypeKind::MemberPointer { class: first, pointee: left },
                TypeKind::MemberPointer { class: second, pointee: right },
            ) => {
                let class = if self.is_same_or_derived(first, second) {
                    first
                } else {
                    self.derives_from(second, first).then_some(second)?
                };
                let pointee = self.combine_qualifiers(left, right)?;
                Some(self.ast.types.intern(TypeKind::MemberPointer { class, pointee }))
            }
            _ => None,
        }
    }

    /// The pointee to which pointers to both similar types convert.
    fn combine_qualifiers(&mut self, a: Type, b: Type) -> Option<Type> {
        let qualifiers = cv(a) | cv(b);
        if a.same_unqualified(b) || self.only_drops_noexcept(b, a) {
            return Some(a.with(qualifiers));
        }
        if self.only_drops_noexcept(a, b) {
            return Some(b);
        }
        let inner = self.combine_qualifiers(self.ast.pointee(a)?, self.ast.pointee(b)?)?;
        Some(self.ast.types.pointer(inner).with(qualifiers | Qualifiers::CONST))
    }
}
