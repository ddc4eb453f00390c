//! CodeChecker's skip files: `-glob` skips, `+glob` keeps, and the first match wins.

use std::path::Path;

use glob::Pattern;

use crate::paths::normalize;

/// The rules of a skip file. The default skips nothing.
#[derive(Clone, Debug, Default)]
pub struct SkipList {
    rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
struct Rule {
    skips: bool,
    pattern: Pattern,
}

/// A line of a skip file that is not a rule.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: `{text}` is not a rule: {reason}")]
pub struct SkipError {
    line: usize,
    text: String,
    reason: &'static str,
}

impl SkipList {
    pub fn parse(bytes: &[u8]) -> Result<Self, SkipError> {
        let text = crate::source::decode(bytes).replace("\r\n", "\n");
        let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
        let rules = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('#')).map(
            |(line, text)| {
                Rule::parse(text).map_err(|reason| SkipError {
                    line,
                    text: text.to_owned(),
                    reason,
                })
            },
        );
        Ok(Self { rules: rules.collect::<Result<_, _>>()? })
    }

    /// Whether a file is skipped. A rule may match its absolute path, or its path below `root`.
    pub fn skips(&self, file: &Path, root: &Path) -> bool {
        let absolute = normalize(&root.join(file));
        let relative = absolute.strip_prefix(normalize(root)).unwrap_or(&absolute);
        let matches = |rule: &&Rule| {
            rule.pattern.matches_path(&absolute) || rule.pattern.matches_path(relative)
        };
        self.rules.iter().find(matches).is_some_and(|rule| rule.skips)
    }
}

impl Rule {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let glob = text.strip_prefix(['+', '-']).ok_or("start it with + to keep or - to skip")?;
        let glob = glob.trim().trim_start_matches("./");
        if glob.is_empty() {
            return Err("the pattern is missing");
        }
        // As in CodeChecker, a pattern matches the start of a path, and `*` also matches `/`.
        let mut glob = format!("{glob}*");
        while glob.contains("**") {
            glob = glob.replace("**", "*");
        }
        let pattern = Pattern::new(&glob).map_err(|error| error.msg)?;
        Ok(Self { skips: text.starts_with('-'), pattern })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_matching_rule_wins() {
        let rules = "\u{FEFF}# vendored\r\n+*/lib/ours.c\r\n-*/lib/**\r\n\r\n- ./tests/\r\n-/usr";
        let list = SkipList::parse(rules.as_bytes()).unwrap();
        let skips = |file| list.skips(Path::new(file), Path::new("/app"));
        assert_eq!(["lib/ours.c", "src/a.c", "tests2/a.c"].map(skips), [false; 3]);
        assert_eq!(["lib/deep/x.c", "/app/src/../tests/a.c", "/usr/a.h"].map(skips), [true; 3]);
    }

    #[test]
    fn a_bad_line_is_named() {
        let error = SkipList::parse(b"-a\nb/*\n").unwrap_err().to_string();
        assert_eq!(error, "line 2: `b/*` is not a rule: start it with + to keep or - to skip");
    }
}
