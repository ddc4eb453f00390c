//! The `file:line:column: text` lines that most tools print.

pub(super) struct Located<'a> {
    pub(super) file: &'a str,
    pub(super) line: u32,
    /// 0 if there is none.
    pub(super) column: u32,
    pub(super) text: &'a str,
}

impl<'a> Located<'a> {
    /// Reads a line, whose file name may itself hold colons and spaces.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let number = |text: &'a str| {
            let (digits, rest) = text.split_once(':')?;
            Some((digits.parse::<u32>().ok()?, rest))
        };
        if text.starts_with(char::is_whitespace) {
            return None;
        }
        text.match_indices(':').filter(|it| it.0 > 0).find_map(|(colon, _)| {
            let (line, rest) = number(&text[colon + 1..])?;
            let (column, rest) = number(rest).unwrap_or((0, rest));
            let ends_here = rest.is_empty() || rest.starts_with(' ');
            ends_here.then(|| Self { file: &text[..colon], line, column, text: rest.trim() })
        })
    }
}

/// Splits `message [tag]`, or `message (tag)` with other brackets.
pub(super) fn split_tag<'a>(text: &'a str, open: &str, close: char) -> Option<(&'a str, &'a str)> {
    text.strip_suffix(close)?
        .rsplit_once(open)
        .filter(|(_, tag)| !tag.is_empty() && !tag.contains([' ', close]))
}

/// The text without the colours and links that tools send to terminals, and with `\n` for line
/// breaks.
pub(super) fn plain(text: &str) -> String {
    let mut pieces = text.split('\x1b');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = match piece.as_bytes() {
            [b'[', ..] => piece.split_once(|it: char| it.is_ascii_alphabetic()),
            [b']', ..] => piece.split_once('\x07'),
            _ => piece.split_once(|_| true),
        };
        plain.push_str(rest.unwrap_or_default().1);
    }
    plain.replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_may_hold_colons() {
        let line = Located::parse("C:\\my dir\\12:30.c:7:2: warning: a:1: b").unwrap();
        assert_eq!((line.file, line.line, line.column), ("C:\\my dir\\12:30.c", 7, 2));
        assert_eq!(line.text, "warning: a:1: b");
    }

    #[test]
    fn colours_and_links_are_dropped() {
        assert_eq!(
            plain("\x1b[01m\x1b[Ka\x1b[m [\x1b]8;;http://x\x07-Wb\x1b]8;;\x07]\r\n"),
            "a [-Wb]\n"
        );
    }
}
