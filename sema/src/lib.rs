//! Semantic analysis: turns preprocessed tokens into a typed AST.
//!
//! Sema pulls declarations and statements from the parser one at a time, and tells it what names
//! mean. It never gives up on a file: what it cannot type becomes an error node and a located error.

pub mod ast;
