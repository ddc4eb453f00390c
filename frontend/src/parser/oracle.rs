//! What the parser needs to know about names.

use crate::syntax::Name;

/// What a name denotes, as far as syntax cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Type,
    /// A class or alias template, a template template parameter, or the injected name of a
    /// class template. It is a type with or without arguments.
    TypeTemplate,
    Namespace,
    /// A variable, enumerator or data member.
    Value,
    /// Functions of which none is a template.
    Function,
    /// A variable template, or functions of which one is a template.
    ValueTemplate,
    Concept,
    /// A member of a type that is not known yet.
    Dependent,
    Unknown,
}

/// Looks names up for the parser, among what earlier declarations and statements declared.
pub trait NameOracle<'s> {
    /// Classifies `name`, which has no template arguments on its last part, and reports nothing.
    ///
    /// `within` is the qualified name being declared: after `C::f`, lookup starts in `C`.
    fn classify(&mut self, name: &Name<'s>, within: Option<&Name<'s>>) -> NameKind;
}
