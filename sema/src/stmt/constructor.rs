//! What a constructor initialises before its body runs.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::{
    ConstructorInitializer, DeclId, DeclKind, DeclName, InitializerTarget, RecordKind, Type,
};
use crate::error::{Problem, Res, fail};
use crate::names::Found;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_constructor_initializers(
        &mut self,
        constructor: DeclId,
        record: DeclId,
        tokens: Option<Span>,
    ) {
        let written = tokens.map_or_else(Vec::new, |span| self.written_initializers(record, span));
        let is_union = self.ast.record(record).is_some_and(|found| found.kind == RecordKind::Union);
        let delegates = written.iter().any(|found| found.target == InitializerTarget::Delegating);
        let initializers = if delegates || (is_union && !written.is_empty()) {
            written
        } else {
            self.with_implicit_initializers(constructor, record, &written)
        };
        if let Some(found) = self.ast.function_mut(constructor) {
            found.initializers = initializers;
        }
    }

    fn written_initializers(&mut self, record: DeclId, span: Span) -> Vec<ConstructorInitializer> {
        let parser = self.parser;
        let parsed = parser.member_initializers(span, self).map_err(Into::into);
        let mut initializers = Vec::new();
        for written in self.reported(parsed).unwrap_or_default() {
            let span = written.span;
            let each = match written.is_expansion {
                true => self.expand(span, |sema| sema.written_initializer(record, written)),
                false => self.written_initializer(record, written).map(|one| vec![one]),
            };
            match self.reported(each) {
                Some(each) => initializers.extend(each.into_iter().flatten()),
                // A dependent type may be a base, or the class itself.
                None if self.is_typing_uninstantiated() => {
                    let value = self.initializer_error_node(Some(written.initializer), span);
                    let target = InitializerTarget::Delegating;
                    initializers.push(ConstructorInitializer {
                        target,
                        value,
                        is_written: true,
                        span,
                    });
                }
                None => {}
            }
        }
        initializers
    }

    fn written_initializer(
        &mut self,
        record: DeclId,
        written: &syn::MemberInitializer<'s>,
    ) -> Res<Option<ConstructorInitializer>> {
        let span = written.span;
        let (target, ty) = self.initializer_target(record, written)?;
        let value = self
            .lower_initializer(Some(written.initializer))
            .and_then(|init| self.initialize(ty, init, span));
        let value = value.transpose().map(|value| self.or_error_node(value, span));
        Ok(value.map(|value| ConstructorInitializer { target, value, is_written: true, span }))
    }

    fn initializer_target(
        &mut self,
        record: DeclId,
        written: &syn::MemberInitializer<'s>,
    ) -> Res<(InitializerTarget, Type)> {
        if let syn::TypeSpecifier::Named(name) = written.target
            && let Some(symbol) = name.as_simple()
            && let Ok(Found::Value(member)) =
                self.lookup_member(record, DeclName::Identifier(symbol), name.span)
            && self.ast[member].parent == Some(record)
        {
            return Ok((InitializerTarget::Member(member), self.ast.type_of(member)));
        }
        let ty = self.lower_type_specifier(&written.target, written.span)?.unqualified();
        let class = self.ast.record_of(ty);
        if class == Some(record) {
            return Ok((InitializerTarget::Delegating, ty));
        }
        let Some(base) = class.filter(|&base| self.ast.is_derived_from(record, base)) else {
            return fail(written.span, Problem::InvalidType("the class has no base", ty));
        };
        let direct = self.ast.bases(record).iter().find(|direct| direct.record == base);
        let is_virtual = direct.is_none_or(|direct| direct.is_virtual);
        Ok((InitializerTarget::Base { record: base, is_virtual }, ty))
    }

    /// Every initialiser, in the order in which they run.
    fn with_implicit_initializers(
        &mut self,
        constructor: DeclId,
        record: DeclId,
        written: &[ConstructorInitializer],
    ) -> Vec<ConstructorInitializer> {
        let span = Span::single(self.ast[constructor].name_token);
        // An initialiser that was not understood may have been for any part.
        let is_understood = self.ast.function(constructor).is_some_and(|f| f.first_error.is_none());
        let mut initializers = Vec::new();
        for part in self.constructed_parts(record) {
            let (target, count) = (part.target, initializers.len());
            initializers
                .extend(written.iter().filter(|found| self.part_of(found.target) == target));
            if initializers.len() > count {
                continue;
            }
            let value = self.default_value(record, part, span);
            let value = if is_understood { value } else { fail(span, Problem::Poisoned) };
            if let Some(value) = value.transpose() {
                let value = self.or_error_node(value, span);
                initializers.push(ConstructorInitializer {
                    target,
                    value,
                    is_written: false,
                    span,
                });
            }
        }
        initializers
    }

    /// A member of an anonymous struct or union is a part of that.
    fn part_of(&self, target: InitializerTarget) -> InitializerTarget {
        if let InitializerTarget::Member(member) = target
            && let DeclKind::IndirectField(path) = &self.ast[member].kind
        {
            return path.first().map_or(target, |&outermost| InitializerTarget::Member(outermost));
        }
        target
    }
}
