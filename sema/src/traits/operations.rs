//! The traits that ask whether an operation is valid, answered by building it.

use cvet_frontend::Span;

use crate::ast::*;
use crate::init::Init;
use crate::names::ScopeId;
use crate::sema::{Context, Sema};

/// What is asked of the operation besides being valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Valid,
    Trivial,
    NoThrow,
}

impl Demand {
    /// Takes `__is_nothrow_assignable` apart into `NoThrow` and `assignable`.
    pub(super) fn split(name: &str) -> (Demand, &str) {
        let prefixes = [
            ("__is_trivially_", Self::Trivial),
            ("__is_nothrow_", Self::NoThrow),
            ("__is_", Self::Valid),
        ];
        let mut matches = prefixes.into_iter();
        matches
            .find_map(|(prefix, demand)| Some((demand, name.strip_prefix(prefix)?)))
            .unwrap_or((Self::Valid, name))
    }
}

impl Sema<'_> {
    pub(super) fn can_construct(
        &mut self,
        ty: Type,
        arguments: &[Type],
        demand: Demand,
        span: Span,
    ) -> bool {
        let is_abstract = |sema: &Self| {
            let class = sema.ast.record_of(ty);
            class.is_some_and(|class| sema.ast.record_flags(class).contains(RecordFlags::ABSTRACT))
        };
        let is_possible = match self.ast.kind(ty) {
            TypeKind::LValueReference(_) | TypeKind::RValueReference(_) => arguments.len() == 1,
            TypeKind::Void | TypeKind::Function(_) => false,
            TypeKind::Array { length: ArrayLength::Unknown, .. } => false,
            _ => self.complete(ty) && !is_abstract(self),
        };
        is_possible
            && self.can_destroy(ty, demand, span)
            && self.meets(demand, |sema| {
                let values: Option<Vec<_>> =
                    arguments.iter().map(|&ty| sema.declval(ty, span)).collect();
                sema.initialize(ty, Init::Direct(values?), span).ok()?
            })
    }

    pub(super) fn can_assign(
        &mut self,
        target: Type,
        source: Type,
        demand: Demand,
        span: Span,
    ) -> bool {
        self.meets(demand, |sema| {
            let (target, source) = (sema.declval(target, span)?, sema.declval(source, span)?);
            sema.build_binary(BinaryOperator::Assign, target, source, span).ok()
        })
    }

    pub(super) fn can_convert(&mut self, from: Type, to: Type, demand: Demand, span: Span) -> bool {
        if to.is_void() || self.ast.is_array(to) || self.ast.is_function(to) {
            return to.is_void() && from.is_void();
        }
        self.meets(demand, |sema| {
            let value = sema.declval(from, span)?;
            sema.copy_initialize(to, value).ok()
        })
    }

    pub(super) fn can_destroy(&mut self, ty: Type, demand: Demand, span: Span) -> bool {
        if self.ast.is_reference(ty) {
            return true;
        }
        !self.ast.is_function(ty)
            && self.complete(ty)
            && self.without_privileges(|sema| match sema.check_destructible(ty, span) {
                Ok(None) => true,
                Ok(Some(destructor)) => {
                    demand == Demand::Valid
                        || demand == Demand::NoThrow && sema.is_noexcept(destructor)
                }
                Err(_) => false,
            })
    }

    /// Whether initialising the reference from a `from` would bind it to a temporary.
    pub(super) fn binds_to_temporary(
        &mut self,
        reference: Type,
        from: Type,
        is_direct: bool,
        span: Span,
    ) -> bool {
        if !self.ast.is_reference(reference) || from.is_void() {
            return false;
        }
        self.without_privileges(|sema| {
            let value = sema.invented(from, span);
            let init = if is_direct { Init::Direct(vec![value]) } else { Init::Copy(value) };
            let Ok(Some(mut bound)) = sema.initialize(reference, init, span) else { return false };
            while let ExprKind::Cast {
                kind: CastKind::NoOp | CastKind::DerivedToBase,
                operand,
                ..
            } = sema.ast[bound].kind
            {
                bound = operand;
            }
            matches!(sema.ast[bound].kind, ExprKind::MaterializeTemporary { .. })
        })
    }

    /// Access is checked as if from a place that has nothing to do with the types.
    fn without_privileges<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outside = Context::new(ScopeId::GLOBAL, self.ast.root);
        self.with_context(Context { is_unevaluated: true, is_substituting: true, ..outside }, work)
    }

    fn meets(&mut self, demand: Demand, build: impl FnOnce(&mut Self) -> Option<ExprId>) -> bool {
        self.without_privileges(|sema| {
            build(sema).is_some_and(|operation| match demand {
                Demand::Valid => true,
                Demand::Trivial => sema.ast.calls_only_trivial(operation),
                Demand::NoThrow => !sema.can_throw(operation),
            })
        })
    }

    fn declval(&mut self, ty: Type, span: Span) -> Option<ExprId> {
        if ty.is_void() || self.is_qualified_function(ty) {
            return None;
        }
        let reference = self.ast.types.rvalue_reference(ty);
        Some(self.invented(reference, span))
    }
}
