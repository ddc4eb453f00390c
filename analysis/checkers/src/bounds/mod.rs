//! Accesses outside an object, by the program and by the string and memory functions.

mod array_bound;
mod length;
mod overlap;
mod overrun;
mod string_arguments;
mod strings;

pub(crate) use array_bound::ARRAY_BOUND;
pub(super) use length::length as known_length;
pub(crate) use overlap::BUFFER_OVERLAP;
pub(crate) use strings::{
    BAD_SIZE_ARGUMENT, NOT_NULL_TERMINATED, STRING_OUT_OF_BOUNDS, UNINITIALIZED_READ,
};
