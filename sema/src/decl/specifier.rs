//! From type specifiers and type-ids to types.

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, BuiltinType, SpecifierFlags, TypeOrExpr, TypeSpecifier};

use super::Role;
use crate::ast::{
    DeclName, FloatKind, IntKind, MAX_BIT_PRECISE_WIDTH, Placeholder, Qualifiers, Type, TypeKind,
};
use crate::error::{Problem, Res, fail};
use crate::names::Filter;
use crate::sema::Sema;

pub(super) fn qualifiers(written: syn::Qualifiers) -> Qualifiers {
    Qualifiers::from_bits_truncate(written.bits())
}

pub(crate) fn builtin(written: BuiltinType) -> Type {
    macro_rules! by_name {
        (int: $($int:ident)*; float: $($float:ident)*) => {
            match written {
                BuiltinType::Void => Type::VOID,
                BuiltinType::WChar => Type::int(IntKind::WideChar),
                $(BuiltinType::$int => Type::int(IntKind::$int),)*
                $(BuiltinType::$float => Type::float(FloatKind::$float),)*
            }
        };
    }
    by_name!(
        int: Bool Char SignedChar UnsignedChar Char8 Char16 Char32 Short UnsignedShort Int UnsignedInt
            Long UnsignedLong LongLong UnsignedLongLong Int128 UnsignedInt128;
        float: Float Double LongDouble Float16 Float32 Float64 Float128 Float32x Float64x
            BFloat16 IsoFloat128 Decimal32 Decimal64 Decimal128
    )
}

impl<'s> Sema<'s> {
    pub(crate) fn lower_type_id(&mut self, written: &syn::TypeId<'s>) -> Res<Type> {
        let ty = self.lower_pattern(written)?;
        self.concrete(ty, written.span)
    }

    pub(crate) fn lower_type_specifier(
        &mut self,
        written: &TypeSpecifier<'s>,
        span: Span,
    ) -> Res<Type> {
        let ty = self.type_specifier(written, span, false)?;
        self.concrete(ty, span)
    }

    fn concrete(&self, ty: Type, span: Span) -> Res<Type> {
        if self.ast.types.is_dependent(ty) { fail(span, Problem::Dependent) } else { Ok(ty) }
    }

    /// Like `lower_type_id`, but the result may be dependent.
    pub(crate) fn lower_pattern(&mut self, written: &syn::TypeId<'s>) -> Res<Type> {
        self.nested(written.span, |sema| {
            let base = sema.lower_specifiers(&written.specifiers)?;
            Ok(sema.apply_declarator(base, &written.declarator, Role::Other)?.ty)
        })
    }

    /// The type that `new` allocates, and the length if it allocates an array of them.
    pub(crate) fn lower_new_type(
        &mut self,
        written: &syn::TypeId<'s>,
    ) -> Res<(Type, Option<&'s syn::Expr<'s>>)> {
        match *written.declarator.chunks {
            [syn::Chunk::Array { size: syn::ArraySize::Expression(length), .. }, ..] => {
                let mut element = *written;
                element.declarator.chunks = &written.declarator.chunks[1..];
                Ok((self.lower_type_id(&element)?, Some(length)))
            }
            _ => Ok((self.lower_type_id(written)?, None)),
        }
    }

    pub(crate) fn lower_specifiers(&mut self, written: &syn::Specifiers<'s>) -> Res<Type> {
        let mut ty = self.type_specifier(&written.type_specifier, written.span, false)?;
        if written.flags.contains(SpecifierFlags::COMPLEX) {
            ty = self.ast.types.intern(TypeKind::Complex(ty.unqualified()));
        }
        let ty = self.apply_type_attributes(ty, written.attributes)?;
        Ok(self.ast.types.qualify(ty, qualifiers(written.qualifiers)))
    }

    /// `is_alone` says that no declarator follows, as in `struct S;`.
    pub(super) fn type_specifier(
        &mut self,
        written: &TypeSpecifier<'s>,
        span: Span,
        is_alone: bool,
    ) -> Res<Type> {
        match *written {
            TypeSpecifier::None => Ok(if self.is_cxx() { Type::VOID } else { Type::INT }),
            TypeSpecifier::Builtin(keyword) => Ok(builtin(keyword)),
            TypeSpecifier::Named(name) => self.named_type(name, Filter::Ordinary),
            TypeSpecifier::Auto { is_decltype, .. } => Ok(match self.invented_argument(span)? {
                Some(ty) => ty,
                None if is_decltype => {
                    self.ast.types.intern(TypeKind::Placeholder(Placeholder::DecltypeAuto))
                }
                None => self.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto)),
            }),
            TypeSpecifier::Decltype(operand) => self.lower_decltype(operand),
            TypeSpecifier::Typeof { operand, is_unqualified } => {
                let ty = self.lower_typeof(operand)?;
                Ok(if is_unqualified { ty.unqualified() } else { ty })
            }
            TypeSpecifier::Atomic(inner) => Ok(self.lower_pattern(inner)?.with(Qualifiers::ATOMIC)),
            TypeSpecifier::Transform(transform, inner) => {
                let ty = self.lower_pattern(inner)?;
                self.transform_type(transform, ty, span)
            }
            TypeSpecifier::BitPrecise { width, is_unsigned } => {
                self.bit_precise(width, !is_unsigned)
            }
            TypeSpecifier::Class(class) => {
                self.nested(span, |sema| sema.class_specifier(class, is_alone))
            }
            TypeSpecifier::Enum(enumeration) => self.enum_specifier(enumeration, is_alone),
        }
    }

    fn bit_precise(&mut self, written: &syn::Expr<'s>, is_signed: bool) -> Res<Type> {
        if let Some(pattern) = self.as_non_deduced(written.span) {
            return Ok(pattern);
        }
        let width = self.constant_integer(written)?;
        if width <= is_signed.into() {
            return fail(
                written.span,
                Problem::Invalid("a '_BitInt' must have a bit for its value"),
            );
        }
        match u8::try_from(width) {
            Ok(width @ ..=MAX_BIT_PRECISE_WIDTH) => {
                Ok(Type::int(IntKind::BitPrecise { width, is_signed }))
            }
            _ => fail(written.span, Problem::Unsupported("integers of more than 128 bits")),
        }
    }

    pub(crate) fn named_type(&mut self, name: &syn::Name<'s>, filter: Filter) -> Res<Type> {
        let qualifier = self.resolve_qualifier(name.global, name.qualifier)?;
        let wanted: DeclName = self.decl_name(name);
        let meaning = self.find(qualifier, wanted, filter, name.last_position)?.meaning;
        if meaning.is_nothing() {
            return Err(self.not_found(qualifier, wanted, Span::single(name.last_position)));
        }
        self.type_named(meaning, wanted, name.template_arguments, name.span)
    }

    pub(crate) fn lower_decltype(&mut self, operand: &syn::Expr<'s>) -> Res<Type> {
        if let Some(pattern) = self.as_non_deduced(operand.span) {
            return Ok(pattern);
        }
        self.unevaluated(|sema| {
            let value = sema.lower_expr(operand)?;
            sema.decltype_of(value)
        })
    }

    fn lower_typeof(&mut self, operand: TypeOrExpr<'s>) -> Res<Type> {
        let written = match operand {
            TypeOrExpr::Type(written) => return self.lower_pattern(written),
            TypeOrExpr::Expression(written) => written,
        };
        if let Some(pattern) = self.as_non_deduced(written.span) {
            return Ok(pattern);
        }
        self.unevaluated(|sema| {
            let value = sema.lower_expr(written)?;
            let value = sema.resolve(value)?;
            Ok(sema.ast[value].ty)
        })
    }
}
