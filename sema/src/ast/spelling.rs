//! How operators, keywords and built-in types are written.

use super::*;

impl UnaryOperator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
            Self::Complement => "~",
            Self::Deref => "*",
            Self::AddressOf => "&",
            Self::PreIncrement | Self::PostIncrement => "++",
            Self::PreDecrement | Self::PostDecrement => "--",
            Self::Real => "__real",
            Self::Imaginary => "__imag",
            Self::Extension => "__extension__",
        }
    }
}

impl BinaryOperator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::ThreeWay => "<=>",
            Self::Less => "<",
            Self::Greater => ">",
            Self::LessEqual => "<=",
            Self::GreaterEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::And => "&&",
            Self::Or => "||",
            Self::Assign => "=",
            Self::Comma => ",",
            Self::MemberPointer => ".*",
            Self::ArrowMemberPointer => "->*",
            _ => self.compound_spelling().trim_end_matches('='),
        }
    }

    /// The spelling of the assignment that applies this operator, such as `+=`.
    pub fn compound_spelling(self) -> &'static str {
        match self {
            Self::Multiply => "*=",
            Self::Divide => "/=",
            Self::Remainder => "%=",
            Self::Add => "+=",
            Self::Subtract => "-=",
            Self::ShiftLeft => "<<=",
            Self::ShiftRight => ">>=",
            Self::BitAnd => "&=",
            Self::BitXor => "^=",
            Self::BitOr => "|=",
            _ => "=",
        }
    }
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Binary(operator) => operator.spelling(),
            Self::CompoundAssign(operator) => operator.compound_spelling(),
            Self::Not => "!",
            Self::Complement => "~",
            Self::Increment => "++",
            Self::Decrement => "--",
            Self::Arrow => "->",
            Self::Call => "()",
            Self::Subscript => "[]",
            Self::New => "new",
            Self::NewArray => "new[]",
            Self::Delete => "delete",
            Self::DeleteArray => "delete[]",
            Self::CoAwait => "co_await",
        }
    }
}

impl RecordKind {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Struct => "struct",
            Self::Class => "class",
            Self::Union => "union",
        }
    }
}

impl IntKind {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Char => "char",
            Self::SignedChar => "signed char",
            Self::UnsignedChar => "unsigned char",
            Self::Char8 => "char8_t",
            Self::Char16 => "char16_t",
            Self::Char32 => "char32_t",
            Self::WideChar => "wchar_t",
            Self::Short => "short",
            Self::UnsignedShort => "unsigned short",
            Self::Int => "int",
            Self::UnsignedInt => "unsigned int",
            Self::Long => "long",
            Self::UnsignedLong => "unsigned long",
            Self::LongLong => "long long",
            Self::UnsignedLongLong => "unsigned long long",
            Self::Int128 => "__int128",
            Self::UnsignedInt128 => "unsigned __int128",
            Self::BitPrecise { is_signed: true, .. } => "_BitInt",
            Self::BitPrecise { is_signed: false, .. } => "unsigned _BitInt",
        }
    }
}

impl FloatKind {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::BFloat16 => "__bf16",
            Self::IsoFloat128 => "_Float128",
            Self::Float16 => "_Float16",
            Self::Float => "float",
            Self::Float32 => "_Float32",
            Self::Double => "double",
            Self::Float64 => "_Float64",
            Self::Float32x => "_Float32x",
            Self::LongDouble => "long double",
            Self::Float64x => "_Float64x",
            Self::Float128 => "__float128",
            Self::Decimal32 => "_Decimal32",
            Self::Decimal64 => "_Decimal64",
            Self::Decimal128 => "_Decimal128",
        }
    }
}
