//! The tree of scopes, and the one table that holds their names.

use cvet_frontend::Symbol;
use cvet_frontend::syntax::TemplateParameter;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ast::{Access, DeclId, DeclKind, DeclName, TemplateArgument};
use crate::sema::Sema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(u32);

impl ScopeId {
    pub const GLOBAL: ScopeId = ScopeId(0);
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ScopeKind<'s> {
    Namespace(DeclId),
    Record(DeclId),
    Enum(DeclId),
    Block,
    /// A block in which the enclosing classes count as complete.
    Body,
    Parameters,
    /// The parameters past the last argument are not visible yet.
    Template {
        parameters: &'s [TemplateParameter<'s>],
        arguments: &'s [TemplateArgument],
    },
    /// Stands for the body of a class template in its implicit deduction guides.
    Outline(DeclId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope<'s> {
    pub kind: ScopeKind<'s>,
    pub parent: Option<ScopeId>,
    /// It lies within the parameters of a template.
    pub is_templated: bool,
    /// Some of those parameters stand for themselves, so types here may be patterns.
    pub has_placeholders: bool,
    pub has_directives: bool,
    /// One bit for each name here, which spares most scopes the table lookup.
    name_bits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entity {
    Decl(DeclId),
    Injected(DeclId),
    /// An index into [`Scopes::packs`].
    Pack(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub entity: Entity,
    /// The first token that sees it.
    pub visible_from: u32,
    /// A using-declaration gives a member an access of its own.
    pub access: Access,
}

impl Entry {
    /// What only a friend declaration has named so far.
    pub const HIDDEN: u32 = u32::MAX;
    /// A position that sees every entry that is not hidden.
    pub const END: u32 = u32::MAX - 1;
}

pub(crate) struct Scopes<'s> {
    scopes: Vec<Scope<'s>>,
    entries: FxHashMap<(ScopeId, DeclName), SmallVec<[Entry; 1]>>,
    /// The scopes of namespaces, records and enums.
    owned: FxHashMap<DeclId, ScopeId>,
    /// The namespaces that a scope's using-directives nominate, each from a token on.
    directives: FxHashMap<ScopeId, Vec<(DeclId, u32)>>,
    pub(super) packs: Vec<&'s [DeclId]>,
    /// Whether the tokens from a position on name a template parameter.
    pub(super) dependence: FxHashMap<(u32, u32), bool>,
}

fn name_bit(name: DeclName) -> u64 {
    1 << name.identifier().map_or(0, |symbol| symbol.index() % 64)
}

impl<'s> Scopes<'s> {
    pub fn new(root: DeclId) -> Self {
        let mut scopes = Scopes {
            scopes: Vec::new(),
            entries: FxHashMap::default(),
            owned: FxHashMap::default(),
            directives: FxHashMap::default(),
            packs: Vec::new(),
            dependence: FxHashMap::default(),
        };
        scopes.add(None, ScopeKind::Namespace(root));
        scopes
    }

    pub fn add(&mut self, parent: Option<ScopeId>, kind: ScopeKind<'s>) -> ScopeId {
        let id = ScopeId(self.scopes.len() as u32);
        let outer = parent.map(|parent| self.get(parent));
        self.scopes.push(Scope {
            kind,
            parent,
            is_templated: matches!(kind, ScopeKind::Template { .. })
                || outer.is_some_and(|scope| scope.is_templated),
            has_placeholders: outer.is_some_and(|scope| scope.has_placeholders),
            has_directives: false,
            name_bits: 0,
        });
        if let ScopeKind::Namespace(owner) | ScopeKind::Record(owner) | ScopeKind::Enum(owner) =
            kind
        {
            self.owned.insert(owner, id);
        }
        id
    }

    pub fn add_block(&mut self, parent: ScopeId) -> ScopeId {
        self.add(Some(parent), ScopeKind::Block)
    }

    pub fn mark_placeholders(&mut self, scope: ScopeId) {
        self.scopes[scope.0 as usize].has_placeholders = true;
    }

    pub fn get(&self, id: ScopeId) -> Scope<'s> {
        self.scopes[id.0 as usize]
    }

    pub fn kind(&self, id: ScopeId) -> ScopeKind<'s> {
        self.scopes[id.0 as usize].kind
    }

    /// The scope itself, then each one around it.
    pub fn chain(&self, id: ScopeId) -> impl Iterator<Item = ScopeId> + use<'_, 's> {
        std::iter::successors(Some(id), |&id| self.scopes[id.0 as usize].parent)
    }

    pub fn of(&self, owner: DeclId) -> Option<ScopeId> {
        self.owned.get(&owner).copied()
    }

    pub fn entries(&self, scope: ScopeId, name: DeclName) -> &[Entry] {
        if self.scopes[scope.0 as usize].name_bits & name_bit(name) == 0 {
            return &[];
        }
        self.entries.get(&(scope, name)).map_or(&[], |entries| entries)
    }

    /// The declarations of that name, hidden ones included.
    pub fn decls(&self, scope: ScopeId, name: DeclName) -> impl Iterator<Item = DeclId> {
        self.entries(scope, name).iter().filter_map(|entry| match entry.entity {
            Entity::Decl(decl) => Some(decl),
            _ => None,
        })
    }

    pub fn insert(&mut self, scope: ScopeId, name: DeclName, entry: Entry) {
        self.scopes[scope.0 as usize].name_bits |= name_bit(name);
        let entries = self.entries.entry((scope, name)).or_default();
        match entries.iter_mut().find(|known| known.entity == entry.entity) {
            Some(known) => known.visible_from = known.visible_from.min(entry.visible_from),
            None => entries.push(entry),
        }
    }

    pub fn remove(&mut self, scope: ScopeId, name: DeclName, decl: DeclId) {
        if let Some(entries) = self.entries.get_mut(&(scope, name)) {
            entries.retain(|entry| entry.entity != Entity::Decl(decl));
        }
    }

    pub fn add_directive(&mut self, scope: ScopeId, namespace: DeclId, position: u32) {
        self.scopes[scope.0 as usize].has_directives = true;
        let directives = self.directives.entry(scope).or_default();
        if directives.iter().all(|&(known, _)| known != namespace) {
            directives.push((namespace, position));
        }
    }

    pub fn directives(&self, scope: ScopeId, position: u32) -> impl Iterator<Item = DeclId> {
        let all = self.get(scope).has_directives.then(|| self.directives.get(&scope)).flatten();
        all.into_iter()
            .flatten()
            .filter(move |(_, from)| *from <= position)
            .map(|&(found, _)| found)
    }

    /// The scope that a declaration written in `scope` goes to.
    pub fn declaring(&self, scope: ScopeId) -> ScopeId {
        self.chain(scope)
            .find(|&id| {
                !matches!(self.kind(id), ScopeKind::Template { .. } | ScopeKind::Parameters)
            })
            .unwrap_or(ScopeId::GLOBAL)
    }

    /// The innermost namespace, and its scope.
    pub fn namespace_around(&self, scope: ScopeId) -> Option<(DeclId, ScopeId)> {
        self.chain(scope).find_map(|id| match self.kind(id) {
            ScopeKind::Namespace(namespace) => Some((namespace, id)),
            _ => None,
        })
    }

    /// Copies the template and function parameters that are innermost at `scope` onto `target`,
    /// as lookup goes after the `C::` of a declarator.
    pub fn rebase(&mut self, scope: ScopeId, target: ScopeId) -> ScopeId {
        let original = self.get(scope);
        let (ScopeKind::Template { .. }, Some(parent)) = (original.kind, original.parent) else {
            return target;
        };
        let parent = self.rebase(parent, target);
        let copy = self.add(Some(parent), original.kind);
        self.scopes[copy.0 as usize].has_placeholders |= original.has_placeholders;
        copy
    }
}

impl Sema<'_> {
    /// Makes lookup in `scope` find `decl` under `name`.
    pub(crate) fn enter_as(
        &mut self,
        scope: ScopeId,
        name: DeclName,
        decl: DeclId,
        visible_from: u32,
    ) {
        if name == DeclName::Anonymous {
            return;
        }
        let entry = Entry { entity: Entity::Decl(decl), visible_from, access: self.context.access };
        let mut scope = scope;
        loop {
            self.scopes.insert(scope, name, entry);
            // The members of inline and unnamed namespaces are also found around them.
            let current = self.scopes.get(scope);
            match (current.kind, current.parent) {
                (ScopeKind::Namespace(id), Some(parent)) if self.is_transparent(id) => {
                    scope = parent
                }
                _ => return,
            }
        }
    }

    pub(crate) fn enter(&mut self, scope: ScopeId, decl: DeclId, visible_from: u32) {
        self.enter_as(scope, self.ast[decl].name, decl, visible_from);
    }

    pub(crate) fn is_transparent(&self, namespace: DeclId) -> bool {
        namespace != self.ast.root
            && (self.ast[namespace].name == DeclName::Anonymous
                || self.ast.namespace(namespace).is_some_and(|found| found.is_inline))
    }

    pub(crate) fn bind_name(&mut self, name: Symbol, decl: DeclId) {
        self.enter_as(self.context.scope, DeclName::Identifier(name), decl, 0);
    }

    pub(crate) fn bind_pack(&mut self, name: Symbol, decls: Vec<DeclId>) {
        let entity = Entity::Pack(self.scopes.packs.len() as u32);
        self.scopes.packs.push(self.parser.arena.alloc_slice_copy(&decls));
        let entry = Entry { entity, visible_from: 0, access: Access::Public };
        self.scopes.insert(self.context.scope, DeclName::Identifier(name), entry);
    }

    /// Adds a member that the compiler declares to a record or namespace.
    pub(crate) fn add_member(&mut self, owner: DeclId, member: DeclId) {
        self.ast[member].parent = Some(owner);
        if let DeclKind::Record(record) = &mut self.ast[owner].kind {
            record.members.push(member);
        }
        let (name, access) = (self.ast[member].name, self.ast[member].access);
        if name != DeclName::Anonymous {
            let scope = self.scope_of(owner);
            self.scopes.insert(
                scope,
                name,
                Entry { entity: Entity::Decl(member), visible_from: 0, access },
            );
        }
    }

    /// The scope of a namespace, enum or record. A record that the compiler made gets one here.
    pub(crate) fn scope_of(&mut self, owner: DeclId) -> ScopeId {
        self.scopes.of(owner).unwrap_or_else(|| {
            let parent = self.ast[owner].parent.and_then(|parent| self.scopes.of(parent));
            self.scopes.add(parent.or(Some(ScopeId::GLOBAL)), ScopeKind::Record(owner))
        })
    }
}
