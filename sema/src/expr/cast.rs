//! Explicit conversions. Each kind of cast answers `None` where it does not apply, so that a
//! C-style cast can try them in turn ([expr.cast]).

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::init::Init;
use crate::overload::{Allow, Relation, cv};
use crate::sema::Sema;

/// The kind of a cast's node, and its converted operand.
type Plan = Option<(CastKind, ExprId)>;

impl<'s> Sema<'s> {
    pub(super) fn lower_cast(
        &mut self,
        named: Option<syn::NamedCast>,
        target: &syn::TypeId<'s>,
        operand: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let style = match named {
            None => CastStyle::CStyle,
            Some(syn::NamedCast::Static) => CastStyle::Static,
            Some(syn::NamedCast::Dynamic) => CastStyle::Dynamic,
            Some(syn::NamedCast::Const) => CastStyle::Const,
            Some(syn::NamedCast::Reinterpret) => CastStyle::Reinterpret,
        };
        let to = self.lower_operand_type(target)?;
        let operand = self.lower_expr(operand)?;
        self.build_cast(style, to, operand, span)
    }

    fn build_cast(
        &mut self,
        style: CastStyle,
        to: Type,
        operand: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        self.adapt_intrinsic_call(operand, to);
        let plan = match style {
            _ if !self.is_cxx() => self.plan_c_cast(operand, to)?,
            CastStyle::Static => self.plan_static_cast(operand, to, false, span)?,
            CastStyle::Dynamic => self.plan_dynamic_cast(operand, to, span)?,
            CastStyle::Const => self.plan_const_cast(operand, to)?,
            CastStyle::Reinterpret => self.plan_reinterpret_cast(operand, to, false)?,
            _ => self.plan_c_style_cast(operand, to, span)?,
        };
        match plan {
            Some((kind, operand)) => {
                Ok(self.yielding(ExprKind::Cast { kind, style, operand }, to, span))
            }
            None => reject(span, Fault::InvalidCast(operand, to)),
        }
    }

    fn plan_c_cast(&mut self, operand: ExprId, to: Type) -> Res<Plan> {
        if to.is_void() {
            return Ok(Some((CastKind::ToVoid, self.discard(operand)?)));
        }
        let value = self.rvalue(operand)?;
        let from = self.ast[value].ty;
        let is_member_type = self.ast.record_of(to).is_some_and(|class| {
            self.ast.record(class).is_some_and(|record| record.kind == RecordKind::Union)
                && self
                    .ast
                    .fields(class)
                    .iter()
                    .any(|&f| self.ast.type_of(f).same_unqualified(from))
        });
        let kind =
            if is_member_type { Some(CastKind::ToUnion) } else { self.scalar_cast_kind(value, to) };
        Ok(kind.map(|kind| (kind, value)))
    }

    fn plan_c_style_cast(&mut self, operand: ExprId, to: Type, span: Span) -> Res<Plan> {
        if self.ast[operand].ty != Type::UNRESOLVED
            && let plan @ Some(_) = self.plan_const_cast(operand, to)?
        {
            return Ok(plan);
        }
        match self.plan_static_cast(operand, to, true, span)? {
            None => self.plan_reinterpret_cast(operand, to, true),
            plan => Ok(plan),
        }
    }

    fn plan_const_cast(&mut self, operand: ExprId, to: Type) -> Res<Plan> {
        let operand = self.resolve(operand)?;
        let Expr { ty: from, category, .. } = self.ast[operand];
        if let Some(referee) = self.ast.referee(to) {
            let category_fits = match category {
                Category::LValue => !self.is_bit_field(operand),
                Category::XValue => !self.is_lvalue_reference(to),
                Category::PrValue => {
                    !self.is_lvalue_reference(to) && self.ast.record_of(from).is_some()
                }
            };
            if !category_fits || !self.are_similar(from, referee) {
                return Ok(None);
            }
            return Ok(Some((CastKind::NoOp, self.materialize(operand)?)));
        }
        let decayed = self.ast.types.decay(from);
        if self.common_pointees(decayed, to).is_none() || !self.are_similar(decayed, to) {
            return Ok(None);
        }
        Ok(Some((CastKind::NoOp, self.rvalue(operand)?)))
    }

    /// `drops_qualifiers` adds the `const_cast` that may follow in a C-style cast.
    fn plan_static_cast(
        &mut self,
        operand: ExprId,
        to: Type,
        drops_qualifiers: bool,
        span: Span,
    ) -> Res<Plan> {
        if to.is_void() {
            return Ok(Some((CastKind::ToVoid, self.discard(operand)?)));
        }
        if self.ast.is_reference(to)
            && let plan @ Some(_) =
                self.plan_related_reference(operand, to, drops_qualifiers, span)?
        {
            return Ok(plan);
        }
        if self.ast.record_of(to).is_some() {
            self.reject_abstract(to, span)?;
            let value = self.direct_initialize(to, &[operand], span)?;
            self.use_temporary_of(to, span)?;
            let is_constructed =
                value != operand && matches!(self.ast[value].kind, ExprKind::Construct(_));
            return Ok(Some((
                if is_constructed { CastKind::ConstructorConversion } else { CastKind::NoOp },
                value,
            )));
        }
        let from = self.ast[operand].ty;
        if self.is_braced(operand) || (to.is_bool() && from.same_unqualified(Type::NULLPTR)) {
            return Ok(Some((CastKind::NoOp, self.direct_initialize(to, &[operand], span)?)));
        }
        let is_c_style_upcast = drops_qualifiers
            && matches!((self.ast.pointee(from), self.ast.pointee(to)), (Some(a), Some(b)) if self.derives_from(a, b));
        if !is_c_style_upcast && self.implicit_conversion(operand, to, Allow::Explicit).is_some() {
            return Ok(Some((
                CastKind::NoOp,
                self.convert_implicitly(operand, to, Allow::Explicit)?,
            )));
        }
        if self.ast.is_reference(to) || self.ast.record_of(from).is_some() {
            return Ok(None);
        }
        let value = self.rvalue(operand)?;
        Ok(self.inverse_conversion(value, to, drops_qualifiers, span)?.map(|kind| (kind, value)))
    }

    /// A temporary is destroyed where it is written, which substitution must see.
    fn use_temporary_of(&mut self, ty: Type, span: Span) -> Res<()> {
        if self.context.is_substituting { self.use_destructor_of(ty, span) } else { Ok(()) }
    }

    /// Casts a glvalue to a reference to its own class, a base or a derived class.
    fn plan_related_reference(
        &mut self,
        operand: ExprId,
        to: Type,
        drops_qualifiers: bool,
        span: Span,
    ) -> Res<Plan> {
        let Expr { ty: from, category, .. } = self.ast[operand];
        let referee = self.ast.non_reference(to);
        let category_fits = category == Category::LValue || self.binds_rvalues(to);
        if !category_fits
            || self.is_bit_field(operand)
            || !(drops_qualifiers || cv(referee).contains(cv(from)))
        {
            return Ok(None);
        }
        let kind = if from.same_unqualified(referee) {
            Some(CastKind::NoOp)
        } else if self.ast.record_of(from).is_none() {
            (self.relation(referee, from) == Relation::Compatible).then_some(CastKind::NoOp)
        } else {
            self.hierarchy_cast(from, referee, drops_qualifiers, span)?
        };
        kind.map(|kind| Ok((kind, self.materialize(operand)?))).transpose()
    }

    fn hierarchy_cast(
        &mut self,
        from: Type,
        to: Type,
        ignores_access: bool,
        span: Span,
    ) -> Res<Option<CastKind>> {
        let (Some(source), Some(target)) = (self.ast.record_of(from), self.ast.record_of(to))
        else {
            return Ok(None);
        };
        let (kind, derived, base) = if self.derives_from(from, to) {
            (CastKind::DerivedToBase, source, target)
        } else if self.derives_from(to, from) {
            (CastKind::BaseToDerived, target, source)
        } else {
            return Ok(None);
        };
        if !ignores_access {
            self.check_base_conversion(derived, base, span)?;
        }
        let path = self.ast.base_path(derived, base).unwrap_or_default();
        if kind == CastKind::BaseToDerived && path.iter().any(|step| step.is_virtual) {
            return reject(span, Fault::InvalidOperands(from, to));
        }
        Ok(Some(kind))
    }

    /// The standard conversions that `static_cast` runs backwards.
    fn inverse_conversion(
        &mut self,
        value: ExprId,
        to: Type,
        drops_qualifiers: bool,
        span: Span,
    ) -> Res<Option<CastKind>> {
        use TypeKind::*;
        let keeps = |a: Type, b: Type| drops_qualifiers || cv(b).contains(cv(a));
        Ok(match (self.ast.kind(self.ast[value].ty), self.ast.kind(to)) {
            (Int(_) | Enum(_) | Float(_) | Complex(_), Int(_) | Enum(_) | Float(_)) => {
                self.scalar_cast_kind(value, to)
            }
            (Pointer(a), Pointer(b)) if keeps(a, b) && a.is_void() => {
                (!self.ast.is_function(b)).then_some(CastKind::BitCast)
            }
            (Pointer(a), Pointer(b)) if keeps(a, b) => {
                self.hierarchy_cast(a, b, drops_qualifiers, span)?
            }
            (
                MemberPointer { class: derived, pointee: a },
                MemberPointer { class: base, pointee: b },
            ) if keeps(a, b) && (a.same_unqualified(b) || self.only_drops_noexcept(a, b)) => {
                self.derives_from(derived, base).then_some(CastKind::MemberPointerCast)
            }
            _ => None,
        })
    }

    fn plan_reinterpret_cast(
        &mut self,
        operand: ExprId,
        to: Type,
        drops_qualifiers: bool,
    ) -> Res<Plan> {
        use TypeKind::*;
        let keeps = |a: Type, b: Type| drops_qualifiers || cv(b).contains(cv(a));
        let operand = self.resolve(operand)?;
        let Expr { ty, category, .. } = self.ast[operand];
        if let Some(referee) = self.ast.referee(to) {
            let applies = category != Category::PrValue && keeps(ty, referee);
            let kind =
                if ty.same_unqualified(referee) { CastKind::NoOp } else { CastKind::LValueBitCast };
            return Ok(applies.then_some((kind, operand)));
        }
        if self.ast.record_of(ty).is_some() {
            return Ok(None);
        }
        let value = self.rvalue(operand)?;
        let from = self.ast[value].ty;
        let kind = match (self.ast.kind(from), self.ast.kind(to)) {
            _ if from.same_unqualified(to) => Some(CastKind::NoOp),
            (Pointer(a), Pointer(b)) => keeps(a, b).then_some(CastKind::BitCast),
            (Pointer(_) | NullPtr, Int(_)) if self.ast.size_of(to) < self.ast.size_of(from) => {
                self.scalar_cast_kind(value, to).filter(|_| !self.context.is_substituting)
            }
            (Int(_) | Enum(_), Pointer(_)) => Some(CastKind::IntegralToPointer),
            (Pointer(_) | NullPtr, Int(_))
            | (MemberPointer { .. }, MemberPointer { .. })
            | (Vector { .. }, _)
            | (_, Vector { .. }) => self.scalar_cast_kind(value, to),
            _ => None,
        };
        Ok(kind.map(|kind| (kind, value)))
    }

    fn plan_dynamic_cast(&mut self, operand: ExprId, to: Type, span: Span) -> Res<Plan> {
        let (operand, from, target) = match self.ast.referee(to) {
            Some(referee) => {
                (self.materialize(operand)?, Some(self.ast[operand].ty), Some(referee))
            }
            None => {
                let pointer = self.rvalue(operand)?;
                (pointer, self.ast.pointee(self.ast[pointer].ty), self.ast.pointee(to))
            }
        };
        let (Some(from), Some(target)) = (from, target) else { return Ok(None) };
        let Some(class) = self.ast.record_of(from).filter(|_| cv(target).contains(cv(from))) else {
            return Ok(None);
        };
        self.require_complete(from, span)?;
        let kind = if from.same_unqualified(target) {
            Some(CastKind::NoOp)
        } else if self.derives_from(from, target) {
            self.hierarchy_cast(from, target, false, span)?
        } else {
            let is_valid = self.ast.record_flags(class).contains(RecordFlags::POLYMORPHIC)
                && (target.is_void()
                    || (self.ast.record_of(target).is_some() && self.complete(target)));
            is_valid.then_some(CastKind::Dynamic)
        };
        Ok(kind.map(|kind| (kind, operand)))
    }

    /// `T(a)`, `T()`, `T(a, b)` and `T{a, b}`.
    pub(super) fn build_functional_cast(
        &mut self,
        mut ty: Type,
        init: Init,
        span: Span,
    ) -> Res<ExprId> {
        if self.has_placeholder(ty) {
            ty = self.deduce_placeholder(ty, &init, span)?;
        }
        match &init {
            Init::Direct(arguments) if arguments.len() == 1 => {
                return self.build_cast(CastStyle::Functional, ty, arguments[0], span);
            }
            Init::Direct(arguments) if ty.is_void() && arguments.is_empty() => {
                return Ok(self.prvalue(ExprKind::ZeroInit, Type::VOID, span));
            }
            Init::List(list) if ty.is_void() && self.braced_elements(*list).is_empty() => {
                return Ok(self.prvalue(ExprKind::ZeroInit, Type::VOID, span));
            }
            _ => self.reject_abstract(ty, span)?,
        }
        let Some(value) = self.initialize(ty, init, span)? else {
            return reject(span, Fault::NeedsInitializer(ty));
        };
        self.use_temporary_of(ty, span)?;
        if self.ast.is_array(ty) {
            ty = self.ast[value].ty;
        }
        let is_own = self.ast[value].span == span;
        match &mut self.ast[value].kind {
            ExprKind::Construct(construct) if is_own => construct.is_temporary_object = true,
            ExprKind::ZeroInit if is_own => return Ok(value),
            _ => {
                let style = CastStyle::Functional;
                let cast = ExprKind::Cast { kind: CastKind::NoOp, style, operand: value };
                return Ok(self.yielding(cast, ty, span));
            }
        }
        self.ast[value].ty = ty;
        Ok(value)
    }

    pub(super) fn lower_compound_literal(
        &mut self,
        target: &syn::TypeId<'s>,
        braces: Span,
        span: Span,
    ) -> Res<ExprId> {
        let ty = self.lower_operand_type(target)?;
        let list = self.lower_braced_list(braces)?;
        if self.is_cxx() && !self.ast.is_array(ty) {
            return self.build_functional_cast(ty, Init::List(list), span);
        }
        let initializer = self.copy_initialize(ty, list)?;
        let ty = if self.ast.is_array(ty) { self.ast[initializer].ty } else { ty };
        let is_static = target.specifiers.storage == Some(syn::StorageClass::Static)
            || self.context.function.is_none();
        Ok(self.lvalue(ExprKind::CompoundLiteral { initializer, is_static }, ty, span))
    }

    pub(super) fn lower_bit_cast(
        &mut self,
        target: &syn::TypeId<'s>,
        operand: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let to = self.lower_operand_type(target)?;
        let operand = self.lower_expr(operand)?;
        let operand = self.materialize(operand)?;
        let from = self.ast[operand].ty;
        self.require_complete(to, span)?;
        self.require_complete(from, span)?;
        if self.ast.size_of(to) != self.ast.size_of(from) {
            return reject(span, Fault::InvalidCast(operand, to));
        }
        let (kind, style) = (CastKind::LValueToRValueBitCast, CastStyle::Reinterpret);
        Ok(self.yielding(ExprKind::Cast { kind, style, operand }, to, span))
    }

    pub(super) fn lower_convert_vector(
        &mut self,
        target: &syn::TypeId<'s>,
        operand: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let operand = self.lower_expr(operand)?;
        let operand = self.rvalue(operand)?;
        let to = self.lower_operand_type(target)?;
        let (kind, style) = (CastKind::Vector, CastStyle::CStyle);
        Ok(self.yielding(ExprKind::Cast { kind, style, operand }, to, span))
    }

    pub(super) fn lower_va_arg(
        &mut self,
        list: &syn::Expr<'s>,
        target: &syn::TypeId<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let list = self.lower_expr(list)?;
        let is_array_based =
            self.ast.target.va_list_shape() == cvet_frontend::target::VaListShape::X86_64Array;
        let list = if is_array_based { self.rvalue(list)? } else { self.resolve(list)? };
        let ty = self.lower_operand_type(target)?;
        self.require_complete(ty, span)?;
        Ok(self.yielding(ExprKind::VaArg(list), ty, span))
    }
}
