//! The values that a caller can compute too: the function's inputs, and what is made of them.

use std::sync::Arc;

use cvet_ir::{BinaryOperator, Scalar};

use crate::execution::Engine;
use crate::solver::{IntegerSet, Origin, Term, Value};
use crate::summary::{Condition, Expr};

/// How many loads away from a parameter or a global an input may be.
const DEEPEST_INPUT: usize = 3;

impl Engine<'_> {
    #[inline]
    pub(in crate::execution) fn is_input(&mut self, value: Value) -> bool {
        if let Some(&Some(known)) = self.draft.is_input.get(value.index()) {
            return known;
        }
        let is_input = match self.terms[value] {
            Term::Integer(_)
            | Term::Global(_)
            | Term::Symbol { origin: Origin::Parameter(_), .. } => true,
            Term::Symbol { origin: Origin::Memory { contents, offset, .. }, .. } => {
                self.terms.as_integer(offset).is_some()
                    && self.depth_of(value) <= DEEPEST_INPUT
                    && matches!(self.terms[contents], Term::Contents { version: 0, .. })
                    && self.terms.source_region(value).is_some_and(|it| self.is_input(it))
            }
            Term::Address { base: left, offset: right }
            | Term::Binary { left, right, .. }
            | Term::Difference(left, right) => self.is_input(left) && self.is_input(right),
            Term::Convert { value, .. } => self.is_input(value),
            _ => false,
        };
        self.draft.is_input.resize(self.terms.count(), None);
        self.draft.is_input[value.index()] = Some(is_input);
        is_input
    }

    pub(super) fn depth_of(&self, value: Value) -> usize {
        std::iter::successors(self.terms.source_region(value), |&it| self.terms.source_region(it))
            .count()
    }

    pub(super) fn export_input(&mut self, value: Value) -> Option<Expr> {
        if !self.is_input(value) {
            return None;
        }
        let term = self.terms[value];
        let mut part = |value| self.export_input(value).map(Arc::new);
        Some(match term {
            Term::Integer(number) => Expr::Integer(number),
            Term::Symbol { origin: Origin::Parameter(index), .. } => Expr::Parameter(index),
            Term::Address { base, offset } => Expr::Address(part(base)?, part(offset)?),
            Term::Binary { operator, left, right, ty } => {
                Expr::Binary { operator, left: part(left)?, right: part(right)?, ty }
            }
            Term::Convert { value, ty } => Expr::Convert(part(value)?, ty),
            Term::Global(id) => self.unit.name_global(id),
            Term::Symbol { origin: Origin::Memory { offset, bit, .. }, ty } => {
                let offset = i64::try_from(self.terms.as_integer(offset)?).ok()?;
                let object = self.export_input(self.terms.source_region(value)?)?.into();
                Expr::Load { object, offset, bit, ty }
            }
            _ => return None,
        })
    }

    /// Of a difference between two inputs, only the sign is told.
    pub(super) fn export_condition(&mut self, value: Value, set: &IntegerSet) -> Option<Condition> {
        if let Term::Binary { operator, left, right, .. } = self.terms[value]
            && operator.is_comparison()
            && let Some(number) = self.terms.as_integer(right)
            && !matches!(self.terms[left], Term::Address { .. })
        {
            let operator = if set.contains(0) { operator.negated() } else { operator };
            return Some((self.export_input(left)?, IntegerSet::compared(operator, number)));
        }
        let Term::Difference(left, right) = self.terms[value] else {
            return Some((self.export_input(value)?, set.clone()));
        };
        let operator = match (set.bounds().0 < 0, set.contains(0), set.bounds().1 > 0) {
            (true, false, false) => BinaryOperator::Less,
            (true, true, false) => BinaryOperator::LessOrEqual,
            (false, true, false) => BinaryOperator::Equal,
            (true, false, true) => BinaryOperator::NotEqual,
            (false, true, true) => BinaryOperator::GreaterOrEqual,
            (false, false, true) => BinaryOperator::Greater,
            _ => return None,
        };
        let (left, right) = (self.export_input(left)?.into(), self.export_input(right)?.into());
        Some((Expr::Binary { operator, left, right, ty: Scalar::BOOL }, IntegerSet::only(1)))
    }
}
