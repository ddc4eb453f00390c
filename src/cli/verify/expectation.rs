//! The `expected-…` comments of a test file, in the notation of Clang's `-verify`.

use std::fmt;
use std::sync::LazyLock;

use cvet_reports::Confidence;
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
    /// Of a report. One that is expected may leave it open.
    pub grade: Option<Confidence>,
    /// Whether it is below the grade of the run, so that only its own grade can expect it.
    pub is_hidden: bool,
    pub text: String,
}

impl Message {
    pub fn new(line: u32, kind: Kind, text: String) -> Self {
        Self { line, kind, grade: None, is_hidden: false, text }
    }

    /// Its kind, with its grade.
    pub fn label(&self) -> String {
        self.grade.map_or_else(|| self.kind.to_string(), |grade| format!("{grade} warning"))
    }
}

const MAX_COUNT: usize = 100;

static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"expected-(warning|note|error|certain|likely|possible)(?:@([-+]?[0-9]{1,9}))?[ \t]*([0-9]{1,9})?[ \t]*(\{\{(.*?\}*)\}\})?")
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
                "note" => Kind::Note,
                "error" => Kind::Error,
                _ => Kind::Warning,
            };
            let place = found.get(2).map_or("+0", |place| place.as_str());
            let base = if place.starts_with(['+', '-']) { line } else { 0 };
            let target = place.parse().ok().and_then(|shift| base.checked_add_signed(shift));
            let count = found.get(3).and_then(|count| count.as_str().parse().ok()).unwrap_or(1);
            let text = found.get(5).ok_or(line)?.as_str().trim().to_owned();
            let message = Message {
                grade: found[1].parse().ok(),
                ..Message::new(target.ok_or(line)?, kind, text)
            };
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
    expected
        .sort_by_key(|message| std::cmp::Reverse((message.text.len(), message.grade.is_some())));
    expected.retain(|wanted| {
        let meets = |message: &Message| {
            (message.line, message.kind) == (wanted.line, wanted.kind)
                && wanted.grade.map_or(!message.is_hidden, |grade| message.grade == Some(grade))
                && message.text.contains(&wanted.text)
        };
        given.iter().position(meets).map(|index| given.remove(index)).is_none()
    });
    expected.sort();
    given.retain(|message| !message.is_hidden);
    (expected, given)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_its_grade_expects_a_hidden_report() {
        // How many expectations are not met, and how many reports are not expected.
        let mismatches = |comment: &str, grade, is_hidden| {
            let report = Message::new(1, Kind::Warning, "leak".into());
            let given = vec![Message { grade: Some(grade), is_hidden, ..report }];
            let (missing, surplus) = compare(expectations(comment, |_| true).unwrap(), given);
            (missing.len(), surplus.len())
        };
        use Confidence::{Likely, Possible};
        assert_eq!(mismatches("", Possible, true), (0, 0));
        assert_eq!(mismatches("// expected-possible {{leak}}", Possible, true), (0, 0));
        assert_eq!(mismatches("// expected-possible {{leak}}", Possible, false), (0, 0));
        assert_eq!(mismatches("// expected-warning {{leak}}", Possible, true), (1, 0));
        assert_eq!(mismatches("// expected-warning {{leak}}", Likely, false), (0, 0));
        assert_eq!(mismatches("// expected-likely {{leak}}", Likely, false), (0, 0));
        assert_eq!(mismatches("// expected-possible {{leak}}", Likely, false), (1, 1));
    }
}
