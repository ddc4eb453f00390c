//! Telling compilers from other programs by name.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Programs that run the command that follows them.
const LAUNCHERS: &[&str] = &["buildcache", "ccache", "distcc", "env", "icecc", "sccache", "time"];

fn file_name(program: &str) -> &str {
    let name = Path::new(program).file_name().and_then(|name| name.to_str()).unwrap_or(program);
    name.strip_suffix(".exe").unwrap_or(name)
}

/// The `g++` of `/opt/bin/arm-none-eabi-g++-12`, if the program is a GCC-style compiler driver.
fn driver(program: &str) -> Option<&str> {
    let is_decoration = |part: &&str| {
        part.starts_with(|letter: char| letter.is_ascii_digit())
            || matches!(*part, "posix" | "win32" | "mp")
    };
    let name = file_name(program).rsplit('-').find(|part| !is_decoration(part))?;
    let name = name.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let is_driver = matches!(name, "cc" | "gcc" | "clang" | "c++" | "g++" | "clang++");
    (is_driver && file_name(program) != "cc1").then_some(name)
}

pub(crate) fn is_compiler(program: &str) -> bool {
    driver(program).is_some()
}

/// Whether the program compiles `.c` and `.h` files as C++.
pub(crate) fn is_cxx_compiler(program: &str) -> bool {
    driver(program).is_some_and(|name| name.ends_with("++"))
}

pub(crate) fn is_clang(program: &str) -> bool {
    driver(program).is_some_and(|name| name.starts_with("clang"))
}

/// The program that a shell in `folder` would run for a bare name, given a value of `PATH`.
pub(crate) fn locate(name: &str, search_path: &OsStr, folder: &Path) -> Option<PathBuf> {
    let name = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(search_path)
        .map(|entry| folder.join(entry).join(&name))
        .find(|path| path.is_absolute() && path.is_file())
}

/// A command line from its compiler on.
pub(crate) fn without_launchers(words: &[String]) -> &[String] {
    let is_assignment = |word: &str| {
        word.split_once('=').is_some_and(|(name, _)| {
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        })
    };
    let is_prefix = |word: &&String| LAUNCHERS.contains(&file_name(word)) || is_assignment(word);
    &words[words.iter().take_while(is_prefix).count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compilers_are_told_from_their_tools() {
        for name in ["cc", "/usr/bin/x86_64-linux-gnu-gcc-12", "clang++-22", "gcc12", "g++-posix"] {
            assert!(is_compiler(name), "{name}");
        }
        for name in ["cc1", "gcc-ar", "clang-tidy", "ccache", "sh", "nvcc"] {
            assert!(!is_compiler(name), "{name}");
        }
    }
}
