//! Reads the one-line notation for models, which `docs/engine.md` describes:
//!
//! ```text
//! memcpy|memmove(to: write(n), from: read(n), n) -> to; copy(to, from, n)
//! ```

use super::{
    Action, Amount, ArgumentModel, Contents, Effects, Family, Model, Purity, ResourceUse, Returns,
    Source,
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in the model `{line}`: expected {expected}, found {found}")]
pub struct ModelError {
    line: String,
    expected: String,
    found: String,
}

type Parsed<T> = Result<T, ModelError>;

/// The functions that a line is about.
pub(super) fn names(line: &str) -> impl Iterator<Item = &str> {
    line.split('(').next().unwrap_or_default().split('|').map(str::trim)
}

pub(super) fn model(line: &str) -> Parsed<Model> {
    let tokens = tokenize(&line[line.find('(').unwrap_or(line.len())..]);
    let mut parser = Parser { line, parameters: parameter_names(&tokens), tokens, position: 0 };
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
        let sign = ["...", "..", "->"].into_iter().find(|sign| text.starts_with(sign));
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

    fn fail<T>(&self, expected: &str) -> Parsed<T> {
        let found = match self.peek() {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        };
        Err(ModelError { line: self.line.to_owned(), expected: expected.to_owned(), found })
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
        if self.eat("->") {
            model.returns = self.returns()?;
            model.may_be_null = self.eat("or") && self.expect("null").map(|()| true)?;
        }
        while self.eat(";") {
            self.clause(&mut model)?;
        }
        if self.peek().is_empty() { Ok(model) } else { self.fail("`->`, `;` or the end") }
    }

    fn argument(&mut self) -> Parsed<ArgumentModel> {
        let mut argument = ArgumentModel::default();
        let mut is_optional = false;
        if !self.eat(":") {
            return Ok(argument);
        }
        while !matches!(self.peek(), "," | ")") {
            let word = self.peek();
            self.position += 1;
            argument.effects |= match word {
                "read" => Effects::NONNULL | Effects::READS,
                "write" => Effects::NONNULL | Effects::WRITES,
                "string" => Effects::NONNULL | Effects::READS | Effects::STRING,
                "nonnull" | "receive" => Effects::NONNULL,
                "keep" => Effects::KEEPS | Effects::KEEPS_CONTENTS,
                "any" => Effects::ANYTHING,
                "renew" => Effects::NONNULL | Effects::ANYTHING,
                "optional" | "use" | "release" | "in" => Effects::empty(),
                _ => {
                    self.position -= 1;
                    return self.fail("an effect, such as `read`, `write`, `keep` or `release`");
                }
            };
            match word {
                "optional" => is_optional = true,
                "read" | "write" if self.peek() == "(" => {
                    argument.size = Some(self.in_parentheses(Self::amount)?);
                }
                "use" => {
                    argument.resource = Some(ResourceUse::Uses(self.in_parentheses(Self::family)?))
                }
                "release" => {
                    argument.resource =
                        Some(ResourceUse::Releases(self.in_parentheses(Self::family)?));
                }
                "receive" => {
                    argument.resource =
                        Some(ResourceUse::Receives(self.in_parentheses(Self::family)?));
                }
                "renew" => {
                    argument.resource =
                        Some(ResourceUse::Renews(self.in_parentheses(Self::family)?))
                }
                "in" => argument.valid = Some(self.in_parentheses(Self::constant_range)?),
                _ => {}
            }
        }
        if argument.resource == Some(ResourceUse::Uses(Family::Descriptor)) && !is_optional {
            argument.valid.get_or_insert((0, i64::MAX));
        }
        if is_optional {
            argument.effects.remove(Effects::NONNULL);
        }
        Ok(argument)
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

    fn number(&mut self) -> Parsed<i64> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let Ok(number) = self.peek().parse::<i64>() else { return self.fail("a number") };
        self.position += 1;
        Ok(sign * number)
    }

    fn amount(&mut self) -> Parsed<Amount> {
        if self.peek().starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            return self.number().map(Amount::Constant);
        }
        let first = self.parameter("a number or a parameter's name")?;
        if self.eat("*") {
            return Ok(Amount::Product(first, self.parameter("a parameter's name")?));
        }
        Ok(Amount::Argument(first))
    }

    fn constant_range(&mut self) -> Parsed<(i64, i64)> {
        let low = self.number()?;
        self.expect("..")?;
        Ok((low, if self.peek() == ")" { i64::MAX } else { self.number()? }))
    }

    fn returns(&mut self) -> Parsed<Returns> {
        if self.eat("never") {
            return Ok(Returns::Never);
        } else if self.eat("nonnull") {
            return Ok(Returns::NonNull);
        } else if self.eat("within") {
            return self.parameters().map(|[index]| Returns::Within(index));
        } else if self.eat("new") {
            let (family, size) = self.in_parentheses(|parser| {
                Ok((parser.family()?, parser.eat(",").then(|| parser.amount()).transpose()?))
            })?;
            let contents = match () {
                () if self.eat("uninitialized") => Contents::Uninitialized,
                () if self.eat("zeroed") => Contents::Zeroed,
                () => Contents::Unknown,
            };
            return Ok(Returns::Resource { family, size, contents });
        }
        let low = self.amount()?;
        if self.eat("..") {
            let high = (!matches!(self.peek(), "" | ";")).then(|| self.amount()).transpose()?;
            return Ok(Returns::Range(Some(low), high));
        }
        Ok(match low {
            Amount::Argument(index) => Returns::Argument(index),
            _ => Returns::Range(Some(low), Some(low)),
        })
    }

    fn clause(&mut self, model: &mut Model) -> Parsed<()> {
        if self.eat("pure") {
            model.purity = Purity::ReadsArguments;
        } else if self.eat("writes_globals") {
            model.writes_globals = true;
        } else if self.eat("copy") {
            let [to, from, size] = self.parameters()?;
            model.action = Some(Action::Copy { to, from, size });
        } else if self.eat("fill") {
            let [to, byte, size] = self.parameters()?;
            model.action = Some(Action::Fill { to, byte: Some(byte), size });
        } else if self.eat("clear") {
            let [to, size] = self.parameters()?;
            model.action = Some(Action::Fill { to, byte: None, size });
        } else if self.eat("reallocate") {
            model.action = Some(Action::Reallocate(self.parameters::<1>()?[0]));
        } else {
            return self.fail("`pure`, `writes_globals`, `copy`, `fill`, `clear` or `reallocate`");
        }
        Ok(())
    }
}
