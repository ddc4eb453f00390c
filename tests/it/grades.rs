//! `--confidence` and `--fail-on`, and grades in the output formats.

use serde_json::{Value, json};

use crate::support::{DIVIDES, Project};

#[test]
fn only_a_grave_report_fails_the_run() {
    let project = Project::new(&[("a.cpp", "int *p = 0;\n"), ("tests/b.c", DIVIDES)]);
    let check = |rest| project.run(&format!("check --format gcc --enable modernize {rest}"));
    check("a.cpp").exits_with(1);
    check("a.cpp --fail-on medium").expect(0, &["a.cpp:1 modernize-use-nullptr"]);
    check("--fail-on medium").exits_with(1);
    project.write("cvet.toml", "fail-on = \"medium\"\n");
    check("a.cpp").exits_with(0);
    check("a.cpp --fail-on style").exits_with(1);
    project.write("cvet.toml", "[[override]]\npaths = [\"*.cpp\"]\nfail-on = \"high\"\n");
    check("a.cpp").exits_with(0);
    check("tests").exits_with(1);
}

#[test]
fn no_grade_hides_a_lint_and_an_unknown_one_is_refused() {
    let project = Project::new(&[("a.cpp", "int *p = 0;\n")]);
    project.run("check --enable modernize --confidence certain").exits_with(1);
    project.run("check --confidence sure").exits_with(2).says("certain, likely or possible");
    project.run("check --fail-on bad").exits_with(2).says("unknown severity `bad`");
    project.write("cvet.toml", "confidence = \"certain\"\n");
    project.run("check --enable modernize").exits_with(1);
    project.write("cvet.toml", "\nconfidence = \"sure\"\n");
    project.run("check").exits_with(2).says("line 2").says("`likely`");
}

#[test]
fn a_grade_is_shown_and_survives_sarif() {
    let report = json!({
        "checker": "core.DivideZero", "severity": "high", "confidence": "possible",
        "message": "Division by zero", "file": "a.c", "line": 1, "column": 46, "hash": "1",
    });
    let result = json!({ "version": 1, "reports": [report] }).to_string();
    let project = Project::new(&[("a.c", DIVIDES), ("a.json", &result)]);
    let convert = |rest| project.run(&format!("import --from cvet a.json {rest}"));
    convert("--format pretty").prints("high severity, possible");
    assert_eq!(
        convert("--format gcc").stdout,
        "a.c:1:46: warning: Division by zero [core.DivideZero]\n"
    );
    convert("-o a.sarif").exits_with(0);
    let back: Value =
        serde_json::from_str(&project.run("import --from sarif a.sarif").stdout).unwrap();
    assert_eq!(back["reports"][0]["confidence"], "possible");
}
