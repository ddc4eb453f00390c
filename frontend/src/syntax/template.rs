//! Template heads, arguments and requirements.

use super::{Expr, Identifier, Name, Parameter, TypeId, TypeOrExpr};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct TemplateHead<'s> {
    /// Empty for an explicit specialisation.
    pub parameters: &'s [TemplateParameter<'s>],
    pub requires: Option<&'s Expr<'s>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct TemplateParameter<'s> {
    pub kind: TemplateParameterKind<'s>,
    pub name: Option<Identifier>,
    pub is_pack: bool,
    pub default: Option<TypeOrExpr<'s>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TemplateParameterKind<'s> {
    /// `class T`, or `Concept<U> T` with its constraint.
    Type {
        constraint: Option<&'s Name<'s>>,
    },
    Value(&'s Parameter<'s>),
    Template(&'s TemplateHead<'s>),
}

#[derive(Clone, Copy, Debug)]
pub struct TemplateArgument<'s> {
    /// The bare name of a class or alias template comes as a type.
    pub value: TypeOrExpr<'s>,
    pub is_expansion: bool,
    pub span: Span,
}

/// One requirement in the body of a requires-expression.
#[derive(Clone, Copy, Debug)]
pub struct Requirement<'s> {
    pub kind: RequirementKind<'s>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum RequirementKind<'s> {
    Simple(&'s Expr<'s>),
    Type(&'s TypeId<'s>),
    /// `{ expression } noexcept -> constraint;`
    Compound {
        expression: &'s Expr<'s>,
        is_noexcept: bool,
        constraint: Option<&'s Name<'s>>,
    },
    Nested(&'s Expr<'s>),
}
