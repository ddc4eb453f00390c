//! Scopes and name lookup.
//!
//! Scopes are never popped, since bodies and templates are lowered long after they were written.
//! Each entry instead says from which token on it is visible.

mod access;
mod associated;
mod dependence;
mod member;
mod oracle;
mod qualified;
mod scope;
mod spelling;
mod unqualified;

use cvet_frontend::Symbol;
use smallvec::SmallVec;

pub(crate) use self::dependence::fingerprint;
pub(crate) use self::qualified::Qualifier;
pub(crate) use self::scope::{Entity, Entry, ScopeId, ScopeKind, Scopes};
pub(crate) use self::spelling::{binary_operator, operator, unqualified_name};
use crate::ast::{DeclId, TemplateArgument, Type};

pub(crate) type Candidates = SmallVec<[DeclId; 4]>;

/// What a name means to an expression.
#[derive(Clone, Debug)]
pub(crate) enum Found {
    Nothing,
    Type(Type),
    Namespace(DeclId),
    /// A class, alias or variable template, or a concept.
    Template(DeclId),
    /// A variable, field, indirect field, enumerator or binding.
    Value(DeclId),
    /// Functions and function templates.
    Functions(Candidates),
    /// The value of a non-type template parameter.
    Argument(TemplateArgument),
}

#[derive(Clone, Debug)]
pub(crate) struct Lookup {
    pub found: Found,
    /// Where the search began, if the name was found in a class.
    pub naming_class: Option<DeclId>,
    /// A function declared in a block rules out argument-dependent lookup.
    pub is_block_scope: bool,
}

/// What a name means before packs are indexed and placeholders refused.
#[derive(Clone, Debug)]
pub(crate) enum Meaning<'s> {
    Nothing,
    Decl(DeclId),
    /// The name of a class, inside that class.
    Injected(DeclId),
    Functions(Candidates),
    /// A pack of function parameters or captures.
    Pack(&'s [DeclId]),
    Parameter(TemplateArgument, Sort),
    /// A member of the class template whose deduction guides are being made.
    Outlined(ScopeId, Symbol),
    Type(Type),
    /// A member of a dependent type. The number tells it from other such members.
    Dependent(u64),
}

/// The kinds of template parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Type,
    Value,
    Template,
}

/// Which declarations a lookup sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    Ordinary,
    /// What can precede `::`.
    Scope,
    /// What can follow `struct`, `union` or `enum`.
    Tag,
    Namespace,
}

#[derive(Clone, Debug)]
pub(crate) struct Resolved<'s> {
    pub meaning: Meaning<'s>,
    /// The scope in which the search succeeded.
    pub scope: ScopeId,
}

impl Meaning<'_> {
    pub fn is_nothing(&self) -> bool {
        matches!(self, Meaning::Nothing)
    }

    /// Joins what two namespaces hold: functions overload, and otherwise the first stands.
    fn merge(&mut self, other: Self) {
        match (&mut *self, other) {
            (Meaning::Nothing, other) => *self = other,
            (Meaning::Functions(known), Meaning::Functions(more)) => {
                known.extend(more);
                remove_repeats(known);
            }
            _ => {}
        }
    }
}

fn remove_repeats(candidates: &mut Candidates) {
    candidates.sort_unstable();
    candidates.dedup();
}
