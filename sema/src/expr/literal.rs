//! Literals, user-defined ones included.

use cvet_frontend::literal::{self, Encoding, FloatSuffix, IntegerLength, NumberValue};
use cvet_frontend::target::IntegerType;
use cvet_frontend::{Span, Standard};

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::overload::Call;
use crate::sema::Sema;

fn float_type(suffix: FloatSuffix, has_iso_floats: bool) -> Type {
    Type::float(match suffix {
        FloatSuffix::Double => FloatKind::Double,
        FloatSuffix::Float => FloatKind::Float,
        FloatSuffix::LongDouble | FloatSuffix::Float80 => FloatKind::LongDouble,
        FloatSuffix::Float16 => FloatKind::Float16,
        FloatSuffix::Float32 => FloatKind::Float32,
        FloatSuffix::Float32x => FloatKind::Float32x,
        FloatSuffix::Float64 => FloatKind::Float64,
        FloatSuffix::Float64x => FloatKind::Float64x,
        FloatSuffix::BFloat16 => FloatKind::BFloat16,
        FloatSuffix::Float128 if has_iso_floats => FloatKind::IsoFloat128,
        FloatSuffix::Float128 | FloatSuffix::Quadruple => FloatKind::Float128,
        FloatSuffix::Decimal32 => FloatKind::Decimal32,
        FloatSuffix::Decimal64 => FloatKind::Decimal64,
        FloatSuffix::Decimal128 => FloatKind::Decimal128,
    })
}

fn standard_integer(ty: IntegerType) -> Type {
    Type::int(match ty {
        IntegerType::Short => IntKind::Short,
        IntegerType::UnsignedShort => IntKind::UnsignedShort,
        IntegerType::Int => IntKind::Int,
        IntegerType::UnsignedInt => IntKind::UnsignedInt,
        IntegerType::Long => IntKind::Long,
        IntegerType::UnsignedLong => IntKind::UnsignedLong,
        IntegerType::LongLong => IntKind::LongLong,
        IntegerType::UnsignedLongLong => IntKind::UnsignedLongLong,
    })
}

fn decoded<T>(result: Result<T, literal::LiteralError>, span: Span) -> Res<T> {
    result.or_else(|error| reject(span, Fault::Literal(error)))
}

impl<'s> Sema<'s> {
    fn token_spelling(&self, index: u32) -> &'s str {
        self.parser.interner.text(self.token(index).symbol)
    }

    pub(super) fn lower_number(&mut self, span: Span) -> Res<ExprId> {
        let spelling = self.token_spelling(span.start);
        let number = decoded(literal::parse_number(spelling, self.ast.language), span)?;
        let is_user_defined = !number.user_suffix.is_empty();
        let (kind, ty) = match number.value {
            NumberValue::Integer { value, .. } if is_user_defined => {
                (ExprKind::IntegerLiteral(value), Type::int(IntKind::UnsignedLongLong))
            }
            NumberValue::Float { value, .. } if is_user_defined => {
                (ExprKind::FloatingLiteral(value), Type::float(FloatKind::LongDouble))
            }
            NumberValue::Integer { value, radix, is_unsigned, length, .. } => {
                let ty = self.integer_literal_type(value, radix == 10, is_unsigned, length);
                (ExprKind::IntegerLiteral(value), ty)
            }
            NumberValue::Float { value, suffix } => {
                (ExprKind::FloatingLiteral(value), float_type(suffix, self.has_iso_floats()))
            }
        };
        let value = self.prvalue(kind, ty, span);
        if is_user_defined {
            self.call_numeric_literal_operator(number.user_suffix, number.digits, value)
        } else if number.is_imaginary {
            let complex = self.ast.types.intern(TypeKind::Complex(ty));
            Ok(self.prvalue(ExprKind::ImaginaryLiteral(value), complex, span))
        } else {
            Ok(value)
        }
    }

    fn integer_literal_type(
        &self,
        value: u64,
        is_decimal: bool,
        is_unsigned: bool,
        length: IntegerLength,
    ) -> Type {
        use IntKind::*;
        const KINDS: [IntKind; 6] =
            [Int, UnsignedInt, Long, UnsignedLong, LongLong, UnsignedLongLong];
        let shortest = match length {
            IntegerLength::Int => 0,
            IntegerLength::Long => 2,
            IntegerLength::LongLong => 4,
            IntegerLength::BitPrecise => {
                let digits = (u64::BITS - value.leading_zeros()).max(1) as u8;
                let is_signed = !is_unsigned;
                return Type::int(BitPrecise { width: digits + u8::from(is_signed), is_signed });
            }
            IntegerLength::Size if is_unsigned => return self.ast.size_type(),
            IntegerLength::Size => return self.ast.ptrdiff_type(),
        };
        let kind = KINDS[shortest..].iter().copied().find(|&kind| {
            let is_signed = self.ast.is_signed(kind);
            let is_allowed = if is_signed { !is_unsigned } else { is_unsigned || !is_decimal };
            let needed = u64::BITS - value.leading_zeros() + u32::from(is_signed);
            is_allowed && needed <= self.ast.int_width(kind)
        });
        Type::int(kind.unwrap_or(UnsignedLongLong))
    }

    fn code_unit_type(&self, encoding: Encoding) -> Type {
        let target = &self.ast.target;
        let (own, typedef) = match encoding {
            Encoding::Utf8 if self.at_least(Standard::Cxx20) => return Type::int(IntKind::Char8),
            Encoding::Ordinary | Encoding::Utf8 => return Type::CHAR,
            Encoding::Utf16 => (IntKind::Char16, target.char16_type),
            Encoding::Utf32 => (IntKind::Char32, target.char32_type),
            Encoding::Wide => (IntKind::WideChar, target.wchar_type),
        };
        if self.is_cxx() { Type::int(own) } else { standard_integer(typedef) }
    }

    pub(super) fn lower_character(&mut self, span: Span) -> Res<ExprId> {
        let spelling = self.token_spelling(span.start);
        let character = decoded(literal::parse_character(spelling, &self.ast.target), span)?;
        let ty = match character.encoding {
            Encoding::Ordinary if character.is_multicharacter || !self.is_cxx() => Type::INT,
            Encoding::Utf8 if !self.is_cxx() => Type::int(IntKind::UnsignedChar),
            encoding => self.code_unit_type(encoding),
        };
        let value = self.prvalue(ExprKind::CharacterLiteral(character.value), ty, span);
        if character.user_suffix.is_empty() {
            return Ok(value);
        }
        let (name, operators) = self.literal_operators(character.user_suffix, span);
        self.call_literal_operator(name, &operators, &Call::new(&[value]), span)
    }

    pub(super) fn lower_string(&mut self, span: Span) -> Res<ExprId> {
        let spellings = (span.start..span.end).map(|index| self.token_spelling(index));
        let text = decoded(literal::parse_strings(spellings, &self.ast.target), span)?;
        let unit = self.code_unit_type(text.encoding);
        let unit = if self.is_cxx() { unit.with(Qualifiers::CONST) } else { unit };
        let count = text.bytes.len() / text.encoding.unit_size(&self.ast.target);
        let value = self.string_literal(&text.bytes, unit, count, span);
        if text.user_suffix.is_empty() {
            return Ok(value);
        }
        let (name, operators) = self.literal_operators(text.user_suffix, span);
        let length = self.build_integer(count as i128, self.ast.size_type(), span);
        self.call_literal_operator(name, &operators, &Call::new(&[value, length]), span).or_else(
            |error| {
                // C++20 passes the literal as a class-type template argument, and GNU its characters.
                let whole = vec![WrittenArgument::Expression(value)];
                let mut spread =
                    vec![WrittenArgument::Resolved(TemplateArgument::Type(Type::CHAR))];
                spread.extend(character_arguments(&text.bytes));
                [whole, spread]
                    .iter()
                    .find_map(|written| {
                        let call = Call { template_arguments: Some(written), ..Call::new(&[]) };
                        self.call_literal_operator(name, &operators, &call, span).ok()
                    })
                    .ok_or(error)
            },
        )
    }

    pub(super) fn string_literal(
        &mut self,
        bytes: &[u8],
        unit: Type,
        count: usize,
        span: Span,
    ) -> ExprId {
        let ty = self.ast.types.array(unit, ArrayLength::Fixed(count as u64 + 1));
        self.lvalue(ExprKind::StringLiteral(bytes.into()), ty, span)
    }

    fn literal_operators(&mut self, suffix: &str, span: Span) -> (DeclName, Vec<DeclId>) {
        let name = DeclName::LiteralOperator(self.intern(suffix));
        (name, self.lookup_non_member(name, span.start).to_vec())
    }

    /// The operator that takes the value, or else one that takes the spelling ([lex.ext]).
    fn call_numeric_literal_operator(
        &mut self,
        suffix: &str,
        digits: &str,
        value: ExprId,
    ) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[value];
        let (name, operators) = self.literal_operators(suffix, span);
        let taking = |sema: &Self, ty| {
            operators.iter().copied().find(|&operator| {
                sema.nth_parameter(operator, 0) == Some(ty)
                    && sema.nth_parameter(operator, 1).is_none()
            })
        };
        if let Some(cooked) = taking(self, ty) {
            return self.call_function(cooked, &[value], span, span);
        }
        let unit = Type::CHAR.with(Qualifiers::CONST);
        let text = self.ast.types.pointer(unit);
        if let Some(raw) = taking(self, text) {
            let spelling = self.string_literal(digits.as_bytes(), unit, digits.len(), span);
            return self.call_function(raw, &[spelling], span, span);
        }
        let characters: Vec<_> = character_arguments(digits.as_bytes()).collect();
        let call = Call { template_arguments: Some(&characters), ..Call::new(&[]) };
        self.call_literal_operator(name, &operators, &call, span)
    }

    fn call_literal_operator(
        &mut self,
        name: DeclName,
        operators: &[DeclId],
        call: &Call<'_>,
        span: Span,
    ) -> Res<ExprId> {
        let function = self.choose_function(operators, call, Callable::Named(name), span)?;
        self.call_function(function, call.arguments, span, span)
    }
}

fn character_arguments(text: &[u8]) -> impl Iterator<Item = WrittenArgument> {
    text.iter().map(|&byte| {
        WrittenArgument::Resolved(TemplateArgument::Integer { value: byte.into(), ty: Type::CHAR })
    })
}
