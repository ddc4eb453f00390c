//! The `cvet` program. Each command is one module with its `Arguments` and its `run`.

mod check;
mod checkers;
mod diff;
mod dump;
mod fix;
mod import;
mod input;
mod log;
mod lsp;
mod manual;
mod output;
mod parse;
mod preprocess;
mod process;
mod progress;
mod query;
mod regress;
mod saved;
mod selection;
mod summary;
mod targets;
#[cfg(feature = "server")]
mod triage;
mod verify;
mod why;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::Problem;
use crate::threads::contain;

const EXIT_STATUS: &str = "Exit status: 0 if nothing was found, 1 if there are reports, \
    2 on wrong usage or a file that could not be analyzed.";

/// A fast static analyzer for C and C++
#[derive(Parser)]
#[command(name = "cvet", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Analyze files, folders, a compile_commands.json or a whole build
    Check(check::Arguments),
    /// List the checkers, and whether each is on here
    Checkers(checkers::ListArguments),
    /// Print a checker's page
    Explain(checkers::ExplainArguments),
    /// Compare reports with the expected-warning comments of test files
    Verify(verify::Arguments),
    /// Compare the results on a corpus of projects with stored ones
    Regress(regress::Arguments),
    /// Print the preprocessed text, as `gcc -E -P` would
    Preprocess(preprocess::Arguments),
    /// Parse and type files strictly, as `gcc -fsyntax-only` would
    Parse(parse::Arguments),
    /// Show the syntax tree, the control-flow graph or the explored paths
    Dump(dump::Arguments),
    /// Say why a line has no report
    Why(why::Arguments),
    /// Search the syntax tree with clang-query's commands
    Query(query::Arguments),
    /// Record the compile commands of a build
    Log(log::Arguments),
    /// Print a shell's completion script
    Completions(manual::Arguments),
    /// Print the manual page, in roff
    Man,
    /// Show the new, resolved and unresolved reports between two results
    Diff(diff::Arguments),
    /// Convert the output of other analyzers, or merge results
    Import(import::Arguments),
    /// Run a language server on standard input and output
    Lsp(lsp::Arguments),
    /// Serve stored runs for triage in a browser
    #[cfg(feature = "server")]
    Server(triage::server::Arguments),
    /// Send a JSON result and its sources to a server
    #[cfg(feature = "server")]
    Store(triage::store::Arguments),
    /// List the reports of a run on a server
    #[cfg(feature = "server")]
    Results(triage::results::Arguments),
}

impl Command {
    fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Check(arguments) => check::run(arguments),
            Self::Checkers(arguments) => checkers::list(arguments),
            Self::Explain(arguments) => checkers::explain(arguments),
            Self::Verify(arguments) => verify::run(arguments),
            Self::Regress(arguments) => regress::run(arguments),
            Self::Preprocess(arguments) => preprocess::run(arguments),
            Self::Parse(arguments) => parse::run(arguments),
            Self::Dump(arguments) => dump::run(arguments),
            Self::Why(arguments) => why::run(arguments),
            Self::Query(arguments) => query::run(arguments),
            Self::Log(arguments) => log::run(arguments),
            Self::Completions(arguments) => manual::completions(arguments, Cli::command()),
            Self::Man => manual::man(Cli::command()),
            Self::Diff(arguments) => diff::run(arguments),
            Self::Import(arguments) => import::run(arguments),
            Self::Lsp(arguments) => lsp::run(arguments),
            #[cfg(feature = "server")]
            Self::Server(arguments) => triage::server::run(arguments),
            #[cfg(feature = "server")]
            Self::Store(arguments) => triage::store::run(arguments),
            #[cfg(feature = "server")]
            Self::Results(arguments) => triage::results::run(arguments),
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
    process::prepare();
    let outcome = contain(|| Cli::parse().command.run());
    let status = outcome.map_err(anyhow::Error::msg).flatten().unwrap_or_else(|error| {
        say(format_args!("cvet: error: {error:#}"));
        Status::Failure
    });
    ExitCode::from(status as u8)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
