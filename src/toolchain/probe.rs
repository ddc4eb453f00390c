//! Asking a compiler for its predefined macros and its search path.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cvet_frontend::{Language, Standard};

use super::{Query, Toolchain};
use crate::command::{program, resolve};
use crate::storage::{Cache, digest};

/// The variables that change a compiler's search path.
const ENVIRONMENT: [&str; 5] =
    ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "GCC_EXEC_PREFIX", "SDKROOT"];

/// `None` if there is no such compiler, or it does not answer as GCC would.
pub(super) fn ask(compiler: &str, query: &Query, cache: Option<&Cache>) -> Option<Toolchain> {
    let path = locate(compiler)?;
    let metadata = path.metadata().ok()?;
    let identity = (&path, metadata.len(), metadata.modified().ok(), env::var_os("PATH"));
    let key = digest((env!("CARGO_PKG_VERSION"), identity, query, ENVIRONMENT.map(env::var_os)));
    let is_current = |cached: &Answer| {
        cached.toolchain.folders.iter().all(|folder| folder.is_dir())
            && !cached.missing_folders.iter().any(|folder| folder.is_dir())
    };
    let answer = cache.and_then(|cache| cache.load(key)).filter(is_current).or_else(|| {
        run(&path, query)
            .inspect(|answer| cache.into_iter().for_each(|cache| cache.store(key, answer)))
    })?;
    let caveat = (!answer.refused.is_empty()).then(|| {
        format!("the compiler refuses {}, so the target may be another", answer.refused.join(" "))
    });
    Some(without_later_features(Toolchain { caveat, ..answer.toolchain }))
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Answer {
    toolchain: Toolchain,
    /// What the compiler would search if it existed.
    missing_folders: Vec<PathBuf>,
    /// The options that choose a target, but that it does not take.
    refused: Vec<String>,
}

fn locate(compiler: &str) -> Option<PathBuf> {
    if Path::new(compiler).is_absolute() {
        return Some(compiler.into());
    }
    // With no folder to start at, relative entries such as `.` are passed over.
    program::locate(compiler, &env::var_os("PATH")?, Path::new(""))
}

fn run(compiler: &Path, query: &Query) -> Option<Answer> {
    let mut options = query.options.clone();
    let mut oldest_spelling = query.language.map(standard_option);
    let written = query.standard_name.as_ref().map(|name| format!("-std={name}"));
    options.extend(written.or_else(|| oldest_spelling.take()));
    let mut refused = Vec::new();
    loop {
        let output = Command::new(compiler)
            .args(&options)
            .args(["-E", "-dM", "-v", "-x", if query.is_cxx { "c++" } else { "c" }, "-"])
            // Not in the project, where it would pick up files named by the options.
            .current_dir(compiler.parent()?)
            .env("LC_ALL", "C")
            .env_remove("DEPENDENCIES_OUTPUT")
            .stdin(Stdio::null())
            .output()
            .ok()?;
        let log = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            let mut answer = read_answer(&String::from_utf8_lossy(&output.stdout), &log, refused)?;
            // A compiler that knows only a draft of C23 stands in for one that knows the standard.
            if oldest_spelling.is_none()
                && matches!(query.standard_name.as_deref(), Some("c23" | "gnu23"))
            {
                answer.toolchain.macros +=
                    "#undef __STDC_VERSION__\n#define __STDC_VERSION__ 202311L\n";
            }
            return Some(answer);
        }
        // The flags may be meant for another compiler: drop what it names, or else the last one.
        let errors: String = log.lines().filter(|line| line.contains("error")).collect();
        let is_named =
            |option: &String| errors.contains(option.split_inclusive('=').next().unwrap_or(option));
        let culprit = options.iter().position(is_named).or(options.len().checked_sub(1))?;
        let option = options.remove(culprit);
        if option.starts_with("-std=") {
            options.extend(oldest_spelling.take());
        } else if ["-m", "--target", "-stdlib=libc++"].iter().any(|start| option.starts_with(start))
        {
            refused.push(option);
        }
    }
}

/// The spelling that the oldest compilers take.
fn standard_option(language: Language) -> String {
    let version = match language.standard {
        Standard::C89 => "89",
        Standard::C99 => "99",
        Standard::C11 => "11",
        Standard::C17 => "17",
        Standard::C23 => "2x",
        Standard::Cxx98 => "++98",
        Standard::Cxx11 => "++11",
        Standard::Cxx14 => "++14",
        Standard::Cxx17 => "++17",
        Standard::Cxx20 => "++2a",
        Standard::Cxx23 => "++2b",
    };
    format!("-std={}{version}", if language.gnu { "gnu" } else { "c" })
}

fn read_answer(macros: &str, log: &str, refused: Vec<String>) -> Option<Answer> {
    let folder = |name: &str| resolve(Path::new(""), name.trim().trim_matches('"'));
    let folders = log
        .lines()
        .skip_while(|line| !line.starts_with("#include <...>"))
        .skip(1)
        .take_while(|line| line.starts_with(' '))
        .filter(|line| !line.ends_with("(framework directory)"));
    let missing =
        log.lines().filter_map(|line| line.strip_prefix("ignoring nonexistent directory"));
    // Compilers print their macros in hash order.
    let mut lines: Vec<_> = macros.lines().filter(|line| line.starts_with("#define ")).collect();
    lines.sort_unstable();
    let macros = lines.join("\n") + "\n";
    (!lines.is_empty()).then(|| Answer {
        toolchain: Toolchain::new(macros, folders.map(folder).collect()),
        missing_folders: missing.map(folder).collect(),
        refused,
    })
}

/// Clang announces Apple's blocks, and features of C++26 in every standard. Code tests for them.
fn without_later_features(mut toolchain: Toolchain) -> Toolchain {
    const NAMES: [&str; 5] = [
        "__BLOCKS__",
        "__cpp_pack_indexing",
        "__cpp_placeholder_variables",
        "__cpp_trivial_relocatability",
        "__cpp_variadic_friend",
    ];
    let is_kept = |line: &&str| line.split(' ').nth(1).is_none_or(|name| !NAMES.contains(&name));
    toolchain.macros = toolchain.macros.split_inclusive('\n').filter(is_kept).collect();
    toolchain
}
