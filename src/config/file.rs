//! `cvet.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cvet_engine::models::FunctionModels;
use cvet_ir::standard::ClassAlias;
use cvet_lint::Rule;
use cvet_reports::{Confidence, Severity};
use serde::Deserialize;

use super::patterns::Patterns;
use super::{GeneratedCode, Options, ReportingChoices};
use crate::checks::Toggle;
use crate::{Error, storage};

const FORMAT_VERSION: u32 = 1;
const PROFILES: [&str; 5] = ["default", "sensitive", "security", "style", "extreme"];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ConfigFile {
    #[serde(skip)]
    pub path: PathBuf,
    /// Stands for the whole content in cache keys.
    #[serde(skip)]
    pub digest: u128,
    version: Option<u32>,
    pub exclude: Patterns,
    pub clang_tidy: Option<bool>,
    pub functions: FunctionModels,
    #[serde(rename = "class")]
    pub classes: Vec<ClassAlias>,
    #[serde(rename = "rule")]
    pub rules: Vec<Rule>,
    // Repeated from `Section`, as a flattened table could not refuse unknown keys.
    profile: Option<String>,
    enable: Vec<String>,
    disable: Vec<String>,
    options: BTreeMap<String, toml::Table>,
    flags: Vec<String>,
    confidence: Option<Confidence>,
    fail_on: Option<Severity>,
    generated_code: Option<GeneratedCode>,
    /// After loading, the first is the top level, which has no paths.
    #[serde(rename = "override")]
    pub sections: Vec<Section>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Section {
    pub paths: Option<Patterns>,
    pub profile: Option<String>,
    enable: Vec<String>,
    disable: Vec<String>,
    options: BTreeMap<String, toml::Table>,
    pub flags: Vec<String>,
    confidence: Option<Confidence>,
    fail_on: Option<Severity>,
    generated_code: Option<GeneratedCode>,
}

impl ConfigFile {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let text = storage::read_text(path)?;
        let mut file: Self =
            toml::from_str(&text).map_err(|error| Error::invalid(path, describe(&error, &text)))?;
        if let Some(version) = file.version.filter(|&version| version > FORMAT_VERSION) {
            return Err(Error::invalid(path, format!("version {version} needs a newer cvet")));
        }
        if file.sections.iter().any(|section| section.paths.is_none()) {
            return Err(Error::invalid(path, "an [[override]] needs `paths`"));
        }
        let top = Section {
            paths: None,
            profile: file.profile.take(),
            enable: std::mem::take(&mut file.enable),
            disable: std::mem::take(&mut file.disable),
            options: std::mem::take(&mut file.options),
            flags: std::mem::take(&mut file.flags),
            confidence: file.confidence,
            fail_on: file.fail_on,
            generated_code: file.generated_code,
        };
        file.sections.insert(0, top);
        let mut profiles = file.sections.iter().filter_map(|section| section.profile.as_deref());
        if let Some(name) = profiles.find(|name| !PROFILES.contains(name)) {
            let hint = suggestion(name, PROFILES)
                .unwrap_or_else(|| format!("; expected {}", PROFILES.join(", ")));
            return Err(Error::invalid(path, format!("unknown profile `{name}`{hint}")));
        }
        Ok(Self { path: path.to_owned(), digest: storage::digest(&text), ..file })
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }
}

impl Section {
    /// The broadest first, so that the most specific entry of either list decides.
    pub fn toggles(&self) -> Vec<Toggle> {
        let enabled = self.enable.iter().map(|name| (name, Toggle::Enable(name.clone())));
        let disabled = self.disable.iter().map(|name| (name, Toggle::Disable(name.clone())));
        let mut toggles: Vec<_> = enabled.chain(disabled).collect();
        toggles.sort_by_key(|(name, _)| match name.as_str() {
            name if PROFILES.contains(&name) => 1,
            name => 2 * name.replace('*', "").len(),
        });
        toggles.into_iter().map(|(_, toggle)| toggle).collect()
    }

    pub fn reporting(&self) -> ReportingChoices {
        let Self { confidence, fail_on, generated_code, .. } = *self;
        ReportingChoices { confidence, fail_on, generated_code }
    }

    pub fn options(&self) -> Options {
        let mut all = Options::new();
        for (checker, table) in &self.options {
            add_table(checker, table, &mut all);
        }
        all
    }
}

/// An unquoted `[options.unix.Malloc]` is a nested table, which means the same as the quoted name.
fn add_table(checker: &str, table: &toml::Table, all: &mut Options) {
    for (key, value) in table {
        match value {
            toml::Value::Table(inner) => add_table(&format!("{checker}.{key}"), inner, all),
            _ => {
                _ = all
                    .entry(checker.to_owned())
                    .or_default()
                    .insert(key.clone(), option_text(value))
            }
        }
    }
}

/// Spells a value as clang-tidy would take it.
fn option_text(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Array(items) => items.iter().map(option_text).collect::<Vec<_>>().join(";"),
        other => other.to_string(),
    }
}

fn describe(error: &toml::de::Error, text: &str) -> String {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
    let line = before.matches('\n').count() + 1;
    let message = error.message().trim_end();
    // Serde words it "unknown field `given`, expected one of `a`, `b`".
    let mut names = message.split('`').skip(1).step_by(2);
    if message.starts_with("unknown field")
        && let Some(key) = names.next()
        && let Some(hint) = suggestion(key, names)
    {
        return format!("line {line}: unknown key `{key}`{hint}");
    }
    format!("line {line}: {}", message.replace("unknown field", "unknown key"))
}

fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let scored = known.into_iter().map(|name| (strsim::jaro_winkler(given, name), name));
    let (score, name) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score > 0.75).then(|| format!("; did you mean `{name}`?"))
}
