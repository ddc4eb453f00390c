//! `cvet.toml`, `.clang-tidy`, skip files and comments in the source.

use crate::support::{DEREFERENCES, DIVIDES, Project, as_people_save};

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

#[test]
fn clang_tidy_options_and_inheritance_apply() {
    let source = "#define NIL 0\nint *pointer = NIL;\n";
    let options = "InheritParentConfig: true
CheckOptions:
  - { key: modernize-use-nullptr.NullMacros, value: NIL }
  - { key: modernize-use-nullptr.NotOurs, value: 1 }";
    let project = Project::new(&[
        (".clang-tidy", "Checks: modernize-use-nullptr"),
        ("a.cpp", source),
        ("inner/.clang-tidy", options),
        ("inner/a.cpp", source),
    ]);
    project.run("check --format gcc").expect(1, &["inner/a.cpp:2 modernize-use-nullptr"]);
    project.run("check --format gcc --no-config").expect(0, &[]);
    project.write("cvet.toml", "clang-tidy = false");
    project.run("check --format gcc").expect(0, &[]);
}

#[test]
fn the_nearest_configuration_chooses_checkers_folder_by_folder() {
    let configuration = "enable = ['modernize-use-nullptr']
        exclude = ['vendor']
        flags = ['-I${root}/vendor']

        [options.modernize-use-nullptr]
        NullMacros = ['NIL']

        [[override]]
        paths = ['tests/']
        disable = ['core.*']";
    let source = format!("#include <nil.h>\n{DIVIDES}int *pointer = NIL;\n");
    let project = Project::new(&[
        ("cvet.toml", configuration),
        ("vendor/nil.h", &format!("#define NIL 0\ninline {DEREFERENCES}")),
        ("vendor/a.cpp", &source),
        ("src/a.cpp", &source),
        ("tests/a.cpp", &source),
    ]);
    let found = [
        "src/a.cpp:2 core.DivideZero",
        "src/a.cpp:3 modernize-use-nullptr",
        "tests/a.cpp:3 modernize-use-nullptr",
    ];
    project.run("check --format gcc").expect(1, &found);
    project.run("check --format gcc --disable 'modernize-*'").expect(1, &found[..1]);
    let from_below = project.shell("cd tests && $CVET check --format gcc");
    from_below.expect(1, &["a.cpp:3 modernize-use-nullptr"]);
}

#[test]
fn each_profile_holds_the_one_before() {
    let enabled = ["default", "sensitive", "extreme"].map(|profile| {
        let list = project_with("cvet.toml", &format!("profile = '{profile}'")).run("checkers");
        list.exits_with(0).stdout.lines().map(|line| line.contains("  on   ")).collect::<Vec<_>>()
    });
    assert!(enabled[0] != enabled[1] && enabled[1] != enabled[2]);
    assert!((0..enabled[0].len()).all(|at| enabled[0][at] <= enabled[1][at] && enabled[2][at]));
}

#[test]
fn a_mistake_in_the_configuration_is_an_error_with_a_suggestion() {
    for (text, message) in [
        ("\nexclued = []", "cvet.toml: line 2: unknown key `exclued`; did you mean `exclude`?"),
        ("enable = ['unix.Maloc']", "did you mean `unix.Malloc`?"),
        ("profile = 'sensitiv'", "did you mean `sensitive`?"),
        ("[[override]]\npaths = ['none']\ndisable = ['unix.Maloc']", "`unix.Malloc`?"),
        ("[options.modernize-use-nullptr]\nNullMacro = 'N'", "NullMacros"),
        ("[[override]]\nenable = []", "needs `paths`"),
        ("enable = 'style'", "line 1: invalid type"),
        ("version = 2", "needs a newer cvet"),
    ] {
        project_with("cvet.toml", text).run("check").exits_with(2).says(message);
    }
}

#[test]
fn the_first_matching_line_of_a_skip_file_decides() {
    let project = Project::new(&[
        ("skip", "# Not ours\n+*/vendor/patched/*\n-*/vendor/*\n\n-gen_*.c\n"),
        ("a.c", "#include \"vendor/inline.h\"\n"),
        ("gen_a.c", DIVIDES),
        ("vendor/inline.h", DIVIDES),
        ("vendor/b.c", DIVIDES),
        ("vendor/patched/c.c", DIVIDES),
    ]);
    let run = project.run("check --format gcc --skip skip");
    run.expect(1, &["vendor/patched/c.c:1 core.DivideZero"]).says("2 files excluded");
    project.write("skip", "-a.c\nvendor/*\n");
    project.run("check --skip skip").exits_with(2).says("skip: line 2");
}

#[test]
fn settings_are_read_however_they_were_saved() {
    let project = Project::new(&[("größe/a.c", DIVIDES)]);
    let baseline = project.run("check --format json").exits_with(1).stdout.clone();
    for (option, text) in [
        ("--config", "# Größe\nexclude = [\n  'größe',\n]\n"),
        ("--skip", "-*/größe/*\n+*\n"),
        ("--baseline", &baseline),
    ] {
        for bytes in as_people_save(text) {
            project.write("ci/settings", bytes);
            project.run(&format!("check --format gcc {option} ci/settings")).expect(0, &[]);
        }
    }
}

#[test]
fn comments_suppress_reports_and_needless_ones_are_found() {
    let lines = [
        "BUG // cvet: ignore[core.DivideZero] on purpose",
        "BUG // NOLINT",
        "// NOLINTNEXTLINE(clang-analyzer-core.DivideZero)\nBUG",
        "// NOLINTBEGIN(core.*)\nBUG\n// NOLINTEND(core.*)",
        "// codechecker_suppress [all] on purpose\nBUG",
        "// codechecker_false_positive [core.DivideZero] never called\nBUG",
        "// codechecker_intentional [DivideZero] on purpose\nBUG",
        "// codechecker_confirmed [all] crashes daily\nBUG",
        "BUG // cvet: ignore[unix.Malloc]",
    ];
    let code = |(number, line): (usize, &&str)| {
        line.replace("BUG", &DIVIDES.trim().replace("divide", &format!("f{number}"))) + "\n"
    };
    let project = Project::new(&[("a.c", &lines.iter().enumerate().map(code).collect::<String>())]);
    let found =
        ["a.c:15 core.DivideZero", "a.c:16 core.DivideZero", "a.c:16 cvet.UnusedSuppression"];
    project.run("check --format gcc").expect(1, &found[..2]).says("7 more suppressed");
    project.run("check").prints("confirmed in the source: crashes daily");
    project.run("check --format gcc --enable cvet.UnusedSuppression").expect(1, &found);
}
