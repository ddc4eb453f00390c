//! The commands that run a triage server and talk to one.

mod connection;
pub(super) mod results;
pub(super) mod server;
pub(super) mod store;
