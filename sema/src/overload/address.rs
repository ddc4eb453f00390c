//! Choosing from an overload set by the type that it is to have ([over.over]).

use std::cmp::Ordering;
use std::sync::Arc;

use cvet_frontend::Standard;
use smallvec::SmallVec;

use crate::ast::{DeclId, ExprId, ExprKind, FunctionFlags, Overloads, Type, TypeKind};
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn overloads_of(&self, expr: ExprId) -> Option<Arc<Overloads>> {
        match &self.ast[expr].kind {
            ExprKind::Overloads(overloads) => Some(Arc::clone(overloads)),
            _ => None,
        }
    }

    /// The type of a function as a value, for which its `noexcept` must be known.
    pub(crate) fn settled_function_type(&mut self, function: DeclId) -> Type {
        if self.ast.function_flags(function).contains(FunctionFlags::DEDUCED_RESULT) {
            let span = self.ast[function].span;
            // A failure shows again, with its own location, if the function is chosen.
            self.unevaluated(|sema| sema.mark_used(function, span)).ok();
        }
        if self.at_least(Standard::Cxx17) {
            self.is_noexcept(function);
        }
        self.ast.type_of(function)
    }

    /// The type of `&member` or `&function`.
    pub(crate) fn address_type(&mut self, entity: DeclId) -> Type {
        let pointee = self.ast.type_of(entity);
        let is_static = self.ast.function(entity).is_some()
            && !self.ast.function_flags(entity).contains(FunctionFlags::METHOD);
        match self.ast.parent_record(entity) {
            Some(class) if !is_static => {
                let class = self.ast.type_of(class);
                self.ast.types.intern(TypeKind::MemberPointer { class, pointee })
            }
            _ => self.ast.types.pointer(pointee),
        }
    }

    /// The set's only function, once explicit template arguments are applied.
    pub(crate) fn only_function(&mut self, overloads: &Overloads) -> Option<DeclId> {
        let explicit = overloads.template_arguments.as_deref();
        let mut found: SmallVec<[DeclId; 2]> = SmallVec::new();
        for &candidate in &overloads.candidates {
            found.extend(match (self.ast.template(candidate).is_some(), explicit) {
                (true, Some(_)) => self.deduce_address(candidate, explicit, None),
                (true, None) if overloads.candidates.len() > 1 => return None,
                (true, None) => self.deduce_address(candidate, None, None),
                (false, Some(_)) => None,
                (false, None) => self.constraints_hold(candidate).then_some(candidate),
            });
        }
        (found.len() == 1).then(|| found[0])
    }

    /// `target` is a function type, a pointer or member pointer to one, or anything that a lone
    /// function may convert to.
    pub(crate) fn function_for_target(&mut self, set: ExprId, target: Type) -> Option<DeclId> {
        let overloads = self.overloads_of(set)?;
        let (wanted, wants_method) = match self.ast.kind(target) {
            TypeKind::Pointer(pointee) => (pointee, false),
            TypeKind::MemberPointer { pointee, .. } => (pointee, true),
            TypeKind::Function(_) if !overloads.is_address => (target, false),
            TypeKind::Int(_) if target.is_bool() => (target, false),
            _ => return None,
        };
        let function = match self.ast.is_function(wanted) {
            true => self.best_of_type(&overloads, wanted, wants_method)?,
            false => self.only_function(&overloads)?,
        };
        self.settled_function_type(function);
        let is_method = self.ast.function_flags(function).contains(FunctionFlags::METHOD);
        (overloads.is_address || !is_method).then_some(function)
    }

    fn best_of_type(
        &mut self,
        overloads: &Overloads,
        wanted: Type,
        wants_method: bool,
    ) -> Option<DeclId> {
        let explicit = overloads.template_arguments.as_deref();
        let mut matches: SmallVec<[DeclId; 2]> = SmallVec::new();
        for wants_template in [false, true] {
            for &candidate in &overloads.candidates {
                if self.ast.template(candidate).is_some() != wants_template
                    || self.callable_flags(candidate).contains(FunctionFlags::METHOD)
                        != wants_method
                {
                    continue;
                }
                let function = match wants_template {
                    true => self.deduce_address(candidate, explicit, Some(wanted)),
                    false => {
                        Some(candidate).filter(|&f| explicit.is_none() && self.constraints_hold(f))
                    }
                };
                matches
                    .extend(function.filter(|&function| self.has_function_type(function, wanted)));
            }
            if !matches.is_empty() {
                break;
            }
        }
        matches.iter().copied().find(|&best| {
            matches.iter().all(|&other| {
                let shared = self.ast.function_flags(best) & self.ast.function_flags(other);
                best == other
                    || shared.contains(FunctionFlags::EXTERN_C)
                    || self.compare_templates(best, other, None, (false, false))
                        == Ordering::Greater
            })
        })
    }

    fn has_function_type(&mut self, function: DeclId, wanted: Type) -> bool {
        let parameters = |ty| self.ast.as_function_type(ty).map(|f| (f.parameters, f.qualifiers));
        if parameters(self.ast.type_of(function)) != parameters(wanted) {
            return false;
        }
        let ty = self.settled_function_type(function);
        ty == wanted || self.only_drops_noexcept(ty, wanted)
    }
}
