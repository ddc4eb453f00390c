//! Builds declarators, parameters and declarations.

use super::Builder;
use crate::syntax::{
    Attribute, BuiltinType, Chunk, DeclarationKind, Declarator, DeclaratorSuffix,
    ExceptionSpecification, Expr, ExprKind, FunctionBody, FunctionChunk, FunctionDefinition,
    Identifier, InitDeclarator, Initializer, Lazy, Name, Parameter, Qualifiers, SimpleDeclaration,
    SpecifierFlags, Specifiers, StructuredBinding, TemplateParameter, TemplateParameterKind,
    TypeId, TypeOrExpr, TypeSpecifier, UsingDeclarator,
};
use crate::{Span, Standard};

impl<'s> Builder<'s> {
    pub fn declarator(
        &self,
        start: u32,
        name: Option<&'s Name<'s>>,
        end: u32,
    ) -> &'s mut Declarator<'s> {
        self.tree.alloc(Declarator { name, span: Span::new(start, end), ..absent(start) })
    }

    /// Puts `chunk` around `inner`.
    pub fn wrap(
        &self,
        start: u32,
        inner: &'s mut Declarator<'s>,
        chunk: Chunk<'s>,
        end: u32,
    ) -> &'s mut Declarator<'s> {
        let chunks = inner.chunks;
        inner.chunks = self
            .tree
            .alloc_slice_fill_with(chunks.len() + 1, |index| *chunks.get(index).unwrap_or(&chunk));
        inner.span = Span::new(start, end);
        inner
    }

    pub fn type_id(
        &self,
        specifiers: &Specifiers<'s>,
        declarator: Option<&mut Declarator<'s>>,
        end: u32,
    ) -> &'s TypeId<'s> {
        self.alloc(TypeId {
            specifiers: *specifiers,
            declarator: declarator.map_or(absent(specifiers.span.end), |written| *written),
            span: Span::new(specifiers.span.start, end),
        })
    }

    pub fn parameter(
        &self,
        specifiers: &Specifiers<'s>,
        declarator: Option<&mut Declarator<'s>>,
        default: Option<Lazy<'s>>,
        end: u32,
    ) -> &'s Parameter<'s> {
        self.alloc(Parameter {
            specifiers: *specifiers,
            declarator: declarator.map_or(absent(specifiers.span.end), |written| *written),
            default,
            span: Span::new(specifiers.span.start, end),
        })
    }

    pub fn value_parameter(&self, parameter: &'s Parameter<'s>) -> &'s TemplateParameter<'s> {
        let name = parameter.declarator.name.map(|name| self.identifier(name.last_position));
        let default = match parameter.default {
            Some(Lazy::Parsed(value)) => Some(TypeOrExpr::Expression(value)),
            _ => None,
        };
        self.alloc(TemplateParameter {
            kind: TemplateParameterKind::Value(parameter),
            name,
            is_pack: parameter.declarator.is_pack,
            default,
            span: parameter.span,
        })
    }

    pub fn function(
        &self,
        start: u32,
        parameters: Vec<&Parameter<'s>>,
        is_variadic: bool,
        end: u32,
    ) -> &'s mut FunctionChunk<'s> {
        let is_always_prototype = self.language.is_cxx() || self.language.at_least(Standard::C23);
        let is_void = matches!(parameters[..], [only] if is_plain_void(only)) && !is_variadic;
        self.tree.alloc(FunctionChunk {
            parameters: if is_void { &[] } else { self.slice(&parameters) },
            identifiers: &[],
            has_prototype: is_always_prototype || is_variadic || !parameters.is_empty(),
            is_variadic,
            qualifiers: Qualifiers::empty(),
            reference: None,
            exception: ExceptionSpecification::None,
            trailing_return: None,
            span: Span::new(start, end),
        })
    }

    pub fn head(&self, declarator: Declarator<'s>) -> &'s mut InitDeclarator<'s> {
        self.tree.alloc(InitDeclarator {
            declarator,
            suffix: DeclaratorSuffix::default(),
            bit_width: None,
            initializer: None,
            span: declarator.span,
        })
    }

    pub fn initialized(
        &self,
        head: &'s mut InitDeclarator<'s>,
        initializer: Initializer<'s>,
        end: u32,
    ) -> &'s InitDeclarator<'s> {
        let is_literal = matches!(
            initializer,
            Initializer::Equals(Lazy::Parsed(Expr {
                kind: ExprKind::Number | ExprKind::GnuNull,
                ..
            }))
        );
        if is_literal && self.language.is_cxx() && head.declarator.function().is_some() {
            head.suffix.is_pure = true;
        } else {
            head.initializer = Some(initializer);
        }
        head.span.end = end;
        head
    }

    pub fn bit_field(
        &self,
        head: Option<&'s mut InitDeclarator<'s>>,
        width: &'s Expr<'s>,
        attributes: &'s [Attribute<'s>],
        initializer: Option<Initializer<'s>>,
        span: Span,
    ) -> &'s InitDeclarator<'s> {
        let field = head.unwrap_or_else(|| self.head(absent(span.start)));
        field.declarator.attributes = self.concat(field.declarator.attributes, attributes);
        *field = InitDeclarator { bit_width: Some(width), initializer, span, ..*field };
        field
    }

    /// A declaration with no body, told apart by its shape.
    pub fn simple(
        &self,
        specifiers: &'s Specifiers<'s>,
        declarators: &[&InitDeclarator<'s>],
        end: u32,
    ) -> DeclarationKind<'s> {
        let has_type = !matches!(specifiers.type_specifier, TypeSpecifier::None);
        match declarators {
            [] if !has_type => return DeclarationKind::Empty,
            [] if specifiers.flags.contains(SpecifierFlags::FRIEND) => {
                return DeclarationKind::FriendType(specifiers);
            }
            // `Base::member;` is the old form of a using-declaration.
            [] if let TypeSpecifier::Named(name) = specifiers.type_specifier
                && name.is_qualified() =>
            {
                let used = UsingDeclarator { name, has_typename: false, is_expansion: false };
                return DeclarationKind::Using(self.alloc([used]));
            }
            [only] if !has_type => {
                if let Some(function) = only.declarator.function()
                    && function.trailing_return.is_some()
                    && let Some(name) = only.declarator.name
                {
                    return DeclarationKind::DeductionGuide { specifiers, name, function };
                }
            }
            _ => {}
        }
        DeclarationKind::Simple(self.alloc(SimpleDeclaration {
            specifiers: *specifiers,
            declarators: self.slice(declarators),
            span: Span::new(specifiers.span.start, end),
        }))
    }

    pub fn structured_binding(
        &self,
        specifiers: &Specifiers<'s>,
        declarator: Option<&mut Declarator<'s>>,
        names: &[Identifier],
        initializer: Option<Initializer<'s>>,
        end: u32,
    ) -> DeclarationKind<'s> {
        DeclarationKind::StructuredBinding(self.alloc(StructuredBinding {
            specifiers: *specifiers,
            declarator: declarator.map_or(absent(specifiers.span.end), |written| *written),
            names: self.tree.alloc_slice_copy(names),
            initializer,
            span: Span::new(specifiers.span.start, end),
        }))
    }

    pub fn function_definition(
        &self,
        specifiers: &Specifiers<'s>,
        head: &InitDeclarator<'s>,
        old_style_parameters: &[DeclarationKind<'s>],
        body: &FunctionBody,
        end: u32,
    ) -> DeclarationKind<'s> {
        let old_style_parameters: Vec<_> = old_style_parameters
            .iter()
            .filter_map(|declaration| match declaration {
                DeclarationKind::Simple(simple) => Some(*simple),
                _ => None,
            })
            .collect();
        DeclarationKind::Function(self.alloc(FunctionDefinition {
            specifiers: *specifiers,
            declarator: head.declarator,
            suffix: head.suffix,
            old_style_parameters: self.slice(&old_style_parameters),
            body: *body,
            span: Span::new(specifiers.span.start, end),
        }))
    }
}

/// The declarator that has no tokens.
fn absent<'s>(position: u32) -> Declarator<'s> {
    Declarator {
        name: None,
        chunks: &[],
        is_pack: false,
        attributes: &[],
        asm_label: None,
        span: Span::new(position, position),
    }
}

fn is_plain_void(parameter: &Parameter<'_>) -> bool {
    matches!(parameter.specifiers.type_specifier, TypeSpecifier::Builtin(BuiltinType::Void))
        && parameter.declarator.span.is_empty()
}
