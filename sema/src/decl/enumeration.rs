//! Enumerations.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, sym};

use super::sequence::inside;
use crate::ast::{DeclId, DeclKind, DeclName, Enum, IntKind, Type, TypeKind};
use crate::error::{Problem, Res, fail};
use crate::names::{ScopeId, ScopeKind};
use crate::sema::{Context, Sema};

impl<'s> Sema<'s> {
    pub(super) fn enum_specifier(
        &mut self,
        written: &'s syn::EnumSpecifier<'s>,
        is_alone: bool,
    ) -> Res<Type> {
        let is_opaque = is_alone && (written.is_scoped || written.underlying.is_some());
        if written.body.is_none()
            && !is_opaque
            && let Some(name) = written.name
            && let Some(ty) = self.mentioned_tag(name)?
        {
            return Ok(ty);
        }
        let home = self.home_of(written.name)?;
        let id = match self.tag_declared_in(home, written.name)? {
            Some(id) => id,
            None => self.declare_enum(written, home)?,
        };
        match (written.body, self.ast.enumeration(id)) {
            (None, Some(_)) => self.list_forward(id, written.span),
            (Some(body), Some(found)) if !found.is_complete => {
                self.ast[id].span = written.span;
                self.add_attributes(id, written.attributes);
                self.list(id);
                self.with_context(home, |sema| sema.define_enum(id, body));
            }
            _ => return fail(written.span, Problem::Redefinition(id)),
        }
        Ok(self.ast.type_of(id))
    }

    fn declare_enum(&mut self, written: &syn::EnumSpecifier<'s>, home: Context) -> Res<DeclId> {
        let underlying = match written.underlying {
            Some(underlying) => self.lower_type_id(underlying)?.unqualified(),
            None if written.is_scoped => Type::INT,
            None => Type::UNSIGNED,
        };
        if !matches!(self.ast.kind(underlying), TypeKind::Int(_)) {
            return fail(
                written.span,
                Problem::InvalidType("no enum can have the underlying type", underlying),
            );
        }
        let name = written.name.map_or(DeclName::Anonymous, |name| self.decl_name(name));
        let name_token = written.name.map_or(written.span.start, |name| name.last_position);
        let id = self.new_decl(name, written.span, name_token, DeclKind::Label);
        self.ast[id].kind = DeclKind::Enum(Enum {
            ty: self.ast.types.intern(TypeKind::Enum(id)),
            underlying,
            is_scoped: written.is_scoped,
            is_fixed: written.is_scoped || written.underlying.is_some(),
            is_complete: false,
            enumerators: Vec::new(),
            range: (0, 0),
            typedef_name: None,
        });
        self.place_tag(id, home);
        Ok(id)
    }

    fn define_enum(&mut self, id: DeclId, body: Span) {
        let outer = self.scopes.declaring(self.context.scope);
        let own = self.scopes.add(Some(self.context.scope), ScopeKind::Enum(id));
        let parser = self.parser;
        let range = inside(body);
        let mut position = range.start;
        let mut next = (0, Type::INT);
        while position < range.end {
            let parsed = self.in_scope(own, |sema| parser.enumerator(position, sema));
            let Some((written, after)) = self.reported(parsed.map_err(Into::into)) else { break };
            let (value, ty) = self.in_scope(own, |sema| sema.enumerator(id, written, next, outer));
            let following = value.wrapping_add(1);
            let fits = self.ast.wrap_integer(following, ty) == following;
            next = (following, if fits { ty } else { Type::int(IntKind::LongLong) });
            position = after.max(position + 1);
        }
        self.finish_enum(id);
    }

    /// Until the enum is complete, an enumerator has an integer type.
    fn enumerator(
        &mut self,
        id: DeclId,
        written: &syn::Enumerator<'s>,
        next: (i128, Type),
        outer: ScopeId,
    ) -> (i128, Type) {
        let computed = written.value.map(|value| self.integer_constant_expression(value));
        let computed = computed.and_then(|result| self.reported(result));
        let (value, natural) = computed.map_or(next, |(initializer, value)| {
            (value, self.ast.int_kind(self.ast[initializer].ty).map_or(Type::INT, Type::int))
        });
        let Some(&Enum { underlying, is_fixed, is_scoped, .. }) = self.ast.enumeration(id) else {
            return next;
        };
        let ty = match is_fixed {
            true => underlying,
            false if !self.is_cxx() && self.ast.wrap_integer(value, Type::INT) == value => {
                Type::INT
            }
            false => natural,
        };
        let value = self.ast.wrap_integer(value, ty);
        // The values that count on from an unknown one are unknown too.
        let is_unknown = computed.is_none() && (written.value.is_some() || next.1.is_error());
        let ty = if is_unknown { Type::ERROR } else { ty };
        let kind = DeclKind::Enumerator {
            ty,
            value,
            initializer: computed.map(|(initializer, _)| initializer),
        };
        let enumerator = self.new_decl(
            DeclName::Identifier(written.name.symbol),
            written.span,
            written.name.position,
            kind,
        );
        self.ast[enumerator].parent = Some(id);
        self.add_attributes(enumerator, written.attributes);
        self.enter(self.context.scope, enumerator, written.span.end);
        if !is_scoped {
            self.enter(outer, enumerator, written.span.end);
        }
        if let Some(found) = self.ast.enumeration_mut(id) {
            found.enumerators.push(enumerator);
            found.range = (value.min(found.range.0), value.max(found.range.1));
        }
        (value, ty)
    }

    fn finish_enum(&mut self, id: DeclId) {
        let Some(found) = self.ast.enumeration(id) else { return };
        let (enum_type, is_fixed, enumerators) =
            (found.ty, found.is_fixed, found.enumerators.clone());
        let underlying = if is_fixed {
            found.underlying
        } else {
            self.smallest_underlying_type(id, found.range)
        };
        let is_cxx = self.is_cxx();
        for enumerator in enumerators {
            // In C, one that fits stays an `int`.
            if let DeclKind::Enumerator { ty, .. } = &mut self.ast[enumerator].kind
                && !ty.is_error()
                && (is_cxx || is_fixed || *ty != Type::INT)
            {
                *ty = enum_type;
            }
        }
        if let Some(found) = self.ast.enumeration_mut(id) {
            (found.underlying, found.is_complete) = (underlying, true);
        }
    }

    fn smallest_underlying_type(&self, id: DeclId, (low, high): (i128, i128)) -> Type {
        use IntKind::*;
        let choices = match low < 0 {
            true => [SignedChar, Short, Int, Long, LongLong, Int128],
            false => [
                UnsignedChar,
                UnsignedShort,
                UnsignedInt,
                UnsignedLong,
                UnsignedLongLong,
                UnsignedInt128,
            ],
        };
        let is_packed = self.ast.target.short_enums
            || self.ast[id].attributes.iter().any(|found| found.name == sym::packed);
        let holds = |&ty: &Type| {
            self.ast.wrap_integer(low, ty) == low && self.ast.wrap_integer(high, ty) == high
        };
        choices
            .into_iter()
            .skip(if is_packed { 0 } else { 2 })
            .map(Type::int)
            .find(holds)
            .unwrap_or(Type::int(Int128))
    }
}
