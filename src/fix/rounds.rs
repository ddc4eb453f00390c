//! Fixes a project in memory, round after round, until nothing is left to fix.
//!
//! Each round analyzes the texts that the one before left, which also shows whether they still
//! parse. A file that went wrong is put aside, and all starts again without the fixes that touch it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use cvet_frontend::{FileEncoding, FileSystem};
use cvet_reports::{FixSafety, Report, relative_name};

use super::{Batch, fits, preferred};
use crate::command::resolve;
use crate::frontend::FileKey;
use crate::{Analysis, CompileCommand, Error, Outcome, Problem};

/// A rule whose replacement matches the rule again would go on for ever, and may grow fast.
const MAX_ROUNDS: usize = 100;
const MAX_GROWTH: usize = 8;
const SMALL_FILE: usize = 4096;

/// The outcome of fixing, none of which is written yet. Files go by their names in reports.
#[derive(Default)]
pub(crate) struct Repairs {
    pub files: BTreeMap<String, RepairedFile>,
    /// The files that had fixes but were put aside, with the reason.
    pub refused: BTreeMap<String, String>,
    /// The files that had to be put back as they were, and could not be.
    pub half_fixed: Vec<(String, std::io::Error)>,
    /// What was wrong with the code before any fix.
    pub problems: Vec<Problem>,
    names: Names,
}

/// One name for each file, however many links lead to it.
#[derive(Default)]
struct Names {
    by_name: HashMap<String, String>,
    by_file: BTreeMap<FileKey, String>,
}

impl Names {
    fn unify(&mut self, name: &mut String, root: &Path) {
        let choose = |name: &String| {
            let path = resolve(root, name);
            let real = path.canonicalize().ok().filter(|real| real.starts_with(root));
            let own = real.map_or_else(|| name.clone(), |real| relative_name(&real, root));
            self.by_file.entry(FileKey::of(&path)).or_insert(own).clone()
        };
        *name = self.by_name.entry(name.clone()).or_insert_with_key(choose).clone();
    }
}

pub(crate) struct RepairedFile {
    pub path: PathBuf,
    /// The bytes that were analyzed.
    pub original: Vec<u8>,
    pub before: String,
    pub after: String,
    pub encoding: FileEncoding,
    pub fix_count: usize,
    /// The other files that its fixes edit too.
    pub partners: BTreeSet<String>,
}

pub(crate) struct Fixer<'a> {
    /// Its files must read the same each time.
    pub analysis: &'a Analysis,
    pub commands: &'a [CompileCommand],
    pub allowed: FixSafety,
    /// Chooses the reports to fix among those of a round.
    pub select: &'a dyn Fn(Vec<Report>) -> Vec<Report>,
}

impl Fixer<'_> {
    pub fn run(&self) -> Result<Repairs, Error> {
        let first = self.analysis.run(self.commands)?;
        let mut repairs = Repairs { problems: first.problems.clone(), ..Repairs::default() };
        let known = self.problems_of_all(self.analysis, &first)?;
        while !self.attempt(&first, &known, &mut repairs)? {
            repairs.files.clear();
        }
        repairs.files.retain(|_, file| file.before != file.after);
        Ok(repairs)
    }

    /// A fix in a header may break the units of another shard.
    fn problems_of_all(&self, analysis: &Analysis, own: &Outcome) -> Result<Vec<Problem>, Error> {
        if analysis.shard.1 == 1 {
            return Ok(own.problems.clone());
        }
        let mut whole = analysis.clone().disable("all");
        whole.shard = (0, 1);
        Ok(whole.run(self.commands)?.problems)
    }

    /// Says whether it came to an end. If not, it has refused at least one more file.
    fn attempt(
        &self,
        first: &Outcome,
        known: &[Problem],
        repairs: &mut Repairs,
    ) -> Result<bool, Error> {
        let mut reports = first.reports.clone();
        for round in 1.. {
            let mut selected = (self.select)(reports);
            for name in selected.iter_mut().flat_map(Report::files_mut) {
                repairs.names.unify(name, &self.analysis.root);
            }
            let changed = self.apply(&selected, repairs);
            if changed.is_empty() {
                break;
            }
            let mut analysis = self.analysis.clone();
            for (name, file) in &repairs.files {
                let bytes = file.encoding.encode(&file.after);
                let is_endless = round > MAX_ROUNDS
                    || file.after.len() > MAX_GROWTH * file.before.len().max(SMALL_FILE);
                let reason = if FileEncoding::decode(bytes.clone()).0 != file.after {
                    "its encoding cannot hold the new text"
                } else if is_endless && changed.contains(name) {
                    "its fixes never come to an end"
                } else {
                    analysis.files.fixed.insert(FileKey::of(&file.path), bytes.into());
                    continue;
                };
                repairs.refused.insert(name.clone(), reason.into());
                return Ok(false);
            }
            let outcome = analysis.run(self.commands)?;
            let problems = self.problems_of_all(&analysis, &outcome)?;
            let broken = new_errors(known, &problems);
            for mut error in broken.iter().copied().cloned() {
                repairs.names.unify(&mut error.file, &self.analysis.root);
                for name in self.suspects(&error, &changed) {
                    let reason = format!("it would no longer parse: {}", error.message);
                    repairs.refused.entry(name.clone()).or_insert(reason);
                }
            }
            if !broken.is_empty() {
                return Ok(false);
            }
            reports = outcome.reports;
        }
        Ok(true)
    }

    /// Applies one round's fixes, and gives the files that changed.
    fn apply(&self, reports: &[Report], repairs: &mut Repairs) -> BTreeSet<String> {
        let mut batch = Batch::default();
        for fix in reports.iter().filter_map(|report| preferred(report, self.allowed)) {
            let is_possible = fix
                .edits
                .iter()
                .all(|edit| self.open(&edit.file, repairs).is_some_and(|it| fits(edit, &it.after)));
            if is_possible && batch.add(fix) {
                let names: BTreeSet<_> = fix.edits.iter().map(|edit| &edit.file).collect();
                for (index, &name) in names.iter().enumerate() {
                    let Some(file) = repairs.files.get_mut(name) else { continue };
                    file.fix_count += usize::from(index == 0);
                    file.partners.extend(names.iter().copied().filter(|&it| it != name).cloned());
                }
            }
        }
        let mut changed = BTreeSet::new();
        for (name, file) in &mut repairs.files {
            let text = batch.apply(name, &file.after);
            if text != file.after {
                file.after = text;
                changed.insert(name.clone());
            }
        }
        changed
    }

    fn open<'r>(&self, name: &str, repairs: &'r mut Repairs) -> Option<&'r RepairedFile> {
        if !repairs.files.contains_key(name) && !repairs.refused.contains_key(name) {
            match self.read(name) {
                Ok(file) => _ = repairs.files.insert(name.to_owned(), file),
                Err(reason) => _ = repairs.refused.insert(name.to_owned(), reason),
            }
        }
        repairs.files.get(name)
    }

    fn read(&self, name: &str) -> Result<RepairedFile, String> {
        let path = resolve(&self.analysis.root, name);
        let original = self
            .analysis
            .files
            .read(&path)
            .map_err(|error| format!("it cannot be read: {error}"))?;
        if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err("it is read-only".into());
        }
        let (before, encoding) = FileEncoding::decode(original.clone());
        if encoding.encode(&before) != original {
            return Err("it has bytes that its encoding does not allow".into());
        }
        Ok(RepairedFile {
            path,
            original,
            after: before.clone(),
            before,
            encoding,
            fix_count: 0,
            partners: BTreeSet::new(),
        })
    }

    /// The changed files that may have caused an error: those with the macros and templates that
    /// led to it, or else the one that it is in, or else the headers.
    fn suspects<'c>(&self, error: &Problem, changed: &'c BTreeSet<String>) -> Vec<&'c String> {
        let is_header = |name: &&String| {
            let path = resolve(&self.analysis.root, name);
            self.commands.iter().all(|command| command.file != path)
        };
        let headers: Vec<_> = changed.iter().filter(is_header).collect();
        let is_noted =
            |name: &&String| error.notes.iter().any(|it| it.starts_with(&format!("{name}:")));
        let noted: Vec<_> = changed.iter().filter(is_noted).collect();
        match changed.get(&error.file) {
            _ if !noted.is_empty() => noted,
            Some(own) => vec![own],
            None if headers.is_empty() => changed.iter().collect(),
            None => headers,
        }
    }
}

/// The errors of `after` that `before` has no match for. Fixes move lines, so those do not count.
fn new_errors<'a>(before: &[Problem], after: &'a [Problem]) -> Vec<&'a Problem> {
    let mut known: Vec<_> = before.iter().map(|it| (&it.file, &it.message)).collect();
    let mut is_new = |problem: &Problem| {
        let index = known.iter().position(|it| *it == (&problem.file, &problem.message));
        index.map(|index| known.swap_remove(index)).is_none()
    };
    after.iter().filter(|problem| problem.is_error && is_new(problem)).collect()
}
