//! Explores the paths of a project's functions, callees before their callers.
//!
//! A function's result is kept with the digests of the summaries that it used, and holds for as
//! long as its unit, the facts about its callees and those summaries stay the same.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use cvet_engine::project::{CalleeId, Outline, Project};
use cvet_engine::summary::Summary;
use cvet_engine::{Effort, Engine, Explained, Explored, Tables, Unit};
use cvet_ir::FunctionId;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::stages::{Findings, Lowered};
use crate::Problem;
use crate::checks::Analyzer;
use crate::frontend::{Frontend, Job};
use crate::storage::digest;

/// The results of those of a unit's functions that have been explored.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Exploration<R = FunctionResult> {
    /// The digest of what the project says about the unit's callees.
    facts: u128,
    /// By position in the unit.
    functions: BTreeMap<usize, R>,
}

impl<R> Exploration<R> {
    pub fn none() -> Self {
        Self { facts: 0, functions: BTreeMap::new() }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct FunctionResult {
    /// The position of each callee whose summary was asked for, and the digest of the answer.
    used: BTreeMap<usize, u128>,
    summary: Option<Summary>,
    digest: u128,
    defects: Vec<Explained>,
    effort: Effort,
    problem: Option<Problem>,
}

/// A unit that takes part.
pub(super) struct Member<'a> {
    pub job: &'a Job,
    pub analyzer: &'a Analyzer,
    pub outline: &'a Outline,
    /// Differs between units that are analyzed differently.
    pub settings: u128,
    /// Gives the unit's IR. It is called at most once, and not at all if the cache has every result.
    pub load: Box<dyn Fn() -> Result<Lowered, Problem> + Send + Sync + 'a>,
    pub cached: Mutex<Exploration>,
}

pub(super) struct Explorer<'a> {
    frontend: &'a Frontend,
    cancelled: &'a AtomicBool,
    /// Whether results are to be cached, and so need digests.
    is_recorded: bool,
    members: Vec<Member<'a>>,
    pub project: Project,
    loaded: Vec<OnceLock<Result<(Lowered, Tables), Problem>>>,
    /// Whether a function of each unit had to be explored anew.
    is_renewed: Vec<AtomicBool>,
    results: Vec<OnceLock<FunctionResult>>,
}

fn digest_of(value: &impl Serialize) -> u128 {
    digest(serde_json::to_vec(value).ok())
}

impl<'a> Explorer<'a> {
    pub fn new(
        frontend: &'a Frontend,
        cancelled: &'a AtomicBool,
        is_recorded: bool,
        mut members: Vec<Member<'a>>,
    ) -> Self {
        let project =
            Project::link(&members.iter().map(|it| (it.outline, it.settings)).collect::<Vec<_>>());
        members.par_iter_mut().enumerate().filter(|_| is_recorded).for_each(|(unit, member)| {
            let facts = digest_of(&project.facts_of(unit));
            let cached = member.cached.get_mut().unwrap_or_else(PoisonError::into_inner);
            if cached.facts != facts {
                *cached = Exploration { facts, functions: BTreeMap::new() };
            }
        });
        Self {
            frontend,
            cancelled,
            is_recorded,
            loaded: members.iter().map(|_| OnceLock::new()).collect(),
            is_renewed: members.iter().map(|_| AtomicBool::new(false)).collect(),
            results: (0..project.callee_count()).map(|_| OnceLock::new()).collect(),
            members,
            project,
        }
    }

    /// Explores the functions of some units and all that they call. `finished` hears of each of
    /// those units when its last function is done.
    pub fn run(&self, units: &[usize], finished: impl Fn(usize) + Sync) {
        let schedule = self.project.schedule(units.iter().copied());
        let mut last_turns = vec![0; self.members.len()];
        for (turn, &function) in schedule.iter().enumerate() {
            last_turns[self.project.place_of(function).0] = turn + 1;
        }
        units.iter().filter(|&&unit| last_turns[unit] == 0).for_each(|&unit| finished(unit));
        let next = AtomicUsize::new(0);
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).for_each(|_| {
            while let turn = next.fetch_add(1, Relaxed)
                && let Some(&function) = schedule.get(turn)
            {
                self.result(function);
                let unit = self.project.place_of(function).0;
                if last_turns[unit] == turn + 1 && units.contains(&unit) {
                    finished(unit);
                }
            }
        });
    }

    /// Waits if another thread is at it. That one waits only for earlier functions, so none waits
    /// for ever.
    fn result(&self, function: CalleeId) -> &FunctionResult {
        self.results[function.0]
            .get_or_init(|| self.recall(function).unwrap_or_else(|| self.explore(function)))
    }

    fn result_for(&self, caller: CalleeId, callee: CalleeId) -> Option<&FunctionResult> {
        self.project.precedes(callee, caller).then(|| self.result(self.project.definition(callee)))
    }

    fn recall(&self, function: CalleeId) -> Option<FunctionResult> {
        let (unit, position) = self.project.place_of(function);
        let known = self.members[unit].cached.lock().ok()?.functions.remove(&position)?;
        let holds = |(&callee, &then): (&usize, &u128)| {
            self.result_for(function, CalleeId(function.0 - position + callee))
                .map_or(0, |it| it.digest)
                == then
        };
        known.used.iter().all(holds).then_some(known)
    }

    fn explore(&self, function: CalleeId) -> FunctionResult {
        self.is_renewed[self.project.place_of(function).0].store(true, Relaxed);
        if self.cancelled.load(Relaxed) {
            return FunctionResult::default();
        }
        match self.with_engine(function, |unit, id| Engine::analyze(unit, id)) {
            Ok((Explored { defects, summary, effort }, used)) => {
                let digest = if self.is_recorded { digest_of(&summary) } else { 0 };
                FunctionResult { used, summary, digest, defects, effort, problem: None }
            }
            Err(problem) => FunctionResult { problem: Some(problem), ..FunctionResult::default() },
        }
    }

    pub fn lowered(&self, unit: usize) -> Result<&(Lowered, Tables), Problem> {
        let member = &self.members[unit];
        let loaded = self.loaded[unit].get_or_init(|| {
            let lowered = (member.load)()?;
            let tables = Tables::new(&lowered.program, digest(&member.job.file) as u64);
            Ok((lowered, tables))
        });
        loaded.as_ref().map_err(Problem::clone)
    }

    /// Gives the engine's view of a function to `work`, and also says which summaries that used.
    pub fn with_engine<T>(
        &self,
        function: CalleeId,
        work: impl for<'p> FnOnce(&'p Unit<'p>, FunctionId) -> T,
    ) -> Result<(T, BTreeMap<usize, u128>), Problem> {
        let (index, position) = self.project.place_of(function);
        let (member, first) = (&self.members[index], CalleeId(function.0 - position));
        let (Lowered { source, program }, tables) = self.lowered(index)?;
        let used = RefCell::new(BTreeMap::new());
        let summaries = |callee: usize| {
            let result = self.result_for(function, CalleeId(first.0 + callee));
            if self.is_recorded {
                used.borrow_mut().insert(callee, result.map_or(0, |it| it.digest));
            }
            result?.summary.as_ref()
        };
        let (checkers, cancelled, project) =
            (member.analyzer.checkers(), self.cancelled, &self.project);
        let unit = Unit {
            program,
            source,
            checkers,
            cancelled,
            tables,
            project,
            first,
            summaries: &summaries,
        };
        let id = FunctionId::from_raw((position as u32).into());
        let output = self.frontend.guarded(member.job, || work(&unit, id))?;
        Ok((output, used.take()))
    }

    /// The user's functions that a unit defines.
    pub fn functions_of(&self, unit: usize) -> impl Iterator<Item = CalleeId> {
        let first = self.project.callees_of(unit).start;
        self.members[unit].outline.analyzed().map(move |position| CalleeId(first + position))
    }

    #[cfg(feature = "cli")]
    pub fn file_of(&self, unit: usize) -> &std::path::Path {
        &self.members[unit].job.file
    }

    #[cfg(feature = "cli")]
    pub fn summary_of(&self, function: CalleeId) -> Option<&Summary> {
        self.result(self.project.definition(function)).summary.as_ref()
    }

    pub fn findings(&self, unit: usize) -> Findings {
        let mut findings = Findings::default();
        // A defect in a callee is found again from each caller. The surest, shortest story is the best.
        let mut best: BTreeMap<_, &Explained> = BTreeMap::new();
        for function in self.functions_of(unit) {
            let result = self.result(self.project.definition(function));
            findings.problems.extend(result.problem.clone());
            for (name, count) in result
                .effort
                .counts()
                .into_iter()
                .filter(|_| self.project.definition(function) == function)
            {
                *findings.statistics.entry(name.into()).or_default() += count;
            }
            for defect in &result.defects {
                let rank = |it: &Explained| {
                    (std::cmp::Reverse(it.report.confidence), it.report.path.len())
                };
                let known =
                    best.entry((&defect.report.checker, &defect.identity)).or_insert(defect);
                *known = std::cmp::min_by_key(*known, defect, |it| rank(it));
            }
        }
        findings.reports = best.into_values().map(|defect| defect.report.clone()).collect();
        findings
    }

    pub fn is_renewed(&self, unit: usize) -> bool {
        self.is_renewed[unit].load(Relaxed)
    }

    /// Hands `store` all that is now known of a unit's functions.
    pub fn record(&self, unit: usize, store: impl FnOnce(Exploration<&FunctionResult>)) {
        let cached = self.members[unit].cached.lock().unwrap_or_else(PoisonError::into_inner);
        let current = self
            .project
            .callees_of(unit)
            .enumerate()
            .filter_map(|(position, id)| Some((position, self.results[id].get()?)));
        let older = cached.functions.iter().map(|(&position, result)| (position, result));
        store(Exploration { facts: cached.facts, functions: older.chain(current).collect() });
    }
}
