//! The traits that ask what sort of type something is. None needs the type to be complete.

use crate::ast::*;
use crate::sema::Sema;

impl Sema<'_> {
    /// `category` is the name without `__is_`.
    pub(super) fn category_trait(&self, category: &str, ty: Type) -> Option<bool> {
        let (ast, kind) = (&self.ast, self.ast.kind(ty));
        let is_arithmetic = matches!(kind, TypeKind::Int(_) | TypeKind::Float(_));
        let is_fundamental = is_arithmetic || matches!(kind, TypeKind::Void | TypeKind::NullPtr);
        let member = match kind {
            TypeKind::MemberPointer { pointee, .. } => Some(pointee),
            _ => None,
        };
        Some(match category {
            "arithmetic" => is_arithmetic,
            "array" => ast.is_array(ty),
            "bounded_array" => {
                matches!(kind, TypeKind::Array { length: ArrayLength::Fixed(_), .. })
            }
            "compound" => !is_fundamental,
            "const" => ty.is_const(),
            "floating_point" => matches!(kind, TypeKind::Float(_)),
            "function" => ast.is_function(ty),
            "fundamental" => is_fundamental,
            "integral" => matches!(kind, TypeKind::Int(_)),
            "lvalue_reference" => matches!(kind, TypeKind::LValueReference(_)),
            "member_function_pointer" => member.is_some_and(|member| ast.is_function(member)),
            "member_object_pointer" => member.is_some_and(|member| !ast.is_function(member)),
            "member_pointer" => member.is_some(),
            "object" => !ast.is_function(ty) && !ast.is_reference(ty) && !ty.is_void(),
            "pointer" => matches!(kind, TypeKind::Pointer(_)),
            "reference" => ast.is_reference(ty),
            "rvalue_reference" => matches!(kind, TypeKind::RValueReference(_)),
            "scalar" => ast.is_scalar(ty),
            "scoped_enum" => ast.enum_of(ty).is_some_and(|enumeration| enumeration.is_scoped),
            "signed" => match kind {
                TypeKind::Int(kind) => ast.is_signed(kind),
                _ => is_arithmetic,
            },
            "unbounded_array" => {
                matches!(kind, TypeKind::Array { length: ArrayLength::Unknown, .. })
            }
            "unsigned" => matches!(kind, TypeKind::Int(kind) if !ast.is_signed(kind)),
            "void" => ty.is_void(),
            "volatile" => ty.is_volatile(),
            _ => return None,
        })
    }

    /// The lengths of an array's dimensions, outermost first. An unknown one is zero.
    pub(crate) fn extents(&self, ty: Type) -> impl Iterator<Item = u64> {
        let levels = std::iter::successors(Some(ty), |&level| self.ast.element(level));
        levels.map_while(|level| match self.ast.kind(level) {
            TypeKind::Array { length: ArrayLength::Fixed(length), .. } => Some(length),
            TypeKind::Array { .. } => Some(0),
            _ => None,
        })
    }
}
