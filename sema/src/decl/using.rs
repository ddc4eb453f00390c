//! Using-declarations.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::{DeclId, DeclKind, DeclName, TypeKind};
use crate::error::{Problem, Res, fail};
use crate::names::{Candidates, Filter, Meaning, Qualifier};
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn using_declarator(
        &mut self,
        written: &syn::UsingDeclarator<'s>,
        span: Span,
    ) -> Res<()> {
        match written.is_expansion {
            true => self.expand(span, |sema| sema.import(written.name, span)).map(drop),
            false => self.import(written.name, span),
        }
    }

    fn import(&mut self, written: &syn::Name<'s>, span: Span) -> Res<()> {
        let qualifier = self.resolve_qualifier(written.global, written.qualifier)?;
        if let (Some(record), Some(base)) =
            (self.current_record(), self.constructor_class(qualifier, written))
        {
            self.relations(record).constructor_bases.push(base);
            return Ok(());
        }
        let name = self.decl_name(written);
        let mut targets = Candidates::new();
        // A function and the tag that it hides are both brought in.
        for filter in [Filter::Tag, Filter::Ordinary] {
            match self.find(qualifier, name, filter, written.last_position)?.meaning {
                Meaning::Decl(decl) | Meaning::Injected(decl) if !targets.contains(&decl) => {
                    targets.push(decl)
                }
                Meaning::Functions(functions) => targets.extend(functions),
                _ => {}
            }
        }
        if let syn::UnqualifiedName::Conversion(target) = written.last {
            let target = self.lower_type_id(target)?;
            targets.retain(|&mut function| {
                self.ast.function_type(function).is_some_and(|ty| ty.result == target)
            });
        }
        let mut rest = (written.span.end..span.end).map(|at| self.ast.text(self.token(at).symbol));
        if targets.is_empty() && rest.any(|word| word.trim_matches('_') == "using_if_exists") {
            return Ok(());
        }
        if targets.is_empty() && name != DeclName::Conversion {
            return Err(self.not_found(qualifier, name, Span::single(written.last_position)));
        }
        self.bring_in(name, targets.into_vec(), span, written.last_position);
        Ok(())
    }

    /// The base whose constructors `using Base::Base` names.
    fn constructor_class(&self, qualifier: Qualifier, written: &syn::Name<'s>) -> Option<DeclId> {
        let class =
            self.qualifier_owner(qualifier).filter(|&owner| self.ast.record(owner).is_some())?;
        let name = written.identifier()?;
        let repeats = matches!(written.qualifier.last(), Some(syn::Segment::Named { identifier, .. }) if identifier.symbol == name);
        (repeats || self.ast[class].name == DeclName::Identifier(name)).then_some(class)
    }

    fn bring_in(&mut self, name: DeclName, targets: Vec<DeclId>, span: Span, name_token: u32) {
        let scope = self.scopes.declaring(self.context.scope);
        for &target in &targets {
            self.enter(scope, target, name_token);
        }
        if let Some(record) = self.current_record() {
            self.relations(record).imported.extend(&targets);
        }
        let using = self.new_decl(name, span, name_token, DeclKind::Using(targets));
        self.list(using);
    }

    pub(super) fn using_enum(&mut self, written: &syn::Name<'s>, span: Span) -> Res<()> {
        let ty = self.named_type(written, Filter::Scope)?;
        let TypeKind::Enum(id) = self.ast.kind(ty) else {
            return fail(span, Problem::InvalidType("'using enum' cannot name", ty));
        };
        let enumerators =
            self.ast.enumeration(id).map(|found| found.enumerators.clone()).unwrap_or_default();
        self.bring_in(self.ast[id].name, enumerators, span, written.last_position);
        Ok(())
    }

    /// A class's own function hides an imported one with the same parameters.
    pub(super) fn drop_hidden_imports(&mut self, record: DeclId) {
        let Some(relations) = self.decls.relations.get_mut(&record) else { return };
        let imports = std::mem::take(&mut relations.imported);
        let scope = self.scope_of(record);
        for imported in imports {
            let name = self.ast[imported].name;
            self.take_up_in(scope, name);
            let own: Candidates = self
                .scopes
                .decls(scope, name)
                .filter(|&decl| self.ast[decl].parent == Some(record))
                .collect();
            if name != DeclName::Conversion && own.into_iter().any(|own| self.hides(own, imported))
            {
                self.scopes.remove(scope, name, imported);
            }
        }
    }
}
