//! Results that are zero, or null, just if a condition holds, without a path for each outcome.

use crate::execution::{Context, Fact};
use crate::solver::Value;

/// The subject is the result.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct ZeroIf(Value);

impl Fact for ZeroIf {
    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

pub(super) fn make_zero_if(cx: &mut Context, result: Value, condition: Value) {
    if !settle(cx, result, condition) {
        cx.set(result, ZeroIf(condition));
    }
}

/// Passes on what is known of either to the other, and says whether there was anything.
fn settle(cx: &mut Context, result: Value, condition: Value) -> bool {
    match (cx.truth(result), cx.truth(condition)) {
        (Some(is_nonzero), _) => _ = cx.assume(condition, !is_nonzero),
        (None, Some(holds)) => _ = cx.assume(result, !holds),
        (None, None) => return false,
    }
    true
}

pub(super) fn after_branch(cx: &mut Context) {
    for (result, ZeroIf(condition)) in cx.all() {
        if settle(cx, result, condition) {
            cx.remove::<ZeroIf>(result);
        }
    }
}
