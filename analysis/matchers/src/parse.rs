//! Matchers as text, in the syntax of `clang-query`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::str::FromStr;

use super::Matcher;
use super::kind::Kinds;
use super::library::signature::{Arguments, Entry, Value};
use super::library::{GROUPS, has_name};

const MAX_NESTING: usize = 100;
/// These take a class's name in place of a matcher.
const TAKING_A_NAME: [&str; 3] = ["isDerivedFrom", "isDirectlyDerivedFrom", "isSameOrDerivedFrom"];
const TAKING_A_PATTERN: [&str; 2] = ["matchesName", "isExpansionInFileMatching"];

/// Why a text is not a matcher.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct MatcherError {
    /// The line in the text, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

impl FromStr for Matcher {
    type Err = MatcherError;

    fn from_str(text: &str) -> Result<Self, MatcherError> {
        NamedMatchers::default().parse(text)
    }
}

/// The values that `let` has named, for use in later matchers.
#[derive(Clone, Debug, Default)]
pub struct NamedMatchers {
    values: BTreeMap<String, Value>,
}

impl NamedMatchers {
    /// Reads a matcher that can be searched for.
    pub fn parse(&self, text: &str) -> Result<Matcher, MatcherError> {
        let mut parser = Parser { text, rest: text, named: self };
        let problem = match parser.whole()? {
            Value::Matcher(matcher) if matcher.is_searchable() => return Ok(matcher),
            Value::Matcher(_) => {
                "only declarations, statements and expressions can be searched for"
            }
            _ => "expected a matcher",
        };
        Err(parser.error(text.trim_start(), problem))
    }

    /// Gives a name to a matcher, string or number. An empty text forgets the name.
    pub fn define(&mut self, name: &str, text: &str) -> Result<(), MatcherError> {
        if text.trim().is_empty() {
            self.values.remove(name);
        } else {
            let value = Parser { text, rest: text, named: self }.whole()?;
            self.values.insert(name.to_owned(), value);
        }
        Ok(())
    }

    /// What a word could be completed to: names as they are, and matchers with their `(`.
    pub fn completions(&self, prefix: &str) -> Vec<String> {
        let built_in = entries().map(|entry| {
            format!("{}({}", entry.name, if entry.parameters.is_empty() { ")" } else { "" })
        });
        let all = self.values.keys().cloned().chain(built_in);
        let mut completions: Vec<_> = all.filter(|name| name.starts_with(prefix)).collect();
        completions.sort();
        completions
    }

    /// A page in Markdown of every built-in matcher.
    pub fn reference() -> String {
        let mut page = "# Matcher reference\n\nEvery [matcher](matchers.md), as `cvet query -c matchers` lists them.\n".to_owned();
        for (title, entries) in GROUPS {
            _ = write!(page, "\n## {title}\n\n| Matcher | Meaning |\n|---|---|\n");
            for entry in entries {
                _ = writeln!(page, "| `{}` | {} |", signature(entry), entry.summary.trim());
            }
        }
        page
    }
}

fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|group| group.1)
}

fn signature(entry: &Entry) -> String {
    format!("{}({})", entry.name, entry.parameters.join(", "))
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    named: &'a NamedMatchers,
}

impl<'a> Parser<'a> {
    /// `at` is the text from the faulty place on.
    fn error(&self, at: &str, message: impl Into<String>) -> MatcherError {
        let before = &self.text[..self.text.len() - at.len()];
        let column = before.chars().rev().take_while(|&it| it != '\n').count() + 1;
        MatcherError { line: before.matches('\n').count() + 1, column, message: message.into() }
    }

    fn skip_blanks(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|it| it != '\n').trim_start();
        }
        self.rest
    }

    fn eat(&mut self, punctuation: char) -> bool {
        self.skip_blanks().strip_prefix(punctuation).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, punctuation: char, expected: &str) -> Result<(), MatcherError> {
        match self.eat(punctuation) {
            true => Ok(()),
            false => Err(self.error(self.rest, format!("expected {expected}"))),
        }
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let text = self.skip_blanks();
        self.rest = text.trim_start_matches(belongs);
        &text[..text.len() - self.rest.len()]
    }

    fn word(&mut self) -> &'a str {
        self.take_while(|it| it.is_alphanumeric() || it == '_')
    }

    fn whole(&mut self) -> Result<Value, MatcherError> {
        let value = self.value(0)?;
        match self.skip_blanks() {
            "" => Ok(value),
            rest => Err(self.error(rest, "unexpected text after the matcher")),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value, MatcherError> {
        let start = self.skip_blanks();
        match start.chars().next() {
            _ if depth > MAX_NESTING => Err(self.error(start, "the matcher is nested too deeply")),
            Some(quote @ ('"' | '\'')) => self.string(quote).map(Value::Text),
            Some('0'..='9' | '-') => self.number().map(Value::Number),
            _ => match self.word() {
                "" => Err(self.error(start, "expected a matcher, a string or a number")),
                "true" => Ok(Value::Number(1.0)),
                "false" => Ok(Value::Number(0.0)),
                name => {
                    let value = self.named_or_call(name, start, depth)?;
                    self.bindings(value)
                }
            },
        }
    }

    /// As in `clang-query`, a backslash keeps the next character in the string, and stays there too.
    fn string(&mut self, quote: char) -> Result<String, MatcherError> {
        let content = &self.rest[1..];
        let mut characters = content.char_indices();
        while let Some((offset, character)) = characters.next() {
            if character == '\\' {
                characters.next();
            } else if character == quote {
                self.rest = &content[offset + 1..];
                return Ok(content[..offset].to_owned());
            }
        }
        Err(self.error(self.rest, "this string has no end"))
    }

    fn number(&mut self) -> Result<f64, MatcherError> {
        let start = self.rest;
        let digits = self.take_while(|it| it.is_ascii_alphanumeric() || "+-.".contains(it));
        let number = match digits.strip_prefix("0x") {
            Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16).ok().map(|it| it as f64),
            None => digits.parse().ok(),
        };
        number.ok_or_else(|| self.error(start, format!("`{digits}` is not a number")))
    }

    fn named_or_call(
        &mut self,
        name: &str,
        start: &str,
        depth: usize,
    ) -> Result<Value, MatcherError> {
        if let Some(value) = self.named.values.get(name)
            && !self.skip_blanks().starts_with('(')
        {
            return Ok(value.clone());
        }
        let Some(entry) = entries().find(|entry| entry.name == name) else {
            return Err(self.error(start, self.unknown(name)));
        };
        self.expect('(', &format!("`(` after `{name}`"))?;
        let mut arguments = Vec::new();
        while !self.eat(')') {
            if !arguments.is_empty() {
                self.expect(',', "`,` or `)`")?;
            }
            arguments.push(match self.value(depth + 1)? {
                Value::Text(class) if TAKING_A_NAME.contains(&name) => {
                    Value::Matcher(has_name(&class))
                }
                value => value,
            });
        }
        build(entry, &arguments).map(Value::Matcher).map_err(|problem| self.error(start, problem))
    }

    fn bindings(&mut self, mut value: Value) -> Result<Value, MatcherError> {
        while self.eat('.') {
            let start = self.rest;
            let is_call = self.word() == "bind" && self.eat('(');
            let quote =
                self.skip_blanks().chars().next().filter(|it| is_call && "\"'".contains(*it));
            let (Value::Matcher(matcher), Some(quote)) = (value, quote) else {
                return Err(self.error(start, "expected `bind(\"name\")` after a matcher"));
            };
            value = Value::Matcher(matcher.bind(&self.string(quote)?));
            self.expect(')', "`)`")?;
        }
        Ok(value)
    }

    fn unknown(&self, name: &str) -> String {
        let known =
            entries().map(|entry| entry.name).chain(self.named.values.keys().map(|it| &**it));
        let distance =
            |it: &str| strsim::damerau_levenshtein(&it.to_lowercase(), &name.to_lowercase());
        match known.map(|it| (distance(it), it)).min().filter(|it| it.0 <= name.len() / 3 + 1) {
            Some((_, nearest)) => format!("unknown matcher `{name}`; did you mean `{nearest}`?"),
            None => format!("unknown matcher `{name}`"),
        }
    }
}

fn build(entry: &Entry, values: &[Value]) -> Result<Matcher, String> {
    let (mut matchers, mut texts) = (Vec::new(), Vec::new());
    for value in values {
        match value {
            Value::Matcher(matcher) => matchers.push(matcher.clone()),
            Value::Text(text) => texts.push(text.as_str()),
            Value::Number(_) => {}
        }
    }
    if TAKING_A_PATTERN.contains(&entry.name)
        && let Some(Err(problem)) = texts.first().map(|pattern| regex::Regex::new(pattern))
    {
        return Err(problem.to_string());
    }
    let mut arguments = Arguments { rest: values, matchers: &matchers, texts: &texts };
    match (entry.build)(&mut arguments).filter(|_| arguments.rest.is_empty()) {
        None => Err(format!("wrong arguments; expected {}", signature(entry))),
        Some(matcher) if matcher.kinds == Kinds::NONE => {
            Err(format!("`{}` can never match with these arguments", entry.name))
        }
        Some(matcher) => Ok(matcher),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problem(text: &str) -> String {
        text.parse::<Matcher>().unwrap_err().to_string()
    }

    #[test]
    fn errors_say_where_and_what() {
        assert_eq!(
            problem("callExpr(\n  calee(decl()))"),
            "2:3: unknown matcher `calee`; did you mean `callee`?"
        );
        assert_eq!(problem("decl(hasName(1))"), "1:6: wrong arguments; expected hasName(string)");
        assert_eq!(
            problem("ifStmt(isConst())"),
            "1:1: `ifStmt` can never match with these arguments"
        );
        assert_eq!(problem("decl(hasName(\"a))"), "1:14: this string has no end");
        assert_eq!(problem("decl() decl()"), "1:8: unexpected text after the matcher");
        assert_eq!(problem("decl(decl()"), "1:12: expected `,` or `)`");
        assert!(problem("decl(matchesName(\"(\"))").contains("unclosed group"));
        assert!(problem(&"decl(".repeat(500)).contains("nested too deeply"));
    }

    #[test]
    fn named_values_can_be_used_bound_and_forgotten() {
        let mut named = NamedMatchers::default();
        named.define("name", "'f' # a comment").unwrap();
        named.define("function", "functionDecl(hasName(name))").unwrap();
        assert!(named.parse("callExpr(callee(function.bind(\"f\")))").unwrap().binds("f"));
        assert_eq!(named.completions("functionD"), ["functionDecl("]);
        named.define("function", "").unwrap();
        assert!(named.parse("function").is_err());
    }

    #[test]
    fn no_two_matchers_share_a_name() {
        let names: std::collections::BTreeSet<_> = entries().map(|entry| entry.name).collect();
        assert_eq!(names.len(), entries().count());
    }
}
