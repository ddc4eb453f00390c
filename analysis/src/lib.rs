//! Matchers, lint checks, the engine and its checkers.

pub mod dataflow;
pub mod ir;
pub mod lint;
pub mod lower;
pub mod matchers;
