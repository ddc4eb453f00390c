//! Statements that no path leads to.

use cvet_engine::Finding;
use cvet_frontend::Preprocessed;
use cvet_ir::dataflow::{Edges, mark_reachable, reachable_blocks};
use cvet_ir::{Function, Program};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const UNREACHABLE_CODE: CheckerInfo = CheckerInfo {
    name: "deadcode.UnreachableCode",
    summary: "A statement can never run.",
    description: "The statement follows a jump, an endless loop or a call that does not return, and \
        no label leads to it. Only the first statement of each such stretch is reported.\n\n\
        A `break`, `return` or abort that is there to be safe is left alone, and so is code inside a \
        macro or under a constant condition, which another configuration may enable.",
    bad: "
void unlock(void);

int leave(int status) {
  return status;
  unlock();
}",
    good: "
void unlock(void);

int leave(int status) {
  unlock();
  return status;
}",
    severity: Severity::Low,
    cwe: Some(561),
    implementation: Implementation::Function(find),
    profile: crate::Profile::Sensitive,
    ..CheckerInfo::BASE
};

fn find(_: &Program, function: &Function, source: &Preprocessed) -> Vec<Finding> {
    let body = function
        .body
        .as_ref()
        .filter(|body| body.gap.is_none() && !body.dead_statements.is_empty());
    let Some(body) = body.filter(|body| !body.has_discarded_code) else {
        return Vec::new();
    };
    let edges = Edges::with_disabled(body);
    let mut is_explained = reachable_blocks(&edges);
    let mut statements = body.dead_statements.clone();
    statements.sort_by_key(|statement| statement.1);
    let mut findings = Vec::new();
    for (block, span) in statements {
        // A macro that ends in a jump may expand to something else elsewhere.
        let is_from_macro =
            [span.start.saturating_sub(2), span.start].iter().any(|&it| source.loc(it).is_macro());
        if !is_explained[block.index()] && !is_from_macro {
            let (message, span) = ("This statement is never executed".to_owned(), span);
            findings.push(Finding { message, span, notes: Vec::new() });
        }
        mark_reachable(&edges, block, &mut is_explained);
    }
    findings
}
