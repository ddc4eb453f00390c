//! Code is read as the compiler that builds it reads it.

use super::{CLANG, write_database};
use crate::support::Project;

fn parses(file: &str, text: &str, command: &str) {
    let project = Project::new(&[(file, text)]);
    write_database(&project, file, &format!("{command} {file}"));
    project.run(&format!("parse -p . {file}")).exits_with(0);
}

#[test]
fn every_header_of_libcxx_is_understood() {
    let folder = std::path::Path::new("/usr/lib/llvm-22/include/c++/v1");
    let names =
        folder.read_dir().unwrap().map(|entry| entry.unwrap()).filter(|it| it.path().is_file());
    let mut names: Vec<_> = names.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.retain(|name| !name.starts_with("__") && (name.ends_with(".h") || !name.contains('.')));
    names.sort();
    assert!(names.len() > 100);
    let text: String = names.iter().map(|name| format!("#include <{name}>\n")).collect();
    for version in [11, 17, 20, 23] {
        parses("a.cpp", &text, &format!("{CLANG} -stdlib=libc++ -std=c++{version}"));
    }
}

/// `check` puts off declaring what system headers hold, which `parse` does not.
#[test]
fn a_member_class_defined_outside_its_template_is_complete_when_needed() {
    let text = "#include <istream>\nbool ready(std::istream &in) { return !!std::istream::sentry(in); }\n\
        int zero(std::istream &in) { std::istream::sentry guard(in); int none = 0; return 1 / none; }\n";
    Project::new(&[("a.cpp", text)]).run("check a.cpp").exits_with(1).prints("a.cpp:3");
}

#[test]
fn clang_can_use_the_gnu_library_and_its_own_headers() {
    parses("a.cpp", "#include <bits/stdc++.h>\n", &format!("{CLANG} -std=c++23"));
    let text = "#include <stdatomic.h>\n#include <stdckdint.h>\n#include <tgmath.h>\n#include <immintrin.h>\n\
        _Static_assert(_Generic(sqrt(2.0f), float: 1, default: 0) && _Generic(pow(2.0f, 2), double: 1, default: 0));\n\
        int next(atomic_int *count) { return atomic_fetch_add(count, 1); }\n";
    parses("a.c", text, &format!("{CLANG} -std=c23"));
}

#[test]
fn the_preprocessor_answers_as_clang_does() {
    let questions = "__clang_major__ __STDC_VERSION__ __cplusplus __has_feature(nullability) \
        __has_feature(cxx_rtti) __has_feature(cxx_exceptions) __has_feature(cxx_lambdas) \
        __has_feature(c_atomic) __has_extension(c_atomic) __has_feature(address_sanitizer) \
        __has_feature(objc_arc) __has_builtin(__is_pointer) __has_builtin(__builtin_clzg) \
        __has_builtin(__builtin_add_overflow_p) __has_builtin(__remove_reference) \
        __has_builtin(__builtin_operator_new) __has_attribute(overloadable) __has_attribute(noipa) \
        __is_identifier(_Nonnull) __is_identifier(plain) __is_target_os(linux)";
    let project = Project::new(&[("a.c", questions)]);
    for flags in ["-std=c23", "-std=c99 -fsanitize=address", "-xc++ -std=c++23 -fno-rtti"] {
        write_database(&project, "a.c", &format!("{CLANG} {flags} a.c"));
        let (own, theirs) = (
            project.run("preprocess -p . a.c"),
            project.shell(&format!("{CLANG} -E -P {flags} a.c")),
        );
        let words = |text: &str| {
            text.split_whitespace()
                .map(|it| it.trim_end_matches('L').to_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            words(&own.exits_with(0).stdout),
            words(&theirs.exits_with(0).stdout),
            "{flags}"
        );
    }
}

#[test]
fn an_embedded_file_is_an_input_like_any_other() {
    let text =
        "int f(void) { unsigned char d[] = {\n#embed \"data\" limit(1)\n}; return 9 / d[0]; }\n";
    let project = Project::new(&[("a.c", text), ("data", "\x01\0\0")]);
    project.run("check --format gcc a.c").expect(0, &[]);
    project.write("data", "\0\0\0");
    project.run("check --format gcc a.c").expect(1, &["a.c:3 core.DivideZero"]);
    std::fs::remove_file(project.path("data")).unwrap();
    project.run("check a.c").exits_with(2).says("'data' file not found");
}

#[test]
fn a_dialect_that_is_not_understood_gets_one_message() {
    let module = "import std;\nint f() { return std::abs(1) + std::max(1, 2); }\n";
    let project = Project::new(&[("a.cpp", module), ("b.cpp", module)]);
    let run = project.run("check . -- -std=c++20");
    assert_eq!(
        run.exits_with(2).says("modules are not supported").stderr.matches("error:").count(),
        1
    );

    let text =
        "__declspec(dllexport) __int64 f(void);\nint g(void) { return 1 / ZERO; }\n__int64 h;\n";
    project.write("c.c", text);
    write_database(&project, "c.c", "cl.exe /nologo /DZERO=0 /Foc.obj /c c.c");
    let run = project.run("check --format gcc");
    run.expect(2, &["c.c:2 core.DivideZero"]).says("Microsoft's dialect is not supported");
    assert_eq!(run.stderr.matches("error:").count(), 1, "{}", run.stderr);
}

#[test]
fn c23_needs_no_compiler_that_knows_it() {
    let text = "int *kept(bool is_on) { return is_on ? &(static int){1} : nullptr; }\n\
        int *lost(void) { return &(constexpr int){1}; }\n\
        #include <stdarg.h>\nvoid open(...) { va_list l; __builtin_c23_va_start(l); }\n";
    let run = Project::new(&[("a.c", text)]).run("check --format gcc a.c -- -std=c23");
    run.expect(1, &["a.c:2 core.StackAddressEscape", "a.c:4 security.VAList"]);
}
