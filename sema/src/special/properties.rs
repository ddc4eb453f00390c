//! The properties of a class that follow from its declarations alone.

use std::cmp::Ordering;

use cvet_frontend::Standard;

use super::{Special, Summary};
use crate::ast::*;
use crate::sema::Sema;

/// What holds for every structure of C.
pub(super) const PLAIN_DATA: RecordFlags = RecordFlags::AGGREGATE
    .union(RecordFlags::STANDARD_LAYOUT)
    .union(RecordFlags::TRIVIALLY_COPYABLE)
    .union(RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR)
    .union(RecordFlags::TRIVIAL_DESTRUCTOR);

const NOT_PROVIDED: FunctionFlags = FunctionFlags::DEFAULTED.union(FunctionFlags::DELETED);

impl Sema<'_> {
    pub(super) fn summarize(&mut self, record: DeclId) -> Summary {
        let mut summary = Summary::default();
        let mut specials = Vec::new();
        for index in 0..self.members(record).len() {
            let mut member = self.members(record)[index];
            if let DeclKind::Friend(friend) = self.ast[member].kind {
                if self.ast.function_flags(friend).contains(FunctionFlags::DEFAULTED) {
                    self.specials.unresolved.insert(friend);
                }
                continue;
            }
            member = self.ast.first_declaration(member);
            let flags = self.ast.function_flags(member);
            if flags.contains(FunctionFlags::DEFAULTED) {
                self.specials.unresolved.insert(member);
            }
            if self.ast[member].name == DeclName::Constructor {
                summary.has_declared_constructor |= !self.inherits_constructors(member);
                summary.has_provided_constructor |=
                    !flags.intersects(NOT_PROVIDED) || flags.contains(FunctionFlags::EXPLICIT);
            }
            summary.has_provided_constructor |= self.inherits_constructors(member);
            let kind = self.special_kind(member);
            if !kind.is_empty() {
                specials.push((member, kind));
            }
        }
        let mut takes_const = Special::empty();
        for &(member, kind) in &specials {
            summary.user_declared |= kind;
            if kind.intersects(Special::COPIES) && self.accepts_const_source(member) {
                takes_const |= kind;
            }
            let flags = self.ast.function_flags(member);
            if !flags.intersects(NOT_PROVIDED) && self.is_eligible(member, kind, &specials) {
                summary.user_provided |= kind;
            }
            summary.has_virtual_destructor |=
                kind == Special::DESTRUCTOR && flags.contains(FunctionFlags::VIRTUAL);
        }
        summary.needs_mutable_source = (summary.user_declared & Special::COPIES) - takes_const;
        for class in self.part_classes(record) {
            summary.needs_mutable_source |=
                self.summary(class).needs_mutable_source - summary.user_declared;
        }
        summary.has_virtual_destructor |=
            self.ast.bases(record).iter().any(|base| self.has_virtual_destructor(base.record));
        summary
    }

    fn inherits_constructors(&self, member: DeclId) -> bool {
        let is_constructor = |&decl: &DeclId| self.ast[decl].name == DeclName::Constructor;
        matches!(&self.ast[member].kind,
            DeclKind::Using(named) if is_constructor(&member) || named.iter().any(is_constructor))
    }

    fn accepts_const_source(&self, function: DeclId) -> bool {
        let parameters = self.ast.function_type(function).map_or(TypeList::EMPTY, |f| f.parameters);
        let source = self.ast.types.list(parameters).first();
        source.and_then(|&source| self.ast.referee(source)).is_none_or(Type::is_const)
    }

    /// Among special members that differ only in their constraints, the most constrained one whose
    /// constraints hold is the one that counts ([special]/6).
    pub(super) fn is_eligible(
        &mut self,
        member: DeclId,
        kind: Special,
        all: &[(DeclId, Special)],
    ) -> bool {
        let parameters = |sema: &Self, id| sema.ast.function_type(id).map(|f| f.parameters);
        let rivals: Vec<DeclId> = all
            .iter()
            .filter(|&&(other, other_kind)| other != member && other_kind == kind)
            .map(|&(other, _)| other)
            .filter(|&other| parameters(self, other) == parameters(self, member))
            .collect();
        rivals.is_empty()
            || self.constraints_hold(member)
                && !rivals.into_iter().any(|rival| {
                    self.constraints_hold(rival)
                        && self.compare_templates(rival, member, None, (false, false))
                            == Ordering::Greater
                })
    }

    /// The classes of the direct bases and of the fields.
    fn part_classes(&self, record: DeclId) -> impl Iterator<Item = DeclId> {
        let fields = self.ast.fields(record).iter();
        let bases = self.ast.bases(record).iter().map(|base| base.record);
        bases.chain(fields.filter_map(|&field| self.class_within(self.ast.type_of(field))))
    }

    fn has_field_initializer(&self, record: DeclId) -> bool {
        let mut fields = self.ast.fields(record).iter();
        fields.any(|&field| self.ast.field(field).is_some_and(|field| field.has_initializer))
    }

    pub(super) fn set_class_flags(&mut self, record: DeclId, summary: Summary) {
        let ast = &self.ast;
        let base_flags = |base: &Base| ast.record_flags(base.record);
        let mut flags = ast.record_flags(record);
        for base in ast.bases(record) {
            flags |= base_flags(base) & (RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE);
            if base.is_virtual {
                flags |= RecordFlags::HAS_VIRTUAL_BASE;
            }
        }
        let mut in_every_part = RecordFlags::all();
        for class in self.part_classes(record) {
            in_every_part &= ast.record_flags(class);
            flags |= ast.record_flags(class) & RecordFlags::HAS_ERRORS;
        }
        let is_static = !flags.intersects(RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE);
        let mut own = RecordFlags::empty();
        let destroys_trivially =
            !summary.user_provided.contains(Special::DESTRUCTOR) && !summary.has_virtual_destructor;
        own.set(RecordFlags::TRIVIAL_DESTRUCTOR, destroys_trivially);
        own.set(
            RecordFlags::TRIVIALLY_COPYABLE,
            is_static
                && destroys_trivially
                && !summary.user_provided.intersects(Special::TRANSFERS),
        );
        let has_default_constructor = !summary.has_declared_constructor
            || summary.user_declared.contains(Special::DEFAULT_CONSTRUCTOR);
        own.set(
            RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR,
            is_static
                && has_default_constructor
                && !summary.user_provided.contains(Special::DEFAULT_CONSTRUCTOR)
                && !self.has_field_initializer(record),
        );
        own.set(RecordFlags::STANDARD_LAYOUT, is_static && self.has_standard_shape(record));
        flags |= own & in_every_part;
        flags.set(RecordFlags::AGGREGATE, is_static && self.has_aggregate_shape(record, summary));
        flags.set(
            RecordFlags::EMPTY,
            is_static
                && ast
                    .bases(record)
                    .iter()
                    .all(|base| base_flags(base).contains(RecordFlags::EMPTY))
                && ast.fields(record).iter().all(|&field| ast.takes_no_space(field)),
        );
        self.add_record_flags(record, flags);
    }

    fn has_aggregate_shape(&self, record: DeclId, summary: Summary) -> bool {
        let ast = &self.ast;
        let allows_bases = self.at_least(Standard::Cxx17);
        let has_constructor = summary.has_provided_constructor
            || summary.has_declared_constructor && self.at_least(Standard::Cxx20);
        !has_constructor
            && self.inherited_constructors(record).is_empty()
            && !ast.record_flags(record).contains(RecordFlags::LAMBDA)
            && ast.bases(record).iter().all(|base| allows_bases && base.access == Access::Public)
            && ast
                .fields(record)
                .iter()
                .all(|&f| ast[f].access == Access::Public || ast.is_padding(f))
            && (self.at_least(Standard::Cxx14) || !self.has_field_initializer(record))
    }

    /// The conditions of [class.prop]/3 that are not inherited from the parts.
    fn has_standard_shape(&self, record: DeclId) -> bool {
        let ast = &self.ast;
        let fields = ast.fields(record);
        if fields.iter().any(|&field| {
            ast.is_reference(ast.type_of(field)) || ast[field].access != ast[fields[0]].access
        }) {
            return false;
        }
        if ast.bases(record).is_empty() {
            return true;
        }
        let mut hierarchy = vec![record];
        let mut next = 0;
        while let Some(&class) = hierarchy.get(next) {
            for base in ast.bases(class) {
                if hierarchy.contains(&base.record) {
                    return false;
                }
                hierarchy.push(base.record);
            }
            next += 1;
        }
        let first_class =
            |&class: &DeclId| self.class_within(ast.type_of(*ast.fields(class).first()?));
        let mut leading = std::iter::successors(first_class(&record), first_class);
        hierarchy.iter().filter(|&&class| !ast.fields(class).is_empty()).count() <= 1
            && !leading.any(|class| hierarchy.contains(&class))
    }

    /// Whether it is a POD as C++98 had it, so that its tail padding is never reused.
    pub(super) fn is_pod_for_layout(&self, record: DeclId, summary: Summary) -> bool {
        let ast = &self.ast;
        let is_plain_field = |&field: &DeclId| {
            let ty = ast.type_of(field);
            !ast.is_reference(ty)
                && !ast.may_overlap(field)
                && self
                    .class_within(ty)
                    .and_then(|class| ast.layout(class))
                    .is_none_or(|l| l.is_pod)
        };
        ast.record_flags(record).contains(RecordFlags::AGGREGATE | RecordFlags::TRIVIAL_DESTRUCTOR)
            && ast.bases(record).is_empty()
            && !summary.user_provided.contains(Special::COPY_ASSIGNMENT)
            && !self.has_field_initializer(record)
            && ast.fields(record).iter().all(is_plain_field)
    }
}
