//! What users say about their own functions in `cvet.toml`.

use crate::support::{Output, Project};

fn check(functions: &str, file: &str, text: &str) -> Output {
    let configuration = format!("[functions]\n{functions}\n");
    Project::new(&[(file, text), ("cvet.toml", &configuration)])
        .run(&format!("check --format gcc --confidence possible {file}"))
}

#[test]
fn a_glob_stands_for_many_functions_but_not_for_those_of_the_tables() {
    let text = "#include <stdlib.h>
void *node_new(void), *list_new(void); void node_free(void *), list_free(void *), keep_free(void *);
void leaks(void) { node_new(); }
void twice(void) { void *list = list_new(); list_free(list); list_free(list); }
void exact(void *block) { keep_free(block); keep_free(block); }
void library(void) { char local; free(&local); }";
    let functions = r#"allocators = ["*_new"]
deallocators = ["*free"]
models = ["keep_free(block: keep)"]"#;
    check(functions, "a.c", text)
        .expect(1, &["a.c:3 unix.Malloc", "a.c:4 unix.Malloc", "a.c:6 unix.Malloc"]);
}

#[test]
fn the_star_of_an_operator_is_no_wildcard() {
    let text = "struct Box { int operator*(); void operator*=(int); };
int scaled(Box box) { int zero = 0; box *= 2; return 1 / zero; }
int opened(Box box) { int zero = 0; *box; return 1 / zero; }";
    check(r#"noreturn = ["Box::operator*"]"#, "a.cpp", text)
        .expect(1, &["a.cpp:2 core.DivideZero"]);
}

#[test]
fn an_assertion_returns_only_if_its_argument_is_true() {
    let text =
        "void require(int holds); struct Test { void expect(const char *text, bool holds); };
int first(int *cell) { int count = cell ? 1 : 0; require(cell != 0); return *cell + count; }
int second(Test &test, int n) { test.expect(\"n\", n > 0); return n == 0 ? 1 / n : 0; }
int after(int n) { require(n == 0); return n == 0 ? 1 / n : 0; }";
    let all =
        ["a.cpp:2 core.NullDereference", "a.cpp:3 core.DivideZero", "a.cpp:4 core.DivideZero"];
    check("", "a.cpp", text).expect(1, &all);
    check(r#"assertions = ["require", "Test::expect:2"]"#, "a.cpp", text).expect(1, &all[2..]);
}

#[test]
fn the_result_of_a_nullable_function_must_be_tested() {
    let text = "#include <string.h>
char *find(int key); char *take(void); void give(void *);
int careless(void) { return *find(1); }
int passes(void) { return strlen(find(1)); }
int careful(void) { char *found = find(1); return found ? *found : 0; }
void allocates(void) { char *block = take(); *block = 0; give(block); }";
    check("", "a.c", text).expect(0, &[]);
    let functions = r#"nullable = ["find", "take"]
allocators = ["take"]
deallocators = ["give"]"#;
    let reports = [
        "a.c:3 core.NullDereference",
        "a.c:4 core.NonNullParamChecker",
        "a.c:6 core.NullDereference",
    ];
    check(functions, "a.c", text).expect(1, &reports);
}

#[test]
fn cases_say_when_a_function_exits_and_when_it_keeps() {
    let text = "#include <stdlib.h>
void finish(int status); int add(void *list, void *item);
int exits(int *cell) { if (!cell) finish(2); return *cell; }
int returns(int *cell) { if (!cell) finish(0); return *cell; }
int careful(void *list) { void *item = malloc(1); if (add(list, item) < 0) free(item); return 0; }
int careless(void *list) { return add(list, malloc(1)); }";
    let functions = r#"models = [
  "finish(status); if status != 0 -> never",
  "add(list: change, item) -> -1..0; if success(item: keep)",
]"#;
    check(functions, "a.c", text).expect(1, &["a.c:4 core.NullDereference", "a.c:6 unix.Malloc"]);
}

#[test]
fn a_name_that_matches_nothing_gets_a_remark() {
    let project = Project::new(&[
        ("a.c", "void panic(void); void a(void) { panic(); }"),
        ("b.c", "void *pool_take(void); void *b(void) { return pool_take(); }"),
        ("cvet.toml", "[functions]\nnoreturn = [\"panic\", \"pannic\"]\nallocators = [\"pool_*\"]"),
    ]);
    // The second run of each comes from the cache, and the last two see only a part.
    for files in ["a.c b.c", "a.c b.c", "a.c", "a.c"] {
        let run = project.run(&format!("check {files}"));
        run.exits_with(0).says("cvet.toml: remark: `pannic` in [functions] matches no function");
        assert_eq!(run.stderr.matches("remark:").count(), 1, "{}", run.stderr);
    }
}

#[test]
fn a_bad_entry_is_an_error_that_names_it() {
    for (functions, message) in [
        (r#"noreturn = ["die[*"]"#, "expected a name or a glob, found `die[*`"),
        (r#"assertions = ["check:0"]"#, "expected the position of an argument, from 1, found `0`"),
        (r#"models = ["f(a); if b == 0 -> never"]"#, "or a parameter's name, found `b`"),
        (r#"models = ["f(a) -> 1..9 or error"]"#, "a range from 0"),
    ] {
        check(functions, "a.c", "").exits_with(2).says(message);
    }
}
