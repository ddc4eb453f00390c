//! Declarations of system headers that wait, unparsed, until their name is looked up.
//!
//! A program uses few of the declarations that it includes. Each is filed under its name, and the
//! first lookup or redeclaration of that name takes up all of them, in order. While one is being
//! declared, only those that stand before it may be taken up, as later ones could depend on it.

use std::collections::VecDeque;

use cvet_frontend::parser::{DeclarationContext, Skim, Subject};
use cvet_frontend::{Span, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Pending;
use crate::ast::{DeclId, DeclName, RecordFlags};
use crate::names::{ScopeId, ScopeKind};
use crate::sema::Sema;

/// The class, or `None` for all namespaces together.
type Owner = Option<DeclId>;

#[derive(Default)]
struct Queue {
    /// By the position at which each starts.
    waiting: VecDeque<Pending<u32>>,
    /// The name is in use, so further declarations do not wait.
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Deferred {
    queues: FxHashMap<(Owner, DeclName), Queue>,
    /// Spares most lookups the walk through the enclosing classes.
    member_names: FxHashSet<DeclName>,
    /// Where the declarations start that are being taken up, innermost last.
    under_way: Vec<(Owner, u32)>,
    /// Open queues that have to wait for those.
    postponed: Vec<(Owner, DeclName)>,
}

/// Where the innermost of the owner's declarations that are under way starts.
fn ceiling(under_way: &[(Owner, u32)], owner: Owner) -> Option<u32> {
    under_way.iter().rev().find(|entry| entry.0 == owner).map(|entry| entry.1)
}

impl Sema<'_> {
    /// Files the declaration at `start` if it can wait, and gives the position after it.
    pub(super) fn defer(&mut self, start: u32, place: DeclarationContext) -> Option<u32> {
        let owner = self.current_record();
        if self.options.is_strict
            || owner.is_some_and(|class| !self.can_defer_members(class))
            || (owner.is_none() && place != DeclarationContext::Namespace)
            || !self.is_in_system_header(start)
        {
            return None;
        }
        let Skim { subject, end } = self.parser.skim(start)?;
        let name = match subject {
            Subject::Nothing => return Some(end),
            Subject::Function(name) => crate::names::unqualified_name(name),
            _ if owner.is_some() => return None,
            Subject::Other(name) => DeclName::Identifier(name),
            // It may be a namespace, which nothing would take up.
            Subject::MemberOf(class) => Some(DeclName::Identifier(class))
                .filter(|&name| self.decls.deferred.queues.contains_key(&(None, name)))?,
        };
        if owner.is_some() {
            // A typedef of a function type looks like a function.
            if self.token(start).kind == TokenKind::KwTypedef {
                return None;
            }
            if let (TokenKind::KwTemplate, Some(name)) = (self.token(start).kind, name.identifier())
            {
                self.parser.note_member_template(name);
            }
            self.decls.deferred.member_names.insert(name);
        }
        let pending = self.pending(start);
        let queue = self.decls.deferred.queues.entry((owner, name)).or_default();
        if queue.is_open {
            return None;
        }
        queue.waiting.push_back(pending);
        Some(end)
    }

    /// Any function of a class with a polymorphic base may be virtual without saying so.
    fn can_defer_members(&self, class: DeclId) -> bool {
        let is_polymorphic =
            |base: DeclId| self.ast.record_flags(base).contains(RecordFlags::POLYMORPHIC);
        self.is_cxx()
            && !self.options.lists_system_members
            && self.context.function.is_none()
            && !self.ast.bases(class).iter().any(|base| is_polymorphic(base.record))
    }

    /// Whether the body of this class, which is about to be defined, can wait until it is needed.
    pub(crate) fn can_defer_class(&self, span: Span) -> bool {
        self.is_cxx()
            && !self.options.is_strict
            && !self.options.lists_system_members
            && self.ast.namespace(self.context.owner).is_some()
            && self.is_in_system_header(span.start)
    }

    /// Declares what any namespace has of this name, and says whether that was anything.
    /// What the token at `position` can see does not wait for a declaration that is under way.
    pub(crate) fn take_up(&mut self, name: DeclName, position: u32) -> bool {
        self.take_up_queue(None, name, position)
    }

    /// Prepares for a declaration of `name` in `scope`.
    pub(crate) fn take_up_in(&mut self, scope: ScopeId, name: DeclName) {
        match self.scopes.kind(scope) {
            ScopeKind::Namespace(_) => {
                self.decls.deferred.queues.entry((None, name)).or_default();
                self.take_up(name, 0);
            }
            ScopeKind::Record(class) => _ = self.take_up_queue(Some(class), name, 0),
            _ => {}
        }
    }

    /// Declares the members of this name that a class and its bases have.
    pub(crate) fn take_up_members(&mut self, class: DeclId, name: DeclName) {
        if self.decls.deferred.member_names.contains(&name) {
            self.take_up_queue(Some(class), name, 0);
            for index in 0..self.ast.bases(class).len() {
                self.take_up_members(self.ast.bases(class)[index].record, name);
            }
        }
    }

    /// The same for each class around `scope`.
    pub(crate) fn take_up_members_around(&mut self, scope: ScopeId, name: DeclName) {
        let mut next = Some(scope).filter(|_| self.decls.deferred.member_names.contains(&name));
        while let Some(scope) = next.map(|id| self.scopes.get(id)) {
            if let ScopeKind::Record(class) = scope.kind {
                self.take_up_members(class, name);
            }
            next = scope.parent;
        }
    }

    fn take_up_queue(&mut self, owner: Owner, name: DeclName, position: u32) -> bool {
        let mut has_declared = false;
        loop {
            let deferred = &mut self.decls.deferred;
            let Some(queue) = deferred.queues.get_mut(&(owner, name)) else { return false };
            queue.is_open = true;
            let Some(&next) = queue.waiting.front() else { return has_declared };
            if ceiling(&deferred.under_way, owner).is_some_and(|at| next.syntax >= at.max(position))
            {
                deferred.postponed.push((owner, name));
                return has_declared;
            }
            queue.waiting.pop_front();
            self.declare_late(owner, next.syntax, |sema| sema.declare_deferred(owner, next));
            has_declared = true;
        }
    }

    /// Runs `work`, which declares what stands at `start`, and then what had to wait for it.
    pub(super) fn declare_late(&mut self, owner: Owner, start: u32, work: impl FnOnce(&mut Self)) {
        let point = self.templates.point;
        self.decls.deferred.under_way.push((owner, start));
        work(self);
        self.decls.deferred.under_way.pop();
        self.templates.point = point;
        if ceiling(&self.decls.deferred.under_way, owner).is_none() {
            let postponed = &mut self.decls.deferred.postponed;
            for (_, name) in postponed.extract_if(.., |it| it.0 == owner).collect::<Vec<_>>() {
                self.take_up_queue(owner, name, 0);
            }
        }
    }

    fn declare_deferred(&mut self, owner: Owner, Pending { syntax, context }: Pending<u32>) {
        let place = owner.map_or(DeclarationContext::Namespace, |class| {
            DeclarationContext::Member { class_name: self.ast[class].name.identifier() }
        });
        let ((), declared) = self.collecting(|sema| {
            sema.with_context(context, |sema| _ = sema.declaration_at(syntax, place))
        });
        if let Some(class) = owner.and_then(|class| self.ast.record_mut(class)) {
            class.members.extend(declared);
        }
    }
}
