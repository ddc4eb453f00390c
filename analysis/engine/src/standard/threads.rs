//! Calls that wait for another thread, which may have written any memory meanwhile.

use crate::execution::{CallEvent, Context, Region};
use crate::solver::Value;

const WAITING: &[&str] = &[
    "std::condition_variable",
    "std::thread::join",
    "std::jthread::join",
    "std::future::get",
    "std::shared_future::get",
    "std::__basic_future::wait",
    "std::latch::wait",
];

pub(super) fn after_call(cx: &mut Context, call: &CallEvent) {
    let function = call.function;
    let waits = function.name.starts_with("wait") || matches!(&*function.name, "join" | "get");
    if !waits || !WAITING.iter().any(|prefix| function.qualified_name.starts_with(prefix)) {
        return;
    }
    let pointers = cx.slot_values().chain(call.arguments.iter().copied());
    let pointers = pointers.filter(|&it| cx.terms().type_of(it).is_some_and(|ty| ty.is_pointer()));
    let mut regions: Vec<Value> = pointers.map(|it| cx.base(it)).collect();
    regions.extend(cx.bindings().map(|binding| binding.0));
    // Local objects, such as locks, keep their state.
    regions.retain(|&region| match cx.region(region) {
        Region::Stack { local, .. } => cx.program().types[local.ty].scalar.is_some(),
        other => matches!(other, Region::Unknown | Region::Allocated),
    });
    regions.sort_unstable();
    regions.dedup();
    for region in regions {
        cx.invalidate(region, None);
    }
}
