//! `cvet regress`: compares the results on a corpus of projects with stored ones.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, ensure};
use cvet_reports::{Diff, FORMAT_VERSION, Report};
use serde::{Deserialize, Serialize};

use super::{Status, counted, print, progress, say};
use crate::command::{SourceKind, project, resolve};
use crate::config::Patterns;
use crate::storage::{read_text, write_atomically};
use crate::{Analysis, CompileCommand, Error};

const MANIFEST: &str = "regress.toml";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder that holds regress.toml
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Store the current results as the expected ones
    #[arg(long)]
    bless: bool,
    /// Use this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    version: Option<u32>,
    project: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    /// Starts at the manifest's folder. The other paths start here.
    root: PathBuf,
    database: Option<PathBuf>,
    files: Option<Patterns>,
    #[serde(default)]
    exclude: Patterns,
    #[serde(default)]
    flags: Vec<String>,
    #[serde(default)]
    enable: Vec<String>,
    #[serde(default)]
    disable: Vec<String>,
    /// The project is passed over, rather than an error, where its root is missing.
    #[serde(default)]
    optional: bool,
}

/// A JSON result with more fields, so that `cvet diff` and `--baseline` read it too.
#[derive(Serialize, Deserialize)]
struct Snapshot {
    version: u32,
    seconds: f64,
    /// Functions that were not understood, and files that had errors.
    gaps: BTreeSet<String>,
    reports: Vec<Report>,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let path = arguments.folder.join(MANIFEST);
    let manifest: Manifest =
        toml::from_str(&read_text(&path)?).map_err(|error| Error::invalid(&path, error))?;
    ensure!(
        manifest.version.is_none_or(|version| version == 1),
        "{} needs a newer cvet",
        path.display()
    );
    let (mut status, mut names) = (Status::Clean, BTreeSet::new());
    for entry in &manifest.project {
        let name = &entry.name;
        ensure!(
            !name.contains(['/', '\\']) && names.insert(name),
            "'{name}' is no unique file name"
        );
        let root = CompileCommand::in_directory(&arguments.folder, &entry.root).file;
        if !root.is_dir() {
            ensure!(entry.optional, "the root of {name}, '{}', does not exist", root.display());
            say(format_args!("{name}: skipped, as '{}' does not exist", root.display()));
            continue;
        }
        let current = entry.analyze(&root, arguments.jobs).with_context(|| name.clone())?;
        let stored = arguments.folder.join("expected").join(format!("{name}.json"));
        if arguments.bless {
            write_atomically(&stored, |out| {
                serde_json::to_writer_pretty(&mut *out, &current)?;
                writeln!(out)
            })
            .with_context(|| format!("cannot write '{}'", stored.display()))?;
            say(format_args!("{name}: stored {}", counted(current.reports.len(), "report")));
        } else {
            let expected =
                load(&stored).context("no usable stored result; make one with --bless")?;
            let diff = Diff::between(&expected.reports, &current.reports);
            print(|out| write_changes(name, &diff, &expected, &current, out))?;
            if !(diff.new.is_empty()
                && diff.resolved.is_empty()
                && current.gaps.is_subset(&expected.gaps))
            {
                status = Status::Reports;
            }
        }
    }
    Ok(status)
}

impl Entry {
    fn analyze(&self, root: &Path, jobs: Option<usize>) -> anyhow::Result<Snapshot> {
        let mut commands = match &self.database {
            Some(database) => CompileCommand::from_database(resolve(root, database))?,
            None => {
                // A header is a unit of its own only where a pattern selects it.
                let kinds = [SourceKind::Source, SourceKind::Header];
                let files =
                    project::files_of_kinds(root, &kinds[..1 + usize::from(self.files.is_some())])?;
                files.iter().map(|file| CompileCommand::in_directory(root, file)).collect()
            }
        };
        commands.retain(|command| {
            self.files.as_ref().is_none_or(|files| files.matches(&command.file, root))
                && !self.exclude.matches(&command.file, root)
        });
        ensure!(!commands.is_empty(), "no source file is selected");
        let commands: Vec<_> =
            commands.into_iter().map(|command| command.flags(&self.flags)).collect();
        let analysis = self.enable.iter().fold(Analysis::new(root), Analysis::enable);
        let analysis = self.disable.iter().fold(analysis, Analysis::disable);
        let start = Instant::now();
        let outcome = progress::show(analysis).jobs(jobs.unwrap_or(0)).run(&commands)?;
        let seconds = (start.elapsed().as_secs_f64() * 100.0).ceil() / 100.0;
        let functions =
            outcome.gaps.iter().map(|gap| format!("{}: {}", gap.cause.file, gap.function));
        let errors = outcome.problems.iter().filter(|problem| problem.is_error);
        let gaps = functions
            .chain(errors.map(|error| format!("{}: {}", error.file, error.message)))
            .collect();
        // The paths would make the stored file large, and change with every rewording.
        let brief = |mut report: Report| {
            report.path.clear();
            report.fixes.clear();
            report.inputs.clear();
            report.macro_expansions.clear();
            report
        };
        Ok(Snapshot {
            version: FORMAT_VERSION,
            seconds,
            gaps,
            reports: outcome.reports.into_iter().map(brief).collect(),
        })
    }
}

fn load(path: &Path) -> anyhow::Result<Snapshot> {
    let snapshot: Snapshot =
        serde_json::from_str(&read_text(path)?).map_err(|error| Error::invalid(path, error))?;
    ensure!(snapshot.version <= FORMAT_VERSION, "{} needs a newer cvet", path.display());
    Ok(snapshot)
}

fn write_changes(
    name: &str,
    diff: &Diff,
    then: &Snapshot,
    now: &Snapshot,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (gained, lost) = (diff.new.len(), diff.resolved.len());
    let reports = counted(now.reports.len(), "report");
    writeln!(
        out,
        "{name}: {reports}, {gained} gained, {lost} lost; {:.2} s, was {:.2} s",
        now.seconds, then.seconds
    )?;
    for (label, reports) in [("gained", &diff.new), ("lost", &diff.resolved)] {
        for report in reports {
            writeln!(
                out,
                "  {label}: {}: {} [{}]",
                report.location, report.message, report.checker
            )?;
        }
    }
    now.gaps
        .difference(&then.gaps)
        .try_for_each(|gap| writeln!(out, "  no longer understood: {gap}"))?;
    then.gaps.difference(&now.gaps).try_for_each(|gap| writeln!(out, "  now understood: {gap}"))
}
