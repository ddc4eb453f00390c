//! A lint check with a fix: `strlen(s) == 0` reads a whole string to learn about one character.

use cvet::lint::{Lint, LintCheck, LintContext};
use cvet::matchers::{Match, Matcher, Tree};
use cvet::report::{FixSafety, Severity};
use cvet::{Analysis, CompileCommand, apply_fixes};

const PATTERN: &str = r#"
binaryOperator(
    hasOperatorName("=="),
    hasLHS(callExpr(callee(functionDecl(hasName("strlen"))),
                    hasArgument(0, expr().bind("text")))),
    hasRHS(ignoringImpCasts(integerLiteral(equals(0)))))
"#;

struct EmptyString(Matcher);

impl LintCheck for EmptyString {
    fn matcher(&self) -> Matcher {
        self.0.clone()
    }

    fn check(&mut self, tree: &Tree, found: &Match, context: &mut LintContext) {
        let text = found.get("text").and_then(|argument| tree.text(argument));
        let edits = text.map(|text| tree.replace(found.root(), format!("*({text}) == '\\0'")));
        let finding = context.report(found.root(), "the first character would tell");
        finding.fix(FixSafety::Safe, "Test the first character", edits);
    }
}

const CODE: &str = r"
#include <string.h>

int is_bare_option(const char *word) {
    return word[0] == '-' && strlen(word + 1) == 0;
}
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let matcher: Matcher = PATTERN.parse()?;
    let create = move || EmptyString(matcher.clone());
    let page = "Finds a `strlen` that is only compared with zero.";
    let lint = Lint::new("example-empty-string", Severity::Style, page, create);

    let analysis = Analysis::new(".").lint(lint)?.source("option.c", CODE);
    let outcome = analysis.run(&[CompileCommand::new("option.c")])?;
    let fixed = apply_fixes("option.c", CODE, &outcome.reports, FixSafety::Safe);

    for report in &outcome.reports {
        println!("{}: {} [{}]", report.location, report.message, report.checker);
    }
    print!("{fixed}");
    assert!(fixed.contains(r"&& *(word + 1) == '\0';"));
    Ok(())
}
