//! Lets the model of a library function hand the rest of a call on to code that can be executed.

use cvet_ir::FunctionId;
use smallvec::SmallVec;

use super::Context;
use crate::solver::Value;

/// A call that takes the place of the current one, after the checker that evaluates it is done.
#[derive(Clone, PartialEq, Debug)]
pub(super) struct Delegation {
    pub function: FunctionId,
    pub arguments: SmallVec<[Value; 6]>,
    pub result_address: Option<Value>,
    /// What the checker gave as the result. Without one, the delegate's own result counts.
    pub result: Option<Value>,
}

impl Context<'_, '_> {
    /// Has the function run when `evaluate_call` returns true. The answer is false, and nothing
    /// happens, if it cannot be inlined here or the call already has a delegate.
    pub fn delegate(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
        result_address: Option<Value>,
    ) -> bool {
        let is_possible = self.engine.delegation.is_none()
            && self.engine.can_inline(function, arguments.len(), result_address.is_some());
        if is_possible {
            let arguments = arguments.into();
            self.engine.delegation =
                Some(Delegation { function, arguments, result_address, result: None });
        }
        is_possible
    }
}
