//! The conditional structure of a file, found once so that dead branches are skipped in one step.

use rustc_hash::FxHashMap;

use crate::{Symbol, Token, TokenFlags, TokenKind, sym};

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// From the `#` of each `#if`, `#elif` and `#else` to that of the directive ending its branch.
    branch_ends: FxHashMap<u32, u32>,
    /// The macro whose definition makes the whole file empty.
    pub guard: Option<Symbol>,
}

impl Outline {
    pub fn of(tokens: &[Token]) -> Self {
        let mut branch_ends = FxHashMap::default();
        let mut open = Vec::new();
        for (index, _) in (0..).zip(tokens).filter(|(_, token)| starts_directive(token)) {
            let (ends_branch, starts_branch) = match directive_line(tokens, index as usize) {
                [name, ..] => match name.symbol {
                    sym::kw_if | sym::ifdef | sym::ifndef => (false, true),
                    sym::elif | sym::elifdef | sym::elifndef | sym::kw_else => (true, true),
                    sym::endif => (true, false),
                    _ => continue,
                },
                [] => continue,
            };
            if ends_branch {
                let Some(start) = open.pop() else { continue };
                branch_ends.insert(start, index);
            }
            if starts_branch {
                open.push(index);
            }
        }
        let mut outline = Self { branch_ends, guard: None };
        outline.guard = outline.find_guard(tokens);
        outline
    }

    /// `None` if the branch runs to the end of the file.
    pub fn branch_end(&self, directive: usize) -> Option<usize> {
        self.branch_ends.get(&(directive as u32)).map(|&end| end as usize)
    }

    fn find_guard(&self, tokens: &[Token]) -> Option<Symbol> {
        use TokenKind::{Bang, LParen};
        let end = self.branch_end(0)?;
        let last = directive_line(tokens, end);
        if last[0].symbol != sym::endif || tokens[end + 1 + last.len()].kind != TokenKind::Eof {
            return None;
        }
        match *directive_line(tokens, 0) {
            [Token { symbol: sym::ifndef, .. }, name] => Some(name.symbol),
            [
                Token { symbol: sym::kw_if, .. },
                Token { kind: Bang, .. },
                Token { symbol: sym::defined, .. },
                ref operand @ ..,
            ] if let [name] | [Token { kind: LParen, .. }, name, _] = *operand => Some(name.symbol),
            _ => None,
        }
    }
}

pub(super) fn starts_directive(token: &Token) -> bool {
    token.kind == TokenKind::Hash && token.flags.contains(TokenFlags::START_OF_LINE)
}

/// The tokens after the `#` at `index`, up to the end of its line.
pub(super) fn directive_line(tokens: &[Token], index: usize) -> &[Token] {
    let rest = &tokens[index + 1..];
    let length = rest.iter().position(|token| token.flags.contains(TokenFlags::START_OF_LINE));
    &rest[..length.unwrap_or(0)]
}
