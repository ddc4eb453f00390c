//! The values that a constant table can give when it is read at an unknown index.

use cvet_ir::{Constant, Global, Scalar};

use super::Engine;
use crate::solver::{IntegerSet, Term, Value};

/// A set with more gaps than this is replaced by its bounds.
const MOST_INTERVALS: usize = 4;

impl Engine<'_> {
    pub(super) fn entries_of_table(&mut self, region: Value, ty: Scalar) -> Option<IntegerSet> {
        let Term::Global(id) = self.terms[region] else { return None };
        if !self.is_constant(region) || !ty.is_integer() {
            return None;
        }
        let table = &self.unit.program.globals[id];
        self.table_entries.entry((region, ty)).or_insert_with(|| entries(table, ty)).clone()
    }
}

/// `None` unless the table consists of numbers of that size.
fn entries(table: &Global, ty: Scalar) -> Option<IntegerSet> {
    let (mut numbers, mut covered) = (Vec::new(), 0);
    for item in table.initializer.as_ref()? {
        match &item.value {
            &Constant::Integer(number) if item.size == ty.size() => numbers.push(ty.wrap(number)),
            Constant::Bytes(bytes) if ty.size() == 1 => {
                numbers.extend(bytes.iter().map(|&it| ty.wrap(it.into())))
            }
            _ => return None,
        }
        covered += item.size;
    }
    numbers.extend((covered < table.size?).then_some(0));
    let set = IntegerSet::from_intervals(numbers.into_iter().map(|number| (number, number)));
    let (low, high) = set.bounds();
    Some(if set.intervals().len() > MOST_INTERVALS { IntegerSet::between(low, high) } else { set })
        .filter(|it| !it.is_empty())
}
