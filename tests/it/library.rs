//! The public API, as another crate sees it.

use std::sync::{Arc, Mutex};

use cvet::lint::{Lint, LintCheck, LintContext};
use cvet::matchers::library::{call_expr, callee, function_decl, has_name};
use cvet::matchers::{Match, Matcher, Node, Tree};
use cvet::path::{Call, Path, PathChecker, Value};
use cvet::report::{FixSafety, Severity};
use cvet::{Analysis, Cancellation, CompileCommand, Error, Outcome, apply_fixes};

use crate::support::{DEREFERENCES, DIVIDES};

const ROOT: &str = "/in-memory";

fn analysis(files: &[(&str, &str)]) -> Analysis {
    let empty = Analysis::new(ROOT).config_files(false).ask_compilers(false);
    files.iter().fold(empty, |analysis, &(name, text)| analysis.source(name, text))
}

fn command(name: &str) -> CompileCommand {
    CompileCommand::in_directory(ROOT, name)
}

fn brief(outcome: &Outcome) -> Vec<String> {
    let reports = outcome.reports.iter();
    reports.map(|it| format!("{}:{} {}", it.location.file, it.location.line, it.checker)).collect()
}

#[test]
fn sources_and_headers_come_from_memory_with_their_flags() {
    let code = "#include <limit.h>\nint f(int n) { return n / (LIMIT - USED); }\n";
    let analysis = analysis(&[("a.c", code), ("include/limit.h", "#define LIMIT 4\n")]);
    let run = |used| analysis.run(&[command("a.c").flags(["-Iinclude", used])]).unwrap();
    assert_eq!(brief(&run("-DUSED=4")), ["a.c:2 core.DivideZero"]);
    assert!(run("-DUSED=3").reports.is_empty());
}

#[test]
fn bad_settings_fail_the_run_and_bad_sources_do_not() {
    let analysis = analysis(&[("a.c", &format!("int broken(void) {{ return +; }}\n{DIVIDES}"))]);
    let outcome = analysis.run(&[command("a.c"), command("missing.c")]).unwrap();
    assert_eq!(brief(&outcome), ["a.c:2 core.DivideZero"]);
    let problems: Vec<_> = outcome.problems.iter().filter(|it| it.is_error).collect();
    assert!(problems.iter().map(|it| (&*it.file, it.line)).eq([("a.c", 1), ("missing.c", 0)]));
    assert_eq!(outcome.gaps[0].function, "broken");
    assert_eq!(analysis.parse(&command("missing.c")).unwrap_err().file, "missing.c");

    let misspelt = analysis.clone().enable("core.DivideZerro").run(&[command("a.c")]);
    assert!(matches!(misspelt, Err(Error::Settings(text)) if text.contains("`core.DivideZero`")));
    let unknown = analysis.option("modernize-use-nullptr", "Macros", "NIL").run(&[command("a.c")]);
    assert!(matches!(unknown, Err(Error::Settings(text)) if text.contains("NullMacros")));
}

#[test]
fn the_tree_and_the_graphs_can_be_walked() {
    let code = "long twice(long);\nlong f(int n) {\n  if (n) return twice(n);\n  return 0;\n}\n";
    let unit = analysis(&[("a.c", code)]).parse(&command("a.c")).unwrap();
    let tree = unit.tree();
    let built = call_expr(&[callee(function_decl(&[has_name("twice")]).bind("function"))]);
    let read: Matcher =
        r#"callExpr(callee(functionDecl(hasName("twice")).bind("function")))"#.parse().unwrap();
    let found = built.find(&tree);
    assert_eq!(found, read.find(&tree));
    let call = found[0].root();
    assert_eq!(tree.text(call), Some("twice(n)"));
    assert_eq!(tree.type_name(call).as_deref(), Some("long"));
    assert_eq!(tree.location(call).unwrap().to_string(), "/in-memory/a.c:3:17");
    assert_eq!(tree.name(found[0].get("function").unwrap()).as_deref(), Some("twice"));
    let around: Vec<_> = tree.ancestors(call).map(|node| tree.kind_name(node)).collect();
    assert_eq!(around[..4], ["ReturnStmt", "IfStmt", "CompoundStmt", "FunctionDecl"]);
    assert_eq!("callExpr(hasNam())".parse::<Matcher>().unwrap_err().column, 10);

    let graphs: Vec<_> = unit.control_flow_graphs().collect();
    assert!(graphs.iter().map(|graph| &graph.function).eq(["f"]));
    let fork = graphs[0].blocks.iter().find(|block| block.successors.len() == 2).unwrap();
    let place = &fork.instructions.last().unwrap().location;
    assert_eq!((&*place.file, place.line), ("/in-memory/a.c", 3));
}

#[test]
fn fixes_apply_to_a_string() {
    let code = "int *p = 0, *q = 0;\n";
    let analysis = analysis(&[("a.cpp", code)]).enable("modernize-use-nullptr");
    let reports = analysis.run(&[command("a.cpp")]).unwrap().reports;
    let fixed = apply_fixes("a.cpp", code, &reports, FixSafety::Safe);
    assert_eq!(fixed, "int *p = nullptr, *q = nullptr;\n");
    assert_eq!(apply_fixes("other.cpp", code, &reports, FixSafety::Safe), code);
}

#[test]
fn a_run_can_be_followed_and_cancelled() {
    let commands = [command("a.c"), command("b.c")];
    let analysis = analysis(&[("a.c", DIVIDES), ("b.c", DEREFERENCES)]).jobs(1);
    let steps = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&steps);
    let followed =
        analysis.clone().on_progress(move |it| log.lock().unwrap().push((it.done, it.total)));
    assert_eq!(followed.run(&commands).unwrap().file_count, 2);
    assert_eq!(*steps.lock().unwrap(), [(1, 4), (2, 4), (3, 4), (4, 4)]);

    let cancellation = Cancellation::new();
    let cancelled = analysis.cancellation(cancellation.clone());
    let result = cancelled.on_progress(move |_| cancellation.cancel()).run(&commands);
    assert!(matches!(result, Err(Error::Cancelled)));
}

#[test]
fn one_analysis_serves_several_threads() {
    let analysis = &analysis(&[("a.c", DIVIDES), ("b.c", DEREFERENCES)]);
    let unit = &analysis.parse(&command("a.c")).unwrap();
    std::thread::scope(|scope| {
        for expected in ["a.c:1 core.DivideZero", "b.c:1 core.NullDereference"].repeat(2) {
            scope.spawn(move || {
                assert_eq!(brief(&analysis.run(&[command(&expected[..3])]).unwrap()), [expected]);
                assert_eq!(function_decl(&[]).find(&unit.tree()).len(), 1);
            });
        }
    });
}

/// Reports the second call of a unit, with a note on the first.
#[derive(Default)]
struct SecondCall(Vec<Node>);

impl LintCheck for SecondCall {
    fn matcher(&self) -> Matcher {
        call_expr(&[])
    }

    fn check(&mut self, _: &Tree, found: &Match, _: &mut LintContext) {
        self.0.push(found.root());
    }

    fn finish(&mut self, tree: &Tree, context: &mut LintContext) {
        let (first, second) = (self.0[0], self.0[1]);
        let finding = context.report(second, "called again").note(first, "called here");
        finding.fix(FixSafety::Unsafe, "Use zero", tree.replace(second, "0"));
    }
}

#[test]
fn an_own_lint_keeps_state_and_its_panic_costs_one_file() {
    let code = "int g(void);\nint f(void) { return g() +\n g(); }\n";
    let lint = Lint::new("own-call", Severity::Low, "A second call.", SecondCall::default);
    let analysis = analysis(&[("a.c", code), ("b.c", DIVIDES)]).lint(lint.clone()).unwrap();
    let outcome = analysis.run(&[command("a.c"), command("b.c")]).unwrap();
    assert_eq!(brief(&outcome), ["a.c:3 own-call", "b.c:1 core.DivideZero"]);
    assert_eq!(outcome.reports[0].path[0].location.line, 2);
    assert!(apply_fixes("a.c", code, &outcome.reports, FixSafety::Unsafe).ends_with("\n 0; }\n"));
    assert!(outcome.problems.iter().any(|it| it.file == "b.c" && it.message.contains("internal")));
    assert!(matches!(analysis.lint(lint), Err(Error::Settings(_))));
}

/// What `map` gives must reach `unmap`, and must not be written before `unlock`.
struct Mappings;

impl PathChecker for Mappings {
    /// Whether it may be written.
    type State = bool;

    fn models(&self, function: &str) -> bool {
        ["map", "unlock", "unmap"].contains(&function)
    }

    fn is_obligation(&self, _: &bool) -> bool {
        true
    }

    fn after_call(&self, path: &mut dyn Path<bool>, call: &Call, result: Option<Value>) {
        match (call.name(), call.argument(0).or(result)) {
            ("map", Some(memory)) => {
                path.set(memory, false);
                path.note(memory, "mapped");
            }
            ("unlock", Some(memory)) => path.set(memory, true),
            ("unmap", Some(memory)) => _ = path.remove(memory),
            _ => {}
        }
    }

    fn access(&self, path: &mut dyn Path<bool>, pointer: Value, is_write: bool) {
        if is_write && path.get(pointer) == Some(false) {
            path.report(pointer, "locked");
            path.stop();
        }
    }

    fn lost(&self, path: &mut dyn Path<bool>, memory: Value, _: &bool) {
        path.report(memory, "lost");
    }
}

#[test]
fn an_own_path_checker_follows_values_along_possible_paths() {
    let code = "\
int *map(void); void unlock(int *), unmap(int *), keep(int *);
static void clear(int *p) { p[1] = 0; }
void sometimes(int n) { int *p = map(); if (n) unlock(p); clear(p); unmap(p); }
void correlated(int n) { int *p = map(); if (n > 1) unlock(p); if (n > 2) *p = 0; unmap(p); }
int forgotten(void) { int *p = map(); return *p; }
void escapes(void) { keep(map()); }
int *returned(void) { return map(); }
void suppressed(void) { map(); } // cvet: ignore[own.Mapping]
";
    let analysis = analysis(&[("a.c", code)]);
    let analysis = analysis.checker("own.Mapping", Severity::High, "Mappings.", Mappings).unwrap();
    let outcome = analysis.run(&[command("a.c")]).unwrap();
    assert_eq!(brief(&outcome), ["a.c:2 own.Mapping", "a.c:5 own.Mapping"]);
    let note = outcome.reports[0].path.iter().find(|step| step.message == "mapped");
    assert_eq!(note.map(|step| step.location.line), Some(3));
    assert!(analysis.disable("own").run(&[command("a.c")]).unwrap().reports.is_empty());
}

/// The examples are compiled and run, so a tutorial may show only their code.
#[test]
fn the_tutorials_quote_the_examples() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for (page, example) in [
        (
            include_str!("../../docs/tutorial-matcher-check.md"),
            include_str!("../../examples/matcher_check.rs"),
        ),
        (
            include_str!("../../docs/tutorial-path-checker.md"),
            include_str!("../../examples/path_checker.rs"),
        ),
    ] {
        let blocks: Vec<_> =
            page.split("```rust").skip(1).filter_map(|it| it.split("```").next()).collect();
        assert!(blocks.len() > 2);
        for block in blocks {
            assert!(words(example).contains(&words(block)), "not in the example:{block}");
        }
    }
}
