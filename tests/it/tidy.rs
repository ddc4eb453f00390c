//! Moving from clang-tidy: its aliases, and the keys of `.clang-tidy`.

use crate::support::{DIVIDES, Project};

const NULL: &str = "a.cpp:1 modernize-use-nullptr";

fn project(tidy: &str) -> Project {
    Project::new(&[("a.cpp", "int *p = 0;\n"), (".clang-tidy", tidy)])
}

#[test]
fn checks_are_chosen_as_clang_tidy_chooses_them() {
    for (checks, is_on) in [
        ("hicpp-use-nullptr", true),
        ("hicpp-*,-modernize-*", true),
        ("modernize-*,-hicpp-use-nullptr", true),
        ("hicpp-*,-hicpp-use-nullptr", false),
        ("modernize-use-null**", true),
        ("modernize-use-nullpt?", false),
    ] {
        let run = project(&format!("Checks: '{checks}'")).run("check --format gcc");
        run.expect(is_on.into(), &[NULL][..is_on.into()]);
    }
}

#[test]
fn an_alias_works_wherever_a_name_does() {
    let project = project("");
    let check = |rest| project.run(&format!("check --format gcc {rest}"));
    check("--enable hicpp-use-nullptr").expect(1, &[NULL]);
    check("--enable hicpp").expect(1, &[NULL]);
    check("--enable hicpp --disable 'hicpp-use-*'").expect(0, &[]);
    check("--enable modernize --disable 'hicpp-*'").expect(1, &[NULL]);
    check("--enable modernize --disable hicpp-use-nullptr").expect(0, &[]);
    project.run("explain hicpp-use-nullptr").prints("# modernize-use-nullptr");
    project.write(
        "cvet.toml",
        "enable = ['hicpp-use-nullptr']\noptions.hicpp-use-nullptr.NullMacros = 'NIL'",
    );
    project
        .write("a.cpp", "#define NIL 0\nint *p = NIL;\nint *q = 0; // NOLINT(hicpp-use-nullptr)\n");
    check("").expect(1, &["a.cpp:2 modernize-use-nullptr"]);
}

#[test]
fn an_alias_brings_its_own_defaults() {
    let project = Project::new(&[("a.c", "void f(int n) { if (n) n++; }\n")]);
    project.run("check --enable google-readability-braces-around-statements").exits_with(0);
    project.run("check --enable '*-braces-around-statements'").exits_with(1);
}

#[test]
fn a_path_checker_answers_to_the_name_of_the_check_that_it_replaces() {
    let code = "#include <string>\nint f(std::string a) { auto b = std::move(a); return a[0]; }\n";
    let project = Project::new(&[("a.cpp", code)]);
    let only = "check --format gcc --disable all --enable bugprone-use-after-move";
    project.run(only).expect(1, &["a.cpp:2 cplusplus.Move"]);
    project.write(".clang-tidy", "Checks: -bugprone-use-after-move");
    project.run("check").exits_with(0);
    project.write(".clang-tidy", "Checks: -bugprone-*");
    project.run("check").exits_with(1);
}

#[test]
fn a_parents_file_is_inherited() {
    let project = project("Checks: modernize-use-nullptr");
    project.write("inner/b.cpp", "int *p = 0;\n");
    for (text, status) in [
        ("", 1),
        ("InheritParentConfig: yes", 1),
        ("InheritParentConfig: 'true'", 1),
        ("InheritParentConfig: no", 0),
    ] {
        project.write("inner/.clang-tidy", text);
        project.run("check inner").exits_with(status);
    }
}

#[test]
fn header_filters_hide_style_but_no_defect() {
    let project = Project::new(&[
        ("a.cpp", "#include \"ours/b.h\"\n#include \"theirs/c.h\"\n"),
        ("ours/b.h", "int *p = 0;\n"),
        ("theirs/c.h", &format!("int *q = 0;\n{DIVIDES}")),
    ]);
    let (ours, defect) = ("ours/b.h:1 modernize-use-nullptr", "theirs/c.h:2 core.DivideZero");
    for (filter, reports) in [
        ("HeaderFilterRegex: 'ours/.*'", &[ours, defect][..]),
        ("ExcludeHeaderFilterRegex: theirs", &[ours, defect]),
        ("HeaderFilterRegex: ''", &[defect]),
        ("HeaderFilterRegex: '('", &[defect]),
    ] {
        project.write(".clang-tidy", format!("Checks: modernize-use-nullptr\n{filter}"));
        project.run("check --format gcc").expect(1, reports);
    }
}

#[test]
fn warnings_as_errors_say_which_checks_fail_the_run() {
    let with =
        |errors| project(&format!("Checks: modernize-use-nullptr\nWarningsAsErrors: '{errors}'"));
    with("*").run("check").exits_with(1);
    with("hicpp-*").run("check").exits_with(1);
    with("").run("check").exits_with(1);
    let lenient = with("*,-modernize-*,-hicpp-*");
    lenient.run("check --format gcc").expect(0, &[NULL]);
    lenient.run("check --fail-on style").exits_with(1);
    with("bugprone-*").shell(&format!("echo '{DIVIDES}' > b.c && $CVET check")).exits_with(1);
}

#[test]
fn the_checks_that_cvet_lacks_are_counted_and_listed() {
    let project = project("Checks: 'modernize-use-nullptr,mpi-*'");
    project.run("check").says(".clang-tidy enables 2 checks that cvet lacks");
    project.run("checkers").prints("not in cvet:\n  mpi-buffer-deref\n  mpi-type-mismatch\n");
}

#[test]
fn no_glob_turns_on_a_check_that_clang_tidy_lacks() {
    let is_on = |checks| {
        let list = project(&format!("Checks: '{checks}'")).run("checkers").stdout;
        list.lines()
            .any(|it| it.starts_with("readability-redundant-pointer") && it.contains(" on "))
    };
    assert_eq!(
        ["*", "readability-*", "readability-redundant-pointer"].map(is_on),
        [false, false, true]
    );
}
