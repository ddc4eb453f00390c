//! Analyzing a set of translation units.

mod explore;
#[cfg(feature = "cli")]
mod inspect;
mod outcome;
mod record;
mod review;
mod run;
mod stages;
mod unmatched;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_checkers::CheckerInfo;
use cvet_lint::Lint;
use cvet_reports::{Confidence, Severity, SkipList};

use crate::checks::{Registry, Toggle};

#[cfg(feature = "cli")]
pub(crate) use self::inspect::Question;
pub use self::outcome::{Cancellation, Gap, Outcome, Progress};
use crate::command::resolve;
use crate::config::{Choices, Lookup};
use crate::frontend::{Files, Frontend, Purpose};
use crate::path::{Adapter, PathChecker};
use crate::storage::Cache;
use crate::threads::in_pool;
use crate::toolchain::Toolchains;
use crate::{CompileCommand, Error};

type ProgressHandler = dyn Fn(Progress) + Send + Sync;

/// The settings of an analysis. It can be run many times, and from several threads at once.
///
/// ```
/// use cvet::{Analysis, CompileCommand};
///
/// let outcome = Analysis::new(".")
///     .source("half.c", "int half(int n) { int two = 0; return n / two; }")
///     .run(&[CompileCommand::new("half.c")])?;
/// assert_eq!(outcome.reports[0].checker, "core.DivideZero");
/// # Ok::<(), cvet::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Analysis {
    pub(crate) root: PathBuf,
    pub(crate) files: Files,
    pub(crate) choices: Choices,
    pub(crate) skip_lists: Vec<SkipList>,
    /// Which of how many parts to analyze, counted from 0.
    pub(crate) shard: (usize, usize),
    pub(crate) jobs: Option<usize>,
    /// The whole project, whose other files are read for what they tell about the named ones.
    pub(crate) surroundings: Vec<CompileCommand>,
    cache: Option<Cache>,
    is_cross_unit: bool,
    may_run_compilers: bool,
    cancellation: Cancellation,
    on_progress: Option<Arc<ProgressHandler>>,
}

impl Analysis {
    /// The default checkers with no cache. Reports name files below `root` relative to it.
    pub fn new(root: impl AsRef<Path>) -> Self {
        Self {
            root: CompileCommand::in_directory(root, "").directory,
            files: Files::default(),
            choices: Choices {
                registry: Registry::builtin(),
                lookup: Lookup::Nearest,
                toggles: Vec::new(),
                options: Default::default(),
                reporting: Default::default(),
            },
            skip_lists: Vec::new(),
            shard: (0, 1),
            jobs: None,
            surroundings: Vec::new(),
            cache: None,
            is_cross_unit: true,
            may_run_compilers: true,
            cancellation: Cancellation::new(),
            on_progress: None,
        }
    }

    /// Serves a source file or a header from memory. A relative path starts at the root.
    pub fn source(mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        self.files.overlay.insert(resolve(&self.root, path), content);
        self
    }

    /// Turns on the checkers that a name, a glob or a profile selects. Later choices win.
    pub fn enable(mut self, checkers: impl Into<String>) -> Self {
        self.choices.toggles.push(Toggle::Enable(checkers.into()));
        self
    }

    /// Turns off the checkers that a name, a glob or a profile selects. Later choices win.
    pub fn disable(mut self, checkers: impl Into<String>) -> Self {
        self.choices.toggles.push(Toggle::Disable(checkers.into()));
        self
    }

    /// The lowest grade that is reported. By default it is `Likely`, or `Possible` with the
    /// `sensitive` profile. Reports without a grade are always given.
    pub fn confidence(mut self, lowest: Confidence) -> Self {
        self.choices.reporting.confidence = Some(lowest);
        self
    }

    /// Sets one option of a checker.
    pub fn option(mut self, checker: &str, name: &str, value: &str) -> Self {
        self.choices.options.entry(checker.into()).or_default().insert(name.into(), value.into());
        self
    }

    /// Adds and enables a check on the syntax tree. Fails if its name is taken.
    pub fn lint(mut self, lint: Lint) -> Result<Self, Error> {
        let name = lint.name().to_owned();
        self.choices.registry.add_lint(lint).map_err(|error| Error::Settings(error.to_string()))?;
        Ok(self.enable(name))
    }

    /// Adds and enables a path-sensitive checker. Fails if its name is taken.
    /// `page` is Markdown whose first line is a summary.
    pub fn checker(
        mut self,
        name: &'static str,
        severity: Severity,
        page: &'static str,
        checker: impl PathChecker,
    ) -> Result<Self, Error> {
        let (summary, description) = page.split_once('\n').unwrap_or((page, ""));
        let info = CheckerInfo { name, summary, description, severity, ..CheckerInfo::BASE };
        let added = self.choices.registry.add_instance(info, Arc::new(Adapter { name, checker }));
        added.map_err(|error| Error::Settings(error.to_string()))?;
        Ok(self.enable(name))
    }

    /// Whether to read the `cvet.toml` and `.clang-tidy` above each file. On by default.
    pub fn config_files(mut self, are_read: bool) -> Self {
        self.choices.lookup = if are_read { Lookup::Nearest } else { Lookup::Nothing };
        self
    }

    /// Whether to ask compilers for their targets and headers. On by default.
    /// When off, no program is ever started, and the built-in description of this machine is used.
    pub fn ask_compilers(mut self, may_run: bool) -> Self {
        self.may_run_compilers = may_run;
        self
    }

    /// Whether calls are followed from one translation unit into another. On by default.
    pub fn cross_translation_unit(mut self, is_on: bool) -> Self {
        self.is_cross_unit = is_on;
        self
    }

    /// Keeps results in `folder`, and reuses them while nothing that they rest on has changed.
    pub fn cache(mut self, folder: impl AsRef<Path>) -> Self {
        self.cache = Some(Cache::new(folder.as_ref()));
        self
    }

    /// The number of threads. The default, and 0, is one for each core.
    pub fn jobs(mut self, count: usize) -> Self {
        self.jobs = Some(count);
        self
    }

    /// Lets `cancellation` stop the runs.
    pub fn cancellation(mut self, cancellation: Cancellation) -> Self {
        self.cancellation = cancellation;
        self
    }

    /// Calls `handler` after each step of a run, on a worker thread.
    pub fn on_progress(mut self, handler: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.on_progress = Some(Arc::new(handler));
        self
    }

    /// Analyzes the files. Trouble with one of them is listed in [`Outcome::problems`].
    pub fn run(&self, commands: &[CompileCommand]) -> Result<Outcome, Error> {
        in_pool(self.jobs, || self.run_with(&self.frontend(), commands))?
    }

    /// Runs in the current thread pool, with headers that other runs may share.
    pub(crate) fn run_with(
        &self,
        frontend: &Frontend,
        commands: &[CompileCommand],
    ) -> Result<Outcome, Error> {
        run::run(self, frontend, commands)
    }

    pub(crate) fn frontend(&self) -> Frontend {
        let toolchains = Toolchains::new(self.cache.clone(), self.may_run_compilers);
        Frontend::new(&self.root, self.files.clone(), toolchains, Purpose::Analyze)
    }

    /// How many of the files a skip list or the configuration leaves out.
    #[cfg(feature = "cli")]
    pub(crate) fn excluded_count(&self, commands: &[CompileCommand]) -> Result<usize, Error> {
        let mut configuration = crate::config::Configuration::new(&self.choices);
        let files: std::collections::HashSet<_> = commands.iter().map(|it| &it.file).collect();
        let is_excluded = |file: &PathBuf| Ok(self.skips(file) || configuration.excludes(file)?);
        files.into_iter().map(is_excluded).map(|answer| answer.map(usize::from)).sum()
    }

    fn skips(&self, file: &Path) -> bool {
        self.skip_lists.iter().any(|list| list.skips(file, &self.root))
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Analysis").field("root", &self.root).finish_non_exhaustive()
    }
}
