//! Dispatch of directives, conditional branches and `#line`.

use super::Preprocessor;
use super::outline::directive_line;
use crate::{DiagnosticKind, FileId, Loc, Token, TokenKind, sym};

/// An `#if` whose `#endif` is still to come.
pub(super) struct Conditional {
    pub loc: Loc,
    was_taken: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    /// Carries out the directive whose `#` is the file's next token.
    pub(super) fn directive(&mut self) {
        let (file, start) = (self.frame.file, self.frame.position);
        let line = directive_line(&file.tokens, start);
        self.frame.position += 1 + line.len();
        let [name, operands @ ..] = line else { return };
        let name = self.frame.locate(*name);
        match name.symbol {
            sym::kw_if | sym::ifdef | sym::ifndef => {
                let conditional = Conditional { loc: name.loc, was_taken: false, has_else: false };
                self.frame.conditionals.push(conditional);
                self.branch(start, name, operands);
            }
            sym::elif | sym::elifdef | sym::elifndef | sym::kw_else => {
                self.branch(start, name, operands);
            }
            sym::endif => {
                if self.frame.conditionals.pop().is_none() {
                    self.report(name.loc, DiagnosticKind::UnmatchedConditional("endif".into()));
                }
            }
            sym::define => self.define(name, operands),
            sym::undef => {
                if let Some(macro_name) = self.macro_name(name, operands) {
                    self.macros.bind(macro_name.symbol, None);
                }
            }
            sym::include | sym::include_next | sym::import => self.include(name, operands),
            sym::embed => self.embed(name, operands),
            sym::pragma => self.pragma(operands, name.loc),
            sym::error => {
                self.report(name.loc, DiagnosticKind::ErrorDirective(self.spell(operands)))
            }
            sym::warning => {
                self.report(name.loc, DiagnosticKind::WarningDirective(self.spell(operands)));
            }
            sym::line => self.line(name, operands),
            _ if name.kind == TokenKind::Number => self.line(name, line),
            sym::ident | sym::sccs | sym::assert | sym::unassert => {}
            _ => self.report(name.loc, DiagnosticKind::UnknownDirective(self.spell(&[name]))),
        }
    }

    /// Enters the branch that the directive at `start` opens, or skips to the next one.
    fn branch(&mut self, start: usize, name: Token, operands: &[Token]) {
        let Some(mut conditional) = self.frame.conditionals.pop() else {
            return self
                .report(name.loc, DiagnosticKind::UnmatchedConditional(self.spell(&[name])));
        };
        if conditional.has_else {
            self.report(name.loc, DiagnosticKind::BranchAfterElse(self.spell(&[name])));
        }
        let is_taken = !conditional.was_taken
            && match name.symbol {
                sym::kw_else => true,
                sym::kw_if | sym::elif => self.condition(name.loc, operands),
                _ => self.macro_name(name, operands).is_some_and(|tested| {
                    let wants_defined = matches!(name.symbol, sym::ifdef | sym::elifdef);
                    self.macros.lookup(tested.symbol).is_some() == wants_defined
                }),
            };
        conditional.was_taken |= is_taken;
        conditional.has_else |= name.symbol == sym::kw_else;
        self.frame.conditionals.push(conditional);
        if !is_taken {
            let file = self.frame.file;
            self.frame.position = file.outline.branch_end(start).unwrap_or(file.tokens.len() - 1);
            if !self.output.sources.is_system_file(self.frame.id) {
                let (start, end) =
                    (name.loc.0 - self.frame.base, file.tokens[self.frame.position].loc.0);
                self.output.inactive.push(crate::FileRange { file: self.frame.id, start, end });
            }
            if self.frame.id == FileId::MAIN {
                self.output.skipped.push(name.loc.0..file.tokens[self.frame.position].loc.0);
            }
        }
    }

    pub(super) fn macro_name(&mut self, directive: Token, operands: &[Token]) -> Option<Token> {
        let name = operands.first().filter(|name| name.kind == TokenKind::Identifier);
        if name.is_none() {
            self.report(directive.loc, DiagnosticKind::Expected("a macro name"));
        }
        name.map(|&name| self.frame.locate(name))
    }

    /// `#line` changes `__LINE__` and `__FILE__` only: reports name the text that was read.
    fn line(&mut self, directive: Token, operands: &[Token]) {
        let tokens = self.expand_line(operands);
        let Some(number) =
            tokens.first().and_then(|first| self.text(first.symbol).parse::<u32>().ok())
        else {
            return self.report(directive.loc, DiagnosticKind::Expected("a line number"));
        };
        let next_line = self.frame.file.source.line(directive.loc.0 - self.frame.base) + 1;
        self.frame.line_shift = i64::from(number) - i64::from(next_line);
        if let Some(name) = tokens.get(1).filter(|name| name.kind == TokenKind::StringLiteral) {
            self.frame.presumed_name = Some(name.symbol);
        }
    }
}
