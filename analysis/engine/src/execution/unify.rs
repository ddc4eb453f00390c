//! Makes one object of two when their addresses are assumed to be equal.

use cvet_ir::{BinaryOperator, BlockId, Operation};

use super::store::Bits;
use super::{Context, Fact};
use crate::solver::{Origin, Term, Value};

/// The subject is a pointer that memory may still give, and that has been found equal to this one.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct SameAs(Value);

impl Fact for SameAs {
    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

impl Context<'_, '_> {
    /// The pointer that stands for this one and all that equal it.
    pub(super) fn representative(&self, value: Value) -> Value {
        if self.engine.has_unified {
            self.get::<SameAs>(value).map_or(value, |it| it.0)
        } else {
            value
        }
    }

    /// The more is known of a pointer, the sooner it stands for the other.
    fn rank(&self, pointer: Value) -> Option<(u8, Value)> {
        let base = self.base(pointer);
        let class = match self.terms()[base] {
            Term::Local { .. } | Term::Global(_) => 0,
            Term::Symbol { ty, .. } if !ty.is_pointer() => return None,
            Term::Symbol { .. } if base != pointer || self.resource(base).is_some() => 1,
            Term::Symbol { origin: Origin::Parameter(_), .. } => 2,
            Term::Symbol { .. } => 3,
            _ => return None,
        };
        Some((class, base))
    }

    /// Does nothing unless the condition, which the path has just assumed, equates two pointers.
    pub(super) fn unify(&mut self, block: BlockId, condition: Value, truth: bool) {
        // Iterators that are equal keep their own states.
        let comparison =
            self.body().cfg[block].terminator.operand().and_then(|it| self.definition(it));
        if !comparison.is_some_and(|it| matches!(it.operation, Operation::Binary { .. })) {
            return;
        }
        let wanted = if truth { BinaryOperator::Equal } else { BinaryOperator::NotEqual };
        let Term::Binary { operator, left, right, .. } = self.terms()[condition] else { return };
        let Some((first, second)) =
            self.rank(left).zip(self.rank(right)).filter(|_| operator == wanted)
        else {
            return;
        };
        let (kept, replaced, class) =
            if first < second { (left, right, second.0) } else { (right, left, first.0) };
        // A cursor that has reached the end of its buffer does not point into another object.
        if class < 2 || self.base(kept) != kept || self.is_null(kept) || self.is_stopped() {
            return;
        }
        let terms = &mut self.engine.terms;
        for (_, value) in &mut self.state.slots {
            if let (base, offset) = terms.split_address(*value)
                && base == replaced
            {
                *value = terms.offset_by(kept, offset);
            }
        }
        if let Some(cluster) = self.state.store.get(replaced).cloned() {
            self.escape_all(&cluster.values(Bits::ALL).collect::<Vec<_>>());
            cluster.cells.iter().for_each(|cell| self.blur(kept, cell.bits));
        }
        // The caller may have known the object by either name.
        if self.engine.is_input(replaced)
            && matches!(self.terms()[replaced], Term::Symbol { origin: Origin::Parameter(_), .. })
        {
            self.note_kept(replaced);
            self.note_deep_write(replaced);
        }
        self.engine.has_unified = true;
        self.set(replaced, SameAs(kept));
    }
}
