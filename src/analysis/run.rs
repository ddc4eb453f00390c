//! Schedules a run: every unit is read and summarised, the summaries are linked, and then each
//! unit's paths are explored.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cvet_engine::Summaries;
use rayon::prelude::*;

use super::record::{Inputs, Record, Records};
use super::review::{self, UnitResult};
use super::stages::{self, Findings, Lowered, Reading};
use super::{Analysis, Outcome, Progress};
use crate::config::{Configuration, Policy};
use crate::frontend::{Frontend, Job};
use crate::storage::digest;
use crate::{CompileCommand, Error, Problem};

/// How much of the units' intermediate form waits in memory for the link, for each thread. The
/// rest is parsed twice.
const RETAINED_BYTES_PER_THREAD: usize = 200 << 20;

struct Task {
    job: Job,
    policy: Arc<Policy>,
    warnings: Vec<Problem>,
    /// Other shards' units are only summarised.
    is_in_shard: bool,
}

/// A unit between the two phases.
struct Pending {
    record: Record,
    lowered: Option<Lowered>,
    /// `None` if the record is not to be stored.
    key: Option<u128>,
    has_failed: bool,
}

struct Run<'a> {
    analysis: &'a Analysis,
    frontend: &'a Frontend,
    records: Option<Records<'a>>,
    is_linked: bool,
    /// Whether the inputs of every unit are known, so that the run as a whole may be cached.
    is_repeatable: AtomicBool,
    retained_bytes: AtomicUsize,
    steps_done: AtomicUsize,
    step_count: usize,
}

pub(super) fn run(
    analysis: &Analysis,
    frontend: &Frontend,
    commands: &[CompileCommand],
) -> Result<Outcome, Error> {
    let mut configuration = Configuration::new(&analysis.choices);
    let mut tasks = plan(analysis, frontend, commands, &mut configuration)?;
    let is_linked = analysis.is_cross_unit && tasks.len() > 1;
    tasks.retain(|task| task.is_in_shard || is_linked);
    let run = Run {
        analysis,
        frontend,
        records: analysis.cache.as_ref().and_then(|cache| Records::open(cache, &analysis.files)),
        is_linked,
        is_repeatable: AtomicBool::new(true),
        retained_bytes: AtomicUsize::new(0),
        steps_done: AtomicUsize::new(0),
        step_count: tasks.len() + tasks.iter().filter(|task| task.is_in_shard).count(),
    };
    let results = run.recall_or_execute(&tasks);
    if analysis.cancellation.is_cancelled() {
        return Err(Error::Cancelled);
    }
    review::review(analysis, results, &mut configuration)
}

/// One task for each distinct way in which a file is compiled, in order of path.
fn plan(
    analysis: &Analysis,
    frontend: &Frontend,
    commands: &[CompileCommand],
    configuration: &mut Configuration,
) -> Result<Vec<Task>, Error> {
    let mut wanted = Vec::new();
    for command in commands {
        if !analysis.skips(&command.file) && !configuration.excludes(&command.file)? {
            let policy = configuration.policy(&command.file)?;
            wanted.push((command.clone().flags(&policy.flags), policy));
        }
    }
    wanted.sort_by(|a, b| a.0.cmp(&b.0));
    let task = |(command, policy)| {
        let (job, warnings) = frontend.job(&command);
        Task { job, policy, warnings, is_in_shard: true }
    };
    let mut tasks: Vec<Task> = wanted.into_par_iter().map(task).collect();
    let mut seen = std::collections::HashSet::new();
    tasks.retain(|task| seen.insert(task.job.identity()));
    let (shard, shard_count) = analysis.shard;
    for (index, same_file) in tasks.chunk_by_mut(|a, b| a.job.file == b.job.file).enumerate() {
        same_file.iter_mut().for_each(|task| task.is_in_shard = index % shard_count == shard);
    }
    Ok(tasks)
}

/// Maps in parallel and keeps the order. The largest files start first, so no core idles at the end.
fn for_each_task<I: Send, O: Send>(
    items: Vec<(&Task, I)>,
    work: impl Fn(&Task, I) -> O + Sync,
) -> Vec<O> {
    let mut numbered: Vec<_> = items.into_iter().enumerate().collect();
    let size = |task: &Task| task.job.file.metadata().map_or(0, |metadata| metadata.len());
    numbered.sort_by_cached_key(|(_, (task, _))| std::cmp::Reverse(size(task)));
    let queue = std::sync::Mutex::new(numbered.into_iter());
    let next = || queue.lock().ok()?.next();
    let drain = |_| std::iter::from_fn(next).map(|(index, (task, item))| (index, work(task, item)));
    let workers = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let mut done: Vec<_> = workers.flat_map_iter(drain).collect();
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, output)| output).collect()
}

impl Run<'_> {
    fn recall_or_execute(&self, tasks: &[Task]) -> Vec<UnitResult> {
        let Some(records) = self.records.as_ref().filter(|_| self.is_linked) else {
            return self.execute(tasks);
        };
        let describe = |task: &Task| digest((self.key(task), task.is_in_shard, &task.warnings));
        let key = digest(tasks.iter().map(describe).collect::<Vec<_>>());
        if let Some(recalled) = records.load_run::<Vec<_>>(key) {
            tasks.iter().for_each(|task| self.advance(task));
            let restore = |(task, (findings, user_files)): (&Task, _)| {
                self.advance(task);
                let (file, policy) = (task.job.file.clone(), Arc::clone(&task.policy));
                UnitResult {
                    file,
                    policy,
                    findings,
                    user_files,
                    is_cached: true,
                    has_failed: false,
                }
            };
            return tasks
                .iter()
                .filter(|task| task.is_in_shard)
                .zip(recalled)
                .map(restore)
                .collect();
        }
        let results = self.execute(tasks);
        if self.is_repeatable.load(Relaxed) && !self.analysis.cancellation.is_cancelled() {
            let kept: Vec<_> = results.iter().map(|it| (&it.findings, &it.user_files)).collect();
            records.store_run(key, &kept);
        }
        results
    }

    fn key(&self, task: &Task) -> u128 {
        digest((&task.job, task.policy.digest, &self.frontend.root, self.is_linked))
    }

    fn execute(&self, tasks: &[Task]) -> Vec<UnitResult> {
        let all = tasks.iter().map(|task| (task, ())).collect();
        if !self.is_linked {
            let none = Summaries::default();
            return for_each_task(all, |task, ()| self.finish(task, self.start(task), &none));
        }
        let pending = for_each_task(all, |task, ()| self.start(task));
        let summaries: Vec<_> =
            pending.iter().filter_map(|unit| unit.record.reading.summary.as_ref()).collect();
        let summaries = Summaries::link(&summaries);
        let own = tasks.iter().zip(pending).filter(|(task, _)| task.is_in_shard).collect();
        for_each_task(own, |task, pending| self.finish(task, pending, &summaries))
    }

    fn start(&self, task: &Task) -> Pending {
        let key = self.key(task);
        let pending = match self.records.as_ref().and_then(|records| records.load(key)) {
            Some(record) => Pending { record, lowered: None, key: Some(key), has_failed: false },
            None => self.read(task, key),
        };
        self.records.iter().for_each(|records| records.rely_on(&pending.record.inputs));
        self.is_repeatable.fetch_and(pending.key.is_some(), Relaxed);
        self.advance(task);
        pending
    }

    fn read(&self, task: &Task, key: u128) -> Pending {
        let failure = |findings| Pending {
            record: Record {
                reading: Reading { findings, ..Reading::default() },
                ..Record::default()
            },
            lowered: None,
            key: None,
            has_failed: true,
        };
        if self.analysis.cancellation.is_cancelled() {
            return failure(Findings::default());
        }
        let (reading, lowered) =
            match stages::read(self.frontend, &task.job, &task.policy.analyzer, self.is_linked) {
                Ok(read) => read,
                Err(problem) => return failure(problem.into()),
            };
        let inputs = self.records.as_ref().map(|_| Inputs::of(&lowered.source)).unwrap_or_default();
        let record = Record { inputs, reading, exploration: None };
        if let Some(records) = self.records.as_ref().filter(|_| !task.is_in_shard) {
            records.store(key, &record);
        }
        let is_kept =
            task.is_in_shard && (!self.is_linked || self.reserve(lowered.size_in_bytes()));
        let lowered = is_kept.then_some(lowered);
        Pending { record, lowered, key: Some(key), has_failed: false }
    }

    fn reserve(&self, bytes: usize) -> bool {
        let budget = RETAINED_BYTES_PER_THREAD.saturating_mul(rayon::current_num_threads());
        self.retained_bytes.fetch_add(bytes, Relaxed) + bytes <= budget
    }

    fn finish(&self, task: &Task, mut pending: Pending, summaries: &Summaries) -> UnitResult {
        let summary = pending.record.reading.summary.as_ref();
        let used = digest(summary.and_then(|own| serde_json::to_vec(&summaries.used_by(own)).ok()));
        let is_current = pending.record.exploration.as_ref().is_some_and(|(then, _)| *then == used);
        if !is_current && !pending.has_failed && !self.analysis.cancellation.is_cancelled() {
            let findings =
                self.explore(task, &mut pending, summaries).unwrap_or_else(Findings::from);
            pending.record.exploration = Some((used, findings));
            if let (Some(records), Some(key)) = (&self.records, pending.key)
                && !self.analysis.cancellation.is_cancelled()
            {
                records.store(key, &pending.record);
            }
        }
        self.is_repeatable.fetch_and(pending.key.is_some(), Relaxed);
        self.advance(task);
        let Record { reading, exploration, .. } = pending.record;
        let warnings = Findings { problems: task.warnings.clone(), ..Findings::default() };
        UnitResult {
            file: task.job.file.clone(),
            policy: Arc::clone(&task.policy),
            findings: [warnings, reading.findings]
                .into_iter()
                .chain(exploration.map(|(_, found)| found))
                .collect(),
            user_files: reading.user_files,
            is_cached: is_current,
            has_failed: pending.has_failed,
        }
    }

    fn explore(
        &self,
        task: &Task,
        pending: &mut Pending,
        summaries: &Summaries,
    ) -> Result<Findings, Problem> {
        let lowered = match pending.lowered.take() {
            Some(lowered) => lowered,
            None => {
                let key = pending.key.take();
                let lowered = stages::read_again(self.frontend, &task.job, &task.policy.analyzer)?;
                // A file may have been edited since the first phase.
                pending.key = key.filter(|_| {
                    self.records.is_some() && Inputs::of(&lowered.source) == pending.record.inputs
                });
                lowered
            }
        };
        let (analyzer, cancelled) = (&task.policy.analyzer, &self.analysis.cancellation.0);
        Ok(stages::explore(self.frontend, &task.job, analyzer, &lowered, summaries, cancelled))
    }

    fn advance(&self, task: &Task) {
        let done = self.steps_done.fetch_add(1, Relaxed) + 1;
        if let Some(handler) = &self.analysis.on_progress {
            handler(Progress { done, total: self.step_count, file: &task.job.file });
        }
    }
}
