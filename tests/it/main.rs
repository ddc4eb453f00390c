//! End-to-end tests of the program and the library. One binary, so that it is linked once.

#![cfg(feature = "cli")]

mod against_gcc;
mod configuration;
mod fixes;
mod library;
mod lsp;
mod results;
#[cfg(feature = "server")]
mod server;
mod support;
