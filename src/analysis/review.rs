//! From the findings of single units to the outcome of a run: what is excluded, suppressed or
//! below the grade goes, and what several units found is kept once.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_reports::{
    LineDirectives, Report, Sources, Suppressor, UNUSED_SUPPRESSION, finish, relative_name,
};

use super::stages::Findings;
use super::{Analysis, Outcome};
use crate::Error;
use crate::command::resolve;
use crate::config::{Configuration, GeneratedCode, Policy};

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
    outcome.problems.extend(super::unmatched::remarks(&units, root));
    // The files to search for needless suppressions, by their name in reports.
    let mut audited = BTreeMap::new();
    let sources = analysis.files.sources(root);
    let mut directives = LineDirectives::new(&sources, root);
    let mut sorted = Sorted::default();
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
                let is_own = file == unit.file;
                let is_filtered = || {
                    let entry = unit.policy.registry.find(&report.checker);
                    entry.is_some_and(|entry| unit.policy.tidy.hides(entry, &file))
                };
                if !is_own
                    && (is_filtered()
                        || !is_wanted(analysis, configuration, &file, &report.checker)?)
                {
                    continue;
                }
                report
                    .files_mut()
                    .for_each(|name| *name = relative_name(&resolve(root, &name), root));
                let reporting = match !is_own && configuration.governs(&file)? {
                    true => configuration.policy(&file)?.reporting,
                    false => unit.policy.reporting,
                };
                let generated_code = reporting.generated_code.unwrap_or_default();
                if generated_code == GeneratedCode::User
                    && directives.is_in_skeleton(&report.location)
                {
                    sorted.in_skeleton.push(report);
                    continue;
                }
                if generated_code != GeneratedCode::Raw {
                    directives.follow(&mut report);
                }
                let origin = resolve(root, &report.location.file);
                if origin != file && (analysis.skips(&origin) || configuration.excludes(&origin)?) {
                    continue;
                }
                match reporting.shows(&report) {
                    true => sorted.shown.push(report),
                    false => sorted.below_grade.push(report),
                }
            }
            outcome.problems.extend(findings.problems);
            outcome.gaps.extend(findings.gaps);
            for (name, count) in findings.statistics {
                *outcome.statistics.entry(name).or_default() += count;
            }
        }
    }
    sorted.settle(&sources, &audited, &mut outcome);
    outcome.problems.extend(configuration.remarks(root));
    outcome.lacking_checks = configuration.lacking_checks();
    let mut seen = HashSet::new();
    outcome.problems.retain(|problem| {
        let place = (!problem.concerns_build())
            .then(|| (problem.file.clone(), problem.line, problem.column));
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

/// The reports of all units, by what becomes of them unless a comment hides them.
#[derive(Default)]
struct Sorted {
    shown: Vec<Report>,
    below_grade: Vec<Report>,
    in_skeleton: Vec<Report>,
}

impl Sorted {
    fn settle(
        self,
        sources: &dyn Sources,
        audited: &BTreeMap<String, Arc<Policy>>,
        outcome: &mut Outcome,
    ) {
        let [mut shown, mut below_grade, mut in_skeleton] =
            [self.shown, self.below_grade, self.in_skeleton].map(|it| finish(it, sources));
        // Another unit may have found the same defect at a better grade.
        let defect = |it: &Report| {
            let place = &it.location;
            (place.file.clone(), place.line, place.column, it.checker.clone(), it.message.clone())
        };
        if !below_grade.is_empty() {
            let known: HashSet<_> = shown.iter().map(defect).collect();
            below_grade.retain(|report| !known.contains(&defect(report)));
        }
        let mut suppressor = Suppressor::new(sources);
        outcome.suppressed_count = suppressor.apply(&mut shown);
        // A comment is in use even if its report would be hidden without it.
        suppressor.apply(&mut below_grade);
        suppressor.apply(&mut in_skeleton);
        for (file, policy) in audited {
            let names = policy.registry.iter().map(|entry| entry.name());
            let (enabled, disabled): (Vec<_>, Vec<_>) =
                names.partition(|name| policy.analyzer.is_enabled(name));
            shown.extend(suppressor.unused(file, &enabled, &disabled));
        }
        outcome.reports = finish(shown, sources);
        outcome.below_grade = below_grade;
        outcome.skeleton_count = in_skeleton.len();
    }
}

#[cfg(test)]
mod tests {
    use cvet_reports::Confidence::{self, Certain, Likely, Possible};
    use cvet_reports::{Location, Severity};

    use super::*;

    /// Reviews a unit that has found the same defect on each of these lines.
    fn reviewed(analysis: &Analysis, text: &str, found: &[(u32, Option<Confidence>)]) -> Outcome {
        let analysis = analysis.clone().config_files(false).source("a.c", text);
        let report = |&(line, confidence): &(u32, _)| {
            let place = Location::new("a.c", line, 1);
            let mut report = Report::new("core.NullDereference", Severity::High, "null", place);
            report.confidence = confidence;
            report
        };
        let mut configuration = Configuration::new(&analysis.choices);
        let file = analysis.root.join("a.c");
        let reports = found.iter().map(report).collect();
        let unit = UnitResult {
            policy: configuration.policy(&file).unwrap(),
            findings: vec![Findings { reports, ..Findings::default() }],
            user_files: vec![file.clone()],
            file,
            is_cached: false,
            has_failed: false,
        };
        review(&analysis, vec![unit], &mut configuration).unwrap()
    }

    fn lines(reports: &[Report]) -> Vec<u32> {
        reports.iter().map(|report| report.location.line).collect()
    }

    #[test]
    fn the_profile_sets_the_grade_unless_one_is_chosen() {
        let found = [(1, Some(Possible)), (2, Some(Likely)), (3, Some(Certain)), (4, None)];
        let plain = || Analysis::new("/project");
        for (analysis, first) in [
            (plain(), 2),
            (plain().enable("security"), 2),
            (plain().enable("style,sensitive"), 1),
            (plain().enable("extreme"), 1),
            (plain().enable("all").disable("sensitive"), 2),
            (plain().confidence(Possible), 1),
            (plain().confidence(Certain).enable("sensitive"), 3),
        ] {
            let outcome = reviewed(&analysis, "", &found);
            assert_eq!(lines(&outcome.reports), Vec::from_iter(first..5));
            assert_eq!(lines(&outcome.below_grade), Vec::from_iter(1..first));
        }
    }

    #[test]
    fn hidden_twins_change_no_hash() {
        let text = "*p;\n*p;\n*p;\n";
        let found = [(1, Some(Possible)), (2, Some(Likely)), (3, Some(Certain))];
        let plain = Analysis::new("/project");
        let default = reviewed(&plain, text, &found).reports;
        assert_eq!(default, reviewed(&plain, text, &found[1..]).reports);
        let all = reviewed(&plain.confidence(Possible), text, &found).reports;
        assert_eq!(default, all[1..]);
        assert_eq!(all[0].hash, format!("{}-3", default[0].hash));
    }

    #[test]
    fn a_defect_that_is_found_twice_has_its_best_grade() {
        let found = [(1, Some(Possible)), (1, Some(Certain)), (1, Some(Likely))];
        for lowest in Confidence::ALL {
            let outcome = reviewed(&Analysis::new("/project").confidence(lowest), "", &found);
            let grades: Vec<_> = outcome.reports.iter().map(|it| it.confidence).collect();
            assert_eq!((grades, outcome.below_grade), (vec![Some(Certain)], vec![]));
        }
    }

    #[test]
    fn a_comment_on_a_hidden_report_is_in_use() {
        let analysis = Analysis::new("/project").enable(UNUSED_SUPPRESSION);
        let outcome = reviewed(&analysis, "*p; // NOLINT\n*q; // NOLINT\n", &[(1, Some(Possible))]);
        assert_eq!(lines(&outcome.reports), [2]);
        assert_eq!((outcome.suppressed_count, outcome.below_grade), (0, vec![]));
    }
}
