//! Reaches a member that is already chosen: converts the object to its class, and selects it.

use cvet_frontend::Span;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::{Source, cv};
use crate::sema::Sema;

/// What stands before `.`, or the pointer prvalue before `->`.
#[derive(Clone, Copy)]
pub(super) struct Object {
    pub expr: ExprId,
    pub is_arrow: bool,
}

impl Sema<'_> {
    pub(super) fn object_source(&self, object: Object) -> Source {
        let source = self.source_of(object.expr);
        match self.ast.pointee(source.ty) {
            Some(ty) if object.is_arrow => Source { ty, category: Category::LValue, expr: None },
            _ => source,
        }
    }

    /// In `x.B::m` the way to the member leads through `B`, which settles a repeated base.
    pub(super) fn view_as_naming_class(
        &mut self,
        object: Object,
        class: Option<DeclId>,
    ) -> Res<Object> {
        match class {
            Some(class)
                if self.derives_from(self.object_source(object).ty, self.ast.type_of(class)) =>
            {
                Ok(Object { expr: self.build_base_cast(object.expr, class)?, ..object })
            }
            _ => Ok(object),
        }
    }

    /// The object as a glvalue of the member's class, or as a pointer to one.
    fn view_as_owner(&mut self, object: Object, member: DeclId) -> Res<ExprId> {
        match self.ast.parent_record(member) {
            Some(class) => self.build_base_cast(object.expr, class),
            None => reject(self.ast[object.expr].span, Fault::NeedsObject(member)),
        }
    }

    pub(crate) fn build_field_access(
        &mut self,
        object: ExprId,
        field: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        let is_arrow = self.ast.is_pointer(self.ast[object].ty);
        self.access_field(Object { expr: object, is_arrow }, field, span)
    }

    /// `member` is a field or an indirect field.
    pub(super) fn access_field(
        &mut self,
        mut object: Object,
        member: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        for field in self.member_path(member) {
            let base = self.view_as_owner(object, field)?;
            let whole = self.object_source(Object { expr: base, ..object });
            let declared = self.usable_type(self.ast.type_of(field), span)?;
            let mut qualifiers = cv(whole.ty);
            if self.ast.field(field).is_some_and(|field| field.is_mutable) {
                qualifiers -= Qualifiers::CONST;
            }
            let (ty, category) = match self.ast.referee(declared) {
                Some(referee) => (referee, Category::LValue),
                None => (declared.with(qualifiers), whole.category),
            };
            let is_arrow = object.is_arrow;
            let kind = ExprKind::Member { base, member: field, is_arrow, is_qualified: false };
            object = Object { expr: self.ast.add_expr(kind, ty, category, span), is_arrow: false };
        }
        Ok(object.expr)
    }

    /// A static member or enumerator, for which the object is evaluated and ignored.
    pub(super) fn access_static(
        &mut self,
        object: Object,
        member: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        let named = self.build_reference(member, span)?;
        let base = if object.is_arrow { object.expr } else { self.materialize(object.expr)? };
        let kind =
            ExprKind::Member { base, member, is_arrow: object.is_arrow, is_qualified: false };
        Ok(self.wrap_operand(kind, named, span))
    }

    /// The object as the method's implicit parameter sees it.
    pub(super) fn method_object(&mut self, object: Object, method: DeclId) -> Res<ExprId> {
        let base = self.view_as_owner(object, method)?;
        let class = self.object_source(Object { expr: base, ..object }).ty;
        let added = self.ast.function_type(method).map_or(Qualifiers::empty(), |f| f.qualifiers);
        let mut ty = class.with(added & (Qualifiers::CONST | Qualifiers::VOLATILE));
        if ty == class {
            return Ok(base);
        }
        if object.is_arrow {
            ty = self.ast.types.pointer(ty);
        }
        Ok(self.implicit_glvalue_cast(CastKind::NoOp, base, ty, self.ast[base].category))
    }
}
