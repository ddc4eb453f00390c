//! Aggregate initialisation, with designators and brace elision ([dcl.init.aggr], C's 6.7.9).
//!
//! A cursor is the path from the braced object down to the subobject that the next element
//! initialises. Designators set it, elided braces lengthen it, and running off the end of a
//! subaggregate shortens it.

use cvet_frontend::{Span, Symbol};
use smallvec::{SmallVec, smallvec};

use super::Form;
use super::partial::{Part, Partial, Run};
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::names::Found;
use crate::sema::Sema;

/// A position inside the aggregate of type `ty`.
#[derive(Clone, Copy)]
struct Level {
    ty: Type,
    run: Run,
}

type Cursor = SmallVec<[Level; 4]>;

impl Sema<'_> {
    pub(super) fn is_aggregate_type(&self, ty: Type) -> bool {
        match self.ast.kind(ty) {
            TypeKind::Array { .. } | TypeKind::Vector { .. } => true,
            TypeKind::Record(class) => {
                !self.is_cxx() || self.ast.record_flags(class).contains(RecordFlags::AGGREGATE)
            }
            _ => false,
        }
    }

    fn is_union_type(&self, ty: Type) -> bool {
        let record = self.ast.record_of(ty).and_then(|class| self.ast.record(class));
        record.is_some_and(|record| record.kind == RecordKind::Union)
    }

    /// What `run` names in an aggregate, and its type. `None` past the end.
    fn subobject_at(&self, ty: Type, run: Run) -> Option<(Subobject, Type)> {
        let (element, length) = match self.ast.kind(ty) {
            TypeKind::Record(class) => {
                let (bases, index) = (self.ast.bases(class), usize::try_from(run.first).ok()?);
                if let Some(base) = bases.get(index) {
                    return Some((Subobject::Base(base.record), self.ast.type_of(base.record)));
                }
                let field = *self.ast.fields(class).get(index - bases.len())?;
                return Some((Subobject::Field(field), self.ast.type_of(field)));
            }
            TypeKind::Array { element, length: ArrayLength::Fixed(length) } => (element, length),
            TypeKind::Array { element, .. } => (element, u64::MAX),
            TypeKind::Vector { element, count, .. } => (element, count.into()),
            TypeKind::Complex(element) => (element, 2),
            _ => return None,
        };
        let elements = Subobject::Elements { first: run.first, count: run.count };
        (run.end() <= length).then_some((elements, element.with(ty.qualifiers)))
    }

    fn is_padding(&self, subobject: Subobject) -> bool {
        matches!(subobject, Subobject::Field(field)
            if self.ast[field].name == DeclName::Anonymous
                && self.ast.field(field).is_some_and(|field| field.bit_width.is_some()))
    }

    /// The first position at or after `index` that takes an initialiser.
    fn level_from(&self, ty: Type, mut index: u64) -> Option<Level> {
        while self.is_padding(self.subobject_at(ty, Run::single(index))?.0) {
            index += 1;
        }
        Some(Level { ty, run: Run::single(index) })
    }

    /// Leaves the cursor empty once the braced object is full.
    fn advance_cursor(&self, cursor: &mut Cursor) {
        while let Some(Level { ty, run }) = cursor.pop() {
            if !self.is_union_type(ty)
                && let Some(next) = self.level_from(ty, run.end())
            {
                cursor.push(next);
                return;
            }
        }
    }

    fn cursor_type(&self, cursor: &Cursor) -> Option<Type> {
        let level = cursor.last()?;
        Some(self.subobject_at(level.ty, level.run)?.1)
    }

    fn designate(&mut self, whole: Type, designators: &[Designator], span: Span) -> Res<Cursor> {
        let mut cursor = Cursor::new();
        for &designator in designators {
            let ty = self.cursor_type(&cursor).unwrap_or(whole);
            match designator {
                Designator::Field(name) => self.designate_field(&mut cursor, ty, name, span)?,
                Designator::Elements { first, last } => {
                    let run = Run { first, count: (last + 1).saturating_sub(first) };
                    if !self.ast.is_array(ty) || self.subobject_at(ty, run).is_none() {
                        return reject(span, Fault::InvalidDesignator(ty));
                    }
                    cursor.push(Level { ty, run });
                }
            }
        }
        Ok(cursor)
    }

    fn designate_field(
        &mut self,
        cursor: &mut Cursor,
        mut ty: Type,
        name: Symbol,
        span: Span,
    ) -> Res<()> {
        let Some(class) = self.ast.record_of(ty) else {
            return reject(span, Fault::InvalidDesignator(ty));
        };
        let name = DeclName::Identifier(name);
        let Found::Value(member) = self.lookup_member(class, name, span)? else {
            return reject(span, Fault::NoMember(ty, name));
        };
        for field in self.member_path(member) {
            let owner = self.ast.record_of(ty).filter(|&c| self.ast[field].parent == Some(c));
            let (Some(owner), Some(declared)) = (owner, self.ast.field(field)) else {
                return reject(span, Fault::InvalidDesignator(ty));
            };
            let index = self.ast.bases(owner).len() as u64 + u64::from(declared.index);
            cursor.push(Level { ty, run: Run::single(index) });
            ty = declared.ty;
        }
        Ok(())
    }

    /// Whether `value` initialises the first scalar inside `ty` rather than all of it.
    fn elides_braces(&mut self, ty: Type, value: ExprId) -> bool {
        if self.is_braced(value) || !self.complete_or_flexible(ty) || !self.is_aggregate_type(ty) {
            return false;
        }
        if self.ast.is_array(ty) {
            !self.is_string_for(ty, value)
        } else if self.is_cxx() {
            !self.is_convertible(value, ty)
        } else {
            let is_vector = |ty| matches!(self.ast.kind(ty), TypeKind::Vector { .. });
            let from = self.ast[value].ty;
            !(from.same_unqualified(ty) || (is_vector(from) && is_vector(ty)))
        }
    }

    fn complete_or_flexible(&mut self, ty: Type) -> bool {
        self.complete(self.ast.innermost_element(ty))
    }

    /// Calls `visit` with each element of the list, its cursor and the type that it initialises.
    fn walk_list(
        &mut self,
        whole: Type,
        list: ExprId,
        mut visit: impl FnMut(&mut Self, &Cursor, Type, ExprId) -> Res<()>,
    ) -> Res<()> {
        let mut cursor: Cursor = self.level_from(whole, 0).into_iter().collect();
        for element in self.braced_elements(list).iter() {
            let (value, span) = (element.value, self.ast[element.value].span);
            if !element.designators.is_empty() {
                cursor = self.designate(whole, &element.designators, span)?;
            }
            let mut target = self.cursor_type(&cursor);
            while let Some(ty) = target
                && self.elides_braces(ty, value)
            {
                let first = self.level_from(ty, 0);
                cursor.extend(first);
                target = first.and_then(|_| self.cursor_type(&cursor));
            }
            match target {
                Some(ty) => visit(self, &cursor, ty, value)?,
                None if self.is_cxx() => return reject(span, Fault::TooManyInitializers(whole)),
                // GCC warns of excess elements in C, and drops them.
                None => {}
            }
            self.advance_cursor(&mut cursor);
        }
        Ok(())
    }

    /// Whether the list could initialise the aggregate. Builds nothing.
    pub(crate) fn fits_aggregate(&mut self, ty: Type, list: ExprId) -> bool {
        let mut given: SmallVec<[u64; 8]> = smallvec![];
        let elements_fit = self.walk_list(ty, list, |sema, cursor, target, value| {
            given.extend(cursor.first().map(|level| level.run.first));
            let fits = sema.is_string_for(target, value)
                || (sema.ast.is_array(target) && sema.fits_aggregate(target, value))
                || sema.is_convertible(value, target);
            if fits {
                Ok(())
            } else {
                reject(sema.ast[value].span, Fault::NoConversion(value, target))
            }
        });
        if elements_fit.is_err() || self.ast.record_of(ty).is_none() || self.is_union_type(ty) {
            return elements_fit.is_ok();
        }
        let empty = self.empty_braces(self.ast[list].span);
        let mut index = 0;
        while let Some((subobject, member)) = self.subobject_at(ty, Run::single(index)) {
            let is_covered = given.contains(&index) || self.field_with_default(subobject).is_some();
            if !is_covered && !self.is_convertible(empty, member) {
                return false;
            }
            index += 1;
        }
        true
    }

    pub(super) fn initialize_aggregate(&mut self, ty: Type, list: ExprId) -> Res<ExprId> {
        let mut whole = Partial::new(ty, self.is_union_type(ty));
        self.walk_list(ty, list, |sema, cursor, target, value| {
            sema.check_narrowing(value, target)?;
            let value = sema.copy_initialize(target, value)?;
            sema.store_part(&mut whole, cursor, value);
            Ok(())
        })?;
        self.finish_aggregate(whole, self.ast[list].span)
    }

    /// C++20's `T(a, b)`: no designators, no elided braces, and narrowing is allowed.
    pub(super) fn initialize_members_in_order(
        &mut self,
        ty: Type,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        let mut whole = Partial::new(ty, self.is_union_type(ty));
        let mut cursor: Cursor = self.level_from(ty, 0).into_iter().collect();
        for &argument in arguments {
            let Some(target) = self.cursor_type(&cursor) else {
                return reject(span, Fault::TooManyInitializers(ty));
            };
            let value = self.initialize_with(target, argument, Form::Copy)?;
            self.store_part(&mut whole, &cursor, value);
            self.advance_cursor(&mut cursor);
        }
        self.finish_aggregate(whole, span)
    }

    fn store_part(&self, mut partial: &mut Partial, cursor: &[Level], value: ExprId) {
        for levels in cursor.windows(2) {
            match partial.enter(levels[0].run, |earlier| self.reopen(levels[1].ty, earlier)) {
                Some(nested) => partial = nested,
                None => return,
            }
        }
        if let Some(last) = cursor.last() {
            partial.set(last.run, Part::Value(value));
        }
    }

    /// A designator that reaches into a braced subobject keeps the rest of it.
    fn reopen(&self, ty: Type, earlier: Option<ExprId>) -> Partial {
        let mut partial = Partial::new(ty, self.is_union_type(ty));
        if let Some(ExprKind::InitList(list)) = earlier.map(|value| &self.ast[value].kind) {
            let bases = self.ast.record_of(ty).map_or(&[][..], |class| self.ast.bases(class));
            for &(subobject, value) in &list.elements {
                let index = match subobject {
                    Subobject::Elements { first, count } => {
                        partial.set(Run { first, count }, Part::Value(value));
                        continue;
                    }
                    Subobject::Base(base) => bases.iter().position(|b| b.record == base),
                    Subobject::Field(id) => {
                        self.ast.field(id).map(|f| bases.len() + f.index as usize)
                    }
                };
                partial.set(Run::single(index.unwrap_or(0) as u64), Part::Value(value));
            }
        }
        partial
    }

    fn finish_aggregate(&mut self, mut partial: Partial, span: Span) -> Res<ExprId> {
        let mut ty = partial.ty;
        let mut filler = None;
        match self.ast.kind(ty) {
            TypeKind::Record(_) => {
                if self.is_cxx() {
                    self.add_missing_members(&mut partial, span)?;
                }
                partial.parts.sort_by_key(|(run, _)| run.first);
            }
            TypeKind::Array { element, length: ArrayLength::Unknown } => {
                let length = ArrayLength::Fixed(partial.end);
                ty = self.ast.types.array(element.with(ty.qualifiers), length);
            }
            TypeKind::Array { element, length } => {
                let is_full = length == ArrayLength::Fixed(partial.parts.len() as u64);
                if !is_full {
                    filler = self.implicit_value(element, span)?;
                }
            }
            _ => {}
        }
        let mut elements = Vec::with_capacity(partial.parts.len());
        for (run, part) in partial.parts {
            let value = match part {
                Part::Value(value) => value,
                Part::Nested(nested) => self.finish_aggregate(*nested, span)?,
            };
            elements.extend(self.subobject_at(ty, run).map(|(subobject, _)| (subobject, value)));
        }
        Ok(self.prvalue(ExprKind::InitList(InitList { elements, filler }.into()), ty, span))
    }

    /// The field, if it has a default member initialiser.
    fn field_with_default(&self, subobject: Subobject) -> Option<DeclId> {
        match subobject {
            Subobject::Field(id) if self.ast.field(id)?.has_initializer => Some(id),
            _ => None,
        }
    }

    fn add_missing_members(&mut self, partial: &mut Partial, span: Span) -> Res<()> {
        let ty = partial.ty;
        let members: Vec<_> =
            (0..).map_while(|index| self.subobject_at(ty, Run::single(index))).collect();
        let is_union = self.is_union_type(ty);
        let given: rustc_hash::FxHashSet<u64> =
            partial.parts.iter().map(|(run, _)| run.first).collect();
        let active = members.iter().position(|&(s, _)| self.field_with_default(s).is_some());
        for (index, (subobject, member)) in members.into_iter().enumerate() {
            let run = Run::single(index as u64);
            let is_settled = match is_union {
                true => !partial.parts.is_empty() || index != active.unwrap_or(0),
                false => given.contains(&run.first),
            };
            if is_settled {
                continue;
            }
            let value = match self.field_with_default(subobject) {
                Some(field) => self.field_initializer(field)?.map(|value| {
                    let Expr { ty, category, .. } = self.ast[value];
                    self.ast.add_expr(ExprKind::DefaultInit(value), ty, category, span)
                }),
                None => self.implicit_value(member, span)?,
            };
            if let Some(value) = value {
                partial.set(run, Part::Value(value));
            }
        }
        Ok(())
    }

    /// What a subobject that is not listed gets, unless that is all zeros.
    fn implicit_value(&mut self, ty: Type, span: Span) -> Res<Option<ExprId>> {
        if self.ast.is_reference(ty) {
            return reject(span, Fault::NeedsInitializer(ty));
        }
        if !self.is_cxx()
            || self.ast.record_of(self.ast.innermost_element(ty)).is_none()
            || self.exprs.zeroed.contains(&ty)
        {
            return Ok(None);
        }
        let empty = self.empty_braces(span);
        // GCC falls back on `T()` for an explicit default constructor, as C++98 had it.
        let value = match self.copy_initialize(ty, empty) {
            Err(_) if !self.context.is_substituting => self.value_initialize(ty, span)?,
            result => result?,
        };
        let is_zero = matches!(&self.ast[value].kind, ExprKind::InitList(list)
            if list.elements.is_empty() && list.filler.is_none());
        self.exprs.zeroed.extend(is_zero.then_some(ty));
        Ok((!is_zero).then_some(value))
    }
}
