//! Reads the notation of the prototype tables.
//!
//! A signature is `result(parameters)`, then perhaps `noreturn` or `throws`. A type is one word,
//! with `const` before it and stars after it. `T` is the type that the entry is used with.

use crate::ast::*;
use crate::sema::Sema;

pub(super) struct Signature {
    pub ty: FunctionType,
    pub never_returns: bool,
}

impl Sema<'_> {
    pub(super) fn read_signature(&mut self, text: &str, parameter: Type) -> Option<Signature> {
        let (result, rest) = text.split_once('(')?;
        let (list, suffix) = rest.split_once(')')?;
        let words = list.split(", ").filter(|word| !matches!(*word, "" | "..."));
        let types: Option<Vec<Type>> = words.map(|word| self.read_type(word, parameter)).collect();
        let parameters = self.ast.types.intern_list(&types?);
        let ty = FunctionType {
            is_variadic: list.ends_with("..."),
            is_noexcept: self.is_cxx() && suffix != " throws",
            ..FunctionType::new(self.read_type(result, parameter)?, parameters)
        };
        Some(Signature { ty, never_returns: suffix == " noreturn" })
    }

    fn read_type(&mut self, text: &str, parameter: Type) -> Option<Type> {
        if let Some(pointee) = text.strip_suffix('*') {
            let pointee = self.read_type(pointee, parameter)?;
            return Some(self.ast.types.pointer(pointee));
        }
        if let Some(rest) = text.strip_prefix("const ") {
            return Some(self.read_type(rest, parameter)?.with(Qualifiers::CONST));
        }
        let has_wide_long = self.ast.target.long.size == 8;
        Some(match text {
            "T" => parameter,
            "complex" => self.ast.types.intern(TypeKind::Complex(parameter)),
            "void" => Type::VOID,
            "bool" => Type::BOOL,
            "char" => Type::CHAR,
            "wchar" if self.is_cxx() => Type::int(IntKind::WideChar),
            "wchar" => Type::int(self.ast.underlying_kind(IntKind::WideChar)),
            "uchar" => Type::int(IntKind::UnsignedChar),
            "ushort" => Type::int(IntKind::UnsignedShort),
            "int" => Type::INT,
            "unsigned" => Type::UNSIGNED,
            "long" => Type::int(IntKind::Long),
            "llong" => Type::int(IntKind::LongLong),
            "int64" if has_wide_long => Type::int(IntKind::Long),
            "int64" => Type::int(IntKind::LongLong),
            "uint64" if has_wide_long => Type::int(IntKind::UnsignedLong),
            "uint64" => Type::int(IntKind::UnsignedLongLong),
            "uint128" => Type::int(IntKind::UnsignedInt128),
            "size" => self.ast.size_type(),
            "double" => Type::DOUBLE,
            "ldouble" => Type::float(FloatKind::LongDouble),
            "va_list" => {
                let list = self.va_list_type();
                self.ast.types.decay(list)
            }
            _ => return None,
        })
    }
}
