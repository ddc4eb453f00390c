//! A static analyzer for C and C++.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod command;
mod error;
mod frontend;
mod storage;
mod threads;
mod toolchain;

pub use command::CompileCommand;
pub use error::Error;
pub use frontend::Problem;
