//! `cvet log` and `cvet check --build`, on real builds.

use serde_json::Value;

use crate::support::{DEREFERENCES, DIVIDES, Project};

/// Divides by zero only with the flags of the builds below.
const SHARE: &str = "#include <parts.h>\nint share(int n) { return n / (PARTS - SPARE); }\n";
const FOUND: &[&str] = &["src/share.c:2 core.DivideZero"];
const MAKEFILE: &str = "all: src/share.o src/plain.o\nCFLAGS = -Iinclude -DSPARE=2 -MMD\n";

fn sources(build_file: &str, text: &str) -> Project {
    Project::new(&[
        ("src/share.c", SHARE),
        ("src/plain.c", "int plain;\n"),
        ("src/unbuilt.c", "#error not part of the build\n"),
        ("include/parts.h", "#define PARTS 2\n"),
        (build_file, text),
    ])
}

/// The files of `compile_commands.json`, from the project's top.
fn logged_files(project: &Project) -> Vec<String> {
    let entries: Vec<Value> = serde_json::from_str(&project.read("compile_commands.json")).unwrap();
    let top = format!("{}/", project.path("").display());
    entries.iter().map(|entry| entry["file"].as_str().unwrap().replace(&top, "")).collect()
}

#[test]
fn make_is_followed_however_it_calls_the_compiler() {
    for compiler in ["cc", "$(command -v gcc)", "ccache gcc"] {
        let project = sources("Makefile", MAKEFILE);
        let build = format!("CCACHE_DIR=$PWD/.ccache make -j2 CC=\"{compiler}\"");
        project.run(&format!("log --build '{build}'")).exits_with(0);
        assert_eq!(logged_files(&project), ["src/plain.c", "src/share.c"], "{compiler}");
        project.run("check --format gcc").expect(1, FOUND).says("Analyzed 2 files");
    }
}

#[test]
fn a_compilation_that_ccache_answers_is_recorded_too() {
    let project = sources("Makefile", MAKEFILE);
    let build = "CCACHE_DIR=$PWD/.ccache make -B CC=\"ccache gcc\"";
    project.shell(build).exits_with(0);
    project.run(&format!("check --format gcc --build '{build}'")).expect(1, FOUND);
}

#[test]
fn cmake_is_followed_without_its_own_trial_programs() {
    let lists = "cmake_minimum_required(VERSION 3.16)
        project(shares C)
        add_library(shares src/share.c src/plain.c)
        target_include_directories(shares PRIVATE include)
        target_compile_definitions(shares PRIVATE SPARE=2)
        target_precompile_headers(shares PRIVATE include/parts.h)";
    for generator in ["Unix Makefiles", "Ninja"] {
        let project = sources("CMakeLists.txt", lists);
        let configure =
            format!("cmake -B build -G \"{generator}\" -DCMAKE_EXPORT_COMPILE_COMMANDS=1");
        project.run(&format!("log --build '{configure} && cmake --build build -j2'")).exits_with(0);
        let files = ["build/CMakeFiles/shares.dir/cmake_pch.h.c", "src/plain.c", "src/share.c"];
        assert_eq!(logged_files(&project), files, "{generator}");
        for arguments in ["", "-p build", "build/compile_commands.json"] {
            let run = project.run(&format!("check --format gcc {arguments}"));
            run.expect(1, FOUND).says("Analyzed 2 files");
        }
    }
}

#[test]
fn a_build_that_compiles_nothing_is_explained() {
    let project = sources("Makefile", MAKEFILE);
    project.run("check --format gcc --build make").expect(1, FOUND);
    project.run("check --build make").exits_with(2).says("everything is up to date");
    project.run("log --build 'cc -x c -c /dev/null'").exits_with(2).says("compiled no C or C++");
    project.run("log --build 'exit 3'").exits_with(2).says("failed (exit status: 3)");
    assert!(!project.path("compile_commands.json").exists());
}

#[test]
fn what_a_failed_build_compiled_is_still_analyzed() {
    let project = sources("Makefile", MAKEFILE);
    let run = project.run("check --format gcc --build 'make; false'");
    run.expect(2, FOUND).says("the build failed");
}

#[test]
fn a_compiler_on_the_builds_own_path_is_found_again() {
    let project = Project::new(&[("a.c", "int f(int n) { return n / (sizeof(long) - 4); }\n")]);
    project.shell("mkdir bin && ln -s $(command -v arm-none-eabi-gcc) bin/board-gcc").exits_with(0);
    let run = project.run("check --format gcc --build 'PATH=$PWD/bin:$PATH board-gcc -w -c a.c'");
    run.expect(1, &["a.c:1 core.DivideZero"]);
}

#[test]
fn a_cross_compiler_brings_its_target_and_headers() {
    let firmware = "#include <board.h>
        #include <stdint.h>
        #include <string.h>
        enum state { IDLE, BUSY };
        _Static_assert(sizeof(long) == 4 && sizeof(enum state) == 1 && (char)-1 > 0, \"EABI\");
        #if !defined __ARM_ARCH_7EM__ || !defined __NEWLIB__
        #error another processor or library
        #endif
        uint32_t rate(uint32_t n) { return n / (sizeof(void *) - WORD); }\n";
    let project = Project::new(&[("main.c", firmware), ("sdk/include/board.h", "#define WORD 4")]);
    let build = "arm-none-eabi-gcc -w -mcpu=cortex-m4 -mthumb --sysroot=sdk -I=/include -c main.c";
    let run = project.run(&format!("check --format gcc --build '{build}'"));
    run.expect(1, &["main.c:9 core.DivideZero"]);
}

#[test]
fn a_header_that_is_included_only_in_compiled_form_is_read_from_its_text() {
    let project = Project::new(&[
        ("headers/all.h", "#define ZERO 0\n"),
        ("a.c", "int f(int n) { return n / ZERO; }\n"),
    ]);
    let build = "mkdir out && cc headers/all.h -o out/all.h.gch && cc -Iout -include all.h -c a.c";
    project.run(&format!("log --build '{build}'")).exits_with(0);
    project.run("check --format gcc").expect(1, &["a.c:1 core.DivideZero"]);
}

#[test]
fn a_build_can_run_a_tool_that_it_made_with_sanitizers() {
    let project = Project::new(&[("tool.c", "int main(void) { return 0; }\n")]);
    project.run("check --build 'cc -fsanitize=leak tool.c -o tool && ./tool'").exits_with(0);
}

#[test]
fn a_target_picks_its_compiler_and_what_cannot_be_followed_is_said() {
    let project = Project::new(&[("a.c", "int f(int n) { return n / (sizeof(long) - 4); }\n")]);
    let check = |flags| project.run(&format!("check --format gcc a.c -- {flags}"));
    let run = check("--target=arm-none-eabi");
    assert!(!run.expect(1, &["a.c:1 core.DivideZero"]).stderr.contains("remark"), "{run:?}");
    check("--target=no-such-chip").says("remark: the compiler refuses --target=no-such-chip");
    check("-std=c77").says("remark: -std=c77 is unknown");
}

#[test]
fn a_file_name_need_not_be_unicode() {
    let project =
        Project::new(&[("text", &format!("{DIVIDES}{} // NOLINT\n", DEREFERENCES.trim()))]);
    project.shell("cp text \"$(printf 'caf\\351.c')\"").exits_with(0);
    for arguments in ["", "--build 'cc -c *.c'"] {
        let run = project.run(&format!("check --format gcc {arguments}"));
        run.expect(1, &["caf\u{fffd}.c:1 core.DivideZero"]);
    }
    project.run("log --build 'cc -c *.c'").exits_with(0);
    project.run("check").exits_with(1).prints("return n / zero;");
}
