//! Which of two conversion sequences, or of two viable candidates, is better ([over.ics.rank],
//! [over.match.best]). `Greater` means that the first is better.

use std::cmp::Ordering;

use super::candidates::{Callee, Candidate, CandidateSet, Outcome};
use super::cv;
use super::sequence::{Binding, Conversion, ListTarget, Sequence, Standard, Step, Via};
use crate::ast::{DeclId, DeclName, FunctionFlags, Type, TypeKind};
use crate::sema::Sema;

/// Lower is better.
fn coarse_rank(conversion: &Conversion) -> u8 {
    match conversion.sequence {
        Sequence::Ignored => 0,
        Sequence::Standard(standard) => standard.rank() as u8,
        Sequence::User { .. } => 3,
        Sequence::Ellipsis => 4,
    }
}

fn compare_list_targets(a: Option<ListTarget>, b: Option<ListTarget>) -> Ordering {
    if let (
        Some(ListTarget::Array { element, length, is_unbounded }),
        Some(ListTarget::Array { element: other, length: other_length, is_unbounded: other_bound }),
    ) = (a, b)
        && element == other
    {
        return (other_length, other_bound).cmp(&(length, is_unbounded));
    }
    let is_list = |target| target == Some(ListTarget::InitializerList);
    is_list(a).cmp(&is_list(b))
}

/// The sequence that stops where the other goes on to add qualifiers is better.
fn compare_subsequences(a: &Standard, b: &Standard) -> Ordering {
    if a.step == Step::Identity && b.step == Step::Identity {
        b.adjusts.cmp(&a.adjusts)
    } else {
        Ordering::Equal
    }
}

impl Sema<'_> {
    pub(super) fn compare_conversions(&self, a: &Conversion, b: &Conversion) -> Ordering {
        compare_list_targets(a.list, b.list).then_with(|| match (&a.sequence, &b.sequence) {
            (Sequence::Ignored, _) | (_, Sequence::Ignored) => Ordering::Equal,
            (Sequence::Standard(a), Sequence::Standard(b)) => self.compare_standard(a, b),
            (Sequence::User { via, after: a }, Sequence::User { via: other, after: b }) => {
                let is_same = via == other && *via != Via::Ambiguous;
                if is_same { self.compare_standard(a, b) } else { Ordering::Equal }
            }
            _ => coarse_rank(b).cmp(&coarse_rank(a)),
        })
    }

    fn compare_standard(&self, a: &Standard, b: &Standard) -> Ordering {
        let has_step = |step| (a.step == step).cmp(&(b.step == step));
        b.rank()
            .cmp(&a.rank())
            .then_with(|| compare_subsequences(a, b))
            .then_with(|| has_step(Step::PointerToBool).reverse())
            .then_with(|| has_step(Step::ToUnderlying))
            .then_with(|| self.compare_hierarchy(a, b))
            .then_with(|| self.compare_reference_kinds(a, b))
            .then_with(|| self.compare_added_qualifiers(a, b))
            .then_with(|| self.compare_referee_qualifiers(a, b))
    }

    /// `Greater` if `a` is derived from `b`, where `void` is the base of everything.
    fn compare_depth(&self, a: Type, b: Type) -> Ordering {
        let is_below = |a: Type, b: Type| match (self.ast.record_of(a), self.ast.record_of(b)) {
            (Some(a), Some(b)) => self.ast.is_derived_from(a, b),
            (Some(_), None) => b.is_void(),
            _ => false,
        };
        is_below(a, b).cmp(&is_below(b, a))
    }

    /// The shorter way through a class hierarchy is better.
    fn compare_hierarchy(&self, a: &Standard, b: &Standard) -> Ordering {
        if a.step != b.step || !matches!(a.step, Step::Pointer | Step::MemberPointer | Step::Base) {
            return Ordering::Equal;
        }
        let class = |ty| match self.ast.kind(ty) {
            TypeKind::Pointer(class) | TypeKind::MemberPointer { class, .. } => class,
            _ => ty,
        };
        let order = self
            .compare_depth(class(a.to), class(b.to))
            .then_with(|| self.compare_depth(class(b.from), class(a.from)));
        if a.step == Step::MemberPointer { order.reverse() } else { order }
    }

    fn compare_reference_kinds(&self, a: &Standard, b: &Standard) -> Ordering {
        let (Some(first), Some(second)) = (a.binding, b.binding) else {
            return Ordering::Equal;
        };
        if first.is_plain_object || second.is_plain_object {
            Ordering::Equal
        } else if self.ast.is_function(a.to) && self.ast.is_function(b.to) {
            first.is_lvalue_reference.cmp(&second.is_lvalue_reference)
        } else {
            let moves = |binding: Binding| !binding.is_lvalue_reference && binding.to_rvalue;
            moves(first).cmp(&moves(second))
        }
    }

    fn compare_added_qualifiers(&self, a: &Standard, b: &Standard) -> Ordering {
        match self.common_pointees(a.to, b.to) {
            Some((first, second)) if a.step == b.step && a.step != Step::Null => self
                .only_adds_qualifiers(first, second)
                .cmp(&self.only_adds_qualifiers(second, first)),
            _ => Ordering::Equal,
        }
    }

    fn compare_referee_qualifiers(&self, a: &Standard, b: &Standard) -> Ordering {
        if a.binding.is_none() || b.binding.is_none() || !a.to.same_unqualified(b.to) {
            return Ordering::Equal;
        }
        cv(b.to).contains(cv(a.to)).cmp(&cv(a.to).contains(cv(b.to)))
    }

    fn is_better_candidate(&mut self, a: &Candidate, b: &Candidate) -> bool {
        let mut has_better_argument = false;
        for (first, second) in a.conversions.iter().zip(&b.conversions) {
            match self.compare_conversions(first, second) {
                Ordering::Less => return false,
                Ordering::Greater => has_better_argument = true,
                Ordering::Equal => {}
            }
        }
        has_better_argument || self.break_tie(a, b) == Ordering::Greater
    }

    fn break_tie(&mut self, a: &Candidate, b: &Candidate) -> Ordering {
        let results = match (&a.result, &b.result) {
            (Some(first), Some(second)) => self.compare_standard(first, second),
            _ => Ordering::Equal,
        };
        let order = results.then(b.is_template.cmp(&a.is_template));
        let (Callee::Function(first), Callee::Function(second)) = (a.callee, b.callee) else {
            // A user's operator on enums displaces the built-in one with its parameter types.
            let is_builtin = |candidate: &Candidate| matches!(candidate.callee, Callee::Builtin(_));
            return order
                .then(b.is_rewritten.cmp(&a.is_rewritten))
                .then(is_builtin(b).cmp(&is_builtin(a)));
        };
        let count = a.result.is_none().then_some(a.argument_count.max(b.argument_count));
        order
            .then_with(|| {
                self.compare_templates(first, second, count, (a.is_reversed, b.is_reversed))
            })
            .then_with(|| self.compare_constructor_classes(first, second))
            .then(b.is_rewritten.cmp(&a.is_rewritten))
            .then(b.is_reversed.cmp(&a.is_reversed))
            .then_with(|| self.compare_equivalent(a, first, b, second))
    }

    /// A class's own constructor beats one that it inherits.
    fn compare_constructor_classes(&self, a: DeclId, b: DeclId) -> Ordering {
        let class = |function: DeclId| {
            let is_constructor = self.ast[function].name == DeclName::Constructor;
            self.ast[function].parent.filter(|_| is_constructor).map(|c| self.ast.type_of(c))
        };
        match (class(a), class(b)) {
            (Some(a), Some(b)) => self.compare_depth(a, b),
            _ => Ordering::Equal,
        }
    }

    /// Deduction guides are listed by priority, and C functions of one name are one function.
    fn compare_equivalent(
        &self,
        a: &Candidate,
        first: DeclId,
        b: &Candidate,
        second: DeclId,
    ) -> Ordering {
        let shared = self.ast.function_flags(first) & self.ast.function_flags(second);
        let is_implicit = |function: DeclId| self.ast[function].is_implicit;
        let are_ordered_guides = shared.contains(FunctionFlags::DEDUCTION_GUIDE)
            && (is_implicit(first) || is_implicit(second));
        if are_ordered_guides || first == second || shared.contains(FunctionFlags::EXTERN_C) {
            is_implicit(second).cmp(&is_implicit(first)).then(b.position.cmp(&a.position))
        } else {
            Ordering::Equal
        }
    }

    pub(crate) fn best_candidate(&mut self, set: CandidateSet) -> Outcome {
        if set.is_dependent {
            return Outcome::Ambiguous;
        }
        let mut viable = set.into_viable();
        if viable.is_empty() {
            return Outcome::NoViable;
        }
        let mut best = self.unbeaten(&viable);
        // Like GCC, accept the C++17 comparisons that reversed candidates made ambiguous.
        if best.is_none() && viable.iter().any(|candidate| candidate.is_reversed) {
            viable.retain(|candidate| !candidate.is_reversed);
            best = self.unbeaten(&viable);
        }
        if best.is_none() && !self.context.is_substituting {
            best = least_bad(&viable);
        }
        best.map_or(Outcome::Ambiguous, |index| Outcome::Best(viable.swap_remove(index)))
    }

    fn unbeaten(&mut self, viable: &[Candidate]) -> Option<usize> {
        let mut best = 0;
        for index in 1..viable.len() {
            if self.is_better_candidate(&viable[index], &viable[best]) {
                best = index;
            }
        }
        let winner = viable.get(best)?;
        (0..viable.len())
            .all(|index| index == best || self.is_better_candidate(winner, &viable[index]))
            .then_some(best)
    }
}

/// GCC's extension: the one candidate whose worst conversion beats that of every other.
fn least_bad(viable: &[Candidate]) -> Option<usize> {
    let worst = |candidate: &Candidate| candidate.conversions.iter().map(coarse_rank).max();
    let least = viable.iter().map(worst).min()?;
    let mut indices = (0..viable.len()).filter(|&index| worst(&viable[index]) == least);
    indices.next().filter(|_| indices.next().is_none())
}
