//! Conversion sequences from braced lists ([over.ics.list]), and the choice of a constructor for
//! one ([over.match.list]).

use std::cmp::Ordering;

use cvet_frontend::sym;

use super::Relation;
use super::candidates::{Call, Callee, CandidateSet, Outcome, Rules};
use super::sequence::{Allow, Conversion, ListTarget, Standard, Via};
use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

impl Sema<'_> {
    /// The `T` of `std::initializer_list<T>`.
    pub(crate) fn initializer_list_element(&self, ty: Type) -> Option<Type> {
        let class = self.ast.record_of(ty)?;
        let specialization = self.ast[class].specialization?;
        let is_named = |id: DeclId, name| self.ast[id].name == DeclName::Identifier(name);
        let is_standard = is_named(specialization.template, sym::initializer_list)
            && self.ast.ancestors(specialization.template).any(|outer| is_named(outer, sym::std));
        match self.ast.types.arguments(specialization.arguments) {
            [TemplateArgument::Type(element)] if is_standard => Some(*element),
            _ => None,
        }
    }

    pub(super) fn list_conversion(
        &mut self,
        list: ExprId,
        to: Type,
        allow: Allow,
    ) -> Option<Conversion> {
        if let Some(&known) = self.exprs.conversions.lists.get(&(list, to, allow)) {
            return known;
        }
        let span = self.ast[list].span;
        let conversion = self
            .nested(span, |sema| Ok(sema.search_list_conversion(list, to, allow)))
            .ok()?
            .map(|found| Conversion { list: found.list.or(Some(ListTarget::Other)), ..found });
        self.exprs.conversions.lists.insert((list, to, allow), conversion);
        conversion
    }

    fn search_list_conversion(
        &mut self,
        list: ExprId,
        to: Type,
        allow: Allow,
    ) -> Option<Conversion> {
        let only = self.only_element(list);
        if let Some(referee) = self.ast.referee(to) {
            if let Some(only) = only
                && self.relation(referee, self.ast[only].ty) != Relation::Unrelated
            {
                return self.implicit_conversion(only, to, allow);
            }
            if !self.binds_rvalues(to) {
                return None;
            }
            let conversion = self.list_conversion(list, referee.unqualified(), allow)?;
            return Some(conversion.bound_to_temporary(referee, self.is_lvalue_reference(to)));
        }
        let to = to.unqualified();
        if let Some(element) = self.initializer_list_element(to) {
            let worst = self.worst_element_conversion(list, element, to)?;
            return Some(Conversion { list: Some(ListTarget::InitializerList), ..worst });
        }
        let identity = Conversion::standard(Standard::identity(to));
        match self.ast.kind(to) {
            TypeKind::Array { .. } if only.is_some_and(|e| self.is_string_for(to, e)) => {
                Some(identity)
            }
            TypeKind::Array { element, length } => self.array_conversion(list, to, element, length),
            TypeKind::Record(class) => self.class_list_conversion(list, class, allow),
            TypeKind::Vector { .. } | TypeKind::Complex(_) if only.is_none() => {
                self.fits_aggregate(to, list).then_some(identity)
            }
            TypeKind::Void | TypeKind::Function(_) => None,
            _ if self.braced_elements(list).is_empty() => Some(identity),
            _ => self.implicit_conversion(only.filter(|&e| !self.is_braced(e))?, to, allow),
        }
    }

    fn array_conversion(
        &mut self,
        list: ExprId,
        array: Type,
        element: Type,
        length: ArrayLength,
    ) -> Option<Conversion> {
        let count = self.braced_elements(list).len() as u64;
        let (length, is_unbounded) = match length {
            ArrayLength::Fixed(length) => (length, false),
            _ => (count, true),
        };
        if count > length {
            return None;
        }
        if count < length {
            let empty = self.empty_braces(self.ast[list].span);
            self.implicit_conversion(empty, element, Allow::Implicit)?;
        }
        let worst = self.worst_element_conversion(list, element, array)?;
        Some(Conversion {
            list: Some(ListTarget::Array { element, length, is_unbounded }),
            ..worst
        })
    }

    fn worst_element_conversion(
        &mut self,
        list: ExprId,
        element: Type,
        whole: Type,
    ) -> Option<Conversion> {
        let mut worst: Option<Conversion> = None;
        for item in self.braced_elements(list).iter() {
            if !item.designators.is_empty() {
                return None;
            }
            let conversion = self.implicit_conversion(item.value, element, Allow::Implicit)?;
            let conversion = Conversion::new(conversion.sequence);
            if worst.is_none_or(|w| self.compare_conversions(&conversion, &w) == Ordering::Less) {
                worst = Some(conversion);
            }
        }
        Some(worst.unwrap_or(Conversion::standard(Standard::identity(whole))))
    }

    fn class_list_conversion(
        &mut self,
        list: ExprId,
        class: DeclId,
        allow: Allow,
    ) -> Option<Conversion> {
        let ty = self.ast.type_of(class);
        if !self.complete(ty) {
            return None;
        }
        let copy = self
            .only_element(list)
            .and_then(|only| self.standard_conversion(self.source_of(only), ty))
            .map(Conversion::standard);
        let is_aggregate = self.ast.record_flags(class).contains(RecordFlags::AGGREGATE);
        if is_aggregate && copy.is_some() {
            return copy;
        }
        if allow == Allow::StandardOnly {
            return None;
        }
        let via = if is_aggregate {
            self.fits_aggregate(ty, list).then_some(Via::Aggregate(class))?
        } else {
            match self.choose_list_constructor(class, list).ok()? {
                (Outcome::NoViable, _) => return None,
                (Outcome::Best(_), false) if copy.is_some() => return copy,
                (Outcome::Best(best), _) => match best.callee {
                    Callee::Function(constructor) => Via::Function(constructor),
                    _ => return None,
                },
                (Outcome::Ambiguous, _) => Via::Ambiguous,
            }
        };
        Some(Conversion::user(via, Standard::identity(ty)))
    }

    /// Also says whether the constructor takes the whole list as its one argument.
    pub(crate) fn choose_list_constructor(
        &mut self,
        class: DeclId,
        list: ExprId,
    ) -> Res<(Outcome, bool)> {
        let elements = self.braced_elements(list);
        if elements.iter().any(|element| !element.designators.is_empty()) {
            return Ok((Outcome::NoViable, false));
        }
        let constructors = self.constructors_of(class, self.ast[list].span)?;
        let rules = Rules { constructed: Some(class), is_list: true, ..Rules::default() };
        let arguments: Vec<ExprId> = elements.iter().map(|element| element.value).collect();
        let from_elements = |sema: &mut Self| {
            let mut set = CandidateSet::default();
            sema.add_functions(&mut set, &constructors, &Call { rules, ..Call::new(&arguments) });
            sema.best_candidate(set)
        };
        if elements.is_empty()
            && let default @ Outcome::Best(_) = from_elements(self)
        {
            return Ok((default, false));
        }
        let mut set = CandidateSet::default();
        let rules = Rules { needs_initializer_list: true, ..rules };
        self.add_functions(&mut set, &constructors, &Call { rules, ..Call::new(&[list]) });
        if set.is_empty() {
            return Ok((from_elements(self), false));
        }
        Ok((self.best_candidate(set), true))
    }
}
