//! The programs of `corpus/types` state types and values as static assertions. Each names its
//! standard in its first line, after its compiler if that is not GCC.

use std::fmt::Write;

use std::path::{Path, PathBuf};

use super::{CLANG, corpus_files, write_database};
use crate::support::Project;

/// Appends a negated copy of each assertion that has a line to itself, and gives their lines.
fn add_negations(text: &mut String, keyword: &str) -> Vec<usize> {
    let condition = |line: &str| {
        let in_c = || line.strip_prefix("_Static_assert(")?.strip_suffix(", \"\");");
        let in_cxx = || line.strip_prefix("static_assert(")?.strip_suffix(");");
        in_c().or_else(in_cxx).filter(|it| !it.ends_with('"')).map(str::to_owned)
    };
    let conditions: Vec<_> = text.lines().filter_map(condition).collect();
    let first = text.lines().count() + 1;
    for condition in &conditions {
        writeln!(text, "{keyword}(!({condition}), \"\");").unwrap();
    }
    (first..first + conditions.len()).collect()
}

fn lines_with_errors(name: &str, log: &str) -> Vec<usize> {
    let errors = log.lines().filter(|line| line.contains(": error: "));
    let line = |error: &str| {
        assert!(error.contains("static assertion failed"), "{log}");
        error.strip_prefix(name).and_then(|rest| rest.split(':').nth(1)?.parse().ok()).expect(log)
    };
    errors.map(line).collect()
}

/// Checks a program with the negations of its assertions, against the compiler too if `compares`.
fn check(path: &Path, compiler: &str, flags: &str, compares: bool) {
    let project = Project::new(&[("same.h", include_str!("../../../corpus/types/same.h"))]);
    let name = path.file_name().unwrap().to_str().unwrap();
    let mut text = std::fs::read_to_string(path).unwrap();
    let keyword = if name.ends_with(".c") { "_Static_assert" } else { "static_assert" };
    let negated = add_negations(&mut text, keyword);
    project.write(name, &text);
    let command = format!("{compiler} -fsyntax-only -w {flags} {name}");
    write_database(&project, name, &command);
    let own = project.run(&format!("parse --system-templates --max-errors 999 -p . {name}"));
    assert_eq!(lines_with_errors(name, &own.stderr), negated, "{command}");
    own.exits_with(if negated.is_empty() { 0 } else { 2 });
    // Compilers are slow on the library's headers, so those programs are compared only on request.
    if compares || std::env::var("CVET_SEEDS").is_ok() {
        let limit = if compiler == "gcc" { "" } else { "-ferror-limit=0" };
        let theirs = project.shell(&format!("LC_ALL=C {command} {limit}"));
        assert_eq!(lines_with_errors(name, &theirs.stderr), negated, "{command}");
    }
}

/// Each program with its compiler, its flags, and whether it uses the C++ library.
fn programs() -> impl Iterator<Item = (PathBuf, String, String, bool)> {
    corpus_files("types").into_iter().map(|path| {
        let text = std::fs::read_to_string(&path).unwrap();
        let line = text.lines().next().unwrap().trim_start_matches("// ");
        let (compiler, flags) = line.split_at(line.find("-std").unwrap());
        let compiler = if compiler.is_empty() { "gcc" } else { compiler.trim() };
        let uses_library = path.extension().unwrap() == "cpp" && text.contains("#include <");
        (path, compiler.to_owned(), flags.to_owned(), uses_library)
    })
}

#[test]
fn assertions_hold_and_their_negations_fail() {
    for (path, compiler, flags, uses_library) in programs() {
        check(&path, &compiler, &flags, !uses_library);
    }
}

#[test]
fn they_do_with_libcxx_too() {
    for (path, _, flags, _) in programs().filter(|program| program.1 != CLANG && program.3) {
        check(&path, CLANG, &format!("{flags} -stdlib=libc++"), false);
    }
}
