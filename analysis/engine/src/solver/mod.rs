//! Symbolic values, and what can be concluded about them.
//!
//! Every [`Value`] denotes a mathematical integer, so a conversion that loses nothing needs no
//! term. The built-in solver ([`Constraints`]) is quick and may call an impossible path possible.
//! [`verify`] takes a second look at the path of each report.

mod assume;
mod build;
mod constraints;
mod linear;
mod memo;
mod set;
#[cfg(feature = "z3")]
mod smt;
mod term;
mod verify;

pub use constraints::Constraints;
pub use set::IntegerSet;
pub use term::{Origin, SetId, Term, Terms, Value};
pub use verify::{Verdict, verify};

#[cfg(test)]
mod tests;
