//! Matchers, lint checks, the engine and its checkers.

pub mod ir;
