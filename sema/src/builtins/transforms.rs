//! The builtins that make one type from another, such as `__remove_cv(T)`.

use cvet_frontend::Span;
use cvet_frontend::builtins::Transform;

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::names::fingerprint;
use crate::sema::Sema;

const CV: Qualifiers = Qualifiers::CONST.union(Qualifiers::VOLATILE);

/// Signed types with their unsigned twins, by rank.
const TWINS: [[IntKind; 2]; 6] = {
    use IntKind::*;
    [
        [SignedChar, UnsignedChar],
        [Short, UnsignedShort],
        [Int, UnsignedInt],
        [Long, UnsignedLong],
        [LongLong, UnsignedLongLong],
        [Int128, UnsignedInt128],
    ]
};

impl Sema<'_> {
    pub(crate) fn transform_type(
        &mut self,
        transform: Transform,
        ty: Type,
        span: Span,
    ) -> Res<Type> {
        use Transform::*;
        if self.ast.types.is_dependent(ty) {
            let hash = fingerprint(&(transform as u8, ty));
            return Ok(self.ast.types.intern(TypeKind::Dependent(hash)));
        }
        let ty = ty.canonical();
        let referee = self.ast.non_reference(ty);
        let is_referable = !ty.is_void() && !self.is_qualified_function(ty);
        Ok(match transform {
            AddLvalueReference if is_referable => self.ast.types.lvalue_reference(ty),
            AddRvalueReference if is_referable => self.ast.types.rvalue_reference(ty),
            AddPointer if is_referable || ty.is_void() => self.ast.types.pointer(referee),
            Decay if is_referable || ty.is_void() => self.ast.types.decay(referee),
            AddLvalueReference | AddRvalueReference | AddPointer | Decay => ty,
            MakeSigned | MakeUnsigned => match self.with_sign(ty, transform == MakeSigned) {
                Some(twin) => twin,
                None => return fail(span, Problem::InvalidType("no sign can be given to", ty)),
            },
            RemoveAllExtents => self.ast.innermost_element(ty),
            RemoveExtent => self.ast.element(ty).unwrap_or(ty),
            RemoveConst => ty.without(Qualifiers::CONST),
            RemoveVolatile => ty.without(Qualifiers::VOLATILE),
            RemoveRestrict => ty.without(Qualifiers::RESTRICT),
            RemoveCv => ty.without(CV),
            RemoveCvref => referee.without(CV),
            RemovePointer => self.ast.pointee(ty).unwrap_or(ty),
            RemoveReference => referee,
            UnderlyingType => match self.ast.enum_of(ty) {
                Some(enumeration) => enumeration.underlying.canonical(),
                None => {
                    return fail(span, Problem::InvalidType("there is no underlying type of", ty));
                }
            },
        })
    }

    /// A type such as `void() const`, to which nothing can point or refer.
    pub(crate) fn is_qualified_function(&self, ty: Type) -> bool {
        self.ast.as_function_type(ty).is_some_and(|function| {
            !function.qualifiers.is_empty() || function.ref_qualifier != RefQualifier::None
        })
    }

    /// A character type or an enum gets the type of the lowest rank that has its size.
    pub(crate) fn with_sign(&self, ty: Type, is_signed: bool) -> Option<Type> {
        let own = match self.ast.kind(ty) {
            TypeKind::Int(IntKind::Bool) => return None,
            TypeKind::Int(IntKind::BitPrecise { width, .. }) => {
                return Some(
                    Type::int(IntKind::BitPrecise { width, is_signed }).with(ty.qualifiers),
                );
            }
            TypeKind::Int(kind) => TWINS.iter().find(|twins| twins.contains(&kind)),
            TypeKind::Enum(_) => None,
            _ => return None,
        };
        let has_size =
            |twins: &&[IntKind; 2]| self.ast.size_of(Type::int(twins[0])) == self.ast.size_of(ty);
        let twins = own.or_else(|| TWINS.iter().find(has_size))?;
        Some(Type::int(twins[usize::from(!is_signed)]).with(ty.qualifiers))
    }
}
