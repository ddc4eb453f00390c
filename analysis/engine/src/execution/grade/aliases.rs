//! The engine takes different pointers to point to different objects. This finds where a defect
//! depends on that.

use cvet_ir::Operation;

use super::Route;
use crate::execution::explain::{Holder, Origin};
use crate::execution::store::Bits;
use crate::execution::trail::EventKind;
use crate::solver::{self, Term, Value};

impl Route<'_, '_> {
    fn is_unknown_object(&self, address: Value) -> bool {
        let terms = &self.engine.terms;
        matches!(terms[terms.base(address)], Term::Symbol { origin, .. } if !matches!(origin, solver::Origin::Allocation { .. }))
    }

    /// A store through another pointer that may in truth have replaced the value while it was in
    /// shared memory.
    pub(super) fn aliasing_store(&self, origin: &Origin, start: usize) -> Option<usize> {
        let terms = &self.engine.terms;
        origin.stays.iter().filter(|stay| origin.is_pointer && stay.until > start).find_map(
            |stay| {
                let Holder::Memory(wanted) = stay.holder else { return None };
                let is_shared = self.is_unknown_object(wanted)
                    || matches!(terms[terms.base(wanted)], Term::Global(_));
                (stay.from..stay.until).filter(|_| is_shared).find(|&position| {
                    self.pointer_store_at(position).is_some_and(|(address, value, is_field)| {
                        let is_same_field = self.is_unknown_object(wanted)
                            && terms.split_address(address).1 == terms.split_address(wanted).1;
                        self.is_unknown_object(address)
                            && value != origin.value
                            && terms.base(address) != terms.base(wanted)
                            && (!is_field || is_same_field)
                    })
                })
            },
        )
    }

    /// A store to an unknown object after which the path reads a pointer again, and takes it to be
    /// the one that it had before the trouble started. A list may have been unlinked meanwhile.
    pub(super) fn stale_read(&self, origin: &Origin, source: usize) -> Option<usize> {
        let terms = &self.engine.terms;
        let holders = origin.stays.iter().filter_map(|stay| match stay.holder {
            Holder::Memory(address) => Some(address),
            _ => None,
        });
        holders.chain([origin.value]).map(|pointer| terms.base(pointer)).find_map(|pointer| {
            let holder = terms.source_region(pointer)?;
            let gives_it = |&position: &usize| {
                let operation =
                    self.engine.instruction_at(self.path[position].tick).map(|it| &it.operation);
                let EventKind::Executed { value, .. } = self.path[position].kind else {
                    return false;
                };
                terms.base(value) == pointer
                    && matches!(operation, Some(Operation::Load { .. } | Operation::Call(_)))
            };
            let (first, last) =
                ((0..source).find(gives_it)?, (source..self.path.len()).rfind(gives_it)?);
            (first..last).find(|&position| {
                self.engine.history.writes_at(self.path[position].tick).any(|write| {
                    let is_link = write.bits.width() >= terms.pointer_type().bits.into();
                    is_link
                        && self.is_unknown_object(write.region)
                        && (write.region != pointer || write.bits == Bits::ALL)
                        && write.region != holder
                })
            })
        })
    }

    /// The address, the pointer that is stored, and whether it goes to a field.
    fn pointer_store_at(&self, position: usize) -> Option<(Value, Value, bool)> {
        let (event, terms) = (self.path[position], &self.engine.terms);
        let frame = self.engine.frame_at(event.tick);
        match (event.kind, &self.engine.instruction_at(event.tick)?.operation) {
            (EventKind::Stored { address, value }, _) => {
                Some((address, value, terms.base(address) != address))
            }
            (
                EventKind::Executed { address, value },
                &Operation::Store { address: target, value: source, .. },
            ) if frame.body.type_of(source, terms.pointer_type()).is_pointer() => {
                Some((address, value, frame.plan.field_size(frame.body, target).is_some()))
            }
            _ => None,
        }
    }
}
