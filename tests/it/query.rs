//! `cvet query`. The expected matches are those of `clang-query`.

use crate::support::Project;

const CODE: &str = "\
struct Text { Text(); ~Text(); bool operator!=(int) const; int size() const; };
struct Base { virtual int area() const = 0; };
struct Square : Base { int area() const override { return side * side; } int side; };
typedef unsigned long Count;
Text make();
int take(const Text &, long = 0);
Text pass() { return make(); }
int walk(const Base *shape, Count count) {
  int total = 0;
  for (Count i = 0; i < count; i++)
    total = total + shape->area();
  if (!take(make()))
    return (total);
  Text *text = new
    Text;
  while (*text != 0)
    if (text == nullptr) break;
  return take(*text, total);
}
";

/// Each matcher with the lines of its matches.
const QUERIES: &[(&str, &[u32])] = &[
    (r#"callExpr(callee(functionDecl(hasName("take"))))"#, &[12, 18]),
    ("callExpr(hasArgument(1, cxxDefaultArgExpr()))", &[12]),
    ("cxxMemberCallExpr(callee(cxxMethodDecl(isPure())), hasAncestor(forStmt()))", &[11]),
    (r#"cxxRecordDecl(isDerivedFrom("Base"), hasMethod(isOverride()))"#, &[3]),
    (r#"varDecl(hasType(asString("Count")))"#, &[8, 10]),
    (
        "functionDecl(hasAnyParameter(hasType(references(isConstQualified()))), unless(isImplicit()))",
        &[6],
    ),
    ("functionDecl(forEachDescendant(returnStmt().bind(\"r\")), parameterCountIs(2))", &[8, 8]),
    ("returnStmt(hasReturnValue(ignoringParenImpCasts(declRefExpr())))", &[13]),
    (
        "ifStmt(hasCondition(binaryOperator(hasEitherOperand(ignoringImpCasts(nullPointerConstant())))))",
        &[17],
    ),
    (r#"implicitCastExpr(hasCastKind("CK_IntegralCast"), hasParent(callExpr()))"#, &[18]),
    (
        r#"binaryOperator(hasLHS(declRefExpr(to(decl().bind("v")))),
                          hasRHS(hasDescendant(declRefExpr(to(decl(equalsBoundNode("v")))))))"#,
        &[11],
    ),
    ("cxxConstructExpr(hasParent(cxxNewExpr()))", &[15]),
    ("exprWithCleanups()", &[7, 12]),
    ("ifStmt(hasCondition(exprWithCleanups(has(unaryOperator()))))", &[12]),
    ("returnStmt(hasReturnValue(ignoringParenImpCasts(callExpr())))", &[18]),
    ("returnStmt(hasReturnValue(ignoringImplicit(callExpr())))", &[7, 18]),
    ("callExpr(hasParent(cxxBindTemporaryExpr()))", &[7, 12]),
    (r#"declRefExpr(to(functionDecl(hasOverloadedOperatorName("!="))))"#, &[16]),
    (r#"traverse("TK_IgnoreUnlessSpelledInSource", returnStmt(has(callExpr())))"#, &[7, 18]),
];

fn root_lines(output: &str) -> Vec<u32> {
    let roots = output.lines().filter(|line| line.ends_with("\"root\" binds here"));
    roots.map(|line| line.split(':').nth(1).unwrap().parse().unwrap()).collect()
}

#[test]
fn queries_match_what_clang_matches() {
    let script: String = QUERIES.iter().map(|(matcher, _)| format!("match {matcher}\n")).collect();
    let project = Project::new(&[("a.cpp", CODE), ("script", &script)]);
    let output = project.run("query -f script a.cpp -- -std=c++17");
    let answers: Vec<_> = output.exits_with(0).stdout.split_terminator(" matches.\n").collect();
    assert_eq!(answers.len(), QUERIES.len());
    for ((matcher, lines), answer) in QUERIES.iter().zip(answers) {
        assert_eq!(root_lines(answer), *lines, "{matcher}");
        assert!(answer.ends_with(&lines.len().to_string()), "{answer}");
    }
}

#[test]
fn names_and_settings_last_through_a_session_that_survives_mistakes() {
    let script = "let value declRefExpr().bind(\"value\")\n\
        match retrunStmt()\n\
        set output print\n\
        set bind-root false\n\
        m returnStmt(has(value))\n\
        set traversal IgnoreUnlessSpelledInSource\n\
        m returnStmt(\n  has(value))\n";
    let project = Project::new(&[("a.cpp", CODE), ("script", script)]);
    let output = project.shell("$CVET query a.cpp < script");
    output.exits_with(2).says("did you mean `returnStmt`?");
    assert_eq!(
        output.stdout,
        "0 matches.\n\nMatch #1:\n\nBinding for \"value\":\ntotal\n1 matches.\n"
    );
}

#[test]
fn the_matcher_reference_is_current() {
    let output = Project::new(&[("a.c", "")]).run("query -c matchers a.c");
    let is_current = include_str!("../../docs/matcher-reference.md") == output.exits_with(0).stdout;
    assert!(is_current, "run `make bless`");
}
