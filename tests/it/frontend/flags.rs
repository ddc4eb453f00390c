//! The flags that change what code means. The real compiler must agree with each case.

use super::{CLANG, write_database};
use crate::support::Project;

/// `command` lacks only the name of the source.
#[track_caller]
fn accepts(command: &str, text: &str, files: &[(&str, &str)]) {
    let project = Project::new(files);
    project.write("a.c", text);
    let command = format!("{command} -fsyntax-only a.c");
    project.shell(&command).exits_with(0);
    write_database(&project, "a.c", &command);
    assert_eq!(project.run("parse -p . a.c").exits_with(0).stderr, "", "{command}");
}

#[track_caller]
fn holds(command: &str, declarations: &str, condition: &str) {
    accepts(
        command,
        &format!("{declarations}\ntypedef char holds[({condition}) ? 1 : -1];\n"),
        &[],
    );
}

#[test]
fn headers_are_found_wherever_an_option_points() {
    let files =
        [("p/include/own.h", "#define FOUND 1\n"), ("x.cfg", "# paths\n-I <CFGDIR>/p/include\n")];
    for command in [
        "gcc -I=/include --sysroot=p",
        "gcc '-I$SYSROOT/include' --sysroot p",
        "gcc -iprefix p/ -iwithprefixbefore include",
        "gcc -iprefix p/ -iwithprefix include",
        "gcc -B p/",
        "gcc --include-directory-after=p/include",
        "CPATH=none:p/include gcc",
        "env C_INCLUDE_PATH=p/include gcc",
        &format!("{CLANG} -xc++ -cxx-isystem p/include"),
        &format!("{CLANG} --driver-mode=g++ -w -stdlib++-isystem p/include"),
        &format!("{CLANG} --config=./x.cfg"),
    ] {
        accepts(command, "#include <own.h>\nint found = FOUND;\n", &files);
    }
    let files = [("first/own.h", "#error only for quotes\n"), ("second/own.h", "")];
    accepts("gcc -Ifirst -I- -Isecond", "#include <own.h>\n", &files);
}

#[test]
fn forced_files_are_read_in_the_order_of_gcc() {
    let files = [
        ("m.h", "#define ONE 1\nnot C at all\n"),
        ("i.h", "#ifdef SEEN\nint twice = ONE;\n#endif\n#define SEEN\n"),
    ];
    accepts("gcc -include i.h -include i.h -imacros m.h", "int *p = &twice;\n", &files);
    let files = [("flags", "\"-DA=\\1\" '-DB=\\'b\\'' -o #a.o -DC")];
    accepts("gcc @flags", "_Static_assert(A == 1 && B == 98 && C, \"\");\n", &files);
}

#[test]
fn the_language_shows_through_launchers_and_long_options() {
    for command in [
        "env -u X g++",
        "nice -n 5 g++",
        "cmake -E env A=1 g++",
        "timeout 60 g++",
        "gcc --language=c++",
    ] {
        holds(command, "template <int N> struct S { enum { n = N }; };", "S<2>::n == 2");
    }
    holds("gcc -DA --undefine-macro=A", "int A;", "sizeof A");
    holds("gcc -std=iso9899:199409", "", "__STDC_VERSION__ == 199409L");
    holds(
        "gcc -fsanitize=address -fstack-protector-strong",
        "",
        "__SANITIZE_ADDRESS__ && __SSP_STRONG__",
    );
}

#[test]
fn options_change_layouts_and_keywords() {
    holds("gcc -fpack-struct", "struct s { char c; int i; };", "sizeof(struct s) == 5");
    holds(
        "gcc -fpack-struct=2",
        "#pragma pack(1)\n#pragma pack()\nstruct s { char c; int i; };",
        "sizeof(struct s) == 6",
    );
    holds(
        "gcc -fms-extensions",
        "typedef struct { int i; } t; struct s { t; } v;",
        "sizeof v.i == sizeof v",
    );
    holds("gcc -trigraphs", "int a??(3??);", "sizeof a == 3 * sizeof *a");
    holds("g++ -fno-operator-names", "char and;", "sizeof and == 1");
    holds("gcc -fno-asm", "char asm, typeof;", "sizeof asm == sizeof typeof");
}

#[test]
fn options_change_what_is_a_defect() {
    let text = "int next(void) { int a = 2147483647; return a + 1; }\n\
        void free(void *);\nvoid drop(void) { int n; free(&n); }\n\
        int part(void) { struct { int a : 1; } s = {1}; return 1 / (s.a + 1); }\n";
    let project = Project::new(&[("a.c", text)]);
    let check = |flags| project.run(&format!("check --format gcc a.c -- {flags}"));
    let [overflow, free, division] =
        ["a.c:1 core.SignedOverflow", "a.c:3 unix.Malloc", "a.c:4 core.DivideZero"];
    check("-fwrapv -fno-wrapv").expect(1, &[overflow, free, division]);
    check("-fwrapv").expect(1, &[free, division]);
    check("-ffreestanding").expect(1, &[overflow, division]);
    check("-funsigned-bitfields").expect(1, &[overflow, free]);
}

#[test]
fn a_file_of_flags_serves_every_source() {
    let text = "#include <zero.h>\nint f(int n) { return n / ZERO; }\n";
    let flags = "-I\nmy headers\r\n-fexec-charset=ibm1047\n";
    let project = Project::new(&[
        ("src/a.c", text),
        ("b.c", text),
        ("my headers/zero.h", "#define ZERO 0\n"),
        ("compile_flags.txt", flags),
    ]);
    let run = project.run("check --format gcc");
    run.expect(1, &["b.c:2 core.DivideZero", "src/a.c:2 core.DivideZero"]);
    assert_eq!(run.stderr.matches("-fexec-charset is not followed").count(), 1);
}
