//! Integer and floating literals.

use super::LiteralError;
use crate::{Language, Standard};

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Number<'a> {
    pub value: NumberValue,
    /// GNU's `i` or `j` suffix.
    pub is_imaginary: bool,
    /// The suffix of a C++ user-defined literal, or empty.
    pub user_suffix: &'a str,
    /// The spelling without any suffix, as a raw literal operator receives it.
    pub digits: &'a str,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum NumberValue {
    Integer {
        /// The low 64 bits, which is what GCC keeps of a constant that is too large.
        value: u64,
        overflowed: bool,
        radix: u32,
        is_unsigned: bool,
        length: IntegerLength,
    },
    Float {
        /// Rounded to `float` if the suffix says so.
        value: f64,
        suffix: FloatSuffix,
    },
}

/// The shortest type that an integer's suffix allows.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum IntegerLength {
    Int,
    Long,
    LongLong,
    /// C++23's `z`.
    Size,
    /// C23's `wb`.
    BitPrecise,
}

/// The type that a floating literal's suffix names.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FloatSuffix {
    Double,
    Float,
    LongDouble,
    Float16,
    BFloat16,
    Float32,
    Float32x,
    Float64,
    Float64x,
    Float80,
    Float128,
    /// GNU's `q`.
    Quadruple,
    Decimal32,
    Decimal64,
    Decimal128,
}

/// Reads a `Number` token.
pub fn parse_number(spelling: &str, language: Language) -> Result<Number<'_>, LiteralError> {
    let shape = Shape::of(spelling)?;
    let (digits, suffix) = spelling.split_at(shape.end);
    let takes_user_suffix = language.at_least(Standard::Cxx11);
    // From C++14 on, these name the literal operators of `std::complex`, unless GNU's come first.
    let is_library_suffix =
        language.at_least(Standard::Cxx14) && !language.gnu && matches!(suffix, "i" | "if" | "il");
    let is_imaginary_mark = |letter| matches!(letter, 'i' | 'j' | 'I' | 'J');
    let (type_suffix, is_imaginary) = suffix
        .strip_prefix(is_imaginary_mark)
        .or_else(|| suffix.strip_suffix(is_imaginary_mark))
        .map_or((suffix, false), |rest| (rest, true));
    // `1.5d` and `3d` are `std::chrono` literals in C++.
    let is_reserved = is_library_suffix || (takes_user_suffix && suffix == "d");
    if !is_reserved && let Some(value) = shape.value(digits, type_suffix)? {
        return Ok(Number { value, is_imaginary, user_suffix: "", digits });
    }
    let is_name = !suffix.contains(['.', '+', '-', '\'']);
    match shape.value(digits, "")? {
        Some(value) if takes_user_suffix && is_name => {
            Ok(Number { value, is_imaginary: false, user_suffix: suffix, digits })
        }
        _ => Err(LiteralError::InvalidSuffix(suffix.to_owned())),
    }
}

/// What the characters before the suffix say.
struct Shape {
    radix: u32,
    is_float: bool,
    end: usize,
}

impl Shape {
    fn of(spelling: &str) -> Result<Self, LiteralError> {
        let bytes = spelling.as_bytes();
        let radix = match bytes {
            [b'0', b'x' | b'X', next, ..] if next.is_ascii_hexdigit() || *next == b'.' => 16,
            [b'0', b'b' | b'B', b'0' | b'1', ..] => 2,
            _ => 10,
        };
        let skip_digits = |from: usize, hexadecimal: bool| {
            let is_digit = |byte: &&u8| {
                byte.is_ascii_digit() || **byte == b'\'' || hexadecimal && byte.is_ascii_hexdigit()
            };
            from + bytes[from..].iter().take_while(is_digit).count()
        };
        let mut end = skip_digits(if radix == 10 { 0 } else { 2 }, radix == 16);
        let mut is_float = radix != 2 && bytes.get(end) == Some(&b'.');
        if is_float {
            end = skip_digits(end + 1, radix == 16);
        }
        let exponent_mark = if radix == 16 { b'p' } else { b'e' };
        if radix != 2 && bytes.get(end).map(u8::to_ascii_lowercase) == Some(exponent_mark) {
            let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            end = skip_digits(start, false);
            if end == start {
                return Err(LiteralError::EmptyExponent);
            }
            is_float = true;
        } else if is_float && radix == 16 {
            return Err(LiteralError::MissingExponent);
        }
        let is_octal = radix == 10 && !is_float && end > 1 && bytes[0] == b'0';
        Ok(Self { radix: if is_octal { 8 } else { radix }, is_float, end })
    }

    /// `None` if the suffix names no built-in type.
    fn value(&self, digits: &str, suffix: &str) -> Result<Option<NumberValue>, LiteralError> {
        let digits = if matches!(self.radix, 2 | 16) { &digits[2..] } else { digits };
        if self.is_float {
            let digits = digits.replace('\'', "");
            return Ok(float_suffix(suffix).map(|suffix| NumberValue::Float {
                value: float_value(&digits, self.radix, suffix),
                suffix,
            }));
        }
        let Some((is_unsigned, length)) = integer_suffix(suffix) else { return Ok(None) };
        let (mut value, mut overflowed) = (0_u64, false);
        for letter in digits.chars().filter(|&letter| letter != '\'') {
            let digit = letter.to_digit(self.radix).ok_or(LiteralError::InvalidDigit(letter))?;
            let wide = u128::from(value) * u128::from(self.radix) + u128::from(digit);
            overflowed |= wide > u128::from(u64::MAX);
            value = wide as u64;
        }
        Ok(Some(NumberValue::Integer { value, overflowed, radix: self.radix, is_unsigned, length }))
    }
}

fn integer_suffix(suffix: &str) -> Option<(bool, IntegerLength)> {
    let signed = suffix.strip_prefix(['u', 'U']).or_else(|| suffix.strip_suffix(['u', 'U']));
    let length = match signed.unwrap_or(suffix) {
        "" => IntegerLength::Int,
        "l" | "L" => IntegerLength::Long,
        "ll" | "LL" => IntegerLength::LongLong,
        "wb" | "WB" | "__wb" | "__WB" => IntegerLength::BitPrecise,
        "z" | "Z" => IntegerLength::Size,
        _ => return None,
    };
    Some((signed.is_some(), length))
}

fn float_suffix(suffix: &str) -> Option<FloatSuffix> {
    Some(match suffix.to_ascii_lowercase().as_str() {
        "" | "d" => FloatSuffix::Double,
        "f" => FloatSuffix::Float,
        "l" => FloatSuffix::LongDouble,
        "f16" => FloatSuffix::Float16,
        "bf16" => FloatSuffix::BFloat16,
        "f32" => FloatSuffix::Float32,
        "f32x" => FloatSuffix::Float32x,
        "f64" => FloatSuffix::Float64,
        "f64x" => FloatSuffix::Float64x,
        "w" => FloatSuffix::Float80,
        "f128" => FloatSuffix::Float128,
        "q" => FloatSuffix::Quadruple,
        "df" => FloatSuffix::Decimal32,
        "dd" => FloatSuffix::Decimal64,
        "dl" => FloatSuffix::Decimal128,
        _ => return None,
    })
}

fn float_value(digits: &str, radix: u32, suffix: FloatSuffix) -> f64 {
    let is_single = matches!(suffix, FloatSuffix::Float | FloatSuffix::Float32);
    match (radix, is_single) {
        (16, true) => f64::from(hexadecimal_float(digits) as f32),
        (16, false) => hexadecimal_float(digits),
        (_, true) => digits.parse::<f32>().map_or(0.0, f64::from),
        (_, false) => digits.parse().unwrap_or(0.0),
    }
}

fn hexadecimal_float(digits: &str) -> f64 {
    let (significand, exponent) = digits.split_once(['p', 'P']).unwrap_or((digits, "0"));
    let saturated = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
    let mut exponent = i64::from(exponent.parse().unwrap_or(saturated));
    let (mut mantissa, mut after_point) = (0_u128, false);
    for letter in significand.chars() {
        match letter.to_digit(16) {
            None => after_point = true,
            Some(digit) if mantissa >> 120 == 0 => {
                mantissa = mantissa << 4 | u128::from(digit);
                exponent -= 4 * i64::from(after_point);
            }
            Some(digit) => {
                // Digits that do not fit still decide a tie in rounding.
                mantissa |= u128::from(digit != 0);
                exponent += 4 * i64::from(!after_point);
            }
        }
    }
    // In two steps, as the whole power of two may be out of range when the product is not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(spelling: &str) -> NumberValue {
        parse_number(spelling, Language::C).unwrap().value
    }

    #[test]
    fn integers() {
        for (spelling, expected, radix, is_unsigned, length) in [
            ("0", 0, 10, false, IntegerLength::Int),
            ("017u", 15, 8, true, IntegerLength::Int),
            ("0xFFull", 255, 16, true, IntegerLength::LongLong),
            ("0b1'01LU", 5, 2, true, IntegerLength::Long),
            ("0x1e", 30, 16, false, IntegerLength::Int),
        ] {
            let overflowed = false;
            let integer =
                NumberValue::Integer { value: expected, overflowed, radix, is_unsigned, length };
            assert_eq!(value(spelling), integer, "{spelling}");
        }
        assert!(matches!(
            value("18446744073709551617"),
            NumberValue::Integer { value: 1, overflowed: true, .. }
        ));
    }

    #[test]
    fn floats() {
        for (spelling, expected, suffix) in [
            ("1.", 1.0, FloatSuffix::Double),
            ("09.5e+1L", 95.0, FloatSuffix::LongDouble),
            (".1f", f64::from(0.1_f32), FloatSuffix::Float),
            ("0x1.8p1F128", 3.0, FloatSuffix::Float128),
            ("0x1p-1074", 5e-324, FloatSuffix::Double),
            ("2.0iF", 2.0, FloatSuffix::Float),
        ] {
            assert_eq!(value(spelling), NumberValue::Float { value: expected, suffix });
        }
    }

    #[test]
    fn user_suffixes_are_for_cxx_only() {
        for (spelling, digits, suffix) in [("10ms", "10", "ms"), ("1.5_km", "1.5", "_km")] {
            let number = parse_number(spelling, Language::CXX).unwrap();
            assert_eq!((number.digits, number.user_suffix), (digits, suffix));
            let error = LiteralError::InvalidSuffix(suffix.to_owned());
            assert_eq!(parse_number(spelling, Language::C), Err(error));
        }
    }

    #[test]
    fn malformed_numbers() {
        for spelling in ["09", "1e", "0x1.0", "1.2.3", "0b12", "0x", "1lul"] {
            assert!(parse_number(spelling, Language::C).is_err(), "{spelling}");
        }
    }
}
