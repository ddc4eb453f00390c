//! What a compiler brings to a translation unit: its target, macros and system headers.

mod builtin;
mod probe;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cvet_frontend::{Dialect, Language, Standard, Target};
use serde::{Deserialize, Serialize};

pub(crate) use self::builtin::embedded_header;
use crate::command::{CompileCommand, Flags, program, resolve};
use crate::storage::Cache;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Toolchain {
    /// `#define` lines.
    pub macros: String,
    pub folders: Vec<PathBuf>,
    /// What the user should know about how this toolchain was chosen.
    #[serde(skip)]
    pub caveat: Option<String>,
    /// It takes the place of a Clang that cannot be asked.
    #[serde(skip)]
    stands_in_for_clang: bool,
}

impl Toolchain {
    fn new(macros: String, folders: Vec<PathBuf>) -> Self {
        Self { macros, folders, caveat: None, stands_in_for_clang: false }
    }

    fn value_of(&self, name: &str) -> Option<&str> {
        let start = self.macros.rfind(&format!("#define {name} "))?;
        self.macros[start + "#define  ".len() + name.len()..].lines().next()
    }

    pub fn target(&self) -> Target {
        Target::from_macros(|name| self.value_of(name))
    }

    /// The language that the macros announce.
    pub fn language(&self) -> Language {
        let date = |name| self.value_of(name)?.trim_end_matches('L').parse::<u32>().ok();
        let standard = match (date("__cplusplus"), date("__STDC_VERSION__").unwrap_or(0)) {
            (Some(..201103), _) => Standard::Cxx98,
            (Some(..201402), _) => Standard::Cxx11,
            (Some(..201703), _) => Standard::Cxx14,
            (Some(201703), _) => Standard::Cxx17,
            (Some(..=202002), _) => Standard::Cxx20,
            (Some(_), _) => Standard::Cxx23,
            (None, ..199901) => Standard::C89,
            (None, ..201112) => Standard::C99,
            (None, ..201710) => Standard::C11,
            (None, 201710) => Standard::C17,
            (None, _) => Standard::C23,
        };
        Language::new(standard, self.value_of("__STRICT_ANSI__").is_none())
    }

    pub fn dialect(&self) -> Dialect {
        if self.stands_in_for_clang || self.value_of("__clang__").is_some() {
            return Dialect::Clang;
        }
        Dialect::Gcc {
            major: self.value_of("__GNUC__").and_then(|it| it.parse().ok()).unwrap_or(12),
        }
    }
}

/// The question put to a compiler.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Query {
    /// A path, or a name to look up in `PATH`.
    compiler: Option<String>,
    is_cxx: bool,
    language: Option<Language>,
    standard_name: Option<String>,
    options: Vec<String>,
}

impl Query {
    fn has(&self, option: &str) -> bool {
        self.options.iter().any(|given| given.starts_with(option))
    }
}

/// Finds each distinct toolchain of a run once.
pub(crate) struct Toolchains {
    cache: Option<Cache>,
    may_run_compilers: bool,
    known: Mutex<HashMap<Query, Arc<OnceLock<Arc<Toolchain>>>>>,
}

impl Toolchains {
    pub fn new(cache: Option<Cache>, may_run_compilers: bool) -> Self {
        Self { cache, may_run_compilers, known: Mutex::default() }
    }

    pub fn get(&self, command: &CompileCommand, flags: &Flags) -> Arc<Toolchain> {
        let compiler = command.compiler.as_ref().map(|name| match name.contains('/') {
            true => resolve(&command.directory, name).display().to_string(),
            false => name.clone(),
        });
        let options = flags.target_options.iter().chain(&flags.optimization).cloned().collect();
        let standard_name = flags.standard_name.clone();
        // Microsoft's compiler takes no such question, and `clang-cl` would answer for its dialect.
        let compiler = compiler.filter(|name| !program::is_microsoft(name));
        let query = Query {
            compiler,
            is_cxx: flags.is_cxx,
            language: flags.language,
            standard_name,
            options,
        };
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(known.entry(query.clone()).or_default());
        drop(known);
        Arc::clone(slot.get_or_init(|| Arc::new(self.find(&query))))
    }

    fn find(&self, query: &Query) -> Toolchain {
        if !self.may_run_compilers {
            return builtin::toolchain(query);
        }
        let ask = |compiler: &str| probe::ask(compiler, query, self.cache.as_ref());
        let own = if query.is_cxx { ["c++", "g++", "clang++"] } else { ["cc", "gcc", "clang"] };
        let ask_clang = || ask(own[2]).or_else(|| ask(&program::newest_release(own[2])?));
        let ask_cross = || {
            let mut options = query.options.iter();
            let triple = options.find_map(|option| option.strip_prefix("--target="))?;
            let mut implied = query.clone();
            implied.options.retain(|option| !option.starts_with("--target="));
            let gcc = Some(format!("{triple}-{}", own[1])).filter(|name| !name.contains('/'))?;
            probe::ask(&gcc, &implied, self.cache.as_ref()).or_else(ask_clang)
        };
        let is_for_clang =
            query.has("-stdlib=libc++") || query.compiler.as_deref().is_some_and(program::is_clang);
        let ask_own = || {
            let found = is_for_clang.then(ask_clang).flatten().or_else(ask_cross);
            let found = found.or_else(|| own.into_iter().find_map(ask));
            Toolchain {
                stands_in_for_clang: is_for_clang,
                ..found.unwrap_or_else(|| builtin::toolchain(query))
            }
        };
        let Some(named) = &query.compiler else { return ask_own() };
        program::is_compiler(named).then(|| ask(named)).flatten().unwrap_or_else(|| Toolchain {
            caveat: Some(format!(
                "cannot ask '{named}' for its target and headers; using this machine's instead"
            )),
            ..ask_own()
        })
    }
}
