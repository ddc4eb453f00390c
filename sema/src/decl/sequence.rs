//! Runs of declarations, and the choice of what to do with each.

use cvet_frontend::parser::DeclarationContext;
use cvet_frontend::syntax::{self as syn, DeclarationKind};
use cvet_frontend::{Span, Standard};

use super::FunctionSyntax;
use crate::ast::{Access, DeclId, DeclKind, DeclName, RecordFlags, VariableFlags};
use crate::error::{Problem, Res, fail};
use crate::sema::{Context, Sema};

/// What lies between a pair of brackets.
pub(crate) fn inside(brackets: Span) -> Span {
    Span::new(brackets.start + 1, brackets.end.saturating_sub(1))
}

pub(super) fn access(written: syn::Access) -> Access {
    match written {
        syn::Access::Public => Access::Public,
        syn::Access::Protected => Access::Protected,
        syn::Access::Private => Access::Private,
    }
}

impl<'s> Sema<'s> {
    pub(crate) fn translation_unit(&mut self) {
        if self.at_least(Standard::Cxx98) {
            self.declare_allocation_functions();
        }
        let all = Span::new(0, self.source.tokens.len().saturating_sub(1) as u32);
        let ((), members) =
            self.collecting(|sema| sema.declarations(all, DeclarationContext::Namespace));
        if let Some(root) = self.ast.namespace_mut(self.ast.root) {
            root.members = members;
        }
        self.type_default_arguments();
        self.define_used();
        if self.is_cxx() && !self.options.is_strict {
            self.type_uninstantiated();
        }
    }

    /// Checks of the user's code look at default arguments too, even if no call needs them.
    fn type_default_arguments(&mut self) {
        let mut wanted = Vec::new();
        for (id, decl) in self.ast.decls.iter() {
            let Some(function) = self.ast.function(id) else { continue };
            let has_default = |&parameter: &DeclId| {
                self.ast
                    .variable(parameter)
                    .is_some_and(|it| it.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
            };
            if let Some(first) = function.parameters.iter().position(has_default)
                && !self.is_in_system_header(decl.name_token)
                && !self.ast.is_instantiated(id)
            {
                wanted.extend((first..function.parameters.len()).map(|index| (id, index)));
            }
        }
        for (function, index) in wanted {
            _ = self.default_argument(function, index);
        }
    }

    pub(super) fn declarations(&mut self, range: Span, place: DeclarationContext) {
        let mut position = range.start;
        while position < range.end {
            let next = self.defer(position, place);
            position =
                next.unwrap_or_else(|| self.declaration_at(position, place)).max(position + 1);
        }
    }

    /// Gives the position after it.
    pub(super) fn declaration_at(&mut self, position: u32, place: DeclarationContext) -> u32 {
        let parser = self.parser;
        match parser.declaration(position, place, self) {
            Ok((declaration, next)) => {
                let result = self.declaration(declaration);
                self.reported(result);
                next
            }
            Err(error) => {
                self.report(error.into());
                self.distrust_layout();
                parser.skip_declaration(position)
            }
        }
    }

    /// Notes that the current class, if there is one, has lost a member or a base.
    pub(super) fn distrust_layout(&mut self) {
        if let Some(record) = self.ast.record_mut(self.context.owner) {
            record.flags |= RecordFlags::HAS_ERRORS;
        }
    }

    pub(crate) fn local_declaration(
        &mut self,
        declaration: &'s syn::Declaration<'s>,
    ) -> Res<Vec<DeclId>> {
        let (result, declared) = self.collecting(|sema| sema.declaration(declaration));
        result.map(|()| declared)
    }

    pub(crate) fn declaration(&mut self, declaration: &'s syn::Declaration<'s>) -> Res<()> {
        let span = declaration.span;
        match declaration.kind {
            DeclarationKind::Empty => Ok(()),
            DeclarationKind::Simple(simple) => self.simple_declaration(simple, None),
            DeclarationKind::Function(definition) => {
                self.function_definition(FunctionSyntax::of_definition(definition))
            }
            DeclarationKind::StructuredBinding(binding) => self.structured_binding(binding, None),
            DeclarationKind::FriendType(specifiers) => self.friend_type(specifiers),
            DeclarationKind::DeductionGuide { specifiers, name, function } => {
                self.declare_guide(None, specifiers, name, function)
            }
            DeclarationKind::Template { .. } => self.template_declaration(declaration),
            DeclarationKind::OutOfLineMember { .. } | DeclarationKind::Concept { .. } => {
                fail(span, Problem::Invalid("this declaration needs template parameters"))
            }
            DeclarationKind::ExplicitInstantiation { is_extern: true, .. } => Ok(()),
            DeclarationKind::ExplicitInstantiation { inner, .. } => {
                self.explicit_instantiation(inner)
            }
            DeclarationKind::Linkage { language, content, has_braces } => {
                let is_extern_c = self.ast.text(self.token(language).symbol) == "\"C\"";
                self.nested(span, |sema| {
                    sema.with_context(Context { is_extern_c, ..sema.context }, |sema| {
                        sema.linkage_content(content, has_braces)
                    })
                })
            }
            DeclarationKind::Namespace { path, is_inline, body } => {
                self.nested(span, |sema| sema.namespace_definition(path, is_inline, body, span))
            }
            DeclarationKind::NamespaceAlias { name, target } => {
                self.namespace_alias(name, target, span)
            }
            DeclarationKind::UsingDirective(name) => self.using_directive(name, span),
            DeclarationKind::UsingEnum(name) => self.using_enum(name, span),
            DeclarationKind::Using(declarators) => declarators
                .iter()
                .try_for_each(|declarator| self.using_declarator(declarator, span)),
            DeclarationKind::Alias { name, target, attributes } => {
                self.alias_declaration(name, target, attributes, span)
            }
            DeclarationKind::StaticAssert { condition, message } => {
                self.static_assertion(condition, message, span)
            }
            DeclarationKind::Access(written) => {
                self.context.access = access(written);
                self.list_unnamed(DeclKind::AccessSpecifier, span);
                Ok(())
            }
        }
    }

    /// With no braces, `extern "C" int x;` is a declaration and not a definition.
    fn linkage_content(&mut self, content: Span, has_braces: bool) -> Res<()> {
        if has_braces {
            self.declarations(content, DeclarationContext::Namespace);
            return Ok(());
        }
        let parser = self.parser;
        let (declaration, _) =
            parser.declaration(content.start, DeclarationContext::Namespace, self)?;
        match declaration.kind {
            DeclarationKind::Simple(simple) if simple.specifiers.storage.is_none() => {
                let mut simple = *simple;
                simple.specifiers.storage = Some(syn::StorageClass::Extern);
                self.simple_declaration(parser.arena.alloc(simple), None)
            }
            _ => self.declaration(declaration),
        }
    }

    pub(super) fn list_unnamed(&mut self, kind: DeclKind, span: Span) {
        let decl = self.new_decl(DeclName::Anonymous, span, span.start, kind);
        self.list(decl);
    }

    fn static_assertion(
        &mut self,
        condition: &syn::Expr<'s>,
        message: Option<Span>,
        span: Span,
    ) -> Res<()> {
        if !self.options.is_strict && self.is_in_system_header(span.start) {
            return Ok(());
        }
        let (condition, holds) = self.constant_condition(condition)?;
        self.list_unnamed(DeclKind::StaticAssert(condition), span);
        match holds {
            true => Ok(()),
            false => fail(
                span,
                Problem::StaticAssertion(message.map(|text| self.quoted_text(text).into())),
            ),
        }
    }

    pub(crate) fn constant_condition(
        &mut self,
        written: &syn::Expr<'s>,
    ) -> Res<(crate::ast::ExprId, bool)> {
        self.unevaluated(|sema| {
            let value = sema.lower_expr(written)?;
            let condition = sema.condition(value)?;
            Ok((condition, sema.evaluate_integer(condition)? != 0))
        })
    }

    /// What stands between the quotes of a run of string tokens.
    pub(super) fn quoted_text(&self, strings: Span) -> String {
        let spellings =
            (strings.start..strings.end).map(|index| self.ast.text(self.token(index).symbol));
        spellings.filter_map(|text| Some(text.split_once('"')?.1.rsplit_once('"')?.0)).collect()
    }
}
