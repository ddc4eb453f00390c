//! The programs of `corpus/types` state types and values as static assertions. Each names its
//! standard in its first line.

use std::fmt::Write;

use super::corpus_files;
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

#[test]
fn assertions_hold_and_their_negations_fail() {
    let project = Project::new(&[("same.h", include_str!("../../../corpus/types/same.h"))]);
    for path in corpus_files("types") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let mut text = std::fs::read_to_string(&path).unwrap();
        let keyword = if name.ends_with(".c") { "_Static_assert" } else { "static_assert" };
        let negated = add_negations(&mut text, keyword);
        project.write(name, &text);
        let flags = text.lines().next().unwrap().trim_start_matches("// ");
        let own = project.run(&format!("parse --system-templates {name} -- {flags}"));
        assert_eq!(lines_with_errors(name, &own.stderr), negated, "{name}");
        own.exits_with(if negated.is_empty() { 0 } else { 2 });
        // GCC is slow on the library's headers, so those programs are compared only on request.
        if name.ends_with(".c")
            || !text.contains("#include <")
            || std::env::var("CVET_SEEDS").is_ok()
        {
            let gcc = project.shell(&format!("LC_ALL=C gcc -fsyntax-only -w {flags} {name}"));
            assert_eq!(lines_with_errors(name, &gcc.stderr), negated, "GCC on {name}");
        }
    }
}
