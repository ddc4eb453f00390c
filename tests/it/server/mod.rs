//! The triage server, started as users start it.

mod durability;
mod guards;
mod harness;
mod triage;
