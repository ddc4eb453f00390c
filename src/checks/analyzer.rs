//! A choice of checkers, and running them on a translation unit.

use std::collections::{BTreeMap, BTreeSet};

use cvet_checkers::{CheckerInfo, Implementation, Options, Profile};
use cvet_engine::models::{FunctionModels, Library, ModelError};
use cvet_engine::project::Outline;
use cvet_engine::{CheckerSet, Reporting};
use cvet_frontend::Preprocessed;
use cvet_ir::locate::{location, macro_expansions};
use cvet_ir::standard::ClassAlias;
use cvet_ir::{Function, FunctionFlags, Program};
use cvet_lint::{Lint, LintError, builtin_lints};
use cvet_reports::{Report, Step, StepKind};

use super::registry::{Entry, Kind, Registry};

/// Names checkers by a name, a package, a glob, a profile or `all`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Toggle {
    Enable(String),
    Disable(String),
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Applied in order to the default profile.
    pub toggles: Vec<Toggle>,
    /// By checker, and then by option.
    pub options: BTreeMap<String, BTreeMap<String, String>>,
    pub functions: FunctionModels,
    pub classes: Vec<ClassAlias>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    #[error("no checker, package or profile matches `{name}`{}", hint(.similar))]
    UnknownChecker { name: String, similar: Option<String> },
    #[error("`{checker}` has no option `{name}`{}", hint(.similar))]
    UnknownOption { checker: String, name: String, similar: Option<String> },
    #[error("in the options of `{checker}`: {problem}")]
    BadOption { checker: String, problem: String },
    #[error(transparent)]
    Lint(#[from] LintError),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error("in a `[[class]]`: {0}")]
    Class(String),
}

fn hint(similar: &Option<String>) -> String {
    similar.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}

fn most_similar<'a>(name: &str, choices: impl Iterator<Item = &'a str>) -> Option<String> {
    let name = name.to_lowercase();
    let distance = |choice: &str| {
        let choice = choice.to_lowercase();
        let last_part = choice.rsplit('.').next().unwrap_or_default();
        strsim::damerau_levenshtein(&name, &choice)
            .min(strsim::damerau_levenshtein(&name, last_part))
    };
    let best = choices.min_by_key(|choice| distance(choice))?;
    (distance(best) <= 1 + name.len() / 4).then(|| best.to_owned())
}

fn matches_glob(glob: &str, name: &str) -> bool {
    let mut parts = glob.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts.all(|part| rest.split_once(part).map(|(_, after)| rest = after).is_some())
        && rest.ends_with(last)
}

/// A profile comes before a package of the same name, whose checkers `NAME.*` selects.
fn selects(pattern: &str, entry: &Entry) -> bool {
    match Profile::ALL.iter().find(|profile| profile.name() == pattern) {
        Some(&profile) => entry.profile() == profile,
        None => {
            let is_package =
                entry.name().strip_prefix(pattern).is_some_and(|it| it.starts_with(['.', '-']));
            matches!(pattern, "all" | "extreme")
                || is_package
                || matches_glob(pattern, entry.name())
        }
    }
}

impl Registry {
    pub fn configure(&self, settings: &Settings) -> Result<Analyzer, SettingsError> {
        let enabled = self.enabled_by(&settings.toggles)?;
        if let Some(name) = settings.options.keys().find(|name| self.find(name).is_none()) {
            return Err(self.unknown(name));
        }
        let mut running: Vec<&str> = enabled.iter().map(String::as_str).collect();
        let mut next = 0;
        while let Some(name) = running.get(next) {
            for dependency in
                self.find(name).and_then(Entry::info).map_or(&[][..], |it| it.dependencies)
            {
                self.find(dependency).ok_or_else(|| self.unknown(dependency))?;
                running.extend((!running.contains(dependency)).then_some(dependency));
            }
            next += 1;
        }
        let mut analyzer =
            Analyzer { library: Library::new(&settings.functions)?, ..Analyzer::default() };
        settings.classes.iter().try_for_each(ClassAlias::validate).map_err(SettingsError::Class)?;
        analyzer.classes.clone_from(&settings.classes);
        for entry in self.iter() {
            let options = settings.options.get(entry.name());
            let (is_enabled, is_running) =
                (enabled.contains(entry.name()), running.contains(&entry.name()));
            match &entry.0 {
                _ if !is_running && options.is_none() => {}
                Kind::Lint(lint) => {
                    let lint = options
                        .map_or_else(|| Ok(lint.clone()), |options| lint.with_options(options))?;
                    analyzer.lints.extend(is_enabled.then_some(lint));
                }
                Kind::Checker(info, instance) => {
                    let options = options_of(info, options)?;
                    let checker = match info.implementation {
                        Implementation::Path(create) if instance.is_none() => Some(
                            create(&options)
                                .map_err(|problem| SettingsError::BadOption {
                                    checker: info.name.to_owned(),
                                    problem,
                                })?
                                .into(),
                        ),
                        _ => instance.clone(),
                    };
                    if let Some(checker) = checker.filter(|_| is_running) {
                        analyzer.checkers.add(checker);
                    }
                    if is_enabled {
                        analyzer.checkers.reporting.insert(
                            info.name,
                            Reporting { severity: info.severity, cwe: info.cwe },
                        );
                        analyzer.function_checkers.extend(
                            matches!(info.implementation, Implementation::Function(_))
                                .then_some(*info),
                        );
                    }
                }
            }
        }
        Ok(Analyzer { enabled, ..analyzer })
    }

    fn enabled_by(&self, toggles: &[Toggle]) -> Result<BTreeSet<String>, SettingsError> {
        let selection = |pattern: &str| -> Vec<String> {
            self.iter()
                .filter(|entry| selects(pattern, entry))
                .map(|entry| entry.name().to_owned())
                .collect()
        };
        let mut enabled: BTreeSet<String> =
            selection(Profile::Default.name()).into_iter().collect();
        for toggle in toggles {
            let (Toggle::Enable(patterns) | Toggle::Disable(patterns)) = toggle;
            for pattern in patterns.split(',').map(str::trim).filter(|pattern| !pattern.is_empty())
            {
                let names = selection(pattern.trim_start_matches("clang-analyzer-"));
                if names.is_empty() && Profile::ALL.iter().all(|profile| profile.name() != pattern)
                {
                    return Err(self.unknown(pattern));
                }
                match toggle {
                    Toggle::Enable(_) => enabled.extend(names),
                    Toggle::Disable(_) => enabled.retain(|name| !names.contains(name)),
                }
            }
        }
        Ok(enabled)
    }

    fn unknown(&self, name: &str) -> SettingsError {
        let profiles = Profile::ALL.into_iter().map(|profile| -> &str { profile.name() });
        let similar =
            most_similar(name, self.iter().map(Entry::name).chain(profiles).chain(["extreme"]));
        SettingsError::UnknownChecker { name: name.to_owned(), similar }
    }
}

fn options_of(
    info: &CheckerInfo,
    given: Option<&BTreeMap<String, String>>,
) -> Result<Options, SettingsError> {
    let mut values: BTreeMap<_, _> =
        info.options.iter().map(|it| (it.name, it.default.to_owned())).collect();
    for (name, value) in given.into_iter().flatten() {
        let Some(slot) = values.get_mut(name.as_str()) else {
            let similar = most_similar(name, info.options.iter().map(|option| option.name));
            return Err(SettingsError::UnknownOption {
                checker: info.name.to_owned(),
                name: name.clone(),
                similar,
            });
        };
        slot.clone_from(value);
    }
    Ok(Options(values))
}

/// The checkers that were chosen, ready to run on any number of units at once.
#[derive(Clone, Default)]
pub struct Analyzer {
    enabled: BTreeSet<String>,
    checkers: CheckerSet,
    function_checkers: Vec<CheckerInfo>,
    lints: Vec<Lint>,
    library: Library,
    classes: Vec<ClassAlias>,
}

impl Analyzer {
    pub fn is_enabled(&self, name: &str) -> bool {
        self.enabled.contains(name)
    }

    /// Hands the classes that the user declared to the models of the standard ones.
    pub fn adapt(&self, mut program: Program) -> Program {
        if !self.classes.is_empty() {
            program.recognize_classes(&self.classes);
        }
        program
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    pub fn lints(&self) -> &[Lint] {
        &self.lints
    }

    /// Whether a lint may ask what members a class of the system headers has. Those of the
    /// default profile never do.
    pub fn inspects_system_classes(&self) -> bool {
        let builtin = builtin_lints();
        let is_basic =
            |lint: &Lint| builtin.iter().any(|own| own.is_default() && own.name() == lint.name());
        !self.lints.iter().all(is_basic)
    }

    /// Whether anything looks at the lowered program.
    pub fn has_path_checkers(&self) -> bool {
        !self.checkers.is_empty() || !self.function_checkers.is_empty()
    }

    pub fn checkers(&self) -> &CheckerSet {
        &self.checkers
    }

    /// `None` if no paths are to be explored.
    pub fn outline(&self, program: &Program, source: &Preprocessed) -> Option<Outline> {
        (!self.checkers.is_empty()).then(|| Outline::new(program, source, &self.library))
    }

    /// Runs the checkers that look at each of the user's functions without exploring its paths.
    pub fn check_functions(&self, program: &Program, source: &Preprocessed) -> Vec<Report> {
        let functions = program
            .functions
            .values()
            .filter(|it| it.flags.contains(FunctionFlags::ANALYZED) && it.body.is_some());
        functions.flat_map(|function| self.check_function(program, function, source)).collect()
    }

    fn check_function(
        &self,
        program: &Program,
        function: &Function,
        source: &Preprocessed,
    ) -> Vec<Report> {
        let mut reports = Vec::new();
        for info in &self.function_checkers {
            let Implementation::Function(check) = info.implementation else { continue };
            for finding in check(program, function, source) {
                let note = |(span, text)| Step::new(StepKind::Note, text, location(source, span));
                let place = location(source, finding.span);
                let mut report = Report::new(info.name, info.severity, finding.message, place);
                report.cwe = info.cwe;
                report.function = Some(function.qualified_name.to_string());
                report.path = finding.notes.into_iter().map(note).collect();
                report.macro_expansions = macro_expansions(source, finding.span);
                reports.push(report);
            }
        }
        reports
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn configure(toggles: Vec<Toggle>) -> Result<Analyzer, SettingsError> {
        Registry::builtin().configure(&Settings { toggles, ..Settings::default() })
    }

    #[test]
    fn toggles_apply_in_order() {
        let toggles =
            vec![Toggle::Disable("core".into()), Toggle::Enable("*Div*Zero, unix.Malloc".into())];
        let analyzer = configure(toggles).unwrap();
        assert!(analyzer.is_enabled("core.DivideZero"));
        assert!(!analyzer.is_enabled("core.NullDereference"));
        assert!(!analyzer.is_enabled("core.uninitialized.Assign"));
    }

    #[test]
    fn a_misspelt_name_gets_a_suggestion() {
        let error = configure(vec![Toggle::Enable("nulldereferense".into())]).err().unwrap();
        assert!(error.to_string().ends_with("did you mean `core.NullDereference`?"), "{error}");
    }

    #[test]
    fn every_built_in_checker_can_be_configured() {
        let analyzer = configure(vec![Toggle::Enable("all".into())]).unwrap();
        assert_eq!(analyzer.enabled.len(), Registry::builtin().iter().count());
    }
}
