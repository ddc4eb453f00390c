//! What reports of the engine hold beside their message, and what users can tell it.

use serde_json::{Value, json};

use crate::support::Project;

fn reports(project: &Project, files: &str) -> Vec<Value> {
    let run = project.run(&format!("check --format json {files}"));
    let results: Value = serde_json::from_str(&run.exits_with(1).stdout).unwrap();
    results["reports"].as_array().unwrap().clone()
}

const CALLER: &str = "void drop(int *);\nint use(int *cell) {\n  drop(cell);\n  return *cell;\n}\n";
const CALLEE: &str = "void free(void *);\nvoid drop(int *cell) { free(cell); }\n";

#[test]
fn a_path_leads_through_another_file() {
    let project = Project::new(&[("use.c", CALLER), ("drop.c", CALLEE)]);
    let run = project.run("check --format gcc use.c drop.c");
    run.expect(1, &["use.c:4 unix.Malloc"]).prints("drop.c:2:24: note: Memory is released");
    project.run("check --format gcc --no-ctu use.c drop.c").expect(0, &[]);
}

#[test]
fn a_report_gives_inputs_that_trigger_it() {
    let text = "int pick(int length, int flags) {
  int *none = 0;
  if (length == 0 && flags > 2 && flags < 4) return *none;
  return 0;
}";
    let found = reports(&Project::new(&[("a.c", text)]), "a.c");
    let inputs = json!([{"name": "length", "value": "0"}, {"name": "flags", "value": "3"}]);
    assert_eq!(found[0]["inputs"], inputs);
}

#[cfg(feature = "z3")]
#[test]
fn the_second_solver_finds_inputs_and_refutes_paths() {
    let text = "int possible(unsigned char a, unsigned char b) {
  int *none = 0;
  return a + b == 30 && a - b == 4 ? *none : 0;
}
int impossible(unsigned char a, unsigned char b) {
  int *none = 0;
  return a + b == 30 && a - b == 5 ? *none : 0;
}";
    let found = reports(&Project::new(&[("a.c", text)]), "a.c");
    assert_eq!(found.len(), 1);
    assert_eq!(
        found[0]["inputs"],
        json!([{"name": "a", "value": "17"}, {"name": "b", "value": "13"}])
    );
}

#[test]
fn each_misuse_of_memory_has_its_own_weakness() {
    let text = "#include <stdlib.h>
void leaks(void) { malloc(1); }
void twice(char *text) { free(text); free(text); }
char after(char *text) { free(text); return *text; }";
    let found = reports(&Project::new(&[("a.c", text)]), "a.c");
    assert_eq!(found.iter().map(|report| &report["cwe"]).collect::<Vec<_>>(), [401, 415, 416]);
}

#[test]
fn users_declare_their_own_functions() {
    let text = "void *take(void); void give(void *); void panic(void); void fetch(char *, int);
void leaks(void) { take(); }
void twice(void *block) { give(block); give(block); }
int guarded(int *cell) { if (!cell) panic(); return *cell; }
void overruns(void) { char line[4]; fetch(line, 5); }";
    let project = Project::new(&[("a.c", text)]);
    project.run("check --format gcc a.c").expect(1, &["a.c:4 core.NullDereference"]);
    project.write(
        "cvet.toml",
        r#"[functions]
allocators = ["take"]
deallocators = ["give"]
noreturn = ["panic"]
models = ["fetch(to: write(n), n)"]"#,
    );
    let expected = ["a.c:2 unix.Malloc", "a.c:3 unix.Malloc", "a.c:5 security.ArrayBound"];
    project.run("check --format gcc a.c").expect(1, &expected);
}
