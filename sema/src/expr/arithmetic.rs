//! Integer promotions and the usual arithmetic conversions.

use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

/// What a type narrower than `int`, a character type or an enum may be promoted to, in order.
const PROMOTED: [IntKind; 8] = [
    IntKind::Int,
    IntKind::UnsignedInt,
    IntKind::Long,
    IntKind::UnsignedLong,
    IntKind::LongLong,
    IntKind::UnsignedLongLong,
    IntKind::Int128,
    IntKind::UnsignedInt128,
];

/// Pairs of a signed type and its unsigned twin share a rank.
fn rank(kind: IntKind) -> usize {
    PROMOTED.iter().position(|&promoted| promoted == kind).unwrap_or(0) / 2
}

/// The values of an integer type.
#[derive(Clone, Copy)]
struct Bits {
    width: u32,
    is_signed: bool,
}

impl Bits {
    fn holds(self, other: Bits) -> bool {
        match (self.is_signed, other.is_signed) {
            (false, true) => false,
            (true, false) => self.width > other.width,
            _ => self.width >= other.width,
        }
    }
}

impl Sema<'_> {
    fn bits_of_kind(&self, kind: IntKind) -> Bits {
        let width = if kind == IntKind::Bool { 1 } else { self.ast.int_width(kind) };
        Bits { width, is_signed: self.ast.is_signed(kind) }
    }

    /// In C++, an enum with no fixed type has only the values that its enumerators need.
    fn bits_of(&self, ty: Type) -> Option<Bits> {
        let Some(enumeration) = self.ast.enum_of(ty).filter(|e| !e.is_fixed && self.is_cxx())
        else {
            return Some(self.bits_of_kind(self.ast.int_kind(ty)?));
        };
        let (low, high) = enumeration.range;
        let (is_signed, magnitude) = (low < 0, high | (!low).max(0));
        Some(Bits {
            width: i128::BITS - magnitude.leading_zeros() + u32::from(is_signed),
            is_signed,
        })
    }

    pub(crate) fn holds_all_values(&self, wide: Type, narrow: Type) -> bool {
        self.bits_of(wide)
            .zip(self.bits_of(narrow))
            .is_some_and(|(wide, narrow)| wide.holds(narrow))
    }

    fn first_holding(&self, bits: Bits) -> Option<Type> {
        PROMOTED.into_iter().find(|&kind| self.bits_of_kind(kind).holds(bits)).map(Type::int)
    }

    /// Any other type than an integer or unscoped enum only loses its qualifiers.
    pub(crate) fn promoted_type(&self, ty: Type) -> Type {
        let ty = ty.unqualified();
        match (self.ast.kind(ty), self.ast.enum_of(ty)) {
            (TypeKind::Int(IntKind::BitPrecise { .. }), _) => ty,
            (TypeKind::Int(kind), _) if PROMOTED.contains(&kind) => ty,
            (_, Some(enumeration)) if enumeration.is_scoped => ty,
            (_, Some(enumeration)) if enumeration.is_fixed || !self.is_cxx() => {
                self.promoted_type(enumeration.underlying)
            }
            _ => self.bits_of(ty).and_then(|bits| self.first_holding(bits)).unwrap_or(ty),
        }
    }

    /// Like [`Self::promoted_type`], but a narrow bit-field promotes by its width.
    pub(crate) fn promoted_type_of(&self, expr: ExprId) -> Type {
        let ty = self.ast[expr].ty;
        if let TypeKind::Int(kind) = self.ast.kind(ty)
            && !matches!(kind, IntKind::BitPrecise { .. })
            && let Some(width) = self.bit_width_of(expr)
            && width <= self.ast.int_width(IntKind::Int)
            && let Some(promoted) =
                self.first_holding(Bits { width, is_signed: self.ast.is_signed(kind) })
        {
            return promoted;
        }
        self.promoted_type(ty)
    }

    /// `value` is a prvalue.
    pub(crate) fn promote(&mut self, value: ExprId) -> Res<ExprId> {
        if !self.ast.is_integral(self.ast[value].ty) {
            return Ok(value);
        }
        self.convert_scalar(value, self.promoted_type_of(value))
    }

    pub(crate) fn common_arithmetic_type(&mut self, a: Type, b: Type) -> Type {
        let (a, b) = (a.unqualified(), b.unqualified());
        match (self.ast.kind(a), self.ast.kind(b)) {
            (TypeKind::Complex(_), _) | (_, TypeKind::Complex(_)) if a == b => a,
            (TypeKind::Complex(_), _) | (_, TypeKind::Complex(_)) => {
                let real = self.common_arithmetic_type(self.real_type(a), self.real_type(b));
                self.ast.types.intern(TypeKind::Complex(real))
            }
            (TypeKind::Float(left), TypeKind::Float(right)) if left < right => b,
            (TypeKind::Float(_), _) => a,
            (_, TypeKind::Float(_)) => b,
            _ => self.common_integer_type(self.promoted_type(a), self.promoted_type(b)),
        }
    }

    pub(super) fn real_type(&self, ty: Type) -> Type {
        match self.ast.kind(ty) {
            TypeKind::Complex(real) => real.with(ty.qualifiers),
            _ => ty,
        }
    }

    fn common_integer_type(&self, a: Type, b: Type) -> Type {
        let (Some(left), Some(right)) = (self.ast.int_kind(a), self.ast.int_kind(b)) else {
            return a;
        };
        // A bit-precise type ranks below a standard one of its width.
        let order = |kind| match kind {
            IntKind::BitPrecise { width, .. } => (u32::from(width), None),
            _ => (self.ast.int_width(kind), Some(rank(kind))),
        };
        let ((high, higher), low) =
            if order(left) >= order(right) { ((left, a), right) } else { ((right, b), left) };
        let loses_values = self.ast.is_signed(high)
            && !self.ast.is_signed(low)
            && self.ast.int_width(high) <= self.ast.int_width(low);
        let twin = match high {
            IntKind::BitPrecise { width, .. } => IntKind::BitPrecise { width, is_signed: false },
            _ => PROMOTED[rank(high) * 2 + 1],
        };
        match twin {
            _ if !loses_values => higher,
            unsigned if unsigned == right => b,
            unsigned if unsigned == left => a,
            unsigned => Type::int(unsigned),
        }
    }

    /// Brings two arithmetic prvalues to their common type.
    pub(super) fn balance(&mut self, left: ExprId, right: ExprId) -> Res<(ExprId, ExprId)> {
        let (left, right) = (self.promote(left)?, self.promote(right)?);
        let common = self.common_arithmetic_type(self.ast[left].ty, self.ast[right].ty);
        Ok((self.convert_scalar(left, common)?, self.convert_scalar(right, common)?))
    }
}
