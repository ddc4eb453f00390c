//! Objects that a library function builds from its arguments, as `emplace_back` does.
//!
//! Typing that one initialisation is far cheaper than typing the library code that leads to it.

use cvet_frontend::Span;

use crate::ast::{DeclId, ExprKind, Forwarded};
use crate::sema::{Context, Sema};

impl Sema<'_> {
    pub(super) fn type_forwarded_construction(&mut self, function: DeclId) {
        let function = self.ast.first_declaration(function);
        if self.ast.forwarded.contains_key(&function) {
            return;
        }
        let Some(ty) = (self.options.constructed_by)(&self.ast, function) else { return };
        let Some(signature) = self.ast.function_type(function) else { return };
        // The initialisation may well use the function again.
        self.ast.forwarded.insert(function, None);
        let span = Span::single(self.ast[function].name_token);
        let types = self.ast.types.list(signature.parameters).to_vec();
        let parameters: Vec<_> = types.iter().map(|&it| self.invented(it, span)).collect();
        let arguments: Vec<_> = (parameters.iter())
            .map(|&it| {
                let (ty, category) = (self.ast[it].ty, self.ast[it].category);
                self.ast.add_expr(ExprKind::OpaqueValue(it), ty, category, span)
            })
            .collect();
        let context = Context { is_substituting: true, ..self.context };
        let value = self.with_context(context, |sema| {
            sema.complete(ty);
            sema.direct_initialize(ty, &arguments, span)
        });
        self.ast
            .forwarded
            .insert(function, value.ok().map(|value| Forwarded { parameters, value }));
    }
}
