//! The work on one translation unit: reading it, and the checks that need no other.

use std::collections::BTreeSet;
use std::path::PathBuf;

use cvet_engine::project::Outline;
use cvet_frontend::Preprocessed;
use cvet_ir::{FunctionFlags, Program};
use cvet_lint::run_lints;
use cvet_reports::Report;
use serde::{Deserialize, Serialize};

use super::outcome::{Gap, Statistics};
use crate::Problem;
use crate::checks::Analyzer;
use crate::frontend::{Frontend, Job, lower, sema_options};

const MAX_ERRORS_PER_FILE: usize = 20;

/// What is learnt from a unit alone.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reading {
    pub findings: Findings,
    pub outline: Option<Outline>,
    /// The unit's files outside the system's folders.
    pub user_files: Vec<PathBuf>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Findings {
    pub reports: Vec<Report>,
    pub problems: Vec<Problem>,
    pub gaps: Vec<Gap>,
    pub statistics: Statistics,
    /// The names in `[functions]` that stand for some function of the unit.
    pub declared_names: BTreeSet<String>,
}

impl From<Problem> for Findings {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }
}

/// What the engine needs of a unit.
pub(super) struct Lowered {
    pub source: Preprocessed,
    pub program: Program,
}

/// Parses and lowers a unit, and runs the checks that need only its syntax tree.
pub(super) fn read(
    frontend: &Frontend,
    job: &Job,
    analyzer: &Analyzer,
) -> Result<(Reading, Lowered), Problem> {
    let unit = frontend.analyze(job, &options_for(analyzer))?;
    frontend.guarded(job, || {
        let mut findings = Findings {
            problems: frontend.problems(&unit, false, MAX_ERRORS_PER_FILE),
            ..Findings::default()
        };
        match frontend.guarded(job, || run_lints(analyzer.lints(), &unit.ast, &unit.source)) {
            Ok(reports) => findings.reports = reports,
            Err(problem) => findings.problems.push(problem),
        }
        let lowered = Lowered { program: analyzer.adapt(lower(&unit)), source: unit.source };
        drop(unit.ast);
        findings.gaps = gaps(frontend, &lowered);
        findings.declared_names = analyzer.library().names_used_by(&lowered.program);
        findings.statistics.insert("tokens".into(), lowered.source.tokens.len() as u64);
        findings.reports.extend(analyzer.check_functions(&lowered.program, &lowered.source));
        let outline = analyzer.outline(&lowered.program, &lowered.source);
        let sources = &lowered.source.sources;
        let user_files = sources.files().filter(|&file| !sources.is_system_file(file));
        let user_files = user_files.map(|file| sources.path(file).to_owned()).collect();
        (Reading { findings, outline, user_files }, lowered)
    })
}

/// Parses and lowers a unit whose reading is known already.
pub(super) fn read_again(
    frontend: &Frontend,
    job: &Job,
    analyzer: &Analyzer,
) -> Result<Lowered, Problem> {
    let unit = frontend.analyze(job, &options_for(analyzer))?;
    frontend.guarded(job, || Lowered { program: analyzer.adapt(lower(&unit)), source: unit.source })
}

fn options_for(analyzer: &Analyzer) -> cvet_sema::Options {
    // Only the engine steps into the system's functions.
    let options = if analyzer.has_path_checkers() { sema_options() } else { Default::default() };
    cvet_sema::Options { lists_system_members: analyzer.inspects_system_classes(), ..options }
}

fn gaps(frontend: &Frontend, Lowered { source, program }: &Lowered) -> Vec<Gap> {
    let analyzed = program
        .functions
        .values()
        .filter(|function| function.flags.contains(FunctionFlags::ANALYZED))
        .filter(|function| !function.flags.contains(FunctionFlags::UNINSTANTIATED));
    let gaps = analyzed.filter_map(|function| {
        let gap = function.body.as_ref()?.gap.as_ref()?;
        let cause = Problem::at(
            source.loc(gap.span.start),
            &source.sources,
            &frontend.root,
            gap.cause.to_string(),
        );
        Some(Gap { cause, function: function.qualified_name.to_string() })
    });
    gaps.collect()
}
