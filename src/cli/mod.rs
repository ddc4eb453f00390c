//! The `cvet` program. Each command is one module with its `Arguments` and its `run`.

mod input;
mod preprocess;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::Problem;

/// A fast static analyzer for C and C++
#[derive(Parser)]
#[command(name = "cvet", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the preprocessed text, as `gcc -E -P` would
    Preprocess(preprocess::Arguments),
}

impl Command {
    fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Preprocess(arguments) => preprocess::run(arguments),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Reports = 1,
    /// Wrong usage, or a file that could not be analyzed.
    Failure = 2,
}

pub fn main() -> ExitCode {
    let status = Cli::parse().command.run().unwrap_or_else(|error| {
        say(format_args!("cvet: error: {error:#}"));
        Status::Failure
    });
    ExitCode::from(status as u8)
}

/// Writes a line to standard error, which may be closed.
fn say(line: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output. A reader that leaves early is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            anyhow::bail!("cannot write the output: {error}")
        }
        _ => Ok(()),
    }
}

/// Prints the problems, and returns the status that they call for.
fn report_problems(problems: &[Problem]) -> Status {
    problems.iter().for_each(say);
    if problems.iter().any(|problem| problem.is_error) { Status::Failure } else { Status::Clean }
}
