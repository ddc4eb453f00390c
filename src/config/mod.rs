//! Which checkers run on which file: profile, `.clang-tidy`, `cvet.toml`, then the caller's choices.

mod aliases;
mod clang_tidy;
mod file;
mod patterns;
mod reporting;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_lint::Lint;

use self::clang_tidy::ClangTidy;
use self::file::{ConfigFile, Section};
#[cfg(feature = "cli")]
pub(crate) use self::patterns::Patterns;
pub(crate) use self::reporting::{GeneratedCode, ReportingChoices};
use crate::checks::{Analyzer, Registry, Settings, Toggle};
use crate::storage::digest;
use crate::{Error, Problem};

const FILE_NAME: &str = "cvet.toml";

/// Values by checker and option.
pub(crate) type Options = BTreeMap<String, BTreeMap<String, String>>;

/// Where the configuration comes from.
#[derive(Clone, Debug, Default)]
pub(crate) enum Lookup {
    /// The nearest files above each source file.
    #[default]
    Nearest,
    /// This file stands in for every `cvet.toml`. For sources outside its folder, its patterns
    /// start at `root`. Both paths are absolute.
    #[cfg(feature = "cli")]
    File {
        path: PathBuf,
        root: PathBuf,
    },
    Nothing,
}

/// What the caller has chosen, which overrides the files.
#[derive(Clone)]
pub(crate) struct Choices {
    pub registry: Registry,
    pub lookup: Lookup,
    pub toggles: Vec<Toggle>,
    pub options: Options,
    pub reporting: ReportingChoices,
}

/// How one file is analyzed.
pub(crate) struct Policy {
    pub registry: Registry,
    pub analyzer: Analyzer,
    /// The `cvet.toml`, or an empty path.
    pub file: PathBuf,
    /// Compiler flags to add.
    pub flags: Vec<String>,
    pub reporting: ReportingChoices,
    pub tidy: ClangTidy,
    /// Changes whenever the results may.
    pub digest: u128,
}

/// The `cvet.toml`, its sections that apply, and the `.clang-tidy`.
type PolicyKey = (Option<PathBuf>, Vec<usize>, Option<PathBuf>);

/// Reads each configuration file of a run once.
pub(crate) struct Configuration<'a> {
    choices: &'a Choices,
    files: HashMap<PathBuf, Arc<ConfigFile>>,
    /// The nearest file of a name, by folder.
    nearest: HashMap<(PathBuf, &'static str), Option<PathBuf>>,
    policies: HashMap<PolicyKey, Arc<Policy>>,
    /// The `.clang-tidy` files that could not be used, and why.
    ignored: BTreeMap<PathBuf, String>,
}

impl<'a> Configuration<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Self {
            choices,
            files: HashMap::new(),
            nearest: HashMap::new(),
            policies: HashMap::new(),
            ignored: BTreeMap::new(),
        }
    }

    /// Whether some `cvet.toml` has a say about the file.
    pub fn governs(&mut self, file: &Path) -> Result<bool, Error> {
        Ok(self.config_file(file)?.is_some_and(|config| file.starts_with(self.top(&config, file))))
    }

    pub fn excludes(&mut self, file: &Path) -> Result<bool, Error> {
        Ok(self
            .config_file(file)?
            .is_some_and(|config| config.exclude.matches(file, self.top(&config, file))))
    }

    pub fn policy(&mut self, file: &Path) -> Result<Arc<Policy>, Error> {
        let found = self.config_file(file)?;
        let config = found.clone().unwrap_or_default();
        let applies = |&index: &usize| {
            let paths = config.sections[index].paths.as_ref();
            paths.is_none_or(|paths| paths.matches(file, self.top(&config, file)))
        };
        let sections = (0..config.sections.len()).filter(applies).collect();
        let reads_tidy =
            config.clang_tidy != Some(false) && !matches!(self.choices.lookup, Lookup::Nothing);
        let tidy = reads_tidy.then(|| self.find_above(file, ".clang-tidy")).flatten();
        let key: PolicyKey = (found.map(|config| config.path.clone()), sections, tidy);
        if !self.policies.contains_key(&key) {
            let sections: Vec<_> = key.1.iter().map(|&index| &config.sections[index]).collect();
            let tidy = self.clang_tidy(key.2.clone());
            self.policies.insert(key.clone(), Arc::new(self.build(&config, &sections, tidy)?));
        }
        Ok(Arc::clone(&self.policies[&key]))
    }

    /// The folder at which the patterns of `config` start for a file.
    fn top<'b>(&'b self, config: &'b ConfigFile, file: &Path) -> &'b Path {
        match (&self.choices.lookup, file.starts_with(config.folder())) {
            #[cfg(feature = "cli")]
            (Lookup::File { root, .. }, false) => root,
            _ => config.folder(),
        }
    }

    fn find_above(&mut self, file: &Path, name: &'static str) -> Option<PathBuf> {
        let folder = file.parent()?;
        let search =
            || folder.ancestors().map(|above| above.join(name)).find(|path| path.is_file());
        self.nearest.entry((folder.to_owned(), name)).or_insert_with(search).clone()
    }

    fn config_file(&mut self, file: &Path) -> Result<Option<Arc<ConfigFile>>, Error> {
        let path = match &self.choices.lookup {
            Lookup::Nearest => self.find_above(file, FILE_NAME),
            #[cfg(feature = "cli")]
            Lookup::File { path, .. } => Some(path.clone()),
            Lookup::Nothing => None,
        };
        let Some(path) = path else { return Ok(None) };
        if !self.files.contains_key(&path) {
            let config = ConfigFile::load(&path)?;
            self.validate(&config)?;
            self.files.insert(path.clone(), Arc::new(config));
        }
        Ok(self.files.get(&path).cloned())
    }

    /// The file is another tool's, so a fault in it must not stop the run.
    fn clang_tidy(&mut self, path: Option<PathBuf>) -> ClangTidy {
        let Some(path) = path else { return ClangTidy::default() };
        let loaded = ClangTidy::load(&path, || {
            let above = path.parent().and_then(|folder| self.find_above(folder, ".clang-tidy"));
            self.clang_tidy(above)
        });
        loaded.unwrap_or_else(|reason| {
            self.ignored.insert(path, reason);
            ClangTidy::default()
        })
    }

    /// A remark for each file that could not be used.
    pub fn remarks(&self, root: &Path) -> impl Iterator<Item = Problem> {
        self.ignored.iter().map(move |(path, reason)| {
            Problem::of_file(path, root, format!("ignored, as {reason}")).into_warning()
        })
    }

    /// The checks that the `.clang-tidy` files of the run enable, and that cvet lacks.
    pub fn lacking_checks(&self) -> BTreeSet<&'static str> {
        self.policies.values().flat_map(|it| it.tidy.lacking(&it.registry)).collect()
    }

    /// The caller's checkers, and the rules that the file defines.
    fn registry(&self, config: &ConfigFile) -> Result<Registry, Error> {
        let mut registry = self.choices.registry.clone();
        for rule in &config.rules {
            let lint =
                Lint::from_rule(rule).map_err(|error| Error::invalid(&config.path, error))?;
            registry.add_lint(lint).map_err(|error| Error::invalid(&config.path, error))?;
        }
        Ok(registry)
    }

    /// Checks every section, also those that apply to no file of this run.
    fn validate(&self, config: &ConfigFile) -> Result<(), Error> {
        let registry = self.registry(config)?;
        for section in &config.sections {
            let functions = config.functions.clone();
            let (toggles, _) = aliases::resolve(&section.toggles(), &registry);
            let classes = config.classes.clone();
            let mut settings = Settings { toggles, options: Options::new(), functions, classes };
            aliases::add_options(&mut settings.options, section.options(), &registry);
            registry.configure(&settings).map_err(|error| Error::invalid(&config.path, error))?;
        }
        Ok(())
    }

    fn build(
        &self,
        config: &ConfigFile,
        sections: &[&Section],
        tidy: ClangTidy,
    ) -> Result<Policy, Error> {
        let registry = self.registry(config)?;
        let profile = sections.iter().rev().find_map(|section| section.profile.clone());
        let mut toggles: Vec<Toggle> = profile.map(Toggle::Enable).into_iter().collect();
        toggles.extend(tidy.toggles(&self.choices.registry));
        toggles.extend(sections.iter().flat_map(|section| section.toggles()));
        toggles.extend(self.choices.toggles.iter().cloned());
        let (toggles, aliases) = aliases::resolve(&toggles, &registry);
        let presets = aliases.iter().flat_map(|alias| {
            alias.options.iter().map(|&(option, value)| (alias.check, option, value))
        });
        let mut options = Options::new();
        // clang-tidy's checks have options that ours lack.
        for (check, option, value) in presets.chain(tidy.options()) {
            if registry.find(check).is_some_and(|entry| entry.accepts_option(option, value)) {
                options.entry(check.into()).or_default().insert(option.into(), value.into());
            }
        }
        for more in sections.iter().map(|it| it.options()).chain([self.choices.options.clone()]) {
            aliases::add_options(&mut options, more, &registry);
        }
        let reporting = (sections.iter().map(|section| section.reporting()))
            .fold(ReportingChoices::default(), ReportingChoices::overridden_by)
            .overridden_by(self.choices.reporting)
            .with_grade_of(&toggles);
        let settings = Settings {
            toggles,
            options,
            functions: config.functions.clone(),
            classes: config.classes.clone(),
        };
        let analyzer =
            registry.configure(&settings).map_err(|error| Error::Settings(error.to_string()))?;
        let names = registry.iter().map(|entry| entry.name());
        let enabled: Vec<_> = names.filter(|name| analyzer.is_enabled(name)).collect();
        let digest = digest((enabled, &settings.options, config.digest));
        let flags = sections.iter().flat_map(|section| &section.flags);
        let flags =
            flags.map(|flag| flag.replace("${root}", &config.folder().to_string_lossy())).collect();
        Ok(Policy { registry, analyzer, file: config.path.clone(), flags, reporting, tidy, digest })
    }
}
