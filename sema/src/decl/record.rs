//! Class specifiers: mentions, declarations and definitions of classes.

use cvet_frontend::Span;
use cvet_frontend::parser::DeclarationContext;
use cvet_frontend::syntax::{self as syn, ClassKey};

use super::Pending;
use super::sequence::{access, inside};
use crate::ast::{
    Access, ArrayLength, Base, Completion, DeclId, DeclKind, DeclName, Record, RecordFlags,
    RecordKind, RecordLayout, Type, TypeKind,
};
use crate::error::{Problem, Res, fail};
use crate::names::{Entity, Entry, Filter, Meaning, Qualifier, ScopeId, ScopeKind};
use crate::sema::{Context, Sema};

/// Stacked diamonds double the paths at each level.
const BASE_PATH_LIMIT: u64 = 1 << 16;

pub(crate) fn record_kind(key: ClassKey) -> RecordKind {
    match key {
        ClassKey::Struct => RecordKind::Struct,
        ClassKey::Class => RecordKind::Class,
        ClassKey::Union => RecordKind::Union,
    }
}

impl<'s> Sema<'s> {
    pub(super) fn class_specifier(
        &mut self,
        written: &'s syn::ClassSpecifier<'s>,
        is_alone: bool,
    ) -> Res<Type> {
        if written.body.is_none()
            && let Some(name) = written.name
            && (!is_alone || name.as_simple().is_none())
        {
            return match self.mentioned_tag(name)? {
                Some(ty) => Ok(ty),
                None => Ok(self.declare_mentioned_class(written, name)),
            };
        }
        let home = self.home_of(written.name)?;
        let record = match self.tag_declared_in(home, written.name)? {
            Some(record) if self.ast.record(record).is_some() => record,
            Some(other) => return fail(written.span, Problem::Redefinition(other)),
            None => self.declare_class(written, home),
        };
        if written.body.is_none() {
            self.list_forward(record, written.span);
        } else if self
            .ast
            .record(record)
            .is_some_and(|found| found.completion != Completion::Declared)
        {
            return fail(written.span, Problem::Redefinition(record));
        } else {
            self.list(record);
            self.decls.member_classes.remove(&record);
            let is_instantiated_member =
                self.context.is_instantiation && self.current_record().is_some();
            if is_alone
                && written.name.is_some()
                && (is_instantiated_member || self.can_defer_class(written.span))
            {
                self.define_record_later(record, written, home);
            } else {
                self.with_context(home, |sema| sema.define_record(record, written));
            }
        }
        Ok(self.ast.type_of(record))
    }

    pub(crate) fn define_record_later(
        &mut self,
        record: DeclId,
        syntax: &'s syn::ClassSpecifier<'s>,
        context: Context,
    ) {
        self.decls.member_classes.insert(record, Pending { syntax, context });
    }

    pub(super) fn list_forward(&mut self, tag: DeclId, span: Span) {
        let forward = self.new_decl(
            self.ast[tag].name,
            span,
            span.end.saturating_sub(1),
            DeclKind::Forward(tag),
        );
        self.list(forward);
    }

    /// The type that `struct name` or `enum name` refers to, if the name is known.
    pub(super) fn mentioned_tag(&mut self, name: &syn::Name<'s>) -> Res<Option<Type>> {
        let Some(symbol) = name.as_simple() else {
            return self.named_type(name, Filter::Scope).map(Some);
        };
        let wanted = DeclName::Identifier(symbol);
        match self.find(Qualifier::None, wanted, Filter::Tag, name.last_position)?.meaning {
            Meaning::Nothing => Ok(None),
            meaning => self.type_named(meaning, wanted, None, name.span).map(Some),
        }
    }

    /// The record or enum of that name in the very scope that a declaration goes to.
    pub(super) fn tag_declared_in(
        &mut self,
        home: Context,
        name: Option<&syn::Name<'s>>,
    ) -> Res<Option<DeclId>> {
        let Some(name) = name else { return Ok(None) };
        let wanted = self.decl_name(name);
        self.take_up_in(self.scopes.declaring(home.scope), wanted);
        let is_tag =
            |&decl: &DeclId| matches!(self.ast[decl].kind, DeclKind::Record(_) | DeclKind::Enum(_));
        let is_own = |&decl: &DeclId| {
            name.is_qualified() || !self.is_cxx() || self.ast[decl].parent == Some(home.owner)
        };
        match self
            .scopes
            .decls(self.scopes.declaring(home.scope), wanted)
            .filter(is_tag)
            .find(is_own)
        {
            None if name.is_qualified() => fail(name.span, Problem::NoMatchingDeclaration(wanted)),
            found => Ok(found),
        }
    }

    /// A class that is first named in passing belongs to the nearest namespace or block.
    fn declare_mentioned_class(
        &mut self,
        written: &syn::ClassSpecifier<'s>,
        name: &syn::Name<'s>,
    ) -> Type {
        let is_open = |&scope: &ScopeId| {
            matches!(
                self.scopes.kind(scope),
                ScopeKind::Namespace(_) | ScopeKind::Block | ScopeKind::Body
            )
        };
        let scope = self.scopes.chain(self.context.scope).find(is_open).unwrap_or(ScopeId::GLOBAL);
        let owner = match self.scopes.kind(scope) {
            ScopeKind::Namespace(namespace) => namespace,
            _ => self.context.function.unwrap_or(self.ast.root),
        };
        let home = Context::new(scope, owner);
        // A template that is lowered late may name a class that was declared after it.
        let record = match self.tag_declared_in(home, Some(name)) {
            Ok(Some(record)) => record,
            _ => self.with_context(home, |sema| sema.declare_class(written, home)),
        };
        self.enter(scope, record, name.last_position);
        self.ast.type_of(record)
    }

    fn declare_class(&mut self, written: &syn::ClassSpecifier<'s>, home: Context) -> DeclId {
        let name = written.name.map_or(DeclName::Anonymous, |name| self.decl_name(name));
        let name_token = written.name.map_or(written.span.start, |name| name.last_position);
        let record = self.new_record(name, record_kind(written.key), written.span, name_token);
        self.place_tag(record, home);
        record
    }

    pub(super) fn place_tag(&mut self, tag: DeclId, home: Context) {
        // In C, a structure is no scope for the tags that are declared in it.
        let is_named = self.ast[tag].name != DeclName::Anonymous;
        let owners = std::iter::once(home.owner).chain(self.ast.ancestors(home.owner));
        let parent = { owners }
            .find(|&owner| self.is_cxx() || !is_named || self.ast.record(owner).is_none());
        self.ast[tag].parent = parent;
        self.enter(self.scopes.declaring(home.scope), tag, self.ast[tag].name_token);
    }

    pub(crate) fn new_record(
        &mut self,
        name: DeclName,
        kind: RecordKind,
        span: Span,
        name_token: u32,
    ) -> DeclId {
        let id = self.new_decl(name, span, name_token, DeclKind::Label);
        self.ast[id].kind = DeclKind::Record(Box::new(Record {
            kind,
            ty: self.ast.types.intern(TypeKind::Record(id)),
            completion: Completion::Declared,
            flags: RecordFlags::empty(),
            bases: Vec::new(),
            fields: Vec::new(),
            members: Vec::new(),
            destructor: None,
            max_field_alignment: None,
            typedef_name: None,
            layout: RecordLayout::default(),
        }));
        id
    }

    /// Lowers the bases and the body, inside the current scope.
    pub(crate) fn define_record(&mut self, record: DeclId, written: &'s syn::ClassSpecifier<'s>) {
        let Some(body) = written.body else { return };
        let name = self.ast[record].name;
        self.ast[record].span = written.span;
        self.ast[record].name_token =
            written.name.map_or(written.span.start, |name| name.last_position);
        let max_field_alignment = self.source.pack_alignment(body.start).map(u64::from);
        if let Some(found) = self.ast.record_mut(record) {
            (found.kind, found.completion) = (record_kind(written.key), Completion::BeingDefined);
            found.max_field_alignment = max_field_alignment;
            found.flags.set(RecordFlags::FINAL, written.is_final);
        }
        let own_scope = self.scopes.add(Some(self.context.scope), ScopeKind::Record(record));
        if self.is_cxx() && name != DeclName::Anonymous {
            self.scopes.insert(
                own_scope,
                name,
                Entry { entity: Entity::Injected(record), visible_from: 0, access: Access::Public },
            );
        }
        let context = Context {
            access: if written.key == ClassKey::Class { Access::Private } else { Access::Public },
            function: self.context.function,
            is_instantiation: self.context.is_instantiation,
            is_extern_c: self.context.is_extern_c,
            ..Context::new(if self.is_cxx() { own_scope } else { self.context.scope }, record)
        };
        self.with_context(context, |sema| {
            for base in written.bases {
                let result = sema.base_specifier(record, base);
                if sema.reported(result).is_none() {
                    sema.distrust_layout();
                }
            }
            let place = DeclarationContext::Member { class_name: name.identifier() };
            let ((), members) = sema.collecting(|sema| sema.declarations(inside(body), place));
            if let Some(found) = sema.ast.record_mut(record) {
                found.members.splice(0..0, members);
            }
            sema.add_attributes(record, written.attributes);
            sema.drop_hidden_imports(record);
            sema.finish_record(record);
        });
    }

    fn base_specifier(&mut self, record: DeclId, written: &syn::BaseSpecifier<'s>) -> Res<()> {
        let span = written.span;
        let lower = |sema: &mut Self| match written.base {
            syn::TypeSpecifier::Named(name) => sema.named_type(name, Filter::Scope),
            other => sema.lower_type_specifier(&other, span),
        };
        let types =
            if written.is_expansion { self.expand(span, lower)? } else { vec![lower(self)?] };
        let is_dependent = self.mentions_parameters(self.context.scope, span);
        for ty in types {
            let Some(base) = self.ast.record_of(ty) else {
                return fail(span, Problem::InvalidType("no class can derive from", ty));
            };
            self.require_complete(ty, span)?;
            let paths = self.relations(record).base_paths + self.relations(base).base_paths + 1;
            if paths > BASE_PATH_LIMIT {
                let what = "the number of paths to base classes";
                return fail(span, Problem::LimitExceeded { what, limit: BASE_PATH_LIMIT });
            }
            self.relations(record).base_paths = paths;
            let access = written.access.map_or(self.context.access, access);
            let inherited = self.ast.record_flags(base) & RecordFlags::HAS_ERRORS;
            if let Some(found) = self.ast.record_mut(record) {
                found.flags |= inherited;
                found.bases.push(Base {
                    record: base,
                    access,
                    is_virtual: written.is_virtual,
                    is_dependent,
                    offset: 0,
                    span,
                });
            }
        }
        Ok(())
    }

    /// Instantiates what it takes for `ty` to have a size, and says whether it then has one.
    pub(crate) fn complete(&mut self, ty: Type) -> bool {
        match self.ast.kind(ty) {
            TypeKind::Record(record) => {
                let completion =
                    |sema: &Self| sema.ast.record(record).map(|found| found.completion);
                if completion(self) == Some(Completion::Declared) && self.is_cxx() {
                    self.define_on_demand(record);
                }
                completion(self) == Some(Completion::Complete)
            }
            TypeKind::Array { element, length } => {
                self.complete(element) && length != ArrayLength::Unknown
            }
            TypeKind::Enum(id) => {
                self.ast.enumeration(id).is_some_and(|found| found.is_complete || found.is_fixed)
            }
            TypeKind::Void => false,
            _ => true,
        }
    }

    pub(crate) fn require_complete(&mut self, ty: Type, span: Span) -> Res<()> {
        match self.complete(ty) {
            _ if ty.is_error() => fail(span, Problem::Poisoned),
            true => Ok(()),
            false => fail(span, Problem::Incomplete(ty)),
        }
    }

    fn define_on_demand(&mut self, record: DeclId) {
        if let Some(Pending { syntax, context }) = self.decls.member_classes.remove(&record) {
            let define = |sema: &mut Self| {
                sema.instantiating(record, context, |sema| sema.define_record(record, syntax));
            };
            match context.is_instantiation {
                true => define(self),
                false => self.declare_late(None, syntax.span.start, define),
            }
        } else if self.ast[record].specialization.is_some() {
            self.instantiate_class(record);
        } else {
            self.apply_out_of_line(record);
            if self.decls.member_classes.contains_key(&record) {
                self.define_on_demand(record);
            }
        }
    }
}
