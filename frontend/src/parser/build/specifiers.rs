//! Gathers a run of declaration specifiers into one [`Specifiers`].

use super::Builder;
use crate::parser::error::{ParseResult, SyntaxError, SyntaxErrorKind};
use crate::syntax::{
    Attribute, BuiltinType, Expr, Qualifiers, SpecifierFlags, Specifiers, StorageClass,
    TypeSpecifier,
};
use crate::{Span, Standard, TokenKind};

pub(in crate::parser) enum Specifier<'s> {
    /// A storage class or a function specifier.
    Word(TokenKind),
    /// A keyword of a built-in type, or `auto`.
    TypeWord(TokenKind),
    Qualifier(Qualifiers),
    Type(TypeSpecifier<'s>),
    Explicit(&'s Expr<'s>),
    Attributes(&'s [Attribute<'s>]),
}

pub(in crate::parser) struct SpecifierList<'s> {
    specifiers: Specifiers<'s>,
    /// The keyword that the sign and the size modify, such as `int` or `double`.
    base: Option<TokenKind>,
    sign: Option<TokenKind>,
    shorts: u8,
    longs: u8,
    has_auto: bool,
}

impl<'s> Builder<'s> {
    pub fn no_specifiers(&self, position: u32) -> &'s Specifiers<'s> {
        self.alloc(empty(position))
    }

    /// A list of one specifier.
    pub fn specifiers(
        &self,
        start: u32,
        first: Specifier<'s>,
        end: u32,
    ) -> ParseResult<&'s mut SpecifierList<'s>> {
        let list = self.tree.alloc(SpecifierList {
            specifiers: empty(start),
            base: None,
            sign: None,
            shorts: 0,
            longs: 0,
            has_auto: false,
        });
        list.add(self, Span::new(start, end), first)?;
        Ok(list)
    }
}

impl<'s> SpecifierList<'s> {
    pub fn add(
        &mut self,
        build: &Builder<'s>,
        span: Span,
        specifier: Specifier<'s>,
    ) -> ParseResult<()> {
        let specifiers = &mut self.specifiers;
        specifiers.span.end = span.end;
        let mut is_repeated = false;
        match specifier {
            Specifier::Word(word) => {
                specifiers.flags |= specifier_flag(word);
                specifiers.storage = storage_class(word).or(specifiers.storage);
            }
            Specifier::TypeWord(TokenKind::KwAuto) => self.has_auto = true,
            Specifier::TypeWord(TokenKind::KwComplex) => {
                specifiers.flags |= SpecifierFlags::COMPLEX;
            }
            Specifier::TypeWord(TokenKind::KwShort) => self.shorts = self.shorts.saturating_add(1),
            Specifier::TypeWord(TokenKind::KwLong) => self.longs = self.longs.saturating_add(1),
            Specifier::TypeWord(sign @ (TokenKind::KwSigned | TokenKind::KwUnsigned)) => {
                specifiers.flags.set(SpecifierFlags::SIGNED, sign == TokenKind::KwSigned);
                is_repeated = self.sign.replace(sign).is_some();
            }
            Specifier::TypeWord(base) => is_repeated = self.base.replace(base).is_some(),
            Specifier::Qualifier(qualifier) => specifiers.qualifiers |= qualifier,
            Specifier::Type(written) => {
                is_repeated = !matches!(specifiers.type_specifier, TypeSpecifier::None);
                specifiers.type_specifier = written;
            }
            Specifier::Explicit(condition) => {
                specifiers.flags |= SpecifierFlags::EXPLICIT;
                specifiers.explicit_condition = Some(condition);
            }
            Specifier::Attributes(attributes) => {
                specifiers.attributes = build.concat(specifiers.attributes, attributes);
            }
        }
        if is_repeated { Err(conflict(span.start)) } else { Ok(()) }
    }

    pub fn finish(&'s mut self, build: &Builder<'s>) -> ParseResult<&'s Specifiers<'s>> {
        if let TypeSpecifier::BitPrecise { is_unsigned, .. } = &mut self.specifiers.type_specifier {
            *is_unsigned = self.sign.take() == Some(TokenKind::KwUnsigned);
        }
        let has_words = self.base.is_some() || self.sign.is_some() || self.shorts | self.longs > 0;
        let is_complex = self.specifiers.flags.contains(SpecifierFlags::COMPLEX);
        let has_other_type = !matches!(self.specifiers.type_specifier, TypeSpecifier::None);
        if has_words {
            let builtin = self.builtin_type().filter(|_| !has_other_type);
            let builtin = builtin.ok_or(conflict(self.specifiers.span.start))?;
            self.specifiers.type_specifier = TypeSpecifier::Builtin(builtin);
        } else if is_complex && !has_other_type {
            self.specifiers.type_specifier = TypeSpecifier::Builtin(BuiltinType::Double);
        }
        if self.has_auto {
            let deduces = build.language.is_cxx() || build.language.at_least(Standard::C23);
            if deduces && matches!(self.specifiers.type_specifier, TypeSpecifier::None) {
                self.specifiers.type_specifier =
                    TypeSpecifier::Auto { is_decltype: false, constraint: None };
            } else {
                self.specifiers.storage.get_or_insert(StorageClass::Auto);
            }
        }
        Ok(&self.specifiers)
    }

    fn builtin_type(&self) -> Option<BuiltinType> {
        use BuiltinType::*;
        use TokenKind::*;
        let by_sign =
            |signed, unsigned| if self.sign == Some(KwUnsigned) { unsigned } else { signed };
        Some(match (self.base.unwrap_or(KwInt), self.shorts, self.longs) {
            (KwInt, 0, 0) => by_sign(Int, UnsignedInt),
            (KwInt, 1, 0) => by_sign(Short, UnsignedShort),
            (KwInt, 0, 1) => by_sign(Long, UnsignedLong),
            (KwInt, 0, 2) => by_sign(LongLong, UnsignedLongLong),
            (KwInt128, 0, 0) => by_sign(Int128, UnsignedInt128),
            (KwChar, 0, 0) if self.sign.is_some() => by_sign(SignedChar, UnsignedChar),
            _ if self.sign.is_some() => return None,
            (KwDouble, 0, 1) | (KwFloat80, 0, 0) => LongDouble,
            (word, 0, 0) => match word {
                KwVoid => Void,
                KwBool => Bool,
                KwChar => Char,
                KwWChar => WChar,
                KwChar8 => Char8,
                KwChar16 => Char16,
                KwChar32 => Char32,
                KwFloat => Float,
                KwDouble => Double,
                KwFloat16 => Float16,
                KwFloat32 => Float32,
                KwFloat32x => Float32x,
                KwFloat64 => Float64,
                KwFloat64x => Float64x,
                KwFloat128 => Float128,
                KwIsoFloat128 => IsoFloat128,
                KwBFloat16 => BFloat16,
                KwDecimal32 => Decimal32,
                KwDecimal64 => Decimal64,
                KwDecimal128 => Decimal128,
                _ => return None,
            },
            _ => return None,
        })
    }
}

fn empty<'s>(position: u32) -> Specifiers<'s> {
    Specifiers {
        storage: None,
        flags: SpecifierFlags::empty(),
        qualifiers: Qualifiers::empty(),
        type_specifier: TypeSpecifier::None,
        explicit_condition: None,
        attributes: &[],
        span: Span::new(position, position),
    }
}

fn conflict(position: u32) -> SyntaxError {
    SyntaxError { position, kind: SyntaxErrorKind::ConflictingTypeSpecifiers }
}

fn storage_class(word: TokenKind) -> Option<StorageClass> {
    Some(match word {
        TokenKind::KwTypedef => StorageClass::Typedef,
        TokenKind::KwExtern => StorageClass::Extern,
        TokenKind::KwStatic => StorageClass::Static,
        TokenKind::KwRegister => StorageClass::Register,
        _ => return None,
    })
}

pub(in crate::parser) fn specifier_flag(word: TokenKind) -> SpecifierFlags {
    match word {
        TokenKind::KwInline => SpecifierFlags::INLINE,
        TokenKind::KwConstexpr => SpecifierFlags::CONSTEXPR,
        TokenKind::KwConsteval => SpecifierFlags::CONSTEVAL,
        TokenKind::KwConstinit => SpecifierFlags::CONSTINIT,
        TokenKind::KwVirtual => SpecifierFlags::VIRTUAL,
        TokenKind::KwExplicit => SpecifierFlags::EXPLICIT,
        TokenKind::KwFriend => SpecifierFlags::FRIEND,
        TokenKind::KwMutable => SpecifierFlags::MUTABLE,
        TokenKind::KwThreadLocal => SpecifierFlags::THREAD_LOCAL,
        TokenKind::KwThis => SpecifierFlags::THIS,
        TokenKind::KwNoreturn => SpecifierFlags::NORETURN,
        _ => SpecifierFlags::empty(),
    }
}
