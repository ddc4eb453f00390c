//! Friend declarations.
//!
//! Access goes by the friend's name. A friend matters beyond that only where it declares a
//! function that argument-dependent lookup can find.

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, TypeSpecifier};

use super::{Declared, FunctionSyntax};
use crate::ast::{Access, DeclId, DeclKind, DeclName, FunctionFlags};
use crate::error::Res;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(crate) fn befriend(&mut self, name: DeclName) {
        if let Some(record) = self.current_record() {
            self.relations(record).friend_names.push(name);
        }
    }

    /// Lets argument-dependent lookup find a function or template through the current class.
    pub(crate) fn add_friend_function(&mut self, function: DeclId, span: Span) {
        self.ast[function].access = Access::Public;
        if let Some(record) = self.current_record() {
            let first = self.ast.first_declaration(function);
            self.relations(record).friend_functions.push(first);
        }
        self.list_unnamed(DeclKind::Friend(function), span);
    }

    pub(crate) fn friend_type(&mut self, written: &syn::Specifiers<'s>) -> Res<()> {
        if let TypeSpecifier::Class(syn::ClassSpecifier { name: Some(name), .. }) =
            written.type_specifier
        {
            let name = self.decl_name(name);
            self.befriend(name);
            return Ok(());
        }
        let ty = self.lower_type_specifier(&written.type_specifier, written.span)?;
        if let Some(class) = self.ast.record_of(ty) {
            self.befriend(self.ast[class].name);
            self.list_unnamed(DeclKind::Friend(class), written.span);
        }
        Ok(())
    }

    pub(super) fn friend_function(
        &mut self,
        written: FunctionSyntax<'s>,
        declared: Declared,
    ) -> Res<()> {
        self.befriend(declared.name);
        let names_specialization =
            written.declarator.name.is_some_and(|name| name.template_arguments.is_some());
        if declared.is_qualified || names_specialization {
            return Ok(());
        }
        let function = self.build_function(&written, declared)?;
        let mut merged = Ok(());
        // One whose result is deduced may be the only source of an earlier declaration's type.
        let is_awaited = self.ast[function].name.identifier().is_some()
            && self.ast.function_flags(function).contains(FunctionFlags::DEDUCED_RESULT);
        if written.body.is_some() && self.context.is_instantiation && !is_awaited {
            // Each instantiation defines its own, which would crowd the namespace.
            self.ast[function].parent =
                self.scopes.namespace_around(self.context.scope).map(|(namespace, _)| namespace);
        } else {
            merged = self.link_in_namespace(function, self.context.scope).1;
        }
        self.add_friend_function(function, written.span);
        self.note_definition(function, written.body);
        merged
    }
}
