//! `cvet.toml`, `.clang-tidy`, skip files and comments in the source.

use crate::support::{DIVIDES, Project};

const DIVISION: &str = "a.cpp:1 core.DivideZero";
const OLD_NULL: &str = "a.cpp:2 modernize-use-nullptr";

fn project_with(name: &str, text: &str) -> Project {
    Project::new(&[("a.cpp", &format!("{DIVIDES}int *pointer = 0;\n")), (name, text)])
}

#[test]
fn clang_tidy_files_are_read_as_leniently_as_clang_tidy_reads_them() {
    for text in [
        "Checks: '-*,modernize-use-nullptr,not-ours'",
        "---\nChecks: '\n  ,modernize-use-nullptr,\n'\nWarningsAsErrors: '\n*\n'\n...\n",
        "Checks: \"-*,\nmodernize-use-nullptr\"\n",
        "Checks: >\n  -*,\n  modernize-use-nullptr\n",
        "Checks:\n- -*\n- modernize-use-nullptr\n",
        "Checks: modernize-use-nullptr\nUser: a\nUser: b\n",
    ] {
        let project = project_with(".clang-tidy", text);
        project.run("check --format gcc").expect(1, &[DIVISION, OLD_NULL]);
    }
}

#[test]
fn a_clang_tidy_file_never_stops_or_silences_the_analysis() {
    let check = |text| project_with(".clang-tidy", text).run("check --format gcc");
    check("Checks: [").expect(1, &[DIVISION]).says(".clang-tidy: remark: ignored");
    check("Checks: '-*,-clang-analyzer-*,-clang-analyzer-core.*'").expect(1, &[DIVISION]);
    check("Checks: '-clang-analyzer-core.DivideZero'").expect(0, &[]);
}
