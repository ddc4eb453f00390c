//! Names that the construct being parsed has declared so far. The oracle does not know them yet.

use super::Annotator;
use crate::parser::NameKind;
use crate::syntax::{Name, Segment};
use crate::{Symbol, TokenKind};

#[derive(Clone, Copy)]
pub(super) struct Shadow {
    symbol: Symbol,
    kind: NameKind,
    is_template_parameter: bool,
}

impl<'s> Annotator<'_, 's> {
    /// Records a declared name, unless it is qualified or names a specialisation.
    pub(super) fn shadow(&mut self, name: Option<&Name<'s>>, kind: NameKind) {
        if let Some(symbol) = name.and_then(Name::as_simple) {
            self.shadows.push(Shadow { symbol, kind, is_template_parameter: false });
        }
    }

    pub(super) fn shadow_template_parameter(&mut self, symbol: Symbol, kind: NameKind) {
        self.shadows.push(Shadow { symbol, kind, is_template_parameter: true });
    }

    pub(super) fn has_template_parameters(&self) -> bool {
        self.shadows.iter().any(|shadow| shadow.is_template_parameter)
    }

    /// What `name` denotes, whatever the arguments of its last part.
    pub(super) fn classify(&mut self, name: &Name<'s>) -> NameKind {
        if !name.is_qualified() {
            if let Some(shadow) = name.identifier().and_then(|symbol| self.find_shadow(symbol)) {
                return shadow.kind;
            }
        } else if self.has_dependent_qualifier(name) {
            return NameKind::Dependent;
        } else if self.qualifier_mentions(name, |_| true) {
            return self.guess_kind(name);
        }
        self.oracle.classify(&Name { template_arguments: None, ..*name }, self.within)
    }

    pub(super) fn has_dependent_qualifier(&self, name: &Name<'s>) -> bool {
        self.qualifier_mentions(name, |shadow| shadow.is_template_parameter)
    }

    fn find_shadow(&self, symbol: Symbol) -> Option<Shadow> {
        self.shadows.iter().rev().find(|shadow| shadow.symbol == symbol).copied()
    }

    fn qualifier_mentions(&self, name: &Name<'s>, accepts: impl Fn(Shadow) -> bool) -> bool {
        if self.shadows.is_empty() {
            return false;
        }
        let tokens = &self.parser.tokens[name.span.start as usize..=name.last_position as usize];
        let mut previous = TokenKind::Eof;
        tokens.windows(2).any(|pair| {
            let before = std::mem::replace(&mut previous, pair[0].kind);
            pair[0].kind == TokenKind::Identifier
                && !matches!(before, TokenKind::ColonColon | TokenKind::Dot | TokenKind::Arrow)
                && self.find_shadow(pair[0].symbol).is_some_and(|shadow| {
                    // Lookup before `::` passes over variables.
                    let is_hidden =
                        shadow.kind == NameKind::Value && pair[1].kind == TokenKind::ColonColon;
                    !is_hidden && accepts(shadow)
                })
        })
    }

    /// In `struct A : B<Traits<A>::type>` nobody can look into `Traits<A>` yet, and no `typename`
    /// is required. Only the conventions of naming are left to go by.
    fn guess_kind(&self, name: &Name<'s>) -> NameKind {
        let text = name.identifier().map_or("", |symbol| self.parser.interner.text(symbol));
        let sounds_like_type =
            ["type", "Type", "_t", "iterator"].iter().any(|suffix| text.ends_with(suffix));
        if sounds_like_type && !self.has_template_parameters() {
            NameKind::Type
        } else {
            NameKind::Unknown
        }
    }
}

/// Whether the qualifier of `name` ends in a template-id, which a look into would instantiate.
pub(super) fn is_member_of_specialization(name: &Name<'_>) -> bool {
    matches!(name.qualifier.last(), Some(Segment::Named { template_arguments: Some(_), .. }))
}
