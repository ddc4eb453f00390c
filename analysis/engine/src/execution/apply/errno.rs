//! `errno` is one variable until a call may set it. Then its next use gets a new one, so that paths
//! do not differ in a value that the program never reads.

use cvet_ir::{Callee, Operation, Scalar};

use crate::execution::trail::EventKind;
use crate::execution::unit::index_of;
use crate::execution::{Context, Fact};
use crate::models::{Errno, Model, Purity, Returns};
use crate::solver::{IntegerSet, Value};

/// How many events back a failure still explains `errno`.
const FARTHEST_FAILURE: usize = 64;

/// The subject is the path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct ErrnoAddress(Value);

impl Fact for ErrnoAddress {
    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

impl Context<'_, '_> {
    pub(super) fn errno_address(&mut self) -> Value {
        if let Some(ErrnoAddress(address)) = self.get(Value::ZERO) {
            return address;
        }
        let has_failed = self.follows_failure();
        let address = self.fresh(self.terms().pointer_type());
        self.assume(address, true);
        if has_failed {
            let number = self.load(address, Scalar::INT);
            self.restrict(number, &IntegerSet::at_least(1));
        }
        self.set(Value::ZERO, ErrnoAddress(address));
        address
    }

    /// To be called for each call whose body is not run.
    pub(in crate::execution) fn forget_errno(&mut self, model: &Model) {
        if model.purity == Purity::Impure
            && model.contract().errno != Errno::Kept
            && let Some(ErrnoAddress(address)) = self.remove(Value::ZERO)
        {
            // The program may have kept the address.
            self.invalidate(address, None);
        }
    }

    /// Whether a call failed that then sets `errno`, and the program has not assigned to it since.
    /// No function of the library sets it back to zero.
    fn follows_failure(&self) -> bool {
        let mut stored_to = Vec::new();
        for (_, event) in self.engine.trail.ancestry(self.state.last_event).take(FARTHEST_FAILURE) {
            let EventKind::Executed { value, address } = event.kind else { continue };
            match self.engine.instruction_at(event.tick).map(|it| &it.operation) {
                Some(Operation::Store { .. }) => stored_to.push(address),
                Some(Operation::Call(call)) if let Callee::Direct(callee) = call.callee => {
                    let model = self.engine.unit.model(Some(index_of(callee)));
                    if model.returns == Returns::Errno && stored_to.contains(&value) {
                        return false;
                    }
                    if let Some(result) = &self.program().functions[callee].result
                        && model.contract().errno == Errno::SetOnFailure
                        && value != Value::UNDEFINED
                        && (self.possible(value))
                            .intersect(&model.successful_results(result.scalar))
                            .is_empty()
                    {
                        return true;
                    }
                }
                _ => {}
            }
        }
        false
    }
}
