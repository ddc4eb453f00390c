//! End-to-end tests of the program and the library. One binary, so that it is linked once.

#![cfg(feature = "cli")]

mod against_gcc;
mod builds;
mod checks;
mod classes;
mod commands;
mod configuration;
mod corpus;
mod databases;
mod engine;
mod fixes;
mod frontend;
mod generated;
mod grades;
mod interruptions;
mod library;
mod lints;
mod lsp;
mod models;
mod query;
mod random;
mod results;
mod running;
#[cfg(feature = "server")]
mod server;
mod summaries;
mod support;
mod tidy;
mod weaknesses;
mod why;
