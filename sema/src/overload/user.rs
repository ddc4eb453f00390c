//! User-defined conversions: converting constructors and conversion functions
//! ([over.match.copy], [over.match.conv], [over.match.ref]).

use smallvec::{SmallVec, smallvec};

use super::candidates::{Call, Callee, Candidate, CandidateSet, Outcome, Rules};
use super::sequence::{Allow, Conversion, Standard, Step, Via};
use crate::ast::{Category, DeclId, DeclName, ExprId, FunctionFlags, Type};
use crate::error::Res;
use crate::names::{Candidates, Found};
use crate::sema::Sema;

impl Sema<'_> {
    /// To a reference, this finds only the functions to whose result it binds directly.
    pub(super) fn user_conversion(
        &mut self,
        from: ExprId,
        to: Type,
        allow: Allow,
    ) -> Option<Conversion> {
        let source = self.source_of(from);
        let is_class = self.ast.record_of(source.ty).is_some();
        if allow == Allow::StandardOnly || !(is_class || self.ast.record_of(to).is_some()) {
            return None;
        }
        // Null pointer constants, bit-fields and overload sets convert by more than their type.
        let depends_on_type_only =
            source.ty != Type::UNRESOLVED && !self.ast.is_integral(source.ty);
        let key = (source.ty, source.category, to, allow);
        if depends_on_type_only && let Some(&known) = self.exprs.conversions.user.get(&key) {
            return Some(known);
        }
        let span = self.ast[from].span;
        let conversion =
            self.nested(span, |sema| sema.search_conversions(from, to, allow)).ok()??;
        if depends_on_type_only {
            self.exprs.conversions.user.insert(key, conversion);
        }
        Some(conversion)
    }

    fn search_conversions(
        &mut self,
        from: ExprId,
        to: Type,
        allow: Allow,
    ) -> Res<Option<Conversion>> {
        let mut set = CandidateSet::default();
        if let Some(class) = self.ast.record_of(to)
            && self.complete(to)
        {
            let constructors = self.constructors_of(class, self.ast[from].span)?;
            let rules = Rules {
                constructed: Some(class),
                skips_explicit: true,
                first_argument: Allow::StandardOnly,
                ..Rules::default()
            };
            self.add_functions(&mut set, &constructors, &Call { rules, ..Call::new(&[from]) });
        }
        self.declare_generic_closure_conversion(self.ast[from].ty, to);
        if self.is_lvalue_reference(to) {
            self.add_conversion_functions(&mut set, from, to, allow, true);
        }
        if !self.is_lvalue_reference(to) || (set.is_empty() && self.binds_rvalues(to)) {
            self.add_conversion_functions(&mut set, from, to, allow, false);
        }
        let unchanged = Standard::identity(self.ast.non_reference(to));
        Ok(match self.best_candidate(set) {
            Outcome::Best(Candidate { callee: Callee::Function(function), result, .. }) => {
                Some(Conversion::user(Via::Function(function), result.unwrap_or(unchanged)))
            }
            Outcome::NoViable => None,
            _ => Some(Conversion::user(Via::Ambiguous, unchanged)),
        })
    }

    pub(crate) fn constructors_of(
        &mut self,
        class: DeclId,
        span: cvet_frontend::Span,
    ) -> Res<Candidates> {
        Ok(match self.lookup_member(class, DeclName::Constructor, span)? {
            Found::Functions(constructors) => constructors,
            _ => Candidates::new(),
        })
    }

    fn conversion_functions_of(&mut self, ty: Type) -> Candidates {
        match self.ast.record_of(ty) {
            Some(class) if self.complete(ty) => self.conversion_functions(class),
            _ => Candidates::new(),
        }
    }

    /// The result type, deduced if it is written `auto`.
    fn conversion_result(&mut self, function: DeclId) -> Option<Type> {
        if self.ast.function_flags(function).contains(FunctionFlags::DEDUCED_RESULT) {
            let span = self.ast[function].span;
            self.unevaluated(|sema| sema.mark_used(function, span)).ok()?;
        }
        Some(self.ast.function_type(function)?.result)
    }

    /// The non-explicit, non-template conversion functions of a class, with their result types.
    pub(crate) fn plain_conversions(&mut self, class: Type) -> SmallVec<[(DeclId, Type); 2]> {
        let mut found = SmallVec::new();
        for function in self.conversion_functions_of(class) {
            if self.ast.function(function).is_some()
                && !self.ast.function_flags(function).contains(FunctionFlags::EXPLICIT)
                && let Some(result) = self.conversion_result(function)
            {
                found.push((function, result));
            }
        }
        found
    }

    fn add_conversion_functions(
        &mut self,
        set: &mut CandidateSet,
        from: ExprId,
        to: Type,
        allow: Allow,
        needs_lvalue: bool,
    ) {
        let object = self.source_of(from);
        for declared in self.conversion_functions_of(object.ty) {
            let is_template = self.ast.template(declared).is_some();
            if allow != Allow::Explicit
                && self.callable_flags(declared).contains(FunctionFlags::EXPLICIT)
            {
                continue;
            }
            let function = match is_template {
                true => self.deduce_conversion(declared, to),
                false => Some(declared),
            };
            if let Some(function) = function
                && let Some(binding) = self.object_conversion(object, function, object.ty)
                && let Some(result) = self.result_conversion(function, to, allow, needs_lvalue)
                && (is_template || self.constraints_hold(function))
            {
                let conversions = smallvec![Conversion::standard(binding)];
                let candidate = Candidate::new(Callee::Function(function), conversions);
                set.push(Candidate { is_template, result: Some(result), ..candidate });
            }
        }
    }

    /// The second standard conversion, from what `function` returns.
    fn result_conversion(
        &mut self,
        function: DeclId,
        to: Type,
        allow: Allow,
        needs_lvalue: bool,
    ) -> Option<Standard> {
        let result = self.conversion_result(function)?;
        let result = self.result_source(result);
        let standard = if self.ast.is_reference(to) {
            let is_lvalue = result.category == Category::LValue;
            if is_lvalue != needs_lvalue && !self.ast.is_function(result.ty) {
                return None;
            }
            self.direct_binding(result, to)?
        } else {
            self.standard_conversion(result, to)?
        };
        let is_explicit = self.ast.function_flags(function).contains(FunctionFlags::EXPLICIT);
        let is_exact = matches!(standard.step, Step::Identity | Step::Base);
        (!is_explicit || (allow == Allow::Explicit && is_exact)).then_some(standard)
    }
}
