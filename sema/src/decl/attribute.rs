//! Attributes: those that stay on a declaration, and those that change a type.

use cvet_frontend::syntax::{self as syn, AttributeSyntax, TypeOrExpr};
use cvet_frontend::{Span, Symbol, TokenKind, sym};

use crate::ast::{
    Attribute, AttributeArgument, DeclId, DeclName, FloatKind, IntKind, Type, TypeKind,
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

    /// Applies `mode` and `vector_size`.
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
                    None => self.vector_of(ty, argument)?.with(ty.qualifiers),
                },
                _ => ty,
            };
        }
        Ok(ty)
    }

    fn vector_of(&mut self, element: Type, size: Span) -> Res<Type> {
        let bytes = self.constant_at(size)?;
        let count = self.ast.size_of(element).and_then(|each| bytes.checked_div(each.into()));
        match count.and_then(|count| u32::try_from(count).ok()) {
            Some(count @ 1..) => Ok(self
                .ast
                .types
                .intern(TypeKind::Vector { element: element.unqualified(), count })),
            _ => fail(size, Problem::InvalidType("no vector of this size can hold", element)),
        }
    }

    fn with_mode(&mut self, ty: Type, mode: Span) -> Res<Type> {
        use IntKind::*;
        let mode_name = without_underscores(self.ast.text(self.token(mode.start).symbol));
        let float = match mode_name {
            "HF" | "HC" => Some(FloatKind::Float16),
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
