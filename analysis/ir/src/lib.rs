//! The intermediate representation: all that the engine knows about a translation unit.
//!
//! A [`Program`] is plain owned data with no reference to the AST. Sizes and offsets are in bytes.
//! Scalars whose address is never taken live in slots, and everything else lives in memory.
//! Constructors, destructors, cleanups and the ends of lifetimes are ordinary instructions.

mod body;
pub mod dataflow;
mod instruction;
pub mod locate;
pub mod lower;
mod print;
mod program;
mod scalar;
pub mod standard;
mod unwritten;
mod visit;

pub use body::*;
pub use instruction::*;
pub use print::{Printer, dump_cfg};
pub use program::*;
pub use scalar::*;

/// A name for messages and library models. Cloning one is cheap.
pub type Name = std::sync::Arc<str>;
