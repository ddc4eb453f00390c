//! Finds the comments in C and C++ text, stepping over literals.

use std::ops::Range;

/// The comments of a text in order, each with its delimiters.
pub(crate) fn comments(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < text.len() {
            let (start, rest) = (at, &text[at..]);
            at += match rest {
                [b'/', b'/', ..] => line_comment_length(rest),
                [b'/', b'*', body @ ..] => find(body, b"*/").map_or(rest.len(), |end| end + 4),
                [quote @ (b'"' | b'\''), ..] => quoted_length(rest, *quote),
                [b'0'..=b'9', ..] => number_length(rest),
                _ => word_length(rest),
            };
            if let [b'/', b'/' | b'*', ..] = rest {
                return Some(start..at);
            }
        }
        None
    })
}

pub(super) fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    text.windows(needle.len()).position(|window| window == needle)
}

fn line_comment_length(text: &[u8]) -> usize {
    let ends = |&at: &usize| {
        matches!(text[at], b'\n' | b'\r') && !matches!(text[..at], [.., b'\\'] | [.., b'\\', b'\r'])
    };
    (0..text.len()).find(ends).unwrap_or(text.len())
}

/// A quote that its line does not close, as in `#error don't`, stands for itself.
fn quoted_length(text: &[u8], quote: u8) -> usize {
    let mut at = 1;
    loop {
        match text.get(at..) {
            Some([b'\\', b'\r', b'\n', ..]) => at += 3,
            Some([b'\\', ..]) => at += 2,
            Some([byte, ..]) if *byte == quote => return at + 1,
            Some([b'\n', ..] | []) | None => return 1,
            Some(_) => at += 1,
        }
    }
}

fn in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

/// A number may hold `'` as a digit separator.
fn number_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| in_word(byte) || **byte == b'\'').count()
}

/// The length of a name, of a raw string with its prefix, or of one other byte.
fn word_length(text: &[u8]) -> usize {
    let length = text.iter().take_while(|byte| in_word(byte)).count();
    match text.split_at(length) {
        (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", [b'"', body @ ..]) => {
            raw_body_length(body).map_or(length, |body| length + 1 + body)
        }
        _ => length.max(1),
    }
}

fn raw_body_length(body: &[u8]) -> Option<usize> {
    const LONGEST_DELIMITER: usize = 16;
    let open = body.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(')?;
    let close = [b")", &body[..open], b"\""].concat();
    Some(find(body, &close)? + close.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_hide_comments() {
        let text =
            "a(\"// no\\\"\", '\"', 1'000); /*1*/ R\"x()\" // no\n)x\" //2\\\n2\n#error don't //3";
        let found: Vec<_> = comments(text.as_bytes()).map(|range| &text[range]).collect();
        assert_eq!(found, ["/*1*/", "//2\\\n2", "//3"]);
    }
}
