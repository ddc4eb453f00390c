//! The one traversal that all lint checks share.

use cvet_frontend::{Preprocessed, Span};
use cvet_matchers::inspect::edits::Extent;
use cvet_matchers::{Matcher, Node, Tree};
use cvet_reports::{Fix, FixSafety, Location, Report, Step, StepKind};
use cvet_sema::ast::{Ast, Function, FunctionFlags};
use rustc_hash::FxHashMap;

use super::{Finding, Lint, LintCheck, LintContext, Place};

struct Running<'a> {
    lint: &'a Lint,
    check: Box<dyn LintCheck>,
    matcher: Matcher,
    context: LintContext,
}

/// Runs lint checks on the code outside system headers. The reports are in order of place.
pub fn run_lints(lints: &[Lint], ast: &Ast, source: &Preprocessed) -> Vec<Report> {
    let applicable = lints.iter().filter(|lint| (lint.applies_to)(ast.language));
    let mut running: Vec<_> = applicable.map(Running::new).collect();
    if running.is_empty() {
        return Vec::new();
    }
    let tree = &Tree::new(ast, source);
    let mut takers_by_kind = FxHashMap::<usize, Vec<usize>>::default();
    for node in tree.nodes() {
        let kind = tree.kind(node);
        let takers = takers_by_kind.entry(kind as usize).or_insert_with(|| {
            let takes = |one: &Running| !one.lint.is_builtin || one.matcher.accepts(kind);
            (0..running.len()).filter(|&index| takes(&running[index])).collect()
        });
        takers.iter().for_each(|&index| running[index].visit(tree, node));
    }
    let mut reports = Vec::new();
    for Running { lint, mut check, mut context, .. } in running {
        check.finish(tree, &mut context);
        reports.extend(context.findings.into_iter().filter_map(|it| report(tree, lint, it)));
    }
    // Instantiations and macros can repeat a place.
    let key = |it: &Report| (it.location.clone(), it.checker.clone(), it.message.clone());
    reports.sort_by_cached_key(key);
    reports.dedup_by(|a, b| key(a) == key(b));
    reports
}

impl<'a> Running<'a> {
    fn new(lint: &'a Lint) -> Self {
        let check = (lint.create)();
        let context = LintContext { options: lint.options.clone(), findings: Vec::new() };
        Running { lint, matcher: check.matcher(), check, context }
    }

    fn visit(&mut self, tree: &Tree, node: Node) {
        let matches = match self.lint.is_builtin {
            true => self.matcher.match_plainly(tree, node),
            false => self.matcher.match_with_implied(tree, node),
        };
        if matches.is_empty() {
            return;
        }
        let is_doubtful = !self.lint.sees_instantiations && tree.is_instantiated(node);
        if is_doubtful && tree.may_depend_on_template(node) {
            return;
        }
        let own = node.decl().filter(|&it| tree.ast.function(it).is_some());
        let function = own.or_else(|| tree.enclosing_function(node));
        // No report may rest on code that was not understood, or that nobody wrote.
        let is_left_alone = |it: &Function| {
            it.first_error.is_some() && !it.flags.contains(FunctionFlags::ONLY_DEPENDENT_GAPS)
                || self.lint.is_builtin
                    && own.is_none()
                    && it.flags.contains(FunctionFlags::DEFAULTED)
        };
        if function.and_then(|it| tree.ast.function(it)).is_some_and(is_left_alone) {
            return;
        }
        let known = self.context.findings.len();
        for found in &matches {
            self.check.check(tree, found, &mut self.context);
        }
        for finding in &mut self.context.findings[known..] {
            let is_doubtful =
                is_doubtful || !self.lint.fixes_instantiations && tree.is_instantiated(node);
            finding.function = function.map(|it| tree.ast.qualified_name(it));
            if let Some((safety, ..)) = finding.fix.as_mut().filter(|_| is_doubtful) {
                *safety = FixSafety::Unsafe;
            }
        }
    }
}

fn tokens(tree: &Tree, place: Place) -> Option<Span> {
    match place.0 {
        Extent::Node(node) => Some(tree.span(node)),
        Extent::Tokens(span) => Some(span),
        Extent::Text(_) => None,
    }
}

fn location(tree: &Tree, place: Place) -> Location {
    match place.0 {
        Extent::Text(range) => tree.range_location(range),
        _ => tree.span_location(tokens(tree, place).unwrap_or_default()),
    }
}

fn report(tree: &Tree, lint: &Lint, finding: Finding) -> Option<Report> {
    let sources = &tree.source.sources;
    let span = tokens(tree, finding.place);
    if let Some(loc) = span.map(|span| tree.token(span.start).loc)
        && (sources.is_in_system_header(loc) || sources.is_in_system_macro(loc))
    {
        return None;
    }
    let mut report =
        Report::new(lint.name(), lint.severity(), finding.message, location(tree, finding.place));
    report.function = finding.function.or_else(|| {
        let Extent::Node(node) = finding.place.0 else { return None };
        Some(tree.ast.qualified_name(tree.enclosing_function(node)?))
    });
    let note = |(place, message)| Step::new(StepKind::Note, message, location(tree, place));
    report.path = finding.notes.into_iter().map(note).collect();
    report.fixes.extend(finding.fix.and_then(|(safety, message, edits)| {
        let safety = if edits.is_in_macro_argument || edits.lose_dropped_code(tree) {
            FixSafety::Unsafe
        } else {
            safety
        };
        Some(Fix::new(message, safety, edits.finish(tree)?))
    }));
    Some(report)
}
