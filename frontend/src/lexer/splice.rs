//! Translation phases 1 and 2: trigraphs and line splices.

use std::borrow::Cow;

/// Text with splices removed, and the way back to offsets in the original.
pub(super) struct Spliced<'a> {
    pub text: Cow<'a, str>,
    /// From each offset in `text` on, how many bytes were removed before it.
    shifts: Vec<(usize, usize)>,
    passed: usize,
    shift: usize,
}

impl<'a> Spliced<'a> {
    pub fn new(original: &'a str, has_trigraphs: bool) -> Self {
        let bytes = original.as_bytes();
        let (mut text, mut shifts, mut copied) = (String::new(), Vec::new(), 0);
        for at in memchr::memchr2_iter(b'\\', if has_trigraphs { b'?' } else { b'\\' }, bytes) {
            let (letter, length) = match bytes[at..] {
                [b'\\', ..] => ('\\', 1),
                [b'?', b'?', third, ..] if let Some(letter) = trigraph(third) => (letter, 3),
                _ => continue,
            };
            let line_end = line_end_length(&bytes[at + length..]).filter(|_| letter == '\\');
            if line_end.is_none() && length == 1 {
                continue;
            }
            text.push_str(&original[copied..at]);
            text.extend(line_end.is_none().then_some(letter));
            copied = at + length + line_end.unwrap_or(0);
            shifts.push((text.len(), copied - text.len()));
        }
        let text = if copied == 0 { original.into() } else { (text + &original[copied..]).into() };
        Self { text, shifts, passed: 0, shift: 0 }
    }

    /// Takes the text out, so that it can be read while offsets are mapped.
    pub fn take_text(&mut self) -> Cow<'a, str> {
        std::mem::take(&mut self.text)
    }

    /// Maps an offset back. Offsets must be asked for in ascending order.
    pub fn original_offset(&mut self, offset: usize) -> usize {
        while let Some(&(from, shift)) = self.shifts.get(self.passed)
            && from <= offset
        {
            self.shift = shift;
            self.passed += 1;
        }
        offset + self.shift
    }
}

/// Compilers allow blanks between the backslash and the end of the line.
fn line_end_length(text: &[u8]) -> Option<usize> {
    let blanks = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    (text.get(blanks) == Some(&b'\n')).then_some(blanks + 1)
}

fn trigraph(third: u8) -> Option<char> {
    let index = b"=/'()!<>-".iter().position(|&byte| byte == third)?;
    Some(br"#\^[]|{}~"[index].into())
}
