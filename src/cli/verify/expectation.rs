//! The `expected-…` comments of a test file, in the notation of Clang's `-verify`.

use std::fmt;
use std::sync::LazyLock;

use regex::Regex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Warning,
    Note,
    Error,
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(["warning", "note", "error"][*self as usize])
    }
}

/// A message that is expected, or one that was given.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Message {
    pub line: u32,
    pub kind: Kind,
    pub text: String,
}

const MAX_COUNT: usize = 100;

static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"expected-(warning|note|error)(?:@([-+]?[0-9]{1,9}))?[ \t]*([0-9]{1,9})?[ \t]*(\{\{(.*?\}*)\}\})?")
        .expect("the pattern is valid")
});

/// Fails with the line of a directive that is malformed. `is_active` is asked about byte offsets.
pub(super) fn expectations(
    text: &str,
    is_active: impl Fn(usize) -> bool,
) -> Result<Vec<Message>, u32> {
    let (mut expected, mut offset) = (Vec::new(), 0);
    for (line, content) in (1_u32..).zip(text.split_inclusive('\n')) {
        for found in DIRECTIVE.captures_iter(content).filter(|_| is_active(offset)) {
            let kind = match &found[1] {
                "warning" => Kind::Warning,
                "note" => Kind::Note,
                _ => Kind::Error,
            };
            let place = found.get(2).map_or("+0", |place| place.as_str());
            let base = if place.starts_with(['+', '-']) { line } else { 0 };
            let target = place.parse().ok().and_then(|shift| base.checked_add_signed(shift));
            let count = found.get(3).and_then(|count| count.as_str().parse().ok()).unwrap_or(1);
            let text = found.get(5).ok_or(line)?.as_str().trim().to_owned();
            let message = Message { line: target.ok_or(line)?, kind, text };
            expected.extend(std::iter::repeat_n(message, MAX_COUNT.min(count)));
        }
        offset += content.len();
    }
    Ok(expected)
}

/// The expectations that nothing met, and the messages that nothing expected.
pub(super) fn compare(
    mut expected: Vec<Message>,
    mut given: Vec<Message>,
) -> (Vec<Message>, Vec<Message>) {
    // The most specific first, so that a vague one does not take its message.
    expected.sort_by_key(|message| std::cmp::Reverse(message.text.len()));
    expected.retain(|wanted| {
        let meets = |message: &Message| {
            (message.line, message.kind) == (wanted.line, wanted.kind)
                && message.text.contains(&wanted.text)
        };
        given.iter().position(meets).map(|index| given.remove(index)).is_none()
    });
    expected.sort();
    (expected, given)
}
