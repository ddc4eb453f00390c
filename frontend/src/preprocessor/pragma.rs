//! `#pragma` and `_Pragma`.

use super::Preprocessor;
use crate::preprocessed::Pragma;
use crate::{
    DiagnosticKind, FileId, Loc, PackChange, SourceFile, Symbol, Token, TokenKind, lexer, sym,
};

#[derive(Default)]
pub(super) struct PackState {
    current: Option<u32>,
    /// What `-fpack-struct` asks for.
    default: Option<u32>,
    /// Pushed alignments, with their labels.
    stack: Vec<(Option<Symbol>, Option<u32>)>,
}

impl PackState {
    pub fn keep_as_default(&mut self) {
        self.default = self.current;
    }
}

impl Preprocessor<'_> {
    pub(super) fn pragma_operator(&mut self, name: Token) {
        let mut take = |kind| Some(self.next_expanded()).filter(|token| token.kind == kind);
        let operand = take(TokenKind::LParen)
            .and_then(|_| take(TokenKind::StringLiteral))
            .filter(|_| take(TokenKind::RParen).is_some());
        let Some(operand) = operand else {
            return self.report(name.loc, DiagnosticKind::Expected("(\"text\") after _Pragma"));
        };
        let source = SourceFile::new(destringize(self.text(operand.symbol)));
        let tokens = lexer::lex(&source, self.rules, self.interner).tokens;
        self.pragma(&tokens[..tokens.len() - 1], name.loc);
    }

    pub(super) fn pragma(&mut self, tokens: &[Token], loc: Loc) {
        let word = |index: usize| tokens.get(index).map_or("", |token| self.text(token.symbol));
        match (word(0), word(1), word(2)) {
            ("once", ..) => self.mark_as_once(),
            ("GCC" | "clang", "system_header", _) => {
                if self.frame.id != FileId::MAIN {
                    self.output.sources.mark_as_system(self.frame.id);
                }
            }
            ("push_macro", "(", name) => self.macros.save(self.interner.intern(&destringize(name))),
            ("pop_macro", "(", name) => {
                self.macros.restore(self.interner.intern(&destringize(name)))
            }
            ("GCC", "error", text) => {
                self.report(loc, DiagnosticKind::ErrorDirective(destringize(text)))
            }
            ("GCC", "warning", text) => {
                self.report(loc, DiagnosticKind::WarningDirective(destringize(text)));
            }
            ("clang", "assume_nonnull", "begin" | "end") => {
                self.output.nonnull_bounds.push(self.output.tokens.len() as u32);
            }
            ("GCC", "poison" | "dependency", _) => {}
            (first, second, _) => {
                let token_index = self.output.tokens.len() as u32;
                if (first, second) == ("pack", "(") {
                    self.pack(&tokens[2..]);
                    let alignment = self.pack.current;
                    self.output.pack_changes.push(PackChange { token_index, alignment });
                }
                self.output.pragmas.push(Pragma { token_index, text: self.spell(tokens) });
            }
        }
    }

    fn pack(&mut self, operands: &[Token]) {
        let find = |kind| {
            operands.iter().filter(move |token| token.kind == kind).map(|token| token.symbol)
        };
        let number =
            find(TokenKind::Number).find_map(|number| self.text(number).parse::<u32>().ok());
        let label = find(TokenKind::Identifier).nth(1);
        let pack = &mut self.pack;
        match find(TokenKind::Identifier).next() {
            Some(sym::push) => pack.stack.push((label, pack.current)),
            Some(sym::pop) => {
                let labelled =
                    pack.stack.iter().rposition(|entry| label.is_some() && entry.0 == label);
                pack.stack.truncate(labelled.map_or(usize::MAX, |index| index + 1));
                pack.current = pack.stack.pop().map_or(pack.current, |entry| entry.1);
            }
            Some(_) => return,
            None if number.is_none() => pack.current = pack.default,
            None => {}
        }
        match number {
            Some(0) => pack.current = None,
            Some(1 | 2 | 4 | 8 | 16) => pack.current = number,
            _ => {}
        }
    }
}

/// The content of a string literal, with `\"` and `\\` undone.
fn destringize(literal: &str) -> String {
    let content = literal.split_once('"').and_then(|(_, rest)| rest.rsplit_once('"'));
    let mut letters = content.map_or("", |(content, _)| content).chars().peekable();
    let unescape = || match letters.next()? {
        '\\' => letters.next_if(|next| matches!(next, '"' | '\\')).or(Some('\\')),
        letter => Some(letter),
    };
    std::iter::from_fn(unescape).collect()
}
