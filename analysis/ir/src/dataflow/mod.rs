//! Flow-sensitive analyses of one function's control-flow graph.

mod liveness;
mod loops;
mod reachability;
mod solver;

pub use liveness::{LiveSet, Liveness};
pub use loops::{Loop, Loops};
pub use reachability::{mark_reachable, reachable_blocks};
pub use solver::{Analysis, Direction, Edges, solve};
