//! Schedules a run: every unit is read and outlined, the outlines are linked, and then the paths
//! of each function are explored.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::explore::{Exploration, Explorer, Member};
use super::record::{Inputs, Record, Records};
use super::review::{self, UnitResult};
use super::stages::{self, Findings, Lowered, Reading};
use super::{Analysis, Outcome, Progress};
use crate::config::{Configuration, Policy};
use crate::frontend::{Frontend, Job};
use crate::storage::digest;
use crate::{CompileCommand, Error, Problem};

struct Task {
    job: Job,
    policy: Arc<Policy>,
    warnings: Vec<Problem>,
    /// Other units are explored only as far as this shard's call them.
    is_in_shard: bool,
}

/// A unit between the two phases.
struct Pending {
    inputs: Inputs,
    reading: Reading,
    exploration: Mutex<Exploration>,
    lowered: Mutex<Option<Lowered>>,
    /// Whether the record is to be stored.
    is_storable: AtomicBool,
    is_cached: bool,
    has_failed: bool,
}

impl Pending {
    fn new(Record { inputs, reading, exploration }: Record, lowered: Option<Lowered>) -> Self {
        let (exploration, is_cached, is_storable) =
            (Mutex::new(exploration), lowered.is_none(), AtomicBool::new(true));
        Self {
            inputs,
            reading,
            exploration,
            lowered: Mutex::new(lowered),
            is_storable,
            is_cached,
            has_failed: false,
        }
    }

    fn failed(findings: Findings) -> Self {
        let record =
            Record { reading: Reading { findings, ..Reading::default() }, ..Record::default() };
        Self {
            is_storable: AtomicBool::new(false),
            is_cached: false,
            has_failed: true,
            ..Self::new(record, None)
        }
    }
}

struct Run<'a> {
    analysis: &'a Analysis,
    frontend: &'a Frontend,
    records: Option<Records<'a>>,
    is_linked: bool,
    /// Whether the inputs of every unit are known, so that the run as a whole may be cached.
    is_repeatable: AtomicBool,

    steps_done: AtomicUsize,
    step_count: usize,
}

pub(super) fn run(
    analysis: &Analysis,
    frontend: &Frontend,
    commands: &[CompileCommand],
) -> Result<Outcome, Error> {
    let mut configuration = Configuration::new(&analysis.choices);
    let (run, tasks) = prepare(analysis, frontend, commands, &mut configuration)?;
    let results = run.recall_or_execute(&tasks);
    if analysis.cancellation.is_cancelled() {
        return Err(Error::Cancelled);
    }
    review::review(analysis, results, &mut configuration)
}

/// Reads and links the project, and gives `look` the explorer and the units of the commands.
#[cfg(feature = "cli")]
pub(super) fn inspect<T>(
    analysis: &Analysis,
    frontend: &Frontend,
    commands: &[CompileCommand],
    look: impl FnOnce(&Explorer, &[usize]) -> T,
) -> Result<(T, Vec<Problem>), Error> {
    let (run, tasks) =
        prepare(analysis, frontend, commands, &mut Configuration::new(&analysis.choices))?;
    let pending =
        for_each_task(tasks.iter().map(|task| (task, ())).collect(), |task, ()| run.start(task));
    let units: Vec<_> = tasks.iter().zip(&pending).collect();
    let own = units.iter().filter(|it| it.0.is_in_shard);
    let problems = own
        .flat_map(|it| it.0.warnings.iter().chain(&it.1.reading.findings.problems))
        .cloned()
        .collect();
    let (explorer, _, wanted) = run.explorer(&units);
    explorer.run(&wanted, |_| {});
    Ok((look(&explorer, &wanted), problems))
}

fn prepare<'a>(
    analysis: &'a Analysis,
    frontend: &'a Frontend,
    commands: &[CompileCommand],
    configuration: &mut Configuration,
) -> Result<(Run<'a>, Vec<Task>), Error> {
    let mut tasks = plan(analysis, frontend, commands, configuration)?;
    let is_linked = analysis.is_cross_unit && tasks.len() > 1;
    tasks.retain(|task| task.is_in_shard || is_linked && task.policy.analyzer.has_path_checkers());
    let run = Run {
        analysis,
        frontend,
        records: analysis.cache.as_ref().and_then(|cache| Records::open(cache, &analysis.files)),
        is_linked,
        is_repeatable: AtomicBool::new(true),
        steps_done: AtomicUsize::new(0),
        step_count: tasks.len() + tasks.iter().filter(|task| task.is_in_shard).count(),
    };
    Ok((run, tasks))
}

/// One task for each distinct way in which a file is compiled, in order of path.
fn plan(
    analysis: &Analysis,
    frontend: &Frontend,
    commands: &[CompileCommand],
    configuration: &mut Configuration,
) -> Result<Vec<Task>, Error> {
    let mut wanted = Vec::new();
    let named: HashSet<_> = commands.iter().map(|command| &command.file).collect();
    let others = analysis
        .surroundings
        .iter()
        .filter(|command| analysis.is_cross_unit && !named.contains(&command.file));
    for command in commands.iter().chain(others) {
        if !analysis.skips(&command.file) && !configuration.excludes(&command.file)? {
            let policy = configuration.policy(&command.file)?;
            wanted.push((command.clone().flags(&policy.flags), policy));
        }
    }
    wanted.sort_by(|a, b| a.0.cmp(&b.0));
    let task = |(command, policy): (CompileCommand, _)| {
        let (job, warnings) = frontend.job(&command);
        Task { job, policy, warnings, is_in_shard: named.contains(&command.file) }
    };
    let mut tasks: Vec<Task> = wanted.into_par_iter().map(task).collect();
    let mut seen = HashSet::new();
    tasks.retain(|task| seen.insert(task.job.identity()));
    let (shard, shard_count) = analysis.shard;
    for (index, same_file) in tasks
        .chunk_by_mut(|a, b| a.job.file == b.job.file)
        .filter(|it| it[0].is_in_shard)
        .enumerate()
    {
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
    let queue = Mutex::new(numbered.into_iter());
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
            let alone = for_each_task(all, |task, ()| self.finish(vec![(task, self.start(task))]));
            return alone.into_iter().flatten().collect();
        }
        let pending = for_each_task(all, |task, ()| self.start(task));
        self.finish(tasks.iter().zip(pending).collect())
    }

    fn start(&self, task: &Task) -> Pending {
        let pending = match self.records.as_ref().and_then(|records| records.load(self.key(task))) {
            Some(record) => Pending::new(record, None),
            None => self.read(task),
        };
        self.records.iter().for_each(|records| records.rely_on(&pending.inputs));
        self.advance(task);
        pending
    }

    fn read(&self, task: &Task) -> Pending {
        if self.analysis.cancellation.is_cancelled() {
            return Pending::failed(Findings::default());
        }
        match stages::read(self.frontend, &task.job, &task.policy.analyzer) {
            Ok((reading, lowered)) => {
                let inputs =
                    self.records.as_ref().map(|_| Inputs::of(&lowered.source)).unwrap_or_default();
                let is_explored = reading.outline.is_some();
                let mut pending = Pending::new(
                    Record { inputs, reading, exploration: Exploration::default() },
                    is_explored.then_some(lowered),
                );
                pending.is_cached = false;
                pending
            }
            Err(problem) => Pending::failed(problem.into()),
        }
    }

    fn load(&self, task: &Task, pending: &Pending) -> Result<Lowered, Problem> {
        if let Some(lowered) = pending.lowered.lock().ok().and_then(|mut kept| kept.take()) {
            return Ok(lowered);
        }
        pending.is_storable.store(false, Relaxed);
        let lowered = stages::read_again(self.frontend, &task.job, &task.policy.analyzer)?;
        if Inputs::of(&lowered.source) != pending.inputs {
            let message = "the file changed while it was being analyzed".to_owned();
            return Err(Problem::of_file(&task.job.file, &self.frontend.root, message));
        }
        pending.is_storable.store(true, Relaxed);
        Ok(lowered)
    }

    /// Also gives the explorer's number for each of the units, and those that are to be reported.
    fn explorer<'a>(
        &'a self,
        units: &[(&'a Task, &'a Pending)],
    ) -> (Explorer<'a>, Vec<Option<usize>>, Vec<usize>) {
        let (mut members, mut numbers, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
        for &(task, pending) in units {
            numbers.push(pending.reading.outline.as_ref().map(|_| members.len()));
            let Some(outline) = &pending.reading.outline else { continue };
            wanted.extend(task.is_in_shard.then_some(members.len()));
            let cached = pending.exploration.lock().map(|mut it| std::mem::take(&mut *it));
            members.push(Member {
                job: &task.job,
                analyzer: &task.policy.analyzer,
                outline,
                settings: task.policy.digest,
                load: Box::new(move || self.load(task, pending)),
                cached: Mutex::new(cached.unwrap_or_default()),
            });
        }
        let cancelled = &self.analysis.cancellation.0;
        (Explorer::new(self.frontend, cancelled, self.records.is_some(), members), numbers, wanted)
    }

    /// Explores units that know each other, and stores what is new.
    fn finish(&self, units: Vec<(&Task, Pending)>) -> Vec<UnitResult> {
        let borrowed: Vec<_> = units.iter().map(|(task, pending)| (*task, pending)).collect();
        let (explorer, numbers, wanted) = self.explorer(&borrowed);
        let tasks: Vec<&Task> =
            borrowed.iter().zip(&numbers).filter(|it| it.1.is_some()).map(|it| it.0.0).collect();
        explorer.run(&wanted, |unit| self.advance(tasks[unit]));
        let conclude = |(&(task, pending), &number): (&(&Task, &Pending), &Option<usize>)| {
            let findings = number.filter(|_| task.is_in_shard).map(|it| explorer.findings(it));
            let is_cached = pending.is_cached && !number.is_some_and(|it| explorer.is_renewed(it));
            let is_storable =
                pending.is_storable.load(Relaxed) && !self.analysis.cancellation.is_cancelled();
            self.is_repeatable.fetch_and(is_storable, Relaxed);
            if let Some(records) = self.records.as_ref().filter(|_| is_storable && !is_cached) {
                let store = |explored: Exploration<&_>| {
                    records.store(self.key(task), &(&pending.inputs, &pending.reading, explored))
                };
                match number {
                    Some(number) => explorer.record(number, store),
                    None => store(Exploration::none()),
                }
            }
            if task.is_in_shard && number.is_none() {
                self.advance(task);
            }
            (findings, is_cached)
        };
        let concluded: Vec<_> = borrowed.par_iter().zip(&numbers).map(conclude).collect();
        drop(explorer);
        let result = |((task, pending), (explored, is_cached)): (
            (&Task, Pending),
            (Option<Findings>, bool),
        )| {
            let warnings = Findings { problems: task.warnings.clone(), ..Findings::default() };
            task.is_in_shard.then(|| UnitResult {
                file: task.job.file.clone(),
                policy: Arc::clone(&task.policy),
                findings: [warnings, pending.reading.findings]
                    .into_iter()
                    .chain(explored)
                    .collect(),
                user_files: pending.reading.user_files,
                is_cached,
                has_failed: pending.has_failed,
            })
        };
        units.into_iter().zip(concluded).filter_map(result).collect()
    }

    fn advance(&self, task: &Task) {
        let done = self.steps_done.fetch_add(1, Relaxed) + 1;
        if let Some(handler) = &self.analysis.on_progress {
            handler(Progress { done, total: self.step_count, file: &task.job.file });
        }
    }
}
