//! `cvet verify`.

mod expectation;

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use cvet_reports::relative_name;
use rayon::prelude::*;

use self::expectation::{Kind, Message, compare, expectations};
use super::{Status, counted, input, print, say};
use crate::command::{CommandLine, project};
use crate::frontend::Frontend;
use crate::threads::in_pool;
use crate::{Analysis, CompileCommand, Outcome, storage};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Test files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Use this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Compiler flags to add to those of the RUN lines
    #[arg(last = true, value_name = "FLAGS")]
    flags: Vec<String>,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let mut files = Vec::new();
    for path in &arguments.files {
        files.extend(if path.is_dir() { project::source_files(path)? } else { vec![path.clone()] });
    }
    anyhow::ensure!(!files.is_empty(), "found no C or C++ source files to verify");
    let analysis = Analysis::new(input::current_folder()?);
    let frontend = analysis.frontend();
    let verify = |file: &PathBuf| {
        let mismatches = verify(&analysis, &frontend, file, &arguments.flags);
        mismatches.unwrap_or_else(|error| vec![format!("{}: error: {error:#}", file.display())])
    };
    let results: Vec<_> =
        in_pool(arguments.jobs, || files.par_iter().with_max_len(1).map(verify).collect())?;
    print(|out| results.iter().flatten().try_for_each(|line| writeln!(out, "{line}")))?;
    let failed = results.iter().filter(|mismatches| !mismatches.is_empty()).count();
    say(format_args!("Verified {}: {failed} failed.", counted(files.len(), "file")));
    Ok(if failed == 0 { Status::Clean } else { Status::Failure })
}

/// Describes each mismatch of each of the file's runs.
fn verify(
    base: &Analysis,
    frontend: &Frontend,
    file: &Path,
    extra: &[String],
) -> anyhow::Result<Vec<String>> {
    let text = storage::read_text(file)?;
    let path = CompileCommand::new(file).file;
    let name = relative_name(&path, &base.root);
    let mut mismatches = Vec::new();
    for line in run_lines(&text) {
        let words = shlex::split(&line).context("a RUN line has an unclosed quote")?;
        let (analysis, commands) = set_up(base.clone(), &path, [words, extra.to_vec()].concat())?;
        let skipped =
            frontend.preprocess(&frontend.job(&commands[0]).0).map(|source| source.skipped);
        let skipped = skipped.unwrap_or_default();
        let is_active = |offset| !skipped.iter().any(|range| range.contains(&(offset as u32)));
        let expected = expectations(&text, is_active)
            .map_err(|line| anyhow!("line {line}: expected `{{{{text}}}}` after the directive"))?;
        let outcome = analysis.run_with(frontend, &commands)?;
        // The other sources of a run are checked against their own comments.
        let is_other_source =
            |file: &str| commands[1..].iter().any(|command| command.file == base.root.join(file));
        let (here, elsewhere): (Vec<_>, Vec<_>) =
            messages(&outcome).partition(|(file, _)| **file == name);
        let (missing, surplus) =
            compare(expected, here.into_iter().map(|(_, message)| message).collect());
        for message in missing {
            let (kind, Message { line, text, .. }) = (message.label(), message);
            mismatches.push(format!("{name}:{line}: expected {kind} not seen: {text}"));
        }
        let surplus = surplus.into_iter().map(|message| (name.as_str(), message));
        for (file, Message { line, kind, grade, is_hidden, text }) in surplus.chain(elsewhere) {
            let is_shown_report = kind == Kind::Warning && !is_hidden;
            if kind == Kind::Error || (is_shown_report && !is_other_source(file)) {
                let grade = grade.map(|grade| format!(" ({grade})")).unwrap_or_default();
                mismatches.push(format!("{file}:{line}: unexpected {kind}: {text}{grade}"));
            }
        }
    }
    Ok(mismatches)
}

/// What follows each `RUN:`, with continued lines joined. A file without any has one empty run.
fn run_lines(text: &str) -> Vec<String> {
    let commands = text.lines().filter_map(|line| {
        let (before, command) = line.split_once("RUN:")?;
        matches!(before.trim(), "//" | "/*" | "*").then(|| command.trim().trim_end_matches("*/"))
    });
    let joined = commands.collect::<Vec<_>>().join("\n").replace("\\\n", " ");
    joined.split('\n').map(str::to_owned).collect()
}

/// The first command is the test file's. Paths in a RUN line start at that file's folder.
fn set_up(
    mut analysis: Analysis,
    file: &Path,
    words: Vec<String>,
) -> anyhow::Result<(Analysis, Vec<CompileCommand>)> {
    let folder = file.parent().unwrap_or(file);
    let (mut words, mut flags) = (words.into_iter(), Vec::new());
    while let Some(word) = words.next() {
        let (option, joined) =
            word.split_once('=').map_or((&*word, None), |(option, value)| (option, Some(value)));
        let mut value = || joined.map(str::to_owned).or_else(|| words.next()).unwrap_or_default();
        analysis = match option {
            "--enable" => value().split(',').fold(analysis, Analysis::enable),
            "--disable" => value().split(',').fold(analysis, Analysis::disable),
            "--confidence" => analysis.confidence(value().parse().map_err(anyhow::Error::msg)?),
            "--no-ctu" => analysis.cross_translation_unit(false),
            "--option" => {
                let setting = value();
                let (key, value) = setting.split_once('=').unwrap_or((&setting, "true"));
                let (checker, name) = key.rsplit_once('.').unwrap_or((key, ""));
                analysis.option(checker, name, value)
            }
            _ => {
                flags.push(word.replace("%S", &folder.to_string_lossy()));
                analysis
            }
        };
    }
    let others = CommandLine::parse(&flags, folder).inputs.into_iter().map(|input| input.path);
    let files = std::iter::once(file.to_owned())
        .chain(others.filter(|other| other.is_file() && other != file));
    let commands = files.map(|file| CompileCommand::in_directory(folder, file).flags(&flags));
    Ok((analysis, commands.collect()))
}

/// Everything that a run said, with the file that it was said about.
fn messages(outcome: &Outcome) -> impl Iterator<Item = (&str, Message)> {
    let shown = outcome.reports.iter().map(|report| (report, false));
    let hidden = outcome.below_grade.iter().map(|report| (report, true));
    let reports = shown.chain(hidden).flat_map(|(report, is_hidden)| {
        let text = format!("{} [{}]", report.message, report.checker);
        let warning = Message::new(report.location.line, Kind::Warning, text);
        let warning = Message { grade: report.confidence, is_hidden, ..warning };
        let steps = report.path.iter().map(|step| {
            let note = Message::new(step.location.line, Kind::Note, step.message.clone());
            (step.location.file.as_str(), note)
        });
        std::iter::once((report.location.file.as_str(), warning)).chain(steps)
    });
    let errors = outcome.problems.iter().filter(|problem| problem.is_error);
    reports.chain(errors.map(|error| {
        (error.file.as_str(), Message::new(error.line, Kind::Error, error.message.clone()))
    }))
}
