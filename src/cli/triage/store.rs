//! `cvet store`.

use std::path::PathBuf;

use cvet_reports::{Snapshot, changed_files};

use super::connection::Connection;
use crate::cli::saved::{Saved, warn_of_files, warn_of_missing_files};
use crate::cli::{Status, print};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A JSON result, or - for standard input
    file: PathBuf,
    /// The run's name; storing to it again adds to its history
    #[arg(long, value_name = "RUN")]
    name: String,
    /// A label for this store, such as a commit
    #[arg(long)]
    tag: Option<String>,
    /// The folder in which the analysis ran [default: the current one]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    connection: Connection,
}

pub(in crate::cli) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let Arguments { file, name, tag, root, connection } = arguments;
    let client = connection.client()?;
    let Saved { reports, sources, .. } = Saved::load(&file, root.as_deref())?;
    warn_of_missing_files(&reports, &*sources, "the server cannot show the code");
    warn_of_files(
        &changed_files(&reports, &*sources),
        "changed after the analysis, so the server may show the wrong lines",
    );
    let Snapshot { new, unresolved, reopened, resolved, .. } =
        client.store(&name, tag.as_deref(), &reports, &*sources)?;
    print(|out| {
        writeln!(
            out,
            "stored {new} new, {unresolved} unresolved, {reopened} reopened; {resolved} resolved"
        )?;
        writeln!(out, "{}", client.run_url(&name))
    })?;
    Ok(Status::Clean)
}
