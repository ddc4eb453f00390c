//! Partial ordering of function templates, [temp.func.order].

use std::cmp::Ordering;

use super::Arguments;
use super::deduction::{Deduction, Leeway};
use crate::ast::{DeclId, DeclName, FunctionFlags, RefQualifier, TemplateArgument, Type, TypeKind};
use crate::sema::Sema;

impl Sema<'_> {
    /// `Greater` if the function `a` is more specialised or more constrained than `b`.
    pub(crate) fn compare_templates(
        &mut self,
        a: DeclId,
        b: DeclId,
        argument_count: Option<usize>,
        reversed: (bool, bool),
    ) -> Ordering {
        let template =
            |function: DeclId| self.ast[function].specialization.map(|from| from.template);
        match (template(a), template(b)) {
            (None, None) => self.compare_constraints(a, b),
            (Some(first), Some(second)) if first != second => {
                let by_types = self.compare_patterns(
                    [(a, first, reversed.0), (b, second, reversed.1)],
                    argument_count,
                );
                by_types
                    .unwrap_or(Ordering::Equal)
                    .then_with(|| self.guide_rank(first).cmp(&self.guide_rank(second)))
            }
            _ => Ordering::Equal,
        }
    }

    fn compare_patterns(
        &mut self,
        sides: [(DeclId, DeclId, bool); 2],
        argument_count: Option<usize>,
    ) -> Option<Ordering> {
        let is_method = sides.map(|(function, ..)| {
            self.ast.function_flags(function).contains(FunctionFlags::METHOD)
        });
        let is_mixed = is_method[0] != is_method[1]
            && matches!(self.ast[sides[0].0].name, DeclName::Operator(_));
        let with_object = is_mixed || sides[0].2 || sides[1].2;
        let [(_, a, _), (_, b, _)] = sides;
        let mut first = self.ordering_types(sides[0], argument_count, with_object)?;
        let mut second = self.ordering_types(sides[1], argument_count, with_object)?;
        let ends_in_pack = [&first, &second].map(|types| {
            types.last().is_some_and(|&last| matches!(self.ast.kind(last), TypeKind::Expansion(_)))
        });
        if let Some(count) = argument_count.filter(|_| !with_object) {
            first.truncate(count);
            second.truncate(count);
        }
        if is_mixed {
            self.align_object_references(&mut first, &mut second, is_method);
        }
        let leeway = Leeway::ORDERING;
        Some(
            match (
                self.covers(b, &second, &first, leeway)?,
                self.covers(a, &first, &second, leeway)?,
            ) {
                (true, false) => Ordering::Greater,
                (false, true) => Ordering::Less,
                (false, false) => Ordering::Equal,
                (true, true) => (self.compare_references(&first, &second))
                    .then(ends_in_pack[1].cmp(&ends_in_pack[0]))
                    .then_with(|| self.compare_constraints(a, b))
                    .then_with(|| {
                        let leeway = Leeway::ORDERING | Leeway::OPAQUE_IS_NARROW;
                        self.covers(b, &second, &first, leeway)
                            .cmp(&self.covers(a, &first, &second, leeway))
                    }),
            },
        )
    }

    fn ordering_types(
        &mut self,
        (function, template, is_reversed): (DeclId, DeclId, bool),
        argument_count: Option<usize>,
        with_object: bool,
    ) -> Option<Vec<Type>> {
        if self.ast[function].name == DeclName::Conversion {
            return Some(vec![self.own_pattern(template)?.result]);
        }
        let mut types: Vec<_> =
            self.call_patterns(template, &[])?.iter().map(|pattern| pattern.ty).collect();
        if argument_count.is_none() {
            let result = self.own_pattern(template)?.result;
            types.insert(0, result);
        }
        if let (Some(class), Some(ty)) = (
            self.ast.parent_record(function).filter(|_| with_object),
            self.ast.function_type(function),
        ) {
            let object = self.ast.type_of(class).with(ty.qualifiers);
            types.insert(
                0,
                if ty.ref_qualifier == RefQualifier::RValue {
                    self.ast.types.rvalue_reference(object)
                } else {
                    self.ast.types.lvalue_reference(object)
                },
            );
        }
        if is_reversed {
            types.reverse();
        }
        Some(types)
    }

    /// GCC leaves the object out when it orders a member operator against another one.
    fn align_object_references(
        &self,
        first: &mut Vec<Type>,
        second: &mut Vec<Type>,
        is_method: [bool; 2],
    ) {
        let object = if is_method[0] { first.first() } else { second.first() };
        if object.is_some() && first.len() > 1 && second.len() > 1 {
            first.remove(0);
            second.remove(0);
        }
    }

    /// Takes off references and qualifiers, inside an expansion too.
    fn bare(&mut self, ty: Type) -> TemplateArgument {
        match self.expansion_pattern(TemplateArgument::Type(ty)) {
            Some(TemplateArgument::Type(pattern)) => {
                let pattern = self.bare(pattern);
                TemplateArgument::Type(self.expansion_of(pattern))
            }
            _ => TemplateArgument::Type(self.ast.non_reference(ty).unqualified()),
        }
    }

    /// Whether the template `general` could be called with whatever `special` takes.
    fn covers(
        &mut self,
        general: DeclId,
        patterns: &[Type],
        special: &[Type],
        leeway: Leeway,
    ) -> Option<bool> {
        let mut patterns: Arguments = patterns.iter().map(|&ty| self.bare(ty)).collect();
        let actuals: Arguments = special.iter().map(|&ty| self.bare(ty)).collect();
        for (pattern, &actual) in patterns.iter_mut().zip(&actuals) {
            // Where neither has anything to deduce, the conversions have already been compared.
            if !self.ast.types.is_dependent_argument(*pattern)
                && !self.ast.types.is_dependent_argument(actual)
            {
                *pattern = actual;
            }
        }
        let mut deduction = Deduction::new(general, self.first_written(general)?.head.parameters);
        let has_extra_pack = actuals.len() > patterns.len()
            && patterns.last().is_none_or(|&last| self.expansion_pattern(last).is_none());
        let actuals = if has_extra_pack { &actuals[..patterns.len()] } else { &actuals[..] };
        Some(self.unify_sequences(&mut deduction, &patterns, actuals, leeway))
    }

    /// Between references, an lvalue one is more specialised, and then the more qualified one.
    fn compare_references(&self, first: &[Type], second: &[Type]) -> Ordering {
        let unexpanded = |ty: Type| match self.expansion_pattern(TemplateArgument::Type(ty)) {
            Some(TemplateArgument::Type(pattern)) => pattern,
            _ => ty,
        };
        let verdicts = first.iter().zip(second).filter_map(|(&a, &b)| {
            let (a, b) = (unexpanded(a), unexpanded(b));
            let (own, other) = (self.ast.referee(a)?.qualifiers, self.ast.referee(b)?.qualifiers);
            let is_lvalue = |ty| matches!(self.ast.kind(ty), TypeKind::LValueReference(_));
            Some(
                is_lvalue(a).cmp(&is_lvalue(b)).then(own.contains(other).cmp(&other.contains(own))),
            )
        });
        let (wins, loses) = verdicts.fold((false, false), |(wins, loses), verdict| {
            (wins || verdict.is_gt(), loses || verdict.is_lt())
        });
        wins.cmp(&loses)
    }
}
