//! Decides whether there is evidence that a range of bytes leaves its object.
//!
//! An offset that may be anything proves nothing. There is evidence when every value that the path
//! allows is outside, or when the path has bounded the offset and the bound is off by exactly one.

use std::ops::RangeInclusive;

use cvet_engine::solver::{Constraints, Term, Value};
use cvet_engine::{Context, Defect, Region};
use cvet_ir::{BinaryOperator, Operation, Scalar};

pub(super) struct Overrun {
    pub is_before_start: bool,

    /// For a bound that is off by one: the condition under which the access is outside.
    witness: Option<Value>,
    /// The numbers whose bounds on this path make the overrun, unless their terms alone do.
    measures: Vec<Value>,
    /// The object, if it matters how it came by its size.
    object: Option<Value>,
}

impl Overrun {
    /// A certain overrun by the program's own code ends the path. For a bound that is off by one,
    /// only the values that overrun are followed into it.
    pub(super) fn report(&self, cx: &mut Context, defect: Defect) {
        let defect = self.measures.iter().copied().fold(defect, Defect::resting_on);
        let defect = self.object.into_iter().fold(defect, Defect::resting_on_size_of);
        match self.witness {
            None if matches!(cx.operation(), Some(Operation::Call(_))) => cx.report(defect),
            None => cx.report_fatal(defect),
            Some(is_outside) => cx.fork(|cx| {
                cx.assume(is_outside, true);
                cx.report_fatal(defect);
            }),
        }
    }
}

/// Whether `size` bytes at `address` leave the object. `unit` is the size of one element.
pub(super) fn find(cx: &mut Context, address: Value, size: Value, unit: i128) -> Option<Overrun> {
    let is_whole_object = match cx.region(address) {
        Region::Stack { is_alive, .. } => is_alive,
        Region::Global(global) => global.size.is_some_and(|size| size > 0),
        Region::Allocated => cx.extent(address).is_some(),
        _ => false,
    };
    if !is_whole_object || size == Value::UNDEFINED || cx.is_null(size) || cx.is_null(address) {
        return None;
    }
    let (offset, extent) = (cx.offset(address), cx.extent(address)?);
    if let Some(overrun) = before_start(cx, offset, unit) {
        return Some(overrun);
    }
    if let (Some(offset), Some(size), Some(extent)) =
        (cx.constant(offset), cx.constant(size), cx.constant(extent))
        && offset + size <= extent
    {
        return None;
    }
    // That a length was zero or small is often only supposed, as when a loop over it ends at once.
    let is_fixed = |value| cx.terms().as_integer(value).is_some();
    if !is_fixed(extent) && is_fixed(offset) && is_fixed(size) {
        return None;
    }
    let end = sum(cx, offset, size);
    // Where one element is read or written, all of it must be outside for the bound to be at fault.
    let is_call = matches!(cx.operation(), Some(Operation::Call(_)));
    let least_excess = cx.constant(size).filter(|_| !is_call).unwrap_or(1);
    let mut found = beyond(cx, end, extent, least_excess..=unit)?;
    if found.witness.is_none() {
        found.object = Some(cx.base(address));
    }
    Some(found)
}

/// Adds sizes and offsets, which do not wrap.
pub(super) fn sum(cx: &mut Context, left: Value, right: Value) -> Value {
    if left == Value::ZERO {
        return right;
    }
    let [left, right] = [left, right].map(|value| cx.convert(value, Scalar::OFFSET));
    cx.binary(BinaryOperator::Add, left, right, Scalar::OFFSET)
}

/// Whether `end` exceeds `limit`: for certain, or at most by an amount that means off by one.
pub(super) fn beyond(
    cx: &mut Context,
    end: Value,
    limit: Value,
    off_by_one: RangeInclusive<i128>,
) -> Option<Overrun> {
    let (least, most) = cx.margin(end, limit);
    let (least_untested, most_untested) = Constraints::default().margin(cx.terms(), end, limit);
    let has_fixed_limit = cx.constant(limit).is_some();
    let mut found =
        Overrun { is_before_start: false, witness: None, measures: Vec::new(), object: None };
    // The margin is wrong if a step wraps.
    if cx.bounds(end).0 >= 0 && cx.bounds(end).1 <= cx.bounds(limit).0 {
        return None;
    }
    if least > 0 {
        found.measures.extend([end, limit].into_iter().filter(|_| least_untested <= 0));
        return Some(found);
    }
    let is_tested = |(_, high), ty: Scalar| !has_fixed_limit || high < ty.max_value();
    let is_limited = most < most_untested && reaches_its_bounds(cx, end, is_tested)
        || matches!(cx.terms()[unscaled(cx, end)], Term::Binary { operator: BinaryOperator::Remainder, right, .. } if cx.constant(right).is_some());
    if !off_by_one.contains(&most) || !is_limited {
        return None;
    }
    found.witness = Some(cx.compare(BinaryOperator::Greater, end, limit));
    found.measures.push(end);
    Some(found)
}

fn before_start(cx: &mut Context, offset: Value, unit: i128) -> Option<Overrun> {
    let (least, most) = cx.bounds(offset);
    let found =
        |witness, measures| Overrun { is_before_start: true, witness, measures, object: None };
    if most < 0 {
        return Some(found(None, vec![offset]));
    }
    // Only an index that is itself -1, such as a failure's result: `n - 1` may rest on an invariant.
    if least != -unit || !reaches_its_bounds(cx, offset, |(low, _), _| low == -1) {
        return None;
    }
    let witness = Some(cx.compare(BinaryOperator::Less, offset, Value::ZERO));
    Some(found(witness, vec![offset]))
}

/// Whether a value is a multiple of one symbol plus a constant, and the path rather than the
/// symbol's type bounds it. `is_tested` gets the symbol's bounds and its type.
fn reaches_its_bounds(
    cx: &Context,
    value: Value,
    is_tested: impl Fn((i128, i128), Scalar) -> bool,
) -> bool {
    let value = unscaled(cx, value);
    matches!(cx.terms()[value], Term::Symbol { ty, .. } if is_tested(cx.bounds(value), ty) && !cx.is_widened(value))
}

/// The `x` of `a * x + b`.
fn unscaled(cx: &Context, value: Value) -> Value {
    use BinaryOperator::{Add, Multiply, ShiftLeft, Subtract};
    match cx.terms()[value] {
        Term::Convert { value, .. } => unscaled(cx, value),
        Term::Binary { operator: Add | Subtract | Multiply | ShiftLeft, left, right, .. }
            if cx.constant(right).is_some() =>
        {
            unscaled(cx, left)
        }
        _ => value,
    }
}

/// How a message names the object.
pub(super) fn object_name(cx: &Context, address: Value) -> String {
    match (cx.region_name(address), cx.region(address)) {
        (Some(name), _) => format!("'{name}'"),
        (None, Region::Allocated) => "the heap area".to_owned(),
        (None, Region::Global(_)) => "the literal".to_owned(),
        (None, _) => "the object".to_owned(),
    }
}

/// Such as `, which has 16 bytes`; empty if the size is not a constant.
pub(super) fn size_remark(cx: &mut Context, address: Value) -> String {
    match cx.extent(address).and_then(|extent| cx.constant(extent)) {
        Some(1) => ", which has 1 byte".to_owned(),
        Some(size) => format!(", which has {size} bytes"),
        None => String::new(),
    }
}
