//! Users' own rules in `cvet.toml`.

use crate::support::Project;

fn rule(matcher: &str, rest: &str) -> String {
    format!("[[rule]]\nname = 'own'\nmatcher = '''{matcher}'''\nmessage = 'found'\n{rest}\n")
}

#[test]
fn the_manuals_rule_reports_and_replaces() {
    let page = include_str!("../../../docs/matchers.md");
    let config = page.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    let code = |call: &str| format!("#include <stdio.h>\nvoid f(int n) {{ char s[8]; {call}; }}\n");
    let project = Project::new(&[("cvet.toml", config), ("a.c", &code("sprintf(s, \"%d\", n)"))]);
    let output = project.run("check --format gcc --fix");
    output.expect(1, &["a.c:2 no-sprintf"]).prints("sprintf can overflow s [");
    project.run("check --disable no-sprintf").exits_with(0);
    project.run("check --fix --unsafe-fixes").exits_with(0);
    assert_eq!(project.read("a.c"), code("snprintf(s, sizeof s, \"%d\", n)"));
}

#[test]
fn a_file_that_would_no_longer_parse_is_left_untouched() {
    let config = rule("integerLiteral(equals(7))", "replacement = 'seven'\nsafe = true");
    let project = Project::new(&[
        ("cvet.toml", &config),
        ("a.c", "int a = 7;\n"),
        ("b.c", "enum { seven = 3 + 4 };\nint b = 7;\n"),
    ]);
    let output = project.run("check --format gcc --fix");
    output.expect(2, &["a.c:1 own"]).says("a.c: error: left untouched, because it would no longer");
    assert_eq!(project.read("a.c"), "int a = 7;\n");
    assert!(project.read("b.c").ends_with("int b = seven;\n"));
}

#[test]
fn a_rule_that_matches_its_own_replacement_is_stopped() {
    let config = rule("integerLiteral(equals(7))", "replacement = '0 + ${root}'\nsafe = true");
    let project = Project::new(&[("cvet.toml", &config), ("a.c", "int a = 7;\n")]);
    project.run("check --fix").exits_with(2).says("a.c: error: left untouched");
    assert_eq!(project.read("a.c"), "int a = 7;\n");
}

#[test]
fn a_wrong_rule_is_explained() {
    for (config, explanation) in [
        (rule("calExpr()", ""), "did you mean `callExpr`"),
        (rule("callExpr()", "replacement = '${x}'"), "binds nothing to `x`"),
        (rule("callExpr()", "replacment = ''"), "replacment"),
    ] {
        let project = Project::new(&[("cvet.toml", &config), ("a.c", "int a;\n")]);
        project.run("check").exits_with(2).says("cvet.toml").says(explanation);
    }
}
