//! Attributes: those that stay on a declaration, and those that change a type.

use cvet_frontend::syntax::{self as syn, AttributeSyntax, TypeOrExpr};
use cvet_frontend::{Span, Symbol, TokenKind, sym};

use crate::ast::{
    ArrayLength, Attribute, AttributeArgument, DeclId, DeclName, FloatKind, IntKind,
    TemplateArgument, Type, TypeKind,
};
use crate::error::{Error, Problem, Res, fail};
use crate::names::{Filter, Meaning};
use crate::sema::Sema;

fn without_underscores(text: &str) -> &str {
    text.strip_prefix("__").and_then(|rest| rest.strip_suffix("__")).unwrap_or(text)
}

impl<'s> Sema<'s> {
    fn attribute_name(&mut self, written: &syn::Attribute<'s>) -> Symbol {
        if written.syntax == AttributeSyntax::Alignas {
            return sym::aligned;
        }
        let interner = &self.ast.interner;
        let names = &mut self.decls.attribute_names;
        *names
            .entry(written.name)
            .or_insert_with(|| interner.intern(without_underscores(interner.text(written.name))))
    }

    pub(crate) fn add_attributes(&mut self, decl: DeclId, written: &[syn::Attribute<'s>]) {
        for attribute in written {
            let name = self.attribute_name(attribute);
            if let &[pattern] = attribute.arguments
                && self.token(pattern.end.saturating_sub(1)).kind == TokenKind::Ellipsis
            {
                let pattern = Span::new(pattern.start, pattern.end - 1);
                let each = self.expand(pattern, |sema| Ok(sema.attribute_argument(name, pattern)));
                for argument in self.reported(each).unwrap_or_default() {
                    let expanded =
                        Attribute { name, arguments: vec![argument], span: attribute.span };
                    self.ast[decl].attributes.push(expanded);
                }
                continue;
            }
            let arguments = attribute
                .arguments
                .iter()
                .map(|&span| self.attribute_argument(name, span))
                .collect();
            self.ast[decl].attributes.push(Attribute { name, arguments, span: attribute.span });
        }
    }

    /// All that the specifiers and the declarator say about a declaration.
    pub(super) fn add_declared_attributes(
        &mut self,
        decl: DeclId,
        specifiers: &syn::Specifiers<'s>,
        declarator: &syn::Declarator<'s>,
    ) {
        self.add_attributes(decl, specifiers.attributes);
        self.add_attributes(decl, declarator.attributes);
        self.add_nullability(decl, specifiers, declarator);
        if specifiers.flags.contains(syn::SpecifierFlags::NORETURN) {
            self.ast[decl].attributes.push(Attribute {
                name: sym::noreturn,
                arguments: Vec::new(),
                span: specifiers.span,
            });
        }
        if let Some(span) = declarator.asm_label {
            let arguments = vec![AttributeArgument::Text(self.quoted_text(span))];
            let name = self.intern("asm");
            self.ast[decl].attributes.push(Attribute { name, arguments, span });
        }
    }

    /// Keeps what is said of the pointer that is declared, or that a function returns.
    pub(super) fn add_nullability(
        &mut self,
        decl: DeclId,
        specifiers: &syn::Specifiers<'s>,
        declarator: &syn::Declarator<'s>,
    ) {
        use syn::Chunk::{Array, MemberPointer, Pointer};
        let chunks = &declarator.chunks[usize::from(declarator.function().is_some())..];
        let written = match chunks.first() {
            Some(
                &(Pointer(qualifiers)
                | MemberPointer { qualifiers, .. }
                | Array { qualifiers, .. }),
            ) => qualifiers,
            Some(_) => return,
            None => specifiers.qualifiers,
        };
        let is_assumed = matches!(chunks, [Pointer(_)])
            && self.context.function.is_none()
            && specifiers.storage != Some(syn::StorageClass::Typedef)
            && self.source.assumes_nonnull(declarator.span.start)
            && !(declarator.span.start..declarator.span.end)
                .any(|at| self.token(at).kind == TokenKind::KwNullUnspecified);
        let name = match written {
            _ if written.contains(syn::Qualifiers::NULLABLE) => sym::_Nullable,
            _ if written.contains(syn::Qualifiers::NONNULL) || is_assumed => sym::_Nonnull,
            _ => return,
        };
        self.ast[decl].attributes.push(Attribute {
            name,
            arguments: Vec::new(),
            span: declarator.span,
        });
    }

    fn attribute_argument(&mut self, attribute: Symbol, span: Span) -> AttributeArgument {
        let token = self.token(span.start);
        let is_single = span.len() == 1;
        match token.kind {
            TokenKind::Number if is_single && let Some(value) = self.plain_number(token.symbol) => {
                AttributeArgument::Integer(value)
            }
            _ if attribute == sym::aligned => {
                self.alignment(span).map_or(AttributeArgument::Other, AttributeArgument::Integer)
            }
            TokenKind::StringLiteral => AttributeArgument::Text(self.quoted_text(span)),
            TokenKind::Identifier if is_single => {
                let name = DeclName::Identifier(token.symbol);
                let names_function = matches!(attribute, sym::cleanup | sym::malloc);
                match names_function.then(|| {
                    self.find_unqualified(self.context.scope, name, Filter::Ordinary, span.start)
                        .meaning
                }) {
                    Some(Meaning::Functions(functions)) => {
                        AttributeArgument::Function(functions[0])
                    }
                    _ => AttributeArgument::Identifier(token.symbol),
                }
            }
            TokenKind::Number | TokenKind::LParen => {
                self.constant_at(span).map_or(AttributeArgument::Other, AttributeArgument::Integer)
            }
            _ => AttributeArgument::Other,
        }
    }

    fn plain_number(&self, spelling: Symbol) -> Option<i128> {
        Some(self.ast.text(spelling)).filter(|text| !text.starts_with('0'))?.parse().ok()
    }

    fn alignment(&mut self, span: Span) -> Res<i128> {
        let parser = self.parser;
        match parser.type_or_expression(span, self)? {
            TypeOrExpr::Expression(written) => self.constant_integer(written),
            TypeOrExpr::Type(written) => {
                let ty = self.lower_type_id(written)?;
                let ty = self.ast.non_reference(ty);
                self.complete(ty);
                self.ast
                    .align_of(ty)
                    .map(i128::from)
                    .ok_or(Error::new(span, Problem::Incomplete(ty)))
            }
        }
    }

    fn constant_at(&mut self, span: Span) -> Res<i128> {
        let written = self.parsed(syn::Lazy::Deferred(span))?;
        self.constant_integer(written)
    }

    pub(crate) fn constant_integer(&mut self, written: &syn::Expr<'s>) -> Res<i128> {
        Ok(self.integer_constant_expression(written)?.1)
    }

    /// The expression and its value, folded as leniently as GCC does.
    pub(super) fn integer_constant_expression(
        &mut self,
        written: &syn::Expr<'s>,
    ) -> Res<(crate::ast::ExprId, i128)> {
        self.unevaluated(|sema| {
            let value = sema.lower_expr(written)?;
            let value = sema.integral_value(value)?;
            Ok((
                value,
                sema.evaluate_integer(value).or_else(|error| sema.try_fold(value).ok_or(error))?,
            ))
        })
    }

    /// Applies `mode`, `vector_size` and `ext_vector_type`.
    pub(super) fn apply_type_attributes(
        &mut self,
        mut ty: Type,
        written: &[syn::Attribute<'s>],
    ) -> Res<Type> {
        for attribute in written {
            let [argument] = *attribute.arguments else { continue };
            ty = match self.attribute_name(attribute) {
                sym::mode => self.with_mode(ty, argument)?.with(ty.qualifiers),
                sym::vector_size => match self.as_non_deduced(argument) {
                    Some(pattern) => pattern,
                    None => self.vector_of_size(ty, argument)?.with(ty.qualifiers),
                },
                sym::ext_vector_type => self.extended_vector(ty, argument)?,
                _ => ty,
            };
        }
        Ok(ty)
    }

    fn vector_of_size(&mut self, element: Type, size: Span) -> Res<Type> {
        let bytes = self.constant_at(size)?;
        if self.ast.types.is_dependent(element) {
            let hash = crate::names::fingerprint(&(element, bytes));
            return Ok(self.ast.types.intern(TypeKind::Dependent(hash)));
        }
        let count = self.ast.size_of(element).and_then(|each| bytes.checked_div(each.into()));
        self.vector_of(element, count.unwrap_or(0), false, size)
    }

    fn extended_vector(&mut self, element: Type, count: Span) -> Res<Type> {
        let written = self.parsed(syn::Lazy::Deferred(count))?;
        let length = match self.dependent_value(written)? {
            Some(pattern) => ArrayLength::Dependent(
                self.ast.types.intern_arguments(&[TemplateArgument::Type(pattern)]),
            ),
            None => {
                let length = self.constant_integer(written)?;
                if !self.ast.types.is_dependent(element) {
                    return self.vector_of(element, length, true, count);
                }
                ArrayLength::Fixed(length as u64)
            }
        };
        Ok(self
            .ast
            .types
            .intern(TypeKind::VectorPattern { element: element.unqualified().canonical(), length }))
    }

    fn vector_of(
        &mut self,
        element: Type,
        count: i128,
        is_extended: bool,
        span: Span,
    ) -> Res<Type> {
        match u32::try_from(count) {
            Ok(count @ 1..) if self.ast.size_of(element).is_some() => Ok(self
                .ast
                .types
                .intern(TypeKind::Vector { element: element.unqualified(), count, is_extended })),
            _ => fail(span, Problem::InvalidType("no vector of this size can hold", element)),
        }
    }

    fn with_mode(&mut self, ty: Type, mode: Span) -> Res<Type> {
        use IntKind::*;
        let mode_name = without_underscores(self.ast.text(self.token(mode.start).symbol));
        let float = match mode_name {
            "HF" | "HC" => Some(FloatKind::Float16),
            "BF" | "BC" => Some(FloatKind::BFloat16),
            "SF" | "SC" => Some(FloatKind::Float),
            "DF" | "DC" => Some(FloatKind::Double),
            "XF" | "XC" => Some(FloatKind::LongDouble),
            "TF" | "TC" => Some(FloatKind::Float128),
            _ => None,
        };
        if let Some(part) = float.map(Type::float) {
            return Ok(if mode_name.ends_with('C') {
                self.ast.types.intern(TypeKind::Complex(part))
            } else {
                part
            });
        }
        let bytes = match mode_name {
            "QI" | "byte" => 1,
            "HI" => 2,
            "SI" => 4,
            "DI" => 8,
            "TI" => 16,
            "word" | "pointer" | "unwind_word" => self.ast.target.pointer.size.into(),
            _ => return fail(mode, Problem::Unsupported("such machine modes")),
        };
        let Some(kind) = self.ast.int_kind(ty) else { return Ok(ty) };
        let choices = match self.ast.is_signed(kind) {
            true => [Int, SignedChar, Short, Long, LongLong, Int128],
            false => [
                UnsignedInt,
                UnsignedChar,
                UnsignedShort,
                UnsignedLong,
                UnsignedLongLong,
                UnsignedInt128,
            ],
        };
        Ok(choices
            .into_iter()
            .map(Type::int)
            .find(|&choice| self.ast.size_of(choice) == Some(bytes))
            .unwrap_or(ty))
    }
}
