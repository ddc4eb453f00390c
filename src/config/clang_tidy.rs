//! `.clang-tidy`, as far as it concerns checks that cvet has.

use std::path::Path;

use cvet_analysis::{Profile, Registry, Settings, Toggle};
use glob::Pattern;
use yaml_rust2::{Yaml, YamlLoader};

use super::Options;
use crate::{Error, storage};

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
    pub fn load(path: &Path, parent: impl FnOnce() -> Result<Self, Error>) -> Result<Self, Error> {
        let documents = YamlLoader::load_from_str(&storage::read_text(path)?)
            .map_err(|error| Error::invalid(path, error))?;
        let root = documents.first().unwrap_or(&Yaml::Null);
        let inherits = root["InheritParentConfig"].as_bool() == Some(true);
        let mut config = if inherits { parent()? } else { Self::default() };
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
        let decide = |entry: &cvet_analysis::Entry| {
            let name = entry.name();
            let is_analyzers = name.contains('.');
            let full_name =
                if is_analyzers { format!("{ANALYZER_PREFIX}{name}") } else { name.into() };
            // The usual leading `-*` is there to pick style checks, not to stop finding defects.
            let (glob, enables) = self.checks.iter().rfind(|(glob, _)| {
                glob.matches(&full_name)
                    && (!is_analyzers || glob.as_str().starts_with(ANALYZER_PREFIX))
            })?;
            let is_too_broad = is_analyzers
                && entry.profile() != Profile::Default
                && glob.as_str() == "clang-analyzer-*";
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

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        Yaml::Boolean(truth) => Some(truth.to_string()),
        _ => None,
    }
}
