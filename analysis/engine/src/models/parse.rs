//! Reads the one-line notation for models, which `docs/models.md` describes:
//!
//! ```text
//! memcpy|memmove(to: write(n), from: read(n), n) -> to; copy(to, from, n)
//! ```

mod arguments;
mod clauses;

use super::{Amount, Family, LINUX_NUMBERS, Model, Source};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in the model `{line}`: expected {expected}, found {found}")]
pub struct ModelError {
    line: String,
    expected: String,
    found: String,
}

impl ModelError {
    pub(super) fn new(line: &str, expected: &str, found: &str) -> Self {
        let found = if found.is_empty() { "the end".to_owned() } else { format!("`{found}`") };
        Self { line: line.to_owned(), expected: expected.to_owned(), found }
    }
}

type Parsed<T> = Result<T, ModelError>;

/// The functions that a line is about.
pub(super) fn names(line: &str) -> impl Iterator<Item = &str> {
    line.split('(').next().unwrap_or_default().split('|').map(str::trim)
}

pub(super) fn model(line: &str) -> Parsed<Model> {
    model_for(line, true)
}

pub(super) fn model_for(line: &str, is_linux: bool) -> Parsed<Model> {
    let tokens = tokenize(&line[line.find('(').unwrap_or(line.len())..]);
    let parameters = parameter_names(&tokens);
    let mut parser = Parser { line, parameters, tokens, position: 0, is_linux, linux_numbers: 0 };
    if names(line).any(|name| name.is_empty() || name.contains(char::is_whitespace)) {
        return parser.fail("the name of a function first");
    }
    parser.model()
}

fn tokenize(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let Some(first) = text.chars().next() else { return tokens };
        let word = text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len());
        let sign = ["...", "..", "->", "==", "!="].into_iter().find(|sign| text.starts_with(sign));
        let (token, rest) = text.split_at(sign.map_or(word.max(first.len_utf8()), str::len));
        tokens.push(token);
        text = rest;
    }
}

/// They are found first, as a size may name a later parameter.
fn parameter_names<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let (mut names, mut depth) = (Vec::new(), 0);
    for pair in tokens.windows(2) {
        depth += i32::from(pair[0] == "(") - i32::from(pair[0] == ")");
        match (depth, pair[0]) {
            (0, _) => break,
            (1, "(" | ",") if pair[1] != ")" && pair[1] != "..." => names.push(pair[1]),
            _ => {}
        }
    }
    names
}

struct Parser<'a> {
    line: &'a str,
    tokens: Vec<&'a str>,
    parameters: Vec<&'a str>,
    position: usize,
    is_linux: bool,
    /// How many of [`LINUX_NUMBERS`] were read.
    linux_numbers: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        self.tokens.get(self.position).copied().unwrap_or_default()
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.position += usize::from(is_next);
        is_next
    }

    /// A parameter's name hides a keyword.
    fn is_at_keyword(&self, word: &str) -> bool {
        self.peek() == word && !self.parameters.contains(&word)
    }

    fn eat_keyword(&mut self, word: &str) -> bool {
        self.is_at_keyword(word) && self.eat(word)
    }

    /// `None` if the part names a number that is not known for the target.
    fn if_portable<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        let before = self.linux_numbers;
        let part = parse(self)?;
        Ok((self.is_linux || self.linux_numbers == before).then_some(part))
    }

    fn fail<T>(&self, expected: &str) -> Parsed<T> {
        Err(ModelError::new(self.line, expected, self.peek()))
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.fail(&format!("`{token}`")) }
    }

    fn word(&mut self, expected: &str) -> Parsed<&'a str> {
        let word = self.peek();
        if !word.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return self.fail(expected);
        }
        self.position += 1;
        Ok(word)
    }

    fn in_parentheses<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let inner = parse(self)?;
        self.expect(")").map(|()| inner)
    }

    fn model(&mut self) -> Parsed<Model> {
        let mut model = Model { source: Source::Table, ..Model::default() };
        self.expect("(")?;
        while !self.eat(")") {
            if self.eat("...") {
                model.rest = (self.peek() == ":").then(|| self.argument()).transpose()?;
            } else {
                self.word("a parameter's name")?;
                model.arguments.push(self.argument()?);
            }
            if self.peek() != ")" {
                self.expect(",")?;
            }
        }
        self.result_and_clauses(&mut model)?;
        if self.peek().is_empty() { Ok(model) } else { self.fail("`->`, `;` or the end") }
    }

    fn family(&mut self) -> Parsed<Family> {
        self.word("the name of a family, such as `malloc`").map(Family::named)
    }

    fn parameter(&mut self, expected: &str) -> Parsed<usize> {
        let Some(index) = self.parameters.iter().position(|&name| name == self.peek()) else {
            return self.fail(expected);
        };
        self.position += 1;
        Ok(index)
    }

    fn parameters<const N: usize>(&mut self) -> Parsed<[usize; N]> {
        let mut indexes = [0; N];
        for (position, index) in indexes.iter_mut().enumerate() {
            self.expect(if position == 0 { "(" } else { "," })?;
            *index = self.parameter("a parameter's name")?;
        }
        self.expect(")").map(|()| indexes)
    }

    fn linux_number(&mut self) -> Option<i64> {
        let &(_, number) = LINUX_NUMBERS.iter().find(|it| self.eat_keyword(it.0))?;
        self.linux_numbers += 1;
        Some(number)
    }

    fn number(&mut self) -> Parsed<i64> {
        if let Some(number) = self.linux_number() {
            return Ok(number);
        }
        let sign = if self.eat("-") { -1 } else { 1 };
        let Ok(number) = self.peek().parse::<i64>() else { return self.fail("a number") };
        self.position += 1;
        Ok(sign * number)
    }

    fn is_at_number(&self) -> bool {
        self.peek().starts_with(|first: char| first == '-' || first.is_ascii_digit())
            || LINUX_NUMBERS.iter().any(|it| self.is_at_keyword(it.0))
    }

    fn amount(&mut self) -> Parsed<Amount> {
        if self.is_at_number() {
            return self.number().map(Amount::Constant);
        }
        let first = self.parameter("a number or a parameter's name")?;
        Ok(match self.eat("*") {
            false => Amount::Argument(first),
            true if self.is_at_number() => Amount::Scaled(first, self.number()?),
            true => Amount::Product(first, self.parameter("a parameter's name")?),
        })
    }

    /// `low..high`, `low..` or one number.
    fn constant_range(&mut self) -> Parsed<(i64, i64)> {
        let low = self.number()?;
        if !self.eat("..") {
            return Ok((low, low));
        }
        Ok((low, if self.peek() == ")" { i64::MAX } else { self.number()? }))
    }
}
