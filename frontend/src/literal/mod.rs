//! The values of number, character and string tokens, read from their spelling.

mod number;
mod text;

pub use number::{FloatSuffix, IntegerLength, Number, NumberValue, parse_number};
pub use text::{Character, Encoding, Text, parse_character, parse_strings};

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum LiteralError {
    #[error("invalid digit '{0}' in a numeric constant")]
    InvalidDigit(char),
    #[error("invalid suffix '{0}' on a numeric constant")]
    InvalidSuffix(String),
    #[error("exponent has no digits")]
    EmptyExponent,
    #[error("hexadecimal floating constant has no exponent")]
    MissingExponent,
    #[error("empty character constant")]
    EmptyCharacter,
    #[error("invalid escape sequence")]
    InvalidEscape,
    #[error("concatenated string literals have different prefixes or suffixes")]
    MismatchedStrings,
    #[error("missing terminating quote")]
    Unterminated,
}
