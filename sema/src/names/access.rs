//! Access control. The code is taken to compile, so it matters only where it steers a substitution.

use cvet_frontend::Span;

use super::Entity;
use crate::ast::{Access, DeclId};
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn check_access(
        &mut self,
        member: DeclId,
        naming_class: Option<DeclId>,
        span: Span,
    ) -> Res<()> {
        if !self.context.is_substituting {
            return Ok(());
        }
        let Some(owner) = self.ast.parent_record(member) else { return Ok(()) };
        let listed = self.ast[member].specialization.map_or(member, |from| from.template);
        // An inherited constructor is as accessible as it is in the base.
        let is_constructor = self.ast[member].name == crate::ast::DeclName::Constructor;
        let class = naming_class.filter(|_| !is_constructor).unwrap_or(owner);
        match self.is_accessible(listed, class, false) {
            Some(false) => fail(span, Problem::Inaccessible(member)),
            _ => Ok(()),
        }
    }

    /// `None` if `member` is not a member of `class`. `is_inside_derived` says that the context may
    /// see the protected members of a class derived from this one.
    fn is_accessible(
        &self,
        member: DeclId,
        class: DeclId,
        is_inside_derived: bool,
    ) -> Option<bool> {
        let entries = self.scopes.entries(self.scopes.of(class)?, self.ast[member].name);
        if let Some(entry) = entries.iter().find(|entry| entry.entity == Entity::Decl(member)) {
            return Some(self.admits(class, entry.access, is_inside_derived));
        }
        let is_inside = is_inside_derived || self.is_inside_or_friend(class);
        let paths = self.ast.bases(class).iter().filter_map(|base| {
            let is_open = self.is_accessible(member, base.record, is_inside)?;
            Some(is_open && self.admits(class, base.access, is_inside_derived))
        });
        paths.max()
    }

    fn admits(&self, class: DeclId, access: Access, is_inside_derived: bool) -> bool {
        match access {
            Access::Public => true,
            Access::Private => self.is_inside_or_friend(class),
            Access::Protected => {
                is_inside_derived
                    || self.is_inside_or_friend(class)
                    || self.surroundings().any(|outer| self.ast.is_derived_from(outer, class))
            }
        }
    }

    /// Friends go by name: a wrong match can only let a substitution succeed in code that compiles.
    fn is_inside_or_friend(&self, class: DeclId) -> bool {
        let friends = self.friend_names(class);
        self.surroundings().any(|outer| outer == class || friends.contains(&self.ast[outer].name))
    }

    fn surroundings(&self) -> impl Iterator<Item = DeclId> {
        std::iter::once(self.context.owner).chain(self.ast.ancestors(self.context.owner))
    }

    pub(crate) fn check_base_conversion(
        &mut self,
        derived: DeclId,
        base: DeclId,
        span: Span,
    ) -> Res<()> {
        if self.count_subobjects(derived, base, &mut Vec::new()) > 1 {
            return fail(span, Problem::InvalidDecl("more than one base class is", base));
        }
        if self.context.is_substituting && !self.is_accessible_base(derived, base, false) {
            return fail(span, Problem::Inaccessible(base));
        }
        Ok(())
    }

    fn count_subobjects(
        &self,
        class: DeclId,
        base: DeclId,
        virtual_bases: &mut Vec<DeclId>,
    ) -> usize {
        if class == base {
            return 1;
        }
        let mut count = 0;
        for direct in self.ast.bases(class) {
            if direct.is_virtual {
                if virtual_bases.contains(&direct.record) {
                    continue;
                }
                virtual_bases.push(direct.record);
            }
            count += self.count_subobjects(direct.record, base, virtual_bases);
        }
        count
    }

    fn is_accessible_base(&self, class: DeclId, base: DeclId, is_inside_derived: bool) -> bool {
        class == base
            || self.ast.bases(class).iter().any(|direct| {
                self.admits(class, direct.access, is_inside_derived)
                    && self.is_accessible_base(
                        direct.record,
                        base,
                        is_inside_derived || self.is_inside_or_friend(class),
                    )
            })
    }
}
