//! Implicit conversion sequences and overload resolution.
//!
//! This module only decides. It builds no node of the final tree and marks nothing as used, so a
//! candidate that loses leaves no trace.

mod address;
mod builtin;
mod candidates;
mod list;
mod operators;
mod ranking;
mod reference;
mod sequence;
mod similar;
mod standard;
mod user;

pub(crate) use candidates::{Call, Callee, CandidateSet, Outcome, Rules};
pub(crate) use sequence::{Allow, Conversion, ConversionCache, Sequence, Source, Via};
pub(crate) use similar::{Relation, cv};
