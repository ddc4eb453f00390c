//! `.clang-tidy`, as far as it concerns checks that cvet has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use cvet_checkers::Profile;
use cvet_reports::{TidyName, matches_check_glob};
use regex::Regex;
use yaml_rust2::{Yaml, YamlLoader};

use crate::checks::{Entry, Registry, Toggle};
use crate::storage;

const ANALYZER_PREFIX: &str = "clang-analyzer-";

/// Globs in order, each with whether it enables.
#[derive(Clone, Debug, Default)]
struct Globs(Vec<(String, bool)>);

impl Globs {
    fn add(&mut self, value: &Yaml) {
        let lists = value.as_vec().map_or(std::slice::from_ref(value), Vec::as_slice);
        let entries = lists.iter().filter_map(Yaml::as_str).flat_map(|it| it.split([',', '\n']));
        self.0.extend(entries.map(str::trim).filter(|entry| !entry.is_empty()).map(|entry| {
            (entry.trim_start_matches('-').trim().to_owned(), !entry.starts_with('-'))
        }));
    }

    /// The last glob that matches and has a say.
    fn deciding(&self, name: &str, has_a_say: impl Fn(&str, bool) -> bool) -> Option<(&str, bool)> {
        let mut globs = self.0.iter().map(|(glob, enables)| (glob.as_str(), *enables));
        globs.rfind(|&(glob, enables)| matches_check_glob(glob, name) && has_a_say(glob, enables))
    }

    fn contains(&self, name: &str) -> bool {
        self.deciding(name, |_, _| true).is_some_and(|(_, enables)| enables)
    }
}

/// As in clang-tidy, an expression that is empty or malformed matches nothing.
#[derive(Clone, Debug)]
struct HeaderFilter(Option<Regex>);

impl HeaderFilter {
    fn read(value: &Yaml) -> Option<Self> {
        let text = scalar(value)?;
        Some(Self(Regex::new(&text).ok().filter(|_| !text.is_empty())))
    }

    fn matches(&self, header: &Path) -> bool {
        self.0.as_ref().is_some_and(|regex| regex.is_match(&header.to_string_lossy()))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ClangTidy {
    checks: Globs,
    errors: Globs,
    headers: Option<HeaderFilter>,
    excluded_headers: Option<HeaderFilter>,
    /// By `check.Option`.
    options: Vec<(String, String)>,
}

impl ClangTidy {
    /// `parent` gives the configuration that applies one folder up.
    pub(super) fn load(path: &Path, parent: impl FnOnce() -> Self) -> Result<Self, String> {
        let text = storage::read_text(path).map_err(|error| error.to_string())?;
        let documents = YamlLoader::load_from_str(&text)
            .or_else(|error| YamlLoader::load_from_str(&as_strict_yaml(&text)).or(Err(error)))
            .map_err(|error| format!("it is not valid YAML: {error}"))?;
        let root = documents.first().unwrap_or(&Yaml::Null);
        let inherit = scalar(&root["InheritParentConfig"]).unwrap_or_default().to_lowercase();
        let inherits = text.is_empty() || matches!(&*inherit, "true" | "yes" | "y" | "on");
        let mut config = if inherits { parent() } else { Self::default() };
        config.checks.add(&root["Checks"]);
        config.errors.add(&root["WarningsAsErrors"]);
        config.headers = HeaderFilter::read(&root["HeaderFilterRegex"]).or(config.headers);
        config.excluded_headers =
            HeaderFilter::read(&root["ExcludeHeaderFilterRegex"]).or(config.excluded_headers);
        let pairs: Vec<(&Yaml, &Yaml)> = match &root["CheckOptions"] {
            Yaml::Hash(map) => map.iter().collect(),
            Yaml::Array(items) => items.iter().map(|item| (&item["key"], &item["value"])).collect(),
            _ => Vec::new(),
        };
        config
            .options
            .extend(pairs.into_iter().filter_map(|(key, value)| scalar(key).zip(scalar(value))));
        Ok(config)
    }

    /// Each check is enabled under the names that the file enables it by.
    pub(super) fn toggles(&self, registry: &Registry) -> Vec<Toggle> {
        let mut toggles = Vec::new();
        for entry in registry.iter() {
            let names = names_of(entry.name());
            let verdicts = names.filter_map(|name| Some((name, self.verdict(entry, name)?)));
            let (on, off): (Vec<_>, Vec<_>) = verdicts.partition(|(_, enables)| *enables);
            // A path checker stands for several checks, and turning off one of them is enough. But
            // people turn off an alias only so as not to get each report twice.
            let is_silenced = entry.info().is_some()
                && entry.profile() == Profile::Default
                && off.iter().any(|(name, _)| !name.starts_with("hicpp-"));
            if is_silenced || (on.is_empty() && !off.is_empty()) {
                toggles.push(Toggle::Disable(entry.name().into()));
            } else {
                toggles.extend(on.into_iter().map(|(name, _)| Toggle::Enable(name.into())));
            }
        }
        toggles
    }

    fn verdict(&self, entry: &Entry, name: &str) -> Option<bool> {
        let is_analyzers = name.contains('.');
        let full_name = if is_analyzers { format!("{ANALYZER_PREFIX}{name}") } else { name.into() };
        let is_default = entry.profile() == Profile::Default;
        // `-*` and its like are there to pick style checks or to save clang-tidy's time, so
        // only its own name turns off a checker that finds defects.
        let has_a_say = |glob: &str, enables: bool| match (is_default, enables) {
            (true, false) => glob == full_name && (name == entry.name() || entry.info().is_some()),
            _ if is_analyzers => glob.starts_with(ANALYZER_PREFIX),
            _ => glob == name || TidyName::find(name).is_some(),
        };
        let (glob, enables) = self.checks.deciding(&full_name, has_a_say)?;
        let is_too_broad = is_analyzers && !is_default && glob == "clang-analyzer-*";
        (!(enables && is_too_broad)).then_some(enables)
    }

    /// Each check, option and value. Those of an alias count only if it is enabled.
    pub(super) fn options(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.options.iter().filter_map(|(key, value)| {
            let (name, option) = key.split_once('.')?;
            let check = TidyName::resolve(name);
            (check == name || self.checks.contains(name)).then_some((check, option, &**value))
        })
    }

    /// The checks that the file enables and that the registry has under no name.
    pub fn lacking(&self, registry: &Registry) -> BTreeSet<&'static str> {
        let enabled = TidyName::all().iter().filter(|it| self.checks.contains(it.name));
        enabled.map(|it| it.check).filter(|check| registry.find(check).is_none()).collect()
    }

    /// Whether the file has a say about the check's reports: it never quietens one that finds
    /// defects, or one that it does not enable.
    fn governs(&self, entry: &Entry) -> bool {
        entry.profile() != Profile::Default
            && names_of(entry.name()).any(|name| self.verdict(entry, name) == Some(true))
    }

    /// Whether the filters on headers hide the check's reports there.
    pub fn hides(&self, entry: &Entry, header: &Path) -> bool {
        let is_filtered = self.headers.as_ref().is_some_and(|it| !it.matches(header))
            || self.excluded_headers.as_ref().is_some_and(|it| it.matches(header));
        is_filtered && self.governs(entry)
    }

    /// What `WarningsAsErrors` makes of the check's reports, if it has a say.
    #[cfg(feature = "cli")]
    pub fn is_error(&self, entry: &Entry) -> Option<bool> {
        let is_listed = |name: &str| match name.contains('.') {
            true => self.errors.contains(&format!("{ANALYZER_PREFIX}{name}")),
            false => self.errors.contains(name),
        };
        let is_error = names_of(entry.name()).any(is_listed);
        (is_error || (!self.errors.0.is_empty() && self.governs(entry))).then_some(is_error)
    }
}

fn names_of(check: &str) -> impl Iterator<Item = &str> {
    std::iter::once(check).chain(TidyName::aliases_of(check).map(|alias| -> &str { alias.name }))
}

/// LLVM's parser takes continuation lines that are not indented, tabs, and repeated keys, of which
/// the last counts. Only the keys that cvet reads are kept, so a fault in another costs nothing.
fn as_strict_yaml(text: &str) -> String {
    let mut entries = BTreeMap::<&str, String>::new();
    let mut key = "";
    for line in text.lines().filter(|line| !matches!(line.trim_end(), "---" | "...")) {
        let name = line.split_once(':').map(|(name, _)| name.trim_end());
        let new_key = name.filter(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic()));
        if let Some(name) = new_key {
            key = name;
            entries.remove(key);
        }
        let indent = if new_key.is_some() { "" } else { " " };
        *entries.entry(key).or_default() += &format!("{indent}{}\n", line.replace('\t', " "));
    }
    let wanted = [
        "Checks",
        "CheckOptions",
        "InheritParentConfig",
        "WarningsAsErrors",
        "HeaderFilterRegex",
        "ExcludeHeaderFilterRegex",
    ];
    wanted.into_iter().filter_map(|key| entries.remove(key)).collect()
}

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        Yaml::Boolean(truth) => Some(truth.to_string()),
        _ => None,
    }
}
