//! Invalid code gets a located message, and costs no more than itself.

use crate::support::{DEREFERENCES, Project};

#[test]
fn an_error_is_located_and_the_next_function_is_analyzed() {
    for (name, broken, message) in [
        ("a.c", "int f(void) { return 1 +; }", "1:25: error: expected an expression"),
        ("a.c", "int f(void) { int a = 1 return a; }", "1:25: error: expected ';'"),
        ("a.c", "int f(int a) { if (a { return 1; } return 0; }", "1:22: error: expected ')'"),
        ("a.c", "int f(void) { return missing; }", "1:22: error: 'missing' is not declared"),
        ("a.c", "struct s { unknown a; };", "1:12: error: 'unknown'"),
        ("a.c", "#include \"missing.h\"", "1:10: error:"),
        ("a.c", "#error stop", "error: #error stop"),
        ("a.c", "_Static_assert(sizeof(char) == 2, \"wide\");", "static assertion failed: wide"),
        ("a.cpp", "struct s {}; int f(s a) { return a + 1; }", "1:36: error: no matching function"),
        ("a.cpp", "void g(long); void g(char); void f() { g(1); }", "1:40: error: the call"),
        ("a.cpp", "void g() = delete; void f() { g(); }", "1:31: error: 'g' is deleted"),
        ("a.cpp", "template <class T> int g(T t) { return t.x; } int v = g(1);", "1:42: error:"),
    ] {
        let project = Project::new(&[(name, &format!("{broken}\n{DEREFERENCES}"))]);
        let report = format!("{name}:2 core.NullDereference");
        project.run(&format!("check --format gcc {name}")).expect(2, &[&report]).says(message);
        project.run(&format!("parse {name}")).exits_with(2).says(message);
    }
}

#[test]
fn valid_code_that_is_not_supported_is_counted_as_skipped() {
    let text =
        "int f(void) { __label__ out; void quit(void) { goto out; } quit(); out: return 0; }\n";
    let project = Project::new(&[("a.c", text)]);
    let check = project.run("check a.c");
    check
        .exits_with(0)
        .says("1 function skipped")
        .says("out of nested functions are not supported");
    project.run("parse a.c").exits_with(2);
}

#[test]
fn a_lambda_in_an_empty_expansion_is_no_gap() {
    let text =
        "template <class... T> void f() { ([] { return T(); }(), ...); }\nvoid g() { f<>(); }\n";
    let output = Project::new(&[("a.cpp", text)]).run("check a.cpp");
    assert!(!output.exits_with(0).stderr.contains("skipped"), "{}", output.stderr);
}
