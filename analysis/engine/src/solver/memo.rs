//! Remembers what compound terms may be under some constraints. A comparison asks about each of
//! its operands several times, so without this a query costs exponential time in a term's depth.

use std::cell::RefCell;

use super::{IntegerSet, Value};

const SLOT_COUNT: usize = 512;

/// A cache in which a new answer replaces the one that has its slot.
#[derive(Debug, Default)]
pub(super) struct Memo(RefCell<Vec<(u64, IntegerSet)>>);

/// Spreads every bit of the input over the output.
#[inline]
pub(super) fn mix(number: u64) -> u64 {
    let product = u128::from(number ^ 0x9E37_79B9_7F4A_7C15) * 0xD6E8_FEB8_6659_FD93;
    ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(29)
}

impl Memo {
    /// `constraints` is the digest of all that is assumed.
    #[inline]
    pub fn get_or_compute(
        &self,
        constraints: u64,
        value: Value,
        compute: impl FnOnce() -> IntegerSet,
    ) -> IntegerSet {
        let key = constraints ^ mix(!(value.index() as u64));
        let slot = key as usize % SLOT_COUNT;
        if let Some((_, known)) = self.0.borrow().get(slot).filter(|entry| entry.0 == key) {
            return known.clone();
        }
        let set = compute();
        let mut slots = self.0.borrow_mut();
        slots.resize_with(SLOT_COUNT, Default::default);
        slots[slot] = (key, set.clone());
        set
    }
}
