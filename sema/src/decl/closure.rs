//! The declarations that a lambda expression makes.

use cvet_frontend::syntax::{self as syn, SpecifierFlags};
use cvet_frontend::{Span, Standard};

use super::FunctionSyntax;
use crate::ast::{
    Access, Completion, DeclId, DeclKind, DeclName, Function, FunctionFlags, FunctionType,
    Qualifiers, RecordFlags, RecordKind, TypeList,
};
use crate::error::Res;
use crate::names::ScopeKind;
use crate::sema::{Context, Sema};

/// Specifiers that say nothing but the type.
pub(crate) fn plain_specifiers(
    type_specifier: syn::TypeSpecifier<'_>,
    span: Span,
) -> syn::Specifiers<'_> {
    syn::Specifiers {
        storage: None,
        flags: SpecifierFlags::empty(),
        qualifiers: syn::Qualifiers::empty(),
        type_specifier,
        explicit_condition: None,
        attributes: &[],
        span,
    }
}

pub(crate) fn plain_declarator<'s>(
    name: Option<&'s syn::Name<'s>>,
    chunks: &'s [syn::Chunk<'s>],
    span: Span,
) -> syn::Declarator<'s> {
    syn::Declarator { name, chunks, is_pack: false, attributes: &[], asm_label: None, span }
}

impl<'s> Sema<'s> {
    pub(crate) fn new_closure(&mut self, span: Span) -> DeclId {
        let closure = self.new_record(DeclName::Anonymous, RecordKind::Class, span, span.start);
        self.ast[closure].is_implicit = true;
        self.scopes.add(Some(self.context.scope), ScopeKind::Record(closure));
        if let Some(record) = self.ast.record_mut(closure) {
            (record.completion, record.flags) = (Completion::BeingDefined, RecordFlags::LAMBDA);
        }
        closure
    }

    /// The operator's body sees the scope around the lambda, and not the closure's members.
    pub(crate) fn declare_call_operator(
        &mut self,
        closure: DeclId,
        lambda: &'s syn::Lambda<'s>,
        span: Span,
    ) -> Res<DeclId> {
        let written = self.call_operator_syntax(lambda, span);
        let context =
            Context { owner: closure, access: Access::Public, is_extern_c: false, ..self.context };
        let operator = self.with_context(context, |sema| -> Res<DeclId> {
            if lambda.template_head.is_some() || sema.is_abbreviated_template(&written) {
                return Ok(sema.new_function_template(
                    lambda.template_head,
                    written,
                    DeclName::Operator(crate::ast::Operator::Call),
                ));
            }
            let declared = sema.place_function(&written)?;
            let function = sema.build_function(&written, declared)?;
            sema.set_definition(function);
            Ok(function)
        })?;
        self.add_member(closure, operator);
        Ok(operator)
    }

    fn call_operator_syntax(&self, lambda: &'s syn::Lambda<'s>, span: Span) -> FunctionSyntax<'s> {
        let arena = self.parser.arena;
        let nowhere = Span::new(span.start, span.start);
        let mut specifiers = plain_specifiers(
            syn::TypeSpecifier::Auto { is_decltype: false, constraint: None },
            nowhere,
        );
        specifiers.attributes = lambda.attributes;
        specifiers.flags = lambda.flags - SpecifierFlags::MUTABLE;
        specifiers.flags.set(SpecifierFlags::CONSTEXPR, self.at_least(Standard::Cxx17));
        let mut function = *lambda.function;
        let is_const =
            !lambda.flags.contains(SpecifierFlags::MUTABLE) && !function.has_explicit_object();
        function.qualifiers.set(syn::Qualifiers::CONST, is_const);
        let name = arena.alloc(syn::Name {
            global: false,
            qualifier: &[],
            last: syn::UnqualifiedName::Operator(syn::OverloadedOperator::Call),
            template_arguments: None,
            last_position: span.start,
            span: nowhere,
        });
        let chunks = arena.alloc([syn::Chunk::Function(arena.alloc(function))]);
        FunctionSyntax {
            suffix: syn::DeclaratorSuffix { requires: lambda.requires, ..Default::default() },
            body: Some(syn::FunctionBody::Block {
                member_initializers: None,
                braces: lambda.body,
                handlers: None,
            }),
            ..FunctionSyntax::new(
                arena.alloc(specifiers),
                arena.alloc(plain_declarator(Some(name), chunks, span)),
                span,
            )
        }
    }

    pub(crate) fn declare_closure_conversion(&mut self, closure: DeclId, call_operator: DeclId) {
        self.is_noexcept_if_function(call_operator);
        let Some(call) =
            self.ast.function_type(call_operator).filter(|call| !self.has_placeholder(call.result))
        else {
            return;
        };
        let target =
            self.ast.types.function(FunctionType { qualifiers: Qualifiers::empty(), ..call });
        let pointer = self.ast.types.pointer(target);
        let ty = FunctionType {
            qualifiers: Qualifiers::CONST,
            ..FunctionType::new(pointer, TypeList::EMPTY)
        };
        let flags = FunctionFlags::METHOD
            | FunctionFlags::INLINE
            | FunctionFlags::CONSTEXPR
            | FunctionFlags::NOEXCEPT
            | FunctionFlags::EXCEPTIONS_KNOWN;
        let payload = Function::new(self.ast.types.function(ty), pointer, flags);
        let span = self.ast[closure].span;
        let conversion = self.new_decl(
            DeclName::Conversion,
            span,
            span.start,
            DeclKind::Function(Box::new(payload)),
        );
        (self.ast[conversion].is_implicit, self.ast[conversion].access) = (true, Access::Public);
        self.add_member(closure, conversion);
    }

    fn is_noexcept_if_function(&mut self, operator: DeclId) -> bool {
        self.ast.function(operator).is_some() && self.is_noexcept(operator)
    }
}
