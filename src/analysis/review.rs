//! From the findings of single units to the outcome of a run: what is excluded or suppressed goes,
//! and what several units found is kept once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_reports::{Report, Suppressor, UNUSED_SUPPRESSION, finish, relative_name};

use super::stages::Findings;
use super::{Analysis, Outcome};
use crate::Error;
use crate::command::resolve;
use crate::config::{Configuration, Policy};

pub(super) struct UnitResult {
    pub file: PathBuf,
    pub policy: Arc<Policy>,
    pub findings: Vec<Findings>,
    pub user_files: Vec<PathBuf>,
    pub is_cached: bool,
    pub has_failed: bool,
}

pub(super) fn review(
    analysis: &Analysis,
    units: Vec<UnitResult>,
    configuration: &mut Configuration,
) -> Result<Outcome, Error> {
    let root = &analysis.root;
    let mut outcome = Outcome::default();
    // The files to search for needless suppressions, by their name in reports.
    let mut audited = BTreeMap::new();
    for unit in units {
        outcome.file_count += usize::from(!unit.has_failed);
        *outcome.statistics.entry("files from the cache".into()).or_default() +=
            u64::from(unit.is_cached);
        // A comment may be needed by code that was not understood, or by another shard's unit.
        let is_whole =
            unit.findings.iter().all(|found| found.gaps.is_empty() && found.problems.is_empty());
        for file in unit
            .user_files
            .iter()
            .filter(|_| is_whole && unit.policy.analyzer.is_enabled(UNUSED_SUPPRESSION))
        {
            if (analysis.shard.1 == 1 || *file == unit.file)
                && is_wanted(analysis, configuration, &resolve(root, file), UNUSED_SUPPRESSION)?
            {
                audited.insert(relative_name(&resolve(root, file), root), Arc::clone(&unit.policy));
            }
        }
        for findings in unit.findings {
            for mut report in findings.reports {
                let file = resolve(root, &report.location.file);
                if file == unit.file || is_wanted(analysis, configuration, &file, &report.checker)?
                {
                    report
                        .files_mut()
                        .for_each(|name| *name = relative_name(&resolve(root, &name), root));
                    outcome.reports.push(report);
                }
            }
            outcome.problems.extend(findings.problems);
            outcome.gaps.extend(findings.gaps);
            for (name, count) in findings.statistics {
                *outcome.statistics.entry(name).or_default() += count;
            }
        }
    }
    (outcome.reports, outcome.suppressed_count) = suppress(analysis, outcome.reports, &audited);
    outcome.problems.extend(configuration.remarks(root));
    let mut seen = std::collections::HashSet::new();
    outcome.problems.retain(|problem| {
        // A warning about the compiler is the same for every file that it compiles.
        let is_general = problem.line == 0 && !problem.is_error;
        let place = (!is_general).then(|| (problem.file.clone(), problem.line, problem.column));
        seen.insert((place, problem.message.clone()))
    });
    outcome.gaps.sort();
    outcome.gaps.dedup();
    Ok(outcome)
}

/// A header can be left out, or have fewer checkers, apart from the files that include it.
fn is_wanted(
    analysis: &Analysis,
    configuration: &mut Configuration,
    header: &Path,
    checker: &str,
) -> Result<bool, Error> {
    Ok(!analysis.skips(header)
        && !configuration.excludes(header)?
        && (!configuration.governs(header)?
            || configuration.policy(header)?.analyzer.is_enabled(checker)))
}

/// Also returns how many reports were hidden.
fn suppress(
    analysis: &Analysis,
    reports: Vec<Report>,
    audited: &BTreeMap<String, Arc<Policy>>,
) -> (Vec<Report>, usize) {
    let sources = analysis.files.sources(&analysis.root);
    let mut suppressor = Suppressor::new(&sources);
    let mut reports = finish(reports, &sources);
    let hidden = suppressor.apply(&mut reports);
    for (file, policy) in audited {
        let names = policy.registry.iter().map(|entry| entry.name());
        let (enabled, disabled): (Vec<_>, Vec<_>) =
            names.partition(|name| policy.analyzer.is_enabled(name));
        reports.extend(suppressor.unused(file, &enabled, &disabled));
    }
    (finish(reports, &sources), hidden)
}
