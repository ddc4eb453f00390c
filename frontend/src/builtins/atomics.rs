//! `__atomic_*`, `__c11_atomic_*` and `__sync_*`, whose types follow from the object that they work on.

use crate::syntax::BuiltinType;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AtomicShape {
    /// `None` for the type of the object.
    pub result: Option<BuiltinType>,
    /// The arguments that are converted to the type of the object.
    pub values: &'static [usize],
    pub argument_count: usize,
}

const VOID: Option<BuiltinType> = Some(BuiltinType::Void);
const BOOL: Option<BuiltinType> = Some(BuiltinType::Bool);

const fn shaped(
    result: Option<BuiltinType>,
    values: &'static [usize],
    argument_count: usize,
) -> AtomicShape {
    AtomicShape { result, values, argument_count }
}

fn is_arithmetic(operation: &str) -> bool {
    matches!(operation, "add" | "sub" | "and" | "or" | "xor" | "nand" | "min" | "max")
}

/// Also tells whether the name ended in an operand size.
fn without_size(name: &str) -> (&str, bool) {
    match name.rsplit_once('_') {
        Some((stem, "1" | "2" | "4" | "8" | "16")) => (stem, true),
        _ => (name, false),
    }
}

pub(super) fn shape(name: &str) -> Option<AtomicShape> {
    if let Some(name) = name.strip_prefix("__sync_") {
        legacy_shape(without_size(name).0)
    } else if let Some(name) = name.strip_prefix("__c11_atomic_") {
        clang_shape(name)
    } else {
        gnu_shape(name.strip_prefix("__atomic_")?)
    }
}

fn legacy_shape(name: &str) -> Option<AtomicShape> {
    let operation = name.strip_prefix("fetch_and_").or(name.strip_suffix("_and_fetch"));
    Some(match name {
        "synchronize" => shaped(VOID, &[], 0),
        "lock_release" => shaped(VOID, &[], 1),
        "lock_test_and_set" | "swap" => shaped(None, &[1], 2),
        "bool_compare_and_swap" => shaped(BOOL, &[1, 2], 3),
        "val_compare_and_swap" => shaped(None, &[1, 2], 3),
        _ if operation.is_some_and(is_arithmetic) => shaped(None, &[1], 2),
        _ => return None,
    })
}

fn clang_shape(name: &str) -> Option<AtomicShape> {
    Some(match name {
        "init" => shaped(VOID, &[1], 2),
        "load" => shaped(None, &[], 2),
        "store" => shaped(VOID, &[1], 3),
        "exchange" => shaped(None, &[1], 3),
        "compare_exchange_strong" | "compare_exchange_weak" => shaped(BOOL, &[2], 5),
        "is_lock_free" => shaped(BOOL, &[], 1),
        "thread_fence" | "signal_fence" => shaped(VOID, &[], 1),
        _ if name.strip_prefix("fetch_").is_some_and(is_arithmetic) => shaped(None, &[1], 3),
        _ => return None,
    })
}

fn gnu_shape(name: &str) -> Option<AtomicShape> {
    let (name, is_sized) = without_size(name);
    let by_value = name.strip_suffix("_n").or(is_sized.then_some(name));
    let operation = name.strip_prefix("fetch_").or(name.strip_suffix("_fetch"));
    Some(match (by_value, name) {
        (Some("load"), _) => shaped(None, &[], 2),
        (Some("store"), _) => shaped(VOID, &[1], 3),
        (Some("exchange"), _) => shaped(None, &[1], 3),
        (Some("compare_exchange"), _) => shaped(BOOL, &[2], 6),
        (_, "load" | "store") => shaped(VOID, &[], 3),
        (_, "exchange") => shaped(VOID, &[], 4),
        (_, "compare_exchange") => shaped(BOOL, &[], 6),
        (_, "test_and_set" | "always_lock_free" | "is_lock_free") => shaped(BOOL, &[], 2),
        (_, "clear") => shaped(VOID, &[], 2),
        (_, "thread_fence" | "signal_fence") => shaped(VOID, &[], 1),
        _ if operation.is_some_and(is_arithmetic) => shaped(None, &[1], 3),
        _ => return None,
    })
}
