//! Matchers of types.

use cvet_sema::ast::*;

use super::{narrow_some, node, step, type_or_declaration};
use crate::kind::{Kind, Kinds};
use crate::{Matcher, Tree};

matchers! {
    /// The type matches, or for a matcher of declarations what declares the type.
    "hasType" fn has_type(inner: Matcher) {
        let on = Kinds::EXPR | Kinds::VALUE | Kinds::TYPEDEF | Kind::CXXBaseSpecifier;
        step(on, Kinds::TYPE, type_or_declaration(inner), |tree, node| tree.type_of(node))
    }
    /// The type that the typedef names matches.
    "hasUnderlyingType" fn has_underlying_type(inner: Matcher) { node(Kinds::TYPEDEF, &[has_type(inner)]) }
    /// The type is printed so, as in `"const char *"`.
    "asString" fn as_string(text: &str) {
        let text = text.to_owned();
        narrow_some(Kinds::TYPE, move |tree, node| {
            let printed = tree.written_type_name(node.ty()?);
            let untagged = |it: &str| ["struct ", "class ", "union ", "enum "].iter().fold(it.to_owned(), |it, tag| it.replace(tag, ""));
            Some(printed == text || tree.ast.language.is_cxx() && printed == untagged(&text))
        })
    }
    /// The type matches once every typedef is resolved.
    "hasCanonicalType" fn has_canonical_type(inner: Matcher) {
        step(Kinds::TYPE, Kinds::TYPE, inner, |_, node| Some(node.ty()?.canonical()))
    }
    /// What `auto` stands for matches.
    "hasDeducedType" fn has_deduced_type(inner: Matcher) {
        node(Kind::AutoType.only(), &[has_canonical_type(inner)])
    }
    /// The type matches once its outermost typedefs and its qualifiers are taken off.
    "hasUnqualifiedDesugaredType" fn has_unqualified_desugared_type(inner: Matcher) {
        step(Kinds::TYPE, Kinds::TYPE, inner, |tree, node| {
            let ty = node.ty()?.unqualified();
            Some(if tree.typedef_of(ty).is_some() || tree.is_auto(ty) { ty.canonical() } else { ty })
        })
    }
    /// It is a pointer, perhaps through a typedef, to a type or declaration that matches.
    "pointsTo" fn points_to(inner: Matcher) {
        step(Kinds::TYPE, Kinds::TYPE, type_or_declaration(inner), |tree, node| {
            tree.inner_type(node.ty().filter(|&ty| tree.ast.is_pointer(ty))?)
        })
    }
    /// It is a reference, perhaps through a typedef, to a type or declaration that matches.
    "references" fn references(inner: Matcher) {
        step(Kinds::TYPE, Kinds::TYPE, type_or_declaration(inner), |tree, node| {
            tree.inner_type(node.ty().filter(|&ty| tree.ast.is_reference(ty))?)
        })
    }
    /// What the pointer or reference type refers to matches.
    "pointee" fn pointee(inner: Matcher) {
        let on = Kind::PointerType.to(Kind::MemberPointerType);
        step(on, Kinds::TYPE, inner, |tree, node| tree.inner_type(node.ty()?))
    }
    /// The element type of the array or complex type matches.
    "hasElementType" fn has_element_type(inner: Matcher) {
        step(Kinds::ARRAY | Kind::ComplexType, Kinds::TYPE, inner, |tree, node| tree.inner_type(node.ty()?))
    }
    /// The array type or string literal has this length.
    "hasSize" fn has_size(size: usize) {
        narrow_some(Kind::ConstantArrayType.only() | Kind::StringLiteral, move |tree, node| {
            let TypeKind::Array { element, length } = tree.ast.kind(tree.type_of(node)?) else {
                return None;
            };
            match tree.expr_of(node) {
                Some(ExprKind::StringLiteral(bytes)) => {
                    Some(bytes.len() as u64 == tree.ast.size_of(element)?.saturating_mul(size as u64))
                }
                _ => Some(length == ArrayLength::Fixed(size as u64)),
            }
        })
    }
    /// The type is `const`.
    "isConstQualified" fn is_const_qualified() { of_type(|_, ty| ty.is_const()) }
    /// The type is `volatile`.
    "isVolatileQualified" fn is_volatile_qualified() { of_type(|_, ty| ty.is_volatile()) }
    /// The type has a qualifier that does not come from a typedef.
    "hasLocalQualifiers" fn has_local_qualifiers() {
        of_type(|tree, ty| {
            let inherited = tree.typedef_of(ty).map(|it| tree.ast.type_of(it).qualifiers);
            !(ty.qualifiers - inherited.unwrap_or_default()).is_empty()
        })
    }
    /// It is an integer type or an unscoped enum.
    "isInteger" fn is_integer() { of_type(|tree, ty| tree.ast.is_integral(ty)) }
    /// It is a signed integer type.
    "isSignedInteger" fn is_signed_integer() { of_type(|tree, ty| signedness(tree, ty) == Some(true)) }
    /// It is an unsigned integer type.
    "isUnsignedInteger" fn is_unsigned_integer() { of_type(|tree, ty| signedness(tree, ty) == Some(false)) }
    /// It is one of the character types.
    "isAnyCharacter" fn is_any_character() {
        of_type(|tree, ty| {
            matches!(tree.ast.kind(ty), TypeKind::Int(it) if (IntKind::Char..=IntKind::WideChar).contains(&it))
        })
    }
    /// It is a pointer, perhaps through a typedef.
    "isAnyPointer" fn is_any_pointer() { of_type(|tree, ty| tree.ast.is_pointer(ty)) }
    /// It is `void`.
    "voidType" fn void_type() { of_type(|_, ty| ty.is_void()) }
    /// It is `bool`.
    "booleanType" fn boolean_type() { of_type(|_, ty| ty.is_bool()) }
    /// It is a floating type.
    "realFloatingPointType" fn real_floating_point_type() { of_type(|tree, ty| tree.ast.is_floating(ty)) }
}

fn of_type(holds: fn(&Tree, Type) -> bool) -> Matcher {
    narrow_some(Kinds::TYPE, move |tree, node| Some(holds(tree, node.ty()?)))
}

fn signedness(tree: &Tree, ty: Type) -> Option<bool> {
    tree.ast.int_kind(ty).filter(|_| tree.ast.is_integral(ty)).map(|kind| tree.ast.is_signed(kind))
}
