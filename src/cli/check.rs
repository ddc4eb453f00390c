//! `cvet check`.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use cvet_reports::{Diff, Format, Report, Severity, SkipList, merge, relative_name};

use super::fix::Fixing;
use super::output::Output;
use super::saved::{self, read};
use super::selection::Selection;
use super::targets::{Found, Targets};
use super::{Status, counted, input, progress, report_problems, say, summary};
use crate::config::Configuration;
use crate::{Analysis, CompileCommand, Error};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    targets: Targets,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    fixing: Fixing,
    /// Use this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Neither read nor write cached results
    #[arg(long)]
    no_cache: bool,
    /// Do not follow calls from one translation unit into another
    #[arg(long)]
    no_ctu: bool,
    /// Show only the reports that an earlier run lacks: a JSON result, or a run on a server
    #[arg(long, value_name = "FILE_OR_URL")]
    baseline: Option<PathBuf>,
    /// Leave out the files that this list of +glob and -glob lines skips
    #[arg(long, value_name = "FILE")]
    skip: Vec<PathBuf>,
    /// Analyze only part K of N, counted from 1
    #[arg(long, value_name = "K/N", value_parser = parse_shard)]
    shard: Option<(usize, usize)>,
    /// Exit with 1 only for a report that is at least this grave: critical, high, medium, low or style
    #[arg(long, value_name = "SEVERITY")]
    fail_on: Option<Severity>,
    /// Exit with 0 even if there are reports
    #[arg(long)]
    exit_zero: bool,
    /// Show counters, and every function that was not understood
    #[arg(long)]
    stats: bool,
}

fn parse_shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
    let valid = numbers.filter(|(part, count)| (1..=*count).contains(part));
    valid
        .map(|(part, count): (usize, usize)| (part - 1, count))
        .ok_or("expected K/N with 1 <= K <= N, as in 2/4")
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let mut analysis = arguments.analysis()?;
    let baseline = arguments.baseline.as_deref().map(saved::baseline).transpose()?;
    let Found { commands, surroundings, status: build_status } =
        arguments.targets.find(&analysis.root)?;
    analysis.surroundings = surroundings;
    let fix_status = arguments.fixing.run(&analysis, &commands, baseline.as_deref())?;
    if arguments.fixing.diff {
        let is_waived = arguments.exit_zero && fix_status == Status::Reports;
        return Ok(if is_waived { Status::Clean } else { fix_status }.max(build_status));
    }
    let mut outcome = analysis.run(&commands)?;
    outcome.reports = with_real_names(outcome.reports, &commands, &analysis.root);
    let found = outcome.reports.len();
    if let Some(baseline) = baseline {
        outcome.reports = Diff::between(&baseline, &outcome.reports).new;
    }
    let problem_status = report_problems(&outcome.problems);
    if !outcome.lacking_checks.is_empty() {
        say(format_args!(
            "cvet: remark: .clang-tidy enables {} that cvet lacks; `cvet checkers` lists them",
            counted(outcome.lacking_checks.len(), "check")
        ));
    }
    let sources = analysis.files.sources(&analysis.root);
    arguments.output.write_reports(Format::Pretty, &outcome.reports, &sources, &analysis.root)?;
    _ = summary::write(
        &outcome,
        found - outcome.reports.len(),
        analysis.excluded_count(&commands)?,
        arguments.stats,
        &mut io::stderr().lock(),
    );
    let has_reports = !arguments.exit_zero && fails(&outcome.reports, &analysis)?;
    Ok(if has_reports { Status::Reports } else { Status::Clean }
        .max(problem_status)
        .max(fix_status)
        .max(build_status))
}

/// Whether one of the reports is grave enough to fail the run.
fn fails(reports: &[Report], analysis: &Analysis) -> Result<bool, Error> {
    let mut configuration = Configuration::new(&analysis.choices);
    for report in reports {
        let file = analysis.root.join(&report.location.file);
        let file = if configuration.governs(&file)? { file } else { analysis.root.join("*") };
        let policy = configuration.policy(&file)?;
        let is_error =
            policy.registry.find(&report.checker).and_then(|it| policy.tidy.is_error(it));
        let by_severity = policy.reporting.fail_on.map(|lowest| report.severity >= lowest);
        if by_severity.or(is_error).unwrap_or(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A build may reach the project, or one header, through links. The reports are to name each file
/// in one way, and from the root, while a source keeps the name that it was given there.
fn with_real_names(
    mut reports: Vec<Report>,
    commands: &[CompileCommand],
    root: &Path,
) -> Vec<Report> {
    let sources = commands.iter().filter_map(|command| command.file.strip_prefix(root).ok());
    let sources = sources.map(|file| file.to_string_lossy().into_owned());
    let mut names: HashMap<_, _> = sources.map(|name| (name.clone(), name)).collect();
    let real_name = |name: &String| match root.join(name).canonicalize() {
        Ok(real) if real.starts_with(root) => relative_name(&real, root),
        _ => name.clone(),
    };
    for name in reports.iter_mut().flat_map(Report::files_mut) {
        *name = names.entry(name.clone()).or_insert_with_key(real_name).clone();
    }
    merge(reports)
}

impl Arguments {
    fn analysis(&self) -> anyhow::Result<Analysis> {
        let mut analysis = Analysis::new(input::current_folder()?)
            .jobs(self.jobs.unwrap_or(0))
            .cross_translation_unit(!self.no_ctu);
        if let Some(folder) = input::cache_folder().filter(|_| !self.no_cache) {
            analysis = analysis.cache(folder);
        }
        analysis.choices.reporting.fail_on = self.fail_on;
        analysis.shard = self.shard.unwrap_or(analysis.shard);
        for path in &self.skip {
            let list =
                SkipList::parse(&read(path)?).map_err(|error| Error::invalid(path, error))?;
            analysis.skip_lists.push(list);
        }
        Ok(progress::show(self.selection.apply(analysis)))
    }
}
