//! The triage server, started as users start it.

mod durability;
mod grades;
mod guards;
mod harness;
mod triage;
mod upgrade;
