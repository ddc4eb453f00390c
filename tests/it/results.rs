//! `cvet diff` and `cvet import`.

use serde_json::Value;

use crate::support::{DEREFERENCES, DIVIDES, Project};

#[test]
fn a_diff_sees_through_moves_renames_and_indentation() {
    let project = Project::new(&[("old/a.c", &format!("{DIVIDES}{DEREFERENCES}"))]);
    project.write(
        "new/b.c",
        format!("\n\n\t{}int other(int *q) {{ return q ? 0 : *q; }}\n", DIVIDES.replace(' ', "  ")),
    );
    for name in ["old", "new"] {
        project.run(&format!("check {name} --format json -o {name}.json")).exits_with(1);
    }
    let overview = project.run("diff old.json new.json");
    let states: Vec<_> =
        overview.stdout.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(states, ["new         new/b.c", "resolved    old/a.c", "unresolved  new/b.c"]);
    overview.exits_with(1).says("1 new, 1 resolved, 1 unresolved");

    project
        .run("diff old.json new.json --resolved --format gcc")
        .expect(1, &["old/a.c:2 core.NullDereference"]);
    let whole: Value =
        serde_json::from_str(&project.run("diff old.json new.json --format json").stdout).unwrap();
    assert_eq!(whole["unresolved"][0]["checker"], "core.DivideZero");
    project.run("diff new.json new.json").exits_with(0);
    project.run("diff old.json new/b.c").exits_with(2).says("new/b.c: not a JSON result");
}

#[test]
fn a_compilers_warnings_are_imported_and_rendered() {
    let project = Project::new(&[("a.c", "void f(void) { int unused; }\n")]);
    let mut compiler = std::process::Command::new("gcc");
    compiler
        .args(["-Wall", "-fsyntax-only", "-fdiagnostics-color=always", "a.c"])
        .current_dir(project.path(""));
    project.write("build.log", compiler.output().unwrap().stderr);
    project.run("import --from gcc build.log -o gcc.json").exits_with(0).says("imported 1 report");
    project.run("import --from cvet gcc.json --format gcc").expect(0, &["a.c:1 -Wunused-variable"]);
    project.run("import --from cvet gcc.json --format html -o page").exits_with(0);
    assert!(project.read("page/index.html").contains("int unused;"));
}

#[test]
fn a_failed_import_keeps_the_old_output() {
    let project = Project::new(&[
        ("out.json", "earlier"),
        ("cut.sarif", "{\"version\": \"2.1.0\", \"runs\": ["),
    ]);
    project
        .run("import --from sarif cut.sarif -o out.json")
        .exits_with(2)
        .says("cut.sarif: invalid JSON");
    assert_eq!(project.read("out.json"), "earlier");
}

#[test]
fn a_baseline_hides_old_reports_in_a_moved_checkout() {
    let project = Project::new(&[("first/a.c", DIVIDES)]);
    project.shell("cd first && $CVET check --format json -o baseline.json").exits_with(1);
    assert!(!project.read("first/baseline.json").contains(project.path("").to_str().unwrap()));
    project.shell("mv first second && mv second/a.c second/b.c").exits_with(0);
    let check = || project.shell("cd second && $CVET check --format gcc --baseline baseline.json");
    project.write("second/b.c", format!("// A new line\n    {DIVIDES}"));
    check().expect(0, &[]).says("0 reports, 1 more in the baseline");
    project.write("second/b.c", format!("{DEREFERENCES}{DIVIDES}"));
    check().expect(1, &["b.c:1 core.NullDereference"]);
    project.write("second/baseline.json", r#"{"version": 2, "reports": {}}"#);
    check().exits_with(2).says("format version 2");
}

#[test]
fn a_hash_survives_moves_in_code_without_a_name() {
    let source = "namespace { struct { int by(int n) { int zero = 0; return n / zero; } } cut; }
        int twice(int n) { return cut.by(n); }
        auto load = [] { int *none = nullptr; return *none; };\n";
    let project = Project::new(&[("a.cpp", source), ("b.cpp", &format!("\n\n  {source}"))]);
    project.run("check a.cpp --format json -o a.json").exits_with(1);
    project.run("check b.cpp --baseline a.json").exits_with(0).says("2 more in the baseline");
}
