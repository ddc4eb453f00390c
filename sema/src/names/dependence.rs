//! Whether a run of tokens depends on template parameters, told without lowering it.

use std::hash::{BuildHasher, Hash, Hasher};

use cvet_frontend::{Span, TokenKind};
use rustc_hash::{FxBuildHasher, FxHasher};

use super::{Filter, Meaning, ScopeId};
use crate::ast::{DeclKind, DeclName, Type, TypeKind};
use crate::sema::Sema;

pub(crate) fn fingerprint(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl<'s> Sema<'s> {
    /// The identifier at `position`, unless it names a member of what precedes it.
    fn free_identifier(&self, position: u32) -> Option<DeclName> {
        let token = self.token(position);
        let follows_scope = matches!(
            self.token(position.saturating_sub(1)).kind,
            TokenKind::Dot | TokenKind::ColonColon | TokenKind::KwTemplate
        );
        (token.kind == TokenKind::Identifier && !follows_scope)
            .then_some(DeclName::Identifier(token.symbol))
    }

    /// Whether the tokens were dependent in the template as written, whatever its arguments are now.
    pub(crate) fn mentions_parameters(&mut self, scope: ScopeId, span: Span) -> bool {
        if !self.scopes.get(scope).is_templated {
            return false;
        }
        let key = (span.start, span.end);
        if let Some(&known) = self.scopes.dependence.get(&key) {
            return known;
        }
        // A declaration mentions its own name.
        self.scopes.dependence.insert(key, false);
        let answer = (span.start..span.end).any(|position| {
            self.token(position).kind == TokenKind::KwThis
                || self
                    .free_identifier(position)
                    .is_some_and(|name| self.is_dependent_name(scope, name, position))
        });
        self.scopes.dependence.insert(key, answer);
        answer
    }

    fn is_dependent_name(&mut self, scope: ScopeId, name: DeclName, position: u32) -> bool {
        let is_qualifier = self.token(position + 1).kind == TokenKind::ColonColon;
        let filter = if is_qualifier { Filter::Scope } else { Filter::Ordinary };
        let resolved = self.find_unqualified(scope, name, filter, position);
        let decl = match resolved.meaning {
            Meaning::Nothing => return false,
            Meaning::Decl(decl) | Meaning::Injected(decl) => decl,
            Meaning::Functions(functions) => functions[0],
            _ => return true,
        };
        let home = self.ast[decl]
            .parent
            .and_then(|parent| self.scopes.of(parent))
            .unwrap_or(resolved.scope);
        let is_own = self.scopes.chain(scope).any(|outer| outer == home);
        match self.ast[decl].kind {
            DeclKind::Typedef { .. } | DeclKind::Variable(_) | DeclKind::Field(_) => {
                is_own && self.mentions_parameters(home, self.ast[decl].span)
            }
            DeclKind::NamespaceAlias(_) => false,
            DeclKind::Record(_) if self.scopes.of(decl) == Some(resolved.scope) => {
                self.scopes.get(resolved.scope).is_templated
            }
            _ => is_own && self.scopes.get(home).is_templated,
        }
    }

    /// A hash of the tokens with each parameter replaced by its argument, and whether one of those
    /// is a placeholder.
    pub(crate) fn substituted_fingerprint(&self, span: Span) -> (u64, bool) {
        let (mut hasher, mut is_dependent) = (FxHasher::default(), false);
        let types = &self.ast.types;
        for position in span.start..span.end {
            let token = self.token(position);
            let meaning = self
                .free_identifier(position)
                .map_or(Meaning::Nothing, |name| self.find_local(name, position));
            let mut hash_type = |ty: Type| {
                is_dependent |= types.is_dependent(ty);
                ty.hash(&mut hasher);
            };
            match meaning {
                Meaning::Parameter(argument, _) => {
                    is_dependent |= types.is_dependent_argument(argument);
                    argument.hash(&mut hasher);
                }
                Meaning::Decl(decl)
                    if self.ast.variable(decl).is_some_and(|v| v.is_parameter()) =>
                {
                    hash_type(self.ast.type_of(decl));
                }
                Meaning::Pack(decls) => {
                    decls.iter().for_each(|&decl| hash_type(self.ast.type_of(decl)))
                }
                Meaning::Outlined(scope, symbol) => {
                    is_dependent |= self.scopes.get(scope).has_placeholders;
                    symbol.hash(&mut hasher);
                }
                _ => match token.kind {
                    TokenKind::KwTypename | TokenKind::KwTemplate => {}
                    TokenKind::GreaterGreater => {
                        [TokenKind::Greater; 2].iter().for_each(|kind| kind.hash(&mut hasher))
                    }
                    TokenKind::Identifier | TokenKind::Number | TokenKind::CharLiteral => {
                        token.symbol.hash(&mut hasher)
                    }
                    kind => kind.hash(&mut hasher),
                },
            }
        }
        (hasher.finish(), is_dependent)
    }

    /// In a pattern: the non-deduced type that stands for these tokens, if they rest on a placeholder.
    pub(crate) fn as_non_deduced(&mut self, span: Span) -> Option<Type> {
        if !self.scopes.get(self.context.scope).has_placeholders {
            return None;
        }
        let (hash, is_dependent) = self.substituted_fingerprint(span);
        is_dependent.then(|| self.ast.types.intern(TypeKind::Dependent(hash)))
    }
}
