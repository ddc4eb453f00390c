//! Matchers, lint checks, the engine and its checkers.
