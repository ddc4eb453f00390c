//! Safe fixes keep a program's output.
//!
//! Each file of `programs/` names its checks on the first line, and marks with `// reported` just
//! the lines that they report. A snapshot holds the fixes.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::Project;

fn keeps_its_output(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/fixes/programs");
    let text = std::fs::read_to_string(folder.join(name)).unwrap();
    let project = Project::new(&[(name, &text)]);
    let checks = text.lines().next().unwrap().trim_start_matches("// ");
    let (compiler, standard) = if name.ends_with(".c") { ("gcc", "c11") } else { ("g++", "c++17") };
    let check = |options: &str| {
        let selection = format!("--disable all --enable {checks}");
        project.run(&format!("check {name} {selection} {options} -- -std={standard}"))
    };
    let compile = format!("{compiler} -std={standard} -w {name}");
    let output = || project.shell(&format!("{compile} && ./a.out")).exits_with(0).stdout.clone();

    let reports = check("--format gcc").exits_with(1).stdout.clone();
    let warnings = reports.lines().filter(|line| line.contains(": warning: "));
    let reported: BTreeSet<usize> =
        warnings.map(|line| line.split(':').nth(1).unwrap().parse().unwrap()).collect();
    let is_marked = |(number, line): (usize, &str)| line.ends_with("// reported").then_some(number);
    let marked: BTreeSet<_> = (1..).zip(text.lines()).filter_map(is_marked).collect();
    let wrong: Vec<_> = reported.symmetric_difference(&marked).collect();
    assert!(wrong.is_empty(), "lines {wrong:?} are not as marked:\n{reports}");

    let before = output();
    check("--fix --exit-zero").exits_with(0);
    assert_eq!(output(), before, "{}", project.read(name));
    check("--diff").exits_with(0);

    let fixed = project.read(name);
    let changes = similar::TextDiff::from_lines(&text, &fixed);
    let changes = changes.unified_diff().context_radius(0).to_string();
    insta::assert_snapshot!(name, changes.replace(" // reported", ""));

    check("--fix --unsafe-fixes --exit-zero").exits_with(0);
    project.shell(&format!("{compile} -fsyntax-only")).exits_with(0);
}

#[test]
fn pointers_that_are_used_once() {
    keeps_its_output("redundant-pointer-once.cpp");
}

#[test]
fn pointers_that_are_guarded() {
    keeps_its_output("redundant-pointer-guarded.cpp");
}

#[test]
fn modernize() {
    keeps_its_output("modernize.cpp");
}

#[test]
fn readability_and_performance() {
    keeps_its_output("readability.cpp");
}

#[test]
fn bugprone() {
    keeps_its_output("bugprone.c");
}

#[test]
fn a_guarded_pointer_is_left_alone_before_cxx17() {
    let code =
        "int *find();\nint f() {\nint *p = find();\nif (!p) return 0;\nint v = *p;\nreturn v;\n}\n";
    let project = Project::new(&[("a.cpp", code)]);
    let check = "check a.cpp --enable readability-redundant-pointer --format gcc --";
    project.run(&format!("{check} -std=c++14")).expect(0, &[]);
    project
        .run(&format!("{check} -std=c++17"))
        .expect(1, &["a.cpp:3 readability-redundant-pointer"]);
}
