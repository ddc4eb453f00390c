//! Symbolic execution of the IR: the solver, paths, summaries, and models of the libraries.
//!
//! It never looks at the syntax tree, reads a file or prints, and no result depends on time or on
//! the number of threads.

mod execution;
pub mod models;
pub mod project;
pub mod solver;
pub mod standard;
pub mod summary;

pub use execution::*;
