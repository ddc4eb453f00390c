//! `cvet diff`.

use std::io::{self, Write};
use std::path::PathBuf;

use cvet_reports::{Diff, FORMAT_VERSION, Format};

use super::output::Output;
use super::saved::Saved;
use super::{Status, say};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The earlier JSON result, or the address of a run on a server
    #[arg(value_name = "OLD")]
    earlier: PathBuf,
    /// The later one
    #[arg(value_name = "NEW")]
    later: PathBuf,
    /// Show only the reports that OLD does not have
    #[arg(long, group = "part")]
    new: bool,
    /// Show only the reports that NEW does not have
    #[arg(long, group = "part")]
    resolved: bool,
    /// Show only the reports that both have
    #[arg(long, group = "part")]
    unresolved: bool,
    /// Exit with 0 even if there are new reports
    #[arg(long)]
    exit_zero: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let (earlier, later) =
        (Saved::load(&arguments.earlier, None)?, Saved::load(&arguments.later, None)?);
    let diff = Diff::between(&earlier.reports, &later.reports);
    let output = &arguments.output;
    let show = |reports, run: &Saved| {
        output.write_reports(Format::Pretty, reports, &*run.sources, &run.root)
    };
    match output.format() {
        _ if arguments.resolved => show(&diff.resolved, &earlier)?,
        _ if arguments.unresolved => show(&diff.unresolved, &later)?,
        None if !arguments.new => output.write(Format::Gcc, |out| diff.write_overview(out))?,
        Some(Format::Json) if !arguments.new => {
            output.write(Format::Json, |out| write_json(&diff, out))?
        }
        _ => show(&diff.new, &later)?,
    }
    say(format_args!(
        "{} new, {} resolved, {} unresolved",
        diff.new.len(),
        diff.resolved.len(),
        diff.unresolved.len()
    ));
    Ok(if diff.new.is_empty() || arguments.exit_zero { Status::Clean } else { Status::Reports })
}

fn write_json(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Versioned<'a> {
        version: u32,
        #[serde(flatten)]
        diff: &'a Diff,
    }

    serde_json::to_writer_pretty(&mut *out, &Versioned { version: FORMAT_VERSION, diff })?;
    writeln!(out)
}
