//! `.clang-tidy`, as far as it concerns checks that cvet has.

use std::collections::BTreeMap;
use std::path::Path;

use cvet_checkers::Profile;
use glob::Pattern;
use yaml_rust2::{Yaml, YamlLoader};

use super::Options;
use crate::checks::{Registry, Settings, Toggle};
use crate::storage;

const ANALYZER_PREFIX: &str = "clang-analyzer-";

#[derive(Clone, Debug, Default)]
pub(super) struct ClangTidy {
    /// Globs in order, each with whether it enables.
    checks: Vec<(Pattern, bool)>,
    /// By `check.Option`.
    options: Vec<(String, String)>,
}

impl ClangTidy {
    /// `parent` gives the configuration that applies one folder up.
    pub fn load(path: &Path, parent: impl FnOnce() -> Self) -> Result<Self, String> {
        let text = storage::read_text(path).map_err(|error| error.to_string())?;
        let documents = YamlLoader::load_from_str(&text)
            .or_else(|error| YamlLoader::load_from_str(&as_strict_yaml(&text)).or(Err(error)))
            .map_err(|error| format!("it is not valid YAML: {error}"))?;
        let root = documents.first().unwrap_or(&Yaml::Null);
        let inherits = root["InheritParentConfig"].as_bool() == Some(true);
        let mut config = if inherits { parent() } else { Self::default() };
        let lists =
            root["Checks"].as_vec().map_or(std::slice::from_ref(&root["Checks"]), Vec::as_slice);
        for entry in lists.iter().filter_map(Yaml::as_str).flat_map(|list| list.split([',', '\n']))
        {
            let glob = entry.trim().trim_start_matches('-').trim();
            config
                .checks
                .extend(Pattern::new(glob).map(|glob| (glob, !entry.trim().starts_with('-'))));
        }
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

    pub fn toggles(&self, registry: &Registry) -> Vec<Toggle> {
        let decide = |entry: &crate::checks::Entry| {
            let name = entry.name();
            let is_analyzers = name.contains('.');
            let full_name =
                if is_analyzers { format!("{ANALYZER_PREFIX}{name}") } else { name.into() };
            let is_default = entry.profile() == Profile::Default;
            // `-*` and its like are there to pick style checks or to save clang-tidy's time, so
            // only its own name turns off a checker that finds defects.
            let has_a_say = |glob: &str, enables: bool| match (is_default, enables) {
                (true, false) => glob == full_name,
                _ => !is_analyzers || glob.starts_with(ANALYZER_PREFIX),
            };
            let (glob, enables) = self.checks.iter().rfind(|(glob, enables)| {
                glob.matches(&full_name) && has_a_say(glob.as_str(), *enables)
            })?;
            let is_too_broad = is_analyzers && !is_default && glob.as_str() == "clang-analyzer-*";
            match enables {
                true => (!is_too_broad).then(|| Toggle::Enable(name.into())),
                false => Some(Toggle::Disable(name.into())),
            }
        };
        registry.iter().filter_map(decide).collect()
    }

    /// The options that cvet's checks take.
    pub fn options(&self, registry: &Registry) -> Options {
        let mut accepted = Options::new();
        for (key, value) in &self.options {
            let Some((check, option)) = key.split_once('.') else { continue };
            let alone = [(check.to_owned(), [(option.to_owned(), value.clone())].into())].into();
            let trial = Settings {
                options: alone,
                toggles: vec![Toggle::Enable(check.into())],
                ..Settings::default()
            };
            if registry.find(check).is_some() && registry.configure(&trial).is_ok() {
                accepted
                    .entry(check.to_owned())
                    .or_default()
                    .insert(option.to_owned(), value.clone());
            }
        }
        accepted
    }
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
    let wanted = ["Checks", "CheckOptions", "InheritParentConfig"];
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
