//! Character and string literals. The execution character sets are UTF-8, UTF-16 and UTF-32.

use std::iter::Peekable;
use std::str::Chars;

use super::LiteralError;
use crate::Target;

/// The prefix of a character or string literal.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Encoding {
    Ordinary,
    Utf8,
    Utf16,
    Utf32,
    Wide,
}

impl Encoding {
    /// The size of one code unit in bytes.
    pub fn unit_size(self, target: &Target) -> usize {
        match self {
            Self::Ordinary | Self::Utf8 => 1,
            Self::Utf16 => 2,
            Self::Utf32 => 4,
            Self::Wide => (target.integer_layout(target.wchar_type).size as usize).min(4),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Character<'a> {
    /// Sign-extended where the target's `char` or `wchar_t` is signed.
    pub value: i64,
    pub encoding: Encoding,
    /// Several characters, as in `'ab'`, which make an `int` in C++ too.
    pub is_multicharacter: bool,
    /// The suffix of a C++ user-defined literal, or empty.
    pub user_suffix: &'a str,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Text<'a> {
    /// Little-endian code units of [`Encoding::unit_size`] bytes each, with no terminator.
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    /// The suffix of a C++ user-defined literal, or empty.
    pub user_suffix: &'a str,
}

/// Reads a `CharLiteral` token.
pub fn parse_character<'a>(
    spelling: &'a str,
    target: &Target,
) -> Result<Character<'a>, LiteralError> {
    let piece = Piece::of(spelling, '\'')?;
    let size = piece.encoding.unit_size(target);
    let mut units = Units { bytes: Vec::new(), size };
    units.append(&piece)?;
    let last = units.bytes.rchunks_exact(size).next().ok_or(LiteralError::EmptyCharacter)?;
    let is_multicharacter = piece.encoding == Encoding::Ordinary && units.bytes.len() > 1;
    let append_byte = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
    let (value, size, is_signed) = if is_multicharacter {
        (units.bytes.iter().fold(0, append_byte), (target.int.size as usize).min(8), true)
    } else {
        let is_signed = match piece.encoding {
            Encoding::Ordinary => target.char_is_signed,
            Encoding::Wide => target.wchar_type.is_signed(),
            _ => false,
        };
        (last.iter().rev().fold(0, append_byte), size, is_signed)
    };
    let unused_bits = 64 - 8 * size;
    let value = if is_signed { (value << unused_bits) as i64 >> unused_bits } else { value as i64 };
    Ok(Character { value, encoding: piece.encoding, is_multicharacter, user_suffix: piece.suffix })
}

/// Reads and joins adjacent `StringLiteral` tokens.
pub fn parse_strings<'a>(
    spellings: impl IntoIterator<Item = &'a str>,
    target: &Target,
) -> Result<Text<'a>, LiteralError> {
    fn merge<T: PartialEq>(joined: &mut T, next: T, neutral: T) -> Result<(), LiteralError> {
        if *joined == neutral {
            *joined = next;
        } else if next != neutral && next != *joined {
            return Err(LiteralError::MismatchedStrings);
        }
        Ok(())
    }
    let pieces = spellings.into_iter().map(|spelling| Piece::of(spelling, '"'));
    let pieces: Vec<Piece> = pieces.collect::<Result<_, _>>()?;
    let (mut encoding, mut user_suffix) = (Encoding::Ordinary, "");
    for piece in &pieces {
        merge(&mut encoding, piece.encoding, Encoding::Ordinary)?;
        merge(&mut user_suffix, piece.suffix, "")?;
    }
    let mut units = Units { bytes: Vec::new(), size: encoding.unit_size(target) };
    pieces.iter().try_for_each(|piece| units.append(piece))?;
    Ok(Text { bytes: units.bytes, encoding, user_suffix })
}

/// The parts of one token.
struct Piece<'a> {
    encoding: Encoding,
    is_raw: bool,
    content: &'a str,
    suffix: &'a str,
}

impl<'a> Piece<'a> {
    fn of(spelling: &'a str, quote: char) -> Result<Self, LiteralError> {
        let (prefix, rest) = spelling.split_once(quote).ok_or(LiteralError::Unterminated)?;
        let (mut content, suffix) = rest.rsplit_once(quote).ok_or(LiteralError::Unterminated)?;
        let is_raw = prefix.ends_with('R');
        if is_raw {
            let inner = content.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')'));
            content = inner.ok_or(LiteralError::Unterminated)?.0;
        }
        let encoding = match prefix.trim_end_matches('R') {
            "u8" => Encoding::Utf8,
            "u" => Encoding::Utf16,
            "U" => Encoding::Utf32,
            "L" => Encoding::Wide,
            _ => Encoding::Ordinary,
        };
        Ok(Self { encoding, is_raw, content, suffix })
    }
}

struct Units {
    bytes: Vec<u8>,
    size: usize,
}

impl Units {
    fn push_unit(&mut self, unit: u32) {
        self.bytes.extend_from_slice(&unit.to_le_bytes()[..self.size]);
    }

    fn push_char(&mut self, letter: char) {
        match self.size {
            1 => self.bytes.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            2 => {
                for &mut unit in letter.encode_utf16(&mut [0; 2]) {
                    self.push_unit(unit.into());
                }
            }
            _ => self.push_unit(letter.into()),
        }
    }

    fn append(&mut self, piece: &Piece) -> Result<(), LiteralError> {
        let mut letters = piece.content.chars().peekable();
        while let Some(letter) = letters.next() {
            match letter {
                '\\' if !piece.is_raw => self.push_escape(&mut letters)?,
                '\r' if letters.peek() == Some(&'\n') => {}
                _ => self.push_char(letter),
            }
        }
        Ok(())
    }

    fn push_escape(&mut self, letters: &mut Peekable<Chars>) -> Result<(), LiteralError> {
        if letters.peek().is_some_and(|letter| letter.is_digit(8)) {
            self.push_unit(escape_value(letters, 8, 3)?);
            return Ok(());
        }
        match letters.next().ok_or(LiteralError::InvalidEscape)? {
            'x' => self.push_unit(escape_value(letters, 16, usize::MAX)?),
            'o' if letters.peek() == Some(&'{') => self.push_unit(escape_value(letters, 8, 0)?),
            mark @ ('u' | 'U') => {
                let code = escape_value(letters, 16, if mark == 'u' { 4 } else { 8 })?;
                self.push_char(char::from_u32(code).ok_or(LiteralError::InvalidEscape)?);
            }
            'a' => self.push_unit(7),
            'b' => self.push_unit(8),
            't' => self.push_unit(9),
            'n' => self.push_unit(10),
            'v' => self.push_unit(11),
            'f' => self.push_unit(12),
            'r' => self.push_unit(13),
            'e' | 'E' => self.push_unit(27),
            other => self.push_char(other),
        }
        Ok(())
    }
}

/// Reads up to `limit` digits, or any number of them in C++23's braces.
fn escape_value(
    letters: &mut Peekable<Chars>,
    radix: u32,
    limit: usize,
) -> Result<u32, LiteralError> {
    let is_braced = letters.next_if_eq(&'{').is_some();
    let value =
        std::iter::from_fn(|| letters.next_if(|next| next.is_digit(radix))?.to_digit(radix))
            .take(if is_braced { usize::MAX } else { limit })
            .reduce(|value, digit| value.wrapping_mul(radix) | digit);
    value.filter(|_| !is_braced || letters.next() == Some('}')).ok_or(LiteralError::InvalidEscape)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters() {
        let target = Target::x86_64_linux();
        for (spelling, value) in [
            ("'a'", 97),
            (r"'\''", 39),
            (r"'\377'", -1),
            ("'ab'", 0x6162),
            (r"L'\xffffffff'", -1),
            (r"u'\xffff'", 0xffff),
            ("U'é'", 0xe9),
        ] {
            assert_eq!(parse_character(spelling, &target).unwrap().value, value, "{spelling}");
        }
        assert_eq!(parse_character("''", &target), Err(LiteralError::EmptyCharacter));
    }

    #[test]
    fn strings() {
        let target = Target::x86_64_linux();
        let read = |spellings: &[&'static str]| parse_strings(spellings.iter().copied(), &target);
        assert_eq!(read(&[r#""\x1""#, r#""2\0012\u00e9""#]).unwrap().bytes, b"\x012\x012\xc3\xa9");
        assert_eq!(read(&[r#"R"x(a\n)")x""#]).unwrap().bytes, br#"a\n)""#);
        assert_eq!(read(&[r#""a""#, r#"u"😀""#]).unwrap().bytes, b"a\0\x3d\xd8\x00\xde");
        assert_eq!(read(&[r#""a"_s"#, r#""b""#]).unwrap().user_suffix, "_s");
        assert_eq!(read(&[r#"L"a""#, r#"u"b""#]), Err(LiteralError::MismatchedStrings));
    }
}
