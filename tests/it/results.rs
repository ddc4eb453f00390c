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
