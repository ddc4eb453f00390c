//! Values that depend on memory, for models of functions that only look at it.

use std::hash::Hash;

use cvet_ir::{Call, Operand, Scalar};

use super::Context;
use super::memory::fingerprint;
use crate::models::Effects;
use crate::solver::Value;

impl Context<'_, '_> {
    /// An unknown answer that is the same for the same question and operands, for as long as the
    /// `size` bytes at the first operand, or its whole object, stay as they are.
    pub(crate) fn observe(
        &mut self,
        question: impl Hash,
        operands: [Value; 2],
        size: Option<u64>,
        ty: Scalar,
    ) -> Value {
        let source = self.exposure(operands[0], size, Effects::READS);
        let memory = self.fingerprint_memory(&[source], false);
        self.combine((question, memory), operands, ty)
    }

    /// An unknown answer that depends on the question and the operands alone.
    pub(crate) fn combine(
        &mut self,
        question: impl Hash,
        operands: [Value; 2],
        ty: Scalar,
    ) -> Value {
        self.engine.terms.applied(fingerprint(question), operands, ty)
    }

    /// Whether a running function has a handler for an exception from a call of the library.
    pub(crate) fn may_catch(&self, call: &Call) -> bool {
        let frame = self.engine.current();
        frame.is_guarded || call.unwind.is_some_and(|it| frame.plan.leads_to_handler(it))
    }

    /// The size of the field that an operand is the address of.
    pub(crate) fn field_size(&self, address: Operand) -> Option<u64> {
        self.engine.current().plan.field_size(self.body(), address).filter(|&size| size > 0)
    }
}
