//! Grades a defect by what its path assumes.
//!
//! The path is sliced to the decisions that make the value bad (its causes) and those that lead on
//! to its use (its guards). The table in `table.rs` turns the two into a grade. Nothing else
//! decides whether a report is shown.

mod aliases;
mod causes;
mod column;
mod doubts;
mod flow;
mod route;
mod row;
mod slice;
mod table;

pub(super) use self::flow::Joins;
pub(super) use self::route::Route;
pub(super) use self::slice::{Doubt, Slice};
