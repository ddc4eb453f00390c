//! `cvet log`: finds out what a build compiles by watching it run.

mod shim;
#[cfg(target_os = "linux")]
mod trace;

use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

use anyhow::Context;

use super::{Status, counted, say};
use crate::command::database::{self, Entry};
use crate::command::{CommandLine, CompileCommand, Flags, SourceKind, program};
use crate::storage::write_atomically;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The build command, which a shell runs
    #[arg(long, value_name = "CMD")]
    build: String,
    /// Where to write the compile commands
    #[arg(short, long, value_name = "FILE", default_value = database::FILE_NAME)]
    output: PathBuf,
}

pub(super) fn run(Arguments { build, output }: Arguments) -> anyhow::Result<Status> {
    let Recording { entries, status } = record(&build)?;
    write_atomically(&output, |out| {
        serde_json::to_writer_pretty(&mut *out, &entries)?;
        writeln!(out)
    })
    .with_context(|| format!("cannot write '{}'", output.display()))?;
    say(format_args!(
        "Wrote {} to {}.",
        counted(entries.len(), "compile command"),
        output.display()
    ));
    Ok(status)
}

pub(super) struct Recording {
    /// Sorted, and never empty.
    pub entries: Vec<Entry>,
    pub status: Status,
}

pub(super) fn record(build: &str) -> anyhow::Result<Recording> {
    let mut entries = Vec::new();
    #[cfg(target_os = "linux")]
    let traced = trace::run(build, &mut entries).context("cannot run the build")?;
    #[cfg(not(target_os = "linux"))]
    let traced = None;
    let exit: ExitStatus = match traced {
        Some(exit) => exit,
        None => shim::run(build, &mut entries).context("cannot run the build")?,
    };
    entries.retain(|entry| entry.file.is_file() && !is_trial(entry));
    entries.sort();
    entries.dedup();
    if entries.is_empty() {
        anyhow::ensure!(exit.success(), "the build failed ({exit}) before it compiled anything");
        let blind_spot = if traced.is_some() {
            ""
        } else {
            "\n  - it calls the compiler by its full path, and this system allows no tracing"
        };
        anyhow::bail!(
            "the build compiled no C or C++ file. It may be that\n  \
             - everything is up to date: clean first, as in --build 'make clean && make'\n  \
             - it compiles in a container, a daemon or on another machine\n  \
             - its compiler is not named like cc, gcc, g++ or clang{blind_spot}"
        );
    }
    if !exit.success() {
        say(format_args!("cvet: error: the build failed ({exit}), so files may be missing"));
    }
    Ok(Recording { entries, status: if exit.success() { Status::Clean } else { Status::Failure } })
}

/// Whether the entry is one of the small programs by which a build system tries out the compiler.
fn is_trial(entry: &Entry) -> bool {
    let is_scratch = |folder: &OsStr| {
        let name = folder.to_string_lossy();
        name.starts_with("CompilerId")
            || matches!(&*name, "CMakeScratch" | "CMakeTmp" | "meson-private")
    };
    entry.directory.iter().chain(&entry.file).any(is_scratch)
}

/// The build's output goes to standard error, as standard output is for reports.
fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(script).stdout(io::stderr());
    command
}

/// One entry for each source file or header that a process with this command line compiles.
fn entries_of(words: &[String], directory: PathBuf) -> Vec<Entry> {
    let [compiler, arguments @ ..] = program::without_launchers(words) else { return Vec::new() };
    if !program::is_compiler(compiler) {
        return Vec::new();
    }
    // Builds delete their response files, so those are opened now.
    let arguments = CommandLine::open_response_files(arguments, &directory, &mut Vec::new());
    if arguments.iter().any(|word| matches!(word.as_str(), "-E" | "-M" | "-MM" | "-cc1" | "-###")) {
        return Vec::new();
    }
    let command = |file: &PathBuf| CompileCommand::in_directory(&directory, file).flags(&arguments);
    let inputs =
        CommandLine::parse(&arguments, &directory).inputs.into_iter().map(|input| input.path);
    let may_be_source = |file: &PathBuf| file.extension().is_none_or(|extension| extension != "o");
    inputs
        .filter(|file| may_be_source(file) && Flags::of(&command(file)).kind != SourceKind::Other)
        .map(|file| Entry {
            file,
            directory: directory.clone(),
            arguments: Some(std::iter::once(compiler).chain(&arguments).cloned().collect()),
            command: None,
        })
        .collect()
}

/// Splits text in which each word ends with a NUL.
fn split_words(bytes: &[u8]) -> Vec<String> {
    String::from_utf8_lossy(bytes).split_terminator('\0').map(str::to_owned).collect()
}
