//! Telling compilers from other programs by name.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Programs that run the command that follows them.
const LAUNCHERS: &[&str] =
    &["buildcache", "ccache", "distcc", "gomacc", "icecc", "nohup", "sccache"];

/// Those that have options of their own, with the ones whose value is the next word.
const LAUNCHERS_WITH_OPTIONS: &[(&str, &[&str])] = &[
    ("env", &["-u", "--unset", "-C", "--chdir"]),
    ("ionice", &["-c"]),
    ("nice", &[]),
    ("rewrapper", &["-cfg"]),
    ("stdbuf", &["-i", "-o", "-e"]),
    ("taskset", &[]),
    ("time", &["-f", "-o"]),
    ("timeout", &["-k", "-s"]),
    ("xcrun", &["-sdk", "--sdk"]),
];

/// The variables that add to the search path, with the options that do the same.
const SEARCH_VARIABLES: [(&str, &str); 3] =
    [("CPATH=", "-I"), ("C_INCLUDE_PATH=", "-c-isystem"), ("CPLUS_INCLUDE_PATH=", "-cxx-isystem")];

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

pub(crate) fn is_microsoft(program: &str) -> bool {
    let name = file_name(program.rsplit('\\').next().unwrap_or(program));
    name.eq_ignore_ascii_case("cl") || name == "clang-cl" || name.starts_with("clang-cl-")
}

/// The program that a shell in `folder` would run for a bare name, given a value of `PATH`.
pub(crate) fn locate(name: &str, search_path: &OsStr, folder: &Path) -> Option<PathBuf> {
    let name = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(search_path)
        .map(|entry| folder.join(entry).join(&name))
        .find(|path| path.is_absolute() && path.is_file())
}

/// The highest `name-N` in `PATH`, as Debian installs Clang.
pub(crate) fn newest_release(name: &str) -> Option<String> {
    let search_path = env::var_os("PATH")?;
    let folders = env::split_paths(&search_path).filter(|folder| folder.is_absolute());
    let entries = folders.filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    let releases = entries.filter_map(|entry| {
        entry.file_name().to_str()?.strip_prefix(name)?.strip_prefix('-')?.parse::<u32>().ok()
    });
    Some(format!("{name}-{}", releases.max()?))
}

/// A command line from its compiler on.
pub(crate) fn without_launchers(words: &[String]) -> &[String] {
    let is_assignment = |word: &str| {
        word.split_once('=').is_some_and(|(name, _)| {
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        })
    };
    let (mut rest, mut valued) = (words, None::<&[&str]>);
    while let [word, later @ ..] = rest {
        let name = file_name(word);
        let launcher = LAUNCHERS_WITH_OPTIONS.iter().find(|launcher| launcher.0 == name);
        let is_option = word.starts_with(|first: char| first == '-' || first.is_ascii_digit());
        rest = match (later, valued) {
            ([flag, command, ..], _) if name == "cmake" && flag == "-E" && command == "env" => {
                &later[1..]
            }
            ([_, after @ ..], Some(valued)) if valued.contains(&word.as_str()) => after,
            (_, Some(_)) if is_option && !is_compiler(word) => later,
            _ if is_assignment(word) => later,
            _ if launcher.is_some() || LAUNCHERS.contains(&name) => {
                valued = launcher.map(|launcher| launcher.1);
                later
            }
            _ => break,
        };
    }
    rest
}

/// The options that do what the variables which are set before the compiler do.
pub(crate) fn options_from_variables(words: &[String]) -> Vec<String> {
    let before = &words[..words.len() - without_launchers(words).len()];
    let options = SEARCH_VARIABLES.iter().flat_map(|(variable, option)| {
        let value = before.iter().rev().find_map(|word| word.strip_prefix(variable));
        let folders =
            value.filter(|value| !value.is_empty()).into_iter().flat_map(env::split_paths);
        folders.map(move |folder| format!("{option}{}", Path::new(".").join(folder).display()))
    });
    options.collect()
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
