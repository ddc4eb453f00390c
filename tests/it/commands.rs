//! The spellings, streams and exit statuses that scripts rely on.

use serde_json::Value;

use crate::support::{DEREFERENCES, DIVIDES, Project};

#[test]
fn the_exit_status_tells_clean_from_reports_from_failure() {
    let project = Project::new(&[("clean.c", ""), ("bug.c", DIVIDES), ("bad.c", "int f( {")]);
    for (arguments, status) in [
        ("check clean.c", 0),
        ("check bug.c", 1),
        ("check bug.c --exit-zero", 0),
        ("check bad.c bug.c --exit-zero", 2),
        ("check missing.c", 2),
        ("check clean.c --format nope", 2),
        ("check clean.c --enable nope", 2),
        ("parse bug.c clean.c", 0),
        ("parse bad.c", 2),
        ("preprocess bad.c", 0),
        ("preprocess missing.c", 2),
        ("verify .git", 2),
        ("nope", 2),
    ] {
        let run = project.run(arguments);
        assert_eq!(run.status, Some(status), "{arguments}: {run:?}");
    }
    assert_eq!(project.run("check bad.c").says("bad.c:1:").stdout, "");
}

#[test]
fn a_file_that_is_no_source_gets_one_message() {
    let project = Project::new(&[("notes.md", "# Notes\nIt's late.\n"), ("unit.inc", DIVIDES)]);
    let run = project.run("check notes.md");
    run.exits_with(2).says("notes.md").says("-x c");
    assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    project.run("check --format gcc unit.inc -- -x c").expect(1, &["unit.inc:1 core.DivideZero"]);
}

#[test]
fn each_format_is_written_to_standard_output_or_a_path() {
    let project = Project::new(&[("a.c", DIVIDES)]);
    let json = project.run("check --format json");
    let result: Value = serde_json::from_str(&json.stdout).unwrap();
    assert_eq!(result["version"], 1);
    let report = &result["reports"][0];
    for field in ["checker", "severity", "message", "file", "line", "column", "hash", "path"] {
        assert!(!report[field].is_null(), "{field}");
    }
    let lines = project.run("check --format gcc").stdout;
    let (column, message) = (&report["column"], report["message"].as_str().unwrap());
    let first = format!("a.c:1:{column}: warning: {message} [core.DivideZero]\na.c:1:");
    assert!(lines.starts_with(&first), "{lines}");
    assert_eq!(lines.matches(": note: ").count(), report["path"].as_array().unwrap().len());

    for format in ["pretty", "gcc", "json", "sarif", "plist", "html", "codeclimate"] {
        let printed = project.run(&format!("check --format {format}"));
        printed.exits_with(1).prints("core.DivideZero");
        assert_eq!(project.run(&format!("check --format {format} -o new/out.x")).stdout, "");
        assert_eq!(project.read("new/out.x"), printed.stdout);
    }
    project.run("check -o by-name.json").exits_with(1);
    assert_eq!(project.read("by-name.json"), json.stdout);
}

#[test]
fn checkers_are_chosen_in_order() {
    let project = Project::new(&[("a.c", &format!("{DIVIDES}{DEREFERENCES}"))]);
    let found = ["a.c:1 core.DivideZero", "a.c:2 core.NullDereference"];
    let check = |choices: &str| project.run(&format!("check --format gcc {choices}"));
    check("--disable 'core.*' --enable core.DivideZero").expect(1, &found[..1]);
    check("--enable core.DivideZero --disable 'core.*'").expect(0, &[]);
    check("--disable default --enable core.DivideZero,core.NullDereference").expect(1, &found);
    check("--disable clang-analyzer-core.DivideZero").expect(1, &found[1..]);
    check("--enable core.DivideZeor").exits_with(2).says("did you mean `core.DivideZero`?");
}

#[test]
fn checkers_are_listed_and_explained() {
    let project = Project::new(&[]);
    let list = project.run("checkers").stdout;
    let state = |name| {
        list.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')).unwrap().trim()
    };
    assert!(state("unix.Malloc").starts_with("on"));
    assert!(state("modernize-use-nullptr").starts_with("off"));
    project.run("explain core.DivideZero").exits_with(0).prints("# core.DivideZero\n");
    project.run("explain core").exits_with(2).says("a group of checkers");
    project.run("explain unix.Maloc").exits_with(2).says("did you mean `unix.Malloc`?");
}

#[test]
fn the_internals_are_shown_as_text_or_graphs() {
    let project = Project::new(&[("a.c", &format!("{DIVIDES}{DEREFERENCES}"))]);
    for view in ["ast", "cfg", "exploded"] {
        let text = project.run(&format!("dump {view} a.c --function load"));
        assert!(!text.exits_with(0).prints("load").stdout.contains("divide"), "{text:?}");
        project.run(&format!("dump {view} a.c --dot")).exits_with(0).prints("digraph");
        project.run(&format!("dump {view} a.c --function nope")).exits_with(2).says("'nope'");
    }
    project.run("preprocess a.c -- -Dzero=nought").prints("n / nought");
}

#[test]
fn verify_compares_reports_with_comments() {
    let text = "// RUN: cvet verify -DZERO=0 %s
        int f(int n) {
            int parts = ZERO; // expected-note {{'parts'}}
            // expected-warning@+1 {{core.DivideZero}}
            return n / parts;
        }\n";
    let project = Project::new(&[("a.c", text)]);
    project.run("verify a.c").exits_with(0);
    project.write("a.c", text.replace("@+1", "@-1"));
    let run = project.run("verify a.c");
    run.exits_with(2)
        .prints("a.c:3: expected warning not seen")
        .prints("a.c:5: unexpected warning");
}

#[test]
fn regress_shows_what_changed_until_it_is_blessed() {
    let manifest = "[[project]]\nname = 'small'\nroot = 'code'\n";
    let project = Project::new(&[("regress.toml", manifest), ("code/a.c", DIVIDES)]);
    project.run("regress .").exits_with(2).says("--bless");
    project.run("regress . --bless").exits_with(0);
    project.run("regress .").exits_with(0).prints("small: 1 report, 0 gained, 0 lost");
    project.write("code/a.c", format!("{DEREFERENCES}int broken(void) {{ return missing; }}\n"));
    let run = project.run("regress .");
    run.exits_with(1).prints("gained: a.c:1").prints("lost: a.c:1");
    run.prints("no longer understood: a.c: broken");
    project.run("regress . --bless").exits_with(0);
    project.run("regress .").exits_with(0);
}

#[test]
fn the_checker_reference_is_current() {
    let project = Project::new(&[]);
    project.run("checkers --no-config --markdown").prints("## core.DivideZero");
    project.run("checkers --no-config --pages .").exits_with(0);
    let docs = shlex::try_quote(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let compared =
        project.shell(&format!("diff checkers.md {docs} && diff -r checkers {docs}/checkers"));
    assert_eq!(compared.status, Some(0), "docs/checkers.md is out of date: run `make bless`");
}
