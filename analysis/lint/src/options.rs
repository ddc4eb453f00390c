//! The options of lint checks, under clang-tidy's names and in its notation.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::OnceLock;

use cvet_matchers::Tree;
use cvet_sema::ast::DeclId;
use regex::Regex;

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    Flag,
    Number,
    /// Any text. Lists are separated by `;`.
    Text,
    /// A list of regular expressions.
    Patterns,
    /// A list of regular expressions that must match the whole of a text.
    WholePatterns,
    Choice(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LintOption {
    /// A `*` at the start stands for each of `subjects`.
    name: &'static str,
    subjects: &'static [&'static str],
    form: Form,
    default: &'static str,
    meaning: &'static str,
}

impl LintOption {
    pub const fn new(
        name: &'static str,
        form: Form,
        default: &'static str,
        meaning: &'static str,
    ) -> Self {
        LintOption { name, subjects: &[""], form, default, meaning }
    }

    pub const fn flag(name: &'static str, default: bool, meaning: &'static str) -> Self {
        Self::new(name, Form::Flag, if default { "true" } else { "false" }, meaning)
    }

    pub const fn for_each_of(self, subjects: &'static [&'static str]) -> Self {
        LintOption { subjects, ..self }
    }

    fn names(&self) -> impl Iterator<Item = String> {
        self.subjects.iter().map(|subject| self.name.replace('*', subject))
    }
}

#[derive(Clone, Debug)]
struct Setting {
    form: Form,
    text: String,
    patterns: OnceLock<Option<Regex>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    declared: &'static [LintOption],
    settings: BTreeMap<String, Setting>,
}

impl Options {
    /// Whether one of the option's patterns matches the plain or the full name.
    pub(crate) fn is_listed(&self, tree: &Tree, option: &str, decl: DeclId) -> bool {
        self.matches(option, &tree.decl_name(decl)) || self.matches(option, &tree.full_name(decl))
    }

    /// Whether the option `AllowedTypes` lists a variable's class, or the typedef that spells it.
    pub(crate) fn is_allowed_type(&self, tree: &Tree, variable: DeclId) -> bool {
        let ty = tree.ast.type_of(variable);
        let names = [tree.typedef_of(ty), tree.ast.record_of(ty)];
        names.into_iter().flatten().any(|it| self.is_listed(tree, "AllowedTypes", it))
    }

    pub fn new(declared: &'static [LintOption]) -> Self {
        let settings = declared.iter().flat_map(|option| {
            let text = option.default.to_owned();
            let setting = Setting { form: option.form, text, patterns: OnceLock::new() };
            option.names().map(move |name| (name, setting.clone()))
        });
        Options { declared, settings: settings.collect() }
    }

    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let Some(setting) = self.settings.get_mut(name) else {
            let nearest = self.settings.keys().min_by_key(|known| strsim::levenshtein(known, name));
            return Err(match nearest {
                Some(nearest) => format!("there is no such option; the nearest is `{nearest}`"),
                None => "this check has no options".to_owned(),
            });
        };
        match setting.form {
            Form::Flag if parse_flag(text).is_none() => Err("expected true or false".to_owned()),
            Form::Number if text.parse::<u32>().is_err() => {
                Err("expected a whole number".to_owned())
            }
            Form::Choice(choices) if !choices.contains(&text) => {
                Err(format!("expected one of {}", choices.join(", ")))
            }
            Form::Patterns | Form::WholePatterns => {
                compile(setting.form, text).map(drop).map_err(|error| error.to_string())
            }
            _ => Ok(()),
        }?;
        *setting = Setting { form: setting.form, text: text.to_owned(), patterns: OnceLock::new() };
        Ok(())
    }

    pub fn text(&self, name: &str) -> &str {
        debug_assert!(self.settings.contains_key(name), "`{name}` is not declared");
        self.settings.get(name).map_or("", |setting| &setting.text)
    }

    pub fn flag(&self, name: &str) -> bool {
        parse_flag(self.text(name)) == Some(true)
    }

    pub fn number(&self, name: &str) -> u32 {
        self.text(name).parse().unwrap_or_default()
    }

    pub fn list(&self, name: &str) -> Vec<&str> {
        split(self.text(name)).collect()
    }

    /// Whether one of the option's regular expressions matches the text.
    pub fn matches(&self, name: &str, text: &str) -> bool {
        let Some(setting) = self.settings.get(name) else { return false };
        let patterns =
            setting.patterns.get_or_init(|| compile(setting.form, &setting.text).ok().flatten());
        patterns.as_ref().is_some_and(|patterns| patterns.is_match(text))
    }

    /// The options as they appear on the check's page.
    pub fn table(&self) -> String {
        let mut table = String::new();
        if !self.declared.is_empty() {
            table.push_str("\n| Option | Default | Meaning |\n|---|---|---|\n");
        }
        for option in self.declared {
            let default = match option.default {
                "" => String::new(),
                text => format!("`{}`", text.replace('|', "\\|")),
            };
            _ = writeln!(table, "| `{}` | {default} | {} |", option.name, option.meaning);
        }
        table
    }
}

fn parse_flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

fn split(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim).filter(|item| !item.is_empty())
}

fn compile(form: Form, list: &str) -> Result<Option<Regex>, regex::Error> {
    let (start, end) = if matches!(form, Form::WholePatterns) { ("^", "$") } else { ("", "") };
    let patterns: Vec<_> =
        split(list).map(|pattern| format!("{start}(?:{pattern}){end}")).collect();
    (!patterns.is_empty()).then(|| Regex::new(&patterns.join("|"))).transpose()
}
