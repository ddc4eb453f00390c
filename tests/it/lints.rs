//! The options of lint checks, and where the checks look.

use cvet::report::FixSafety::{Safe, Unsafe};
use cvet::report::Report;
use cvet::{Analysis, CompileCommand, apply_fixes};

fn reports(check: &str, options: &[(&str, &str)], code: &str) -> Vec<Report> {
    let mut analysis = Analysis::new("/in-memory").ask_compilers(false).jobs(1);
    analysis = analysis.source("a.cpp", code).disable("all").enable(check);
    for (name, value) in options {
        analysis = analysis.option(check, name, value);
    }
    let outcome = analysis.run(&[CompileCommand::new("/in-memory/a.cpp")]).unwrap();
    assert!(outcome.problems.iter().all(|it| !it.is_error), "{:?}", outcome.problems);
    outcome.reports
}

#[test]
fn options_change_what_is_reported() {
    let strcmp =
        "int strcmp(const char *, const char *); bool f(char *s) { return !strcmp(s, s); }";
    let overriding = "struct A { virtual ~A(); }; struct B : A { ~B(); };";
    let branches = "void f(int n) { if (n) if (n > 1) n++; }";
    let costly = "struct Text { ~Text(); }; void f(Text text) {}";
    for (check, option, value, code, counts) in [
        (
            "bugprone-sizeof-expression",
            "WarnOnSizeOfConstant",
            "false",
            "int n = sizeof(4);",
            [1, 0],
        ),
        (
            "bugprone-suspicious-string-compare",
            "WarnOnLogicalNotComparison",
            "true",
            strcmp,
            [0, 1],
        ),
        (
            "bugprone-unused-return-value",
            "CheckedFunctions",
            "^::g$",
            "int g(); void f() { g(); }",
            [0, 1],
        ),
        (
            "bugprone-too-small-loop-variable",
            "MagnitudeBitsUpperLimit",
            "32",
            "void f(long n) { for (int i = 0; i < n; i++) {} }",
            [0, 1],
        ),
        ("misc-unused-parameters", "StrictMode", "true", "void f(int n) {}", [0, 1]),
        ("modernize-use-nullptr", "NullMacros", "NIL", "#define NIL 0\nint *p = NIL;", [0, 1]),
        ("modernize-use-override", "IgnoreDestructors", "true", overriding, [1, 0]),
        ("performance-unnecessary-value-param", "AllowedTypes", "Text$", costly, [1, 0]),
        ("readability-braces-around-statements", "ShortStatementLines", "1", branches, [2, 0]),
        ("readability-function-cognitive-complexity", "Threshold", "2", branches, [0, 1]),
        (
            "readability-redundant-pointer",
            "RewriteGuards",
            "false",
            "int *find(); int f() { int *p = find(); if (!p) return 0; int v = *p; return v; }",
            [1, 0],
        ),
        ("readability-identifier-naming", "StructCase", "lower_case", overriding, [0, 2]),
    ] {
        let found =
            [&[][..], &[(option, value)]].map(|options| reports(check, options, code).len());
        assert_eq!(found, counts, "{check}: {option}");
    }
}

#[test]
fn only_local_names_are_renamed_safely() {
    let options = [
        ("VariableCase", "lower_case"),
        ("ParameterCase", "lower_case"),
        ("FunctionCase", "CamelCase"),
    ];
    let code = "static int add_one(int oldValue) { int newValue = oldValue + 1; return newValue; }\n\
        int main(int argCount, char **) { return add_one(argCount); }";
    let found = reports("readability-identifier-naming", &options, code);
    let safe = code.replace("oldValue", "old_value").replace("newValue", "new_value");
    assert_eq!(apply_fixes("a.cpp", code, &found, Safe), safe);
    assert_eq!(apply_fixes("a.cpp", code, &found, Unsafe), safe.replace("add_one", "AddOne"));
}

#[test]
fn a_template_is_reported_only_where_its_arguments_do_not_matter() {
    let code = "template <class T, bool Flag> int f(T a, T b, long n) {\n\
        double x = a / b;\n\
        double y = n / 2L;\n\
        return x + y + (Flag && n);\n\
        }\n\
        int n = f<int, true>(1, 2, 3);";
    let found = reports("bugprone-integer-division,readability-simplify-boolean-expr", &[], code);
    assert!(found.iter().map(|it| it.location.line).eq([3]), "{found:?}");
}

#[test]
fn code_that_the_compiler_writes_is_left_alone() {
    let code = "struct Part { Part &operator=(const Part &); };\n\
        struct Whole { Part part; int n; };\n\
        void f(Whole &a, Whole &b, int (&all)[2]) { a = b; for (int n : all) { a.n += n; } }";
    assert_eq!(reports("misc-*,bugprone-*,readability-*", &[], code), []);
}

#[test]
fn a_move_in_a_macro_is_left_alone() {
    let code = "namespace std { template <class T> T &&move(T &); }\n\
        #define TAKE(to, from) to = std::move(from)\n\
        void f(int a, int b) { TAKE(a, b);\n\
        a = std::move(b); }";
    assert!(
        reports("performance-move-const-arg", &[], code).iter().map(|it| it.location.line).eq([4])
    );
}

#[test]
fn a_rewritten_comparison_has_two_operands() {
    let code = "#include <string>\n\
        bool f(const std::string &a, const std::string &b) { return a < b; }\n\
        bool g(const std::string &a) { return a < a; }\n";
    let project = crate::support::Project::new(&[("a.cpp", code)]);
    let check = "check a.cpp --format gcc --disable all --enable misc-redundant-expression";
    project
        .run(&format!("{check} -- -std=c++20"))
        .expect(1, &["a.cpp:3 misc-redundant-expression"]);
}
