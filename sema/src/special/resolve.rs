//! Whether a defaulted function is deleted, trivial or `noexcept`, found by trying its operation
//! on each subobject.

use cvet_frontend::Span;

use super::{Part, Special};
use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::sema::Sema;

/// What a defaulted function would run.
#[derive(Default)]
struct Plan {
    is_trivial: bool,
    expressions: Vec<ExprId>,
    destructors: Vec<DeclId>,
    initialized_fields: Vec<DeclId>,
}

impl Sema<'_> {
    pub(crate) fn resolve_defaulted(&mut self, function: DeclId) {
        if !self.specials.unresolved.remove(&function)
            || self.ast.function_flags(function).contains(FunctionFlags::DELETED)
        {
            return;
        }
        let kind = self.special_kind(function);
        let is_trivial = self.probing(function, |sema| {
            if kind.is_empty() {
                sema.resolve_comparison(function).map(|_| false)
            } else {
                sema.plan(function, kind).map(|plan| plan.is_trivial)
            }
        });
        // The evaluator finds out for itself whether everything that it calls is constexpr.
        let flags = match is_trivial {
            Ok(true) => FunctionFlags::CONSTEXPR | FunctionFlags::TRIVIAL,
            Ok(false) => FunctionFlags::CONSTEXPR,
            Err(_) => FunctionFlags::DELETED,
        };
        self.add_function_flags(function, flags);
    }

    pub(crate) fn defaulted_is_noexcept(&mut self, function: DeclId) -> bool {
        self.resolve_defaulted(function);
        if self.ast.function_flags(function).contains(FunctionFlags::TRIVIAL) {
            return true;
        }
        let kind = self.special_kind(function);
        self.probing(function, |sema| {
            let mut plan = if kind.is_empty() {
                let expressions = sema.resolve_comparison(function).unwrap_or_default();
                Plan { expressions, ..Plan::default() }
            } else {
                sema.plan(function, kind).unwrap_or_default()
            };
            for field in plan.initialized_fields {
                plan.expressions.extend(sema.field_initializer(field).ok().flatten());
            }
            plan.destructors.into_iter().all(|destructor| sema.is_noexcept(destructor))
                && !plan.expressions.into_iter().any(|expression| sema.can_throw(expression))
        })
    }

    /// Fails if an object of this type cannot be destroyed here. Gives a destructor that is not
    /// trivial.
    pub(crate) fn check_destructible(&mut self, ty: Type, span: Span) -> Res<Option<DeclId>> {
        let Some(class) = self.class_within(ty) else { return Ok(None) };
        let is_trivial = self.ast.record_flags(class).contains(RecordFlags::TRIVIAL_DESTRUCTOR);
        let Some(destructor) = self.selected_destructor(class) else { return Ok(None) };
        self.check_access(destructor, Some(class), span)?;
        self.mark_used(destructor, span)?;
        Ok((!is_trivial).then_some(destructor))
    }

    /// Fails if the function is deleted.
    fn plan(&mut self, function: DeclId, kind: Special) -> Res<Plan> {
        let span = self.name_span(function);
        let deleted = || fail(span, Problem::Deleted(function));
        let Some(record) = self.ast.parent_record(function) else { return deleted() };
        let is_assignment = kind.intersects(Special::ASSIGNMENTS);
        let is_trivial = if kind == Special::DESTRUCTOR {
            !self.has_virtual_destructor(record)
        } else {
            let dynamic = RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE;
            !self.ast.record_flags(record).intersects(dynamic)
        };
        let mut plan = Plan { is_trivial, ..Plan::default() };
        let mut are_parts_trivial = true;
        let parts =
            if is_assignment { self.direct_parts(record) } else { self.constructed_parts(record) };
        for part in parts {
            if !is_assignment
                && let Some(destructor) = self.check_destructible(part.ty, span)?
                && kind == Special::DESTRUCTOR
            {
                are_parts_trivial = false;
                plan.destructors.push(destructor);
            }
            if kind == Special::DEFAULT_CONSTRUCTOR
                && let Some(field) = self.initialized_field(part)
            {
                plan.initialized_fields.push(field);
            } else if kind != Special::DESTRUCTOR
                && let Some(expression) = self.try_on_part(function, kind, part)?
            {
                are_parts_trivial &= self.ast.calls_only_trivial(expression);
                plan.expressions.push(expression);
            }
        }
        let is_defaulted = self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED);
        let has_initializer = !plan.initialized_fields.is_empty();
        if self.is_union_record(record) && is_defaulted && !are_parts_trivial && !has_initializer {
            return deleted();
        }
        plan.is_trivial &= are_parts_trivial && !has_initializer;
        Ok(plan)
    }

    /// The part's field, if it has a default member initialiser.
    pub(super) fn initialized_field(&self, part: Part) -> Option<DeclId> {
        part.field().filter(|&field| self.ast.field(field).is_some_and(|f| f.has_initializer))
    }

    /// The expression that does the function's work on one object of the part's class.
    fn try_on_part(&mut self, function: DeclId, kind: Special, part: Part) -> Res<Option<ExprId>> {
        let span = self.name_span(function);
        let ty = self.ast.innermost_element(part.ty);
        let class = self.ast.record_of(ty);
        let is_fixed = self.ast.is_reference(ty) || ty.is_const() && class.is_none();
        let is_impossible = match kind {
            Special::COPY_CONSTRUCTOR => matches!(self.ast.kind(ty), TypeKind::RValueReference(_)),
            Special::MOVE_CONSTRUCTOR => false,
            Special::DEFAULT_CONSTRUCTOR => {
                let is_variant = self.ast[function].parent.is_some_and(|p| self.is_union_record(p));
                let leaves_data = |class| {
                    let flags = self.ast.record_flags(class);
                    flags.contains(RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR)
                        && !flags.contains(RecordFlags::EMPTY)
                };
                !is_variant && (is_fixed || ty.is_const() && class.is_some_and(leaves_data))
            }
            _ => is_fixed,
        };
        if is_impossible {
            return fail(span, Problem::Deleted(function));
        }
        if class.is_none() {
            return Ok(None);
        }
        if kind == Special::DEFAULT_CONSTRUCTOR {
            return self.initialize(ty, Init::Default, span);
        }
        let source = self.invented_source(function, part, span);
        if kind.intersects(Special::ASSIGNMENTS) {
            let reference = self.ast.types.lvalue_reference(ty);
            let target = self.invented(reference, span);
            return self.build_binary(BinaryOperator::Assign, target, source, span).map(Some);
        }
        self.initialize(ty, Init::Direct(vec![source]), span)
    }

    /// Stands for the part of the object that is copied or moved from.
    fn invented_source(&mut self, function: DeclId, part: Part, span: Span) -> ExprId {
        let parameters = self.ast.function_type(function).map_or(TypeList::EMPTY, |f| f.parameters);
        let parameter = self.ast.types.list(parameters).first().copied().unwrap_or(Type::ERROR);
        let mut qualifiers = self.ast.non_reference(parameter).qualifiers;
        if part.field().and_then(|field| self.ast.field(field)).is_some_and(|f| f.is_mutable) {
            qualifiers -= Qualifiers::CONST;
        }
        let ty = self.ast.innermost_element(part.ty).with(qualifiers);
        let reference = match self.ast.kind(parameter) {
            TypeKind::RValueReference(_) => self.ast.types.rvalue_reference(ty),
            _ => self.ast.types.lvalue_reference(ty),
        };
        self.invented(reference, span)
    }
}
