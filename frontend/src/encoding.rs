//! The encodings in which people save source files.

use encoding_rs::SHIFT_JIS;

/// How a file's bytes were read, so that edited text can be written back the same way.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum FileEncoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
    ShiftJis,
    /// Also stands for every other legacy encoding, as it keeps any byte.
    Latin1,
}

impl FileEncoding {
    /// Guesses the encoding and decodes the text, without its byte order mark.
    pub fn decode(bytes: Vec<u8>) -> (String, Self) {
        let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
            let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
            String::from_utf16_lossy(&units)
        };
        match bytes.as_slice() {
            [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes), Self::Utf16LittleEndian),
            [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes), Self::Utf16BigEndian),
            [0xEF, 0xBB, 0xBF, rest @ ..] => {
                (String::from_utf8_lossy(rest).into_owned(), Self::Utf8WithMark)
            }
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, Self::Utf8),
                Err(error) => Self::decode_legacy(error.as_bytes()),
            },
        }
    }

    /// Shift-JIS must be told from the rest because its second bytes include the backslash.
    fn decode_legacy(bytes: &[u8]) -> (String, Self) {
        // Kana and common kanji start with bytes that Latin-1 leaves to control codes.
        if bytes.iter().any(|byte| (0x81..=0x9F).contains(byte))
            && let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes)
            && Self::ShiftJis.encode(&text) == bytes
        {
            return (text.into_owned(), Self::ShiftJis);
        }
        (bytes.iter().copied().map(char::from).collect(), Self::Latin1)
    }

    /// The bytes of `text` in this encoding, with the byte order mark if it has one.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let utf16 = || std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => format!("\u{FEFF}{text}").into(),
            Self::Utf16LittleEndian => utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => utf16().flat_map(u16::to_be_bytes).collect(),
            Self::ShiftJis => SHIFT_JIS.encode(text).0.into_owned(),
            Self::Latin1 => text.chars().map(|letter| letter.try_into().unwrap_or(b'?')).collect(),
        }
    }

    /// Whether compilers copy the file's bytes, which are not UTF-8, into narrow literals.
    pub(crate) fn is_legacy(self) -> bool {
        matches!(self, Self::ShiftJis | Self::Latin1)
    }
}

#[cfg(test)]
mod tests {
    use super::FileEncoding::{self, *};

    #[test]
    fn every_encoding_is_recognised_and_written_back() {
        for (encoding, text) in [
            (Utf8, "é表"),
            (Utf8WithMark, "é表"),
            (Utf16LittleEndian, "é表"),
            (Utf16BigEndian, "é表"),
            (ShiftJis, "// 表\n"),
            (Latin1, "\"café\\n\""),
        ] {
            assert_eq!(FileEncoding::decode(encoding.encode(text)), (text.to_owned(), encoding));
        }
    }
}
