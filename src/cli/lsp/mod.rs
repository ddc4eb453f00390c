//! `cvet lsp`: a language server on standard input and output.
//!
//! One thread owns the open documents and answers the editor. One document at a time is analyzed
//! beside it, and that analysis is cancelled as soon as its text is out of date.

mod actions;
mod check;
mod diagnostics;
mod session;
mod snapshot;

use anyhow::Context;
use lsp_server::Connection;
use serde_json::json;

use self::check::Checker;
use self::session::Session;
use super::Status;
use super::input::{self, Compilation};
use super::selection::Selection;
use crate::Analysis;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Accepted because editors pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    compilation: Compilation,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let mut analysis = arguments.selection.apply(Analysis::new(input::current_folder()?).jobs(1));
    if let Some(folder) = input::cache_folder() {
        analysis = analysis.cache(folder);
    }
    let (connection, threads) = Connection::stdio();
    let (id, _) = connection.initialize_start().context("the editor did not initialize")?;
    const WHOLE_TEXT: u8 = 1;
    let result = json!({
        "serverInfo": { "name": "cvet", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        },
    });
    connection.sender.send(lsp_server::Response::new_ok(id, result).into())?;

    let was_shut_down =
        Session::run(connection, Checker { analysis, compilation: arguments.compilation });
    threads.join().context("cannot read the editor's messages")?;
    // The protocol asks for status 1 when the editor leaves without a shutdown.
    Ok(if was_shut_down { Status::Clean } else { Status::Reports })
}
