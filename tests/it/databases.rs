//! `compile_commands.json` as it really comes, and projects without one.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::support::{DIVIDES, Project, as_people_save};

/// Divides by zero only if `ZERO` is defined as 0.
const NEEDS_FLAG: &str = "int f(int n) { return n / ZERO; }\n";

fn write_database(project: &Project, entries: &[(&str, Value)]) {
    let entry = |(file, words): &(&str, Value)| {
        let key = if words.is_array() { "arguments" } else { "command" };
        json!({ "directory": project.path("build"), "file": file, key: words })
    };
    let entries: Vec<_> = entries.iter().map(entry).collect();
    project.write("build/compile_commands.json", serde_json::to_string_pretty(&entries).unwrap());
}

#[test]
fn every_kind_of_entry_is_read() {
    let project = Project::new(&[
        ("my @dir/quoted.c", NEEDS_FLAG),
        ("my @dir/zero.h", "#define ZERO 0\n"),
        ("build/@at.c", NEEDS_FLAG),
        ("responds.c", NEEDS_FLAG),
        ("build/outer.rsp", "@inner.rsp\r\n"),
        ("build/inner.rsp", "-include \"../my @dir/zero.h\"\r\n"),
        ("twice.c", NEEDS_FLAG),
        ("start.S", ".globl start\n"),
    ]);
    let odd_flags =
        "-fconserve-stack -mno-such-option --param max-inline-insns-auto=9 -Winvalid-pch";
    write_database(
        &project,
        &[
            (
                "../my @dir/quoted.c",
                json!("cc -I'../my @dir' -include zero.h -c ../my\\ @dir/quoted.c"),
            ),
            ("@at.c", json!(["cc", "-D", "ZERO=(1 - 1)", "-c", "@at.c"])),
            ("../responds.c", json!(["ccache", "gcc", "@outer.rsp", "-c", "../responds.c"])),
            ("../twice.c", json!(format!("gcc {odd_flags} -DZERO=0 -c ../twice.c -o a.o"))),
            ("../twice.c", json!(format!("gcc {odd_flags} -DZERO=0 -fPIC -c ../twice.c -o b.o"))),
            ("../my @dir/zero.h", json!(["gcc", "-x", "c-header", "../my @dir/zero.h"])),
            ("../start.S", json!("gcc -c ../start.S")),
            ("../gone.c", json!("gcc -c ../gone.c")),
        ],
    );
    let files = ["build/@at.c", "my @dir/quoted.c", "responds.c", "twice.c"];
    let found = files.map(|file| format!("{file}:1 core.DivideZero"));
    let run = project.run("check --format gcc");
    run.expect(1, &found.each_ref().map(String::as_str));
    run.says("gone.c: remark: skipped, as it no longer exists").says("Analyzed 4 files");
}

#[test]
fn named_files_take_their_own_flags_or_a_neighbours() {
    let files = ["src/listed.c", "src/new.c", "src/inline.h", "other.c"];
    let project = Project::new(&files.map(|name| (name, NEEDS_FLAG)));
    let entry = |file| (file, json!(["cc", "-DZERO=0", "-c", file]));
    write_database(&project, &[entry("../src/listed.c"), entry("../other.c")]);
    project.run("check --format gcc src").expect(1, &["src/listed.c:1 core.DivideZero"]);
    project.run("check --format gcc src/new.c").expect(1, &["src/new.c:1 core.DivideZero"]);
    project.run("check --format gcc src/inline.h").expect(1, &["src/inline.h:1 core.DivideZero"]);
    project.run("check --format gcc other.c -- -DZERO=1").expect(0, &[]);
    project.shell("cd src && $CVET check --format gcc").expect(1, &["listed.c:1 core.DivideZero"]);
    project.shell("cd build && $CVET check").exits_with(1).says("Analyzed 2 files: 2 reports");
    write_database(&project, &[entry("../moved/listed.c")]);
    project.run("check src/new.c").says("was the project moved?");
}

#[test]
fn a_database_is_read_however_it_was_saved() {
    let project = Project::new(&[("größe.c", NEEDS_FLAG)]);
    write_database(&project, &[("../größe.c", json!("cc -DZERO=0 -c ../größe.c"))]);
    let text = project.read("build/compile_commands.json");
    // Joining the fragments of `clang -MJ` leaves a comma after the last one.
    let joined = text.replace("}\n]", "},\n]").into_bytes();
    for bytes in as_people_save(&text).into_iter().chain([joined]) {
        project.write("build/compile_commands.json", bytes);
        project.run("check --format gcc").expect(1, &["größe.c:1 core.DivideZero"]);
    }
}

#[test]
fn a_faulty_database_is_named_with_its_fault() {
    let project = Project::new(&[("a.c", DIVIDES)]);
    for (text, fault) in [
        ("[{\"file\": ", "db.json: not a compilation database: EOF"),
        ("{}", "db.json: not a compilation database"),
        ("[]", "no C or C++ source files"),
        (r#"[{"file": "a.c"}]"#, "'a.c' has neither `arguments` nor `command`"),
        (r#"[{"file": "a.c", "command": "cc 'a.c"}]"#, "an unclosed quote"),
        (r#"[{"file": "a.c", "directory": "/moved", "command": "cc a.c"}]"#, "project moved?"),
    ] {
        project.write("db.json", text);
        project.run("check -p db.json").exits_with(2).says(fault);
    }
    project.run("check -p .").exits_with(2).says("cannot read");
}

#[test]
fn an_unknown_compiler_is_never_run() {
    let project =
        Project::new(&[("a.c", DIVIDES), ("build/tool", "#!/bin/sh\ntouch \"$0.ran\"\n")]);
    project.shell("chmod +x build/tool").exits_with(0);
    write_database(&project, &[("../a.c", json!("./tool -c ../a.c"))]);
    project.run("check --format gcc").expect(1, &["a.c:1 core.DivideZero"]).says("cannot ask");
    assert!(!project.path("build/tool.ran").exists());
}

#[test]
fn links_never_repeat_a_file_or_lead_above_the_folder() {
    let project =
        Project::new(&[("src/a.c", DIVIDES), ("lib/b.c", DIVIDES), ("other/c.c", DIVIDES)]);
    for (link, target) in [
        ("self", "."),
        ("up", ".."),
        ("circle.c", "circle.c"),
        ("dangling.c", "nowhere.c"),
        ("same.c", "a.c"),
        ("lib", "../lib"),
    ] {
        symlink(target, project.path("src").join(link)).unwrap();
    }
    let run = project.run("check --format gcc src");
    run.expect(1, &["src/a.c:1 core.DivideZero", "src/lib/b.c:1 core.DivideZero"]);
    project.run("check src/circle.c").exits_with(2).says("symbolic links");
}

#[test]
fn a_header_among_cpp_files_is_read_as_cpp() {
    let header = "struct Cut { int by(int n) { int zero = 0; return n / zero; } };\n";
    let project = Project::new(&[("cut.h", header), ("main.cc", "")]);
    project.run("check --format gcc cut.h").expect(1, &["cut.h:1 core.DivideZero"]);
}

#[test]
fn a_file_has_one_name_however_the_build_reaches_it() {
    let project = Project::new(&[
        ("src/cut.h", &format!("static inline {DIVIDES}")),
        ("src/a.c", "#include \"cut.h\"\n"),
        ("b.c", &format!("#include <cut.h>\n{NEEDS_FLAG}")),
    ]);
    project.shell("ln -s src include && ln -s project ../link").exits_with(0);
    let directory = project.path("").with_file_name("link");
    let entry =
        |file| json!({ "directory": directory, "file": file, "command": "cc -Iinclude -DZERO=0" });
    project.write("compile_commands.json", json!(["src/a.c", "b.c"].map(entry)).to_string());
    let found = ["b.c:2 core.DivideZero", "src/cut.h:1 core.DivideZero"];
    project.run("check --format gcc").expect(1, &found);
}

#[test]
fn no_compiler_is_needed() {
    let source = format!("#include <stdio.h>\n#include <stdlib.h>\n{DIVIDES}");
    let project =
        Project::new(&[("a.c", &source), ("b.cpp", "#include <string>\nstd::string s;\n")]);
    project.shell("PATH= $CVET check --format gcc").expect(1, &["a.c:3 core.DivideZero"]);
}

#[test]
fn code_can_tell_that_it_is_built_for_a_shared_library() {
    let source = "#if !defined __PIC__ || defined __PIE__\n#error build with -fPIC\n#endif\n";
    let project = Project::new(&[("a.c", source)]);
    project.run("check a.c -- -fPIC").exits_with(0);
    project.run("check a.c -- -fPIE").exits_with(2);
}
