//! The inputs whose values make a path happen.

use cvet_ir::Operation;
use cvet_ir::locate::short_text;
use cvet_reports::InputValue;

use super::Replay;
use crate::execution::Engine;
use crate::execution::grade::Slice;
use crate::execution::trail::EventKind;
use crate::solver::{Origin, Term, Value};

const MOST_INPUTS: usize = 6;

impl Replay<'_, '_> {
    /// The named symbols on which the bad value and the relevant branches depend.
    pub(super) fn inputs(&self, slice: &Slice) -> Vec<Value> {
        let tested = slice.causes.iter().chain(&slice.guards).filter_map(|&position| {
            match self.path[position].kind {
                EventKind::Jumped { tested, .. } => Some(tested),
                _ => None,
            }
        });
        let is_constrained = |leaf| {
            self.path.iter().any(|event| match event.kind {
                EventKind::Assumed { value, .. } => {
                    self.engine.terms.any_leaf(value, |it| it == leaf)
                }
                _ => false,
            })
        };
        let mut inputs = Vec::new();
        for value in self.candidate.causes.iter().copied().chain(tested) {
            self.engine.terms.for_each_leaf(value, &mut |leaf| {
                if inputs.len() < MOST_INPUTS
                    && !inputs.contains(&leaf)
                    && self.engine.input_name(leaf).is_some()
                    && is_constrained(leaf)
                {
                    inputs.push(leaf);
                }
            });
        }
        inputs.sort_unstable();
        inputs
    }
}

impl Engine<'_> {
    /// How the program names a symbol: a parameter, a global, or the result of a call.
    pub(in crate::execution) fn input_name(&self, value: Value) -> Option<String> {
        let Term::Symbol { origin, ty } = self.terms[value] else { return None };
        match origin {
            _ if !ty.is_tracked() => None,
            Origin::Parameter(index) => {
                let parameter = self.frames[0].function.parameters.get(index as usize)?;
                parameter.name.as_deref().map(str::to_owned)
            }
            Origin::Fresh { tick, .. } | Origin::Allocation { tick, .. } => {
                let instruction = self.instruction_at(tick)?;
                let is_call = matches!(instruction.operation, Operation::Call(_));
                short_text(self.unit.source, instruction.span)
                    .filter(|_| is_call)
                    .map(str::to_owned)
            }
            Origin::Memory { .. } => {
                let tick = self.trail.first_load_of(value, |tick| {
                    self.instruction_at(tick)
                        .is_some_and(|it| matches!(it.operation, Operation::Load { .. }))
                })?;
                short_text(self.unit.source, self.span_at(tick)).map(str::to_owned)
            }
            Origin::Widened { .. } | Origin::Applied { .. } => None,
        }
    }

    /// A pointer has a value worth giving only if it is null.
    pub(super) fn input_value(&self, input: Value, number: i128) -> Option<InputValue> {
        let value = match self.terms.type_of(input)?.is_pointer() {
            true => (number == 0).then(|| "NULL".to_owned())?,
            false => number.to_string(),
        };
        Some(InputValue::new(self.input_name(input)?, value))
    }
}
