//! A call means the same whether its callee is inlined, summarised, or in another file.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::random::Random;
use crate::support::Project;

const PRELUDE: &str = "#include <stdlib.h>
struct box { int *item; int count; };
extern int *kept;
";

/// What a callee does with `box` and `cell`.
const ACTIONS: &[&str] = &[
    "free(cell);",
    "free(box->item);",
    "free(box->item); box->item = 0;",
    "kept = cell;",
    "kept = box->item;",
    "box->count = 0;",
    "box->count = *cell;",
    "*cell = 100 / box->count;",
    "free(box->item); box->item = cell;",
    "*box->item = 1;",
];

/// What its caller does afterwards.
const SEQUELS: &[&str] = &[
    "free(cell); free(box.item);",
    "free(cell);",
    "free(box.item);",
    "result = *cell; free(cell); free(box.item);",
    "result = *box.item; free(cell); free(box.item);",
    "result = 100 / box.count; free(cell); free(box.item);",
];

struct Pair {
    declaration: String,
    body: String,
    caller: String,
}

fn pair(random: &mut Random, number: usize) -> Pair {
    let declaration = format!("void callee_{number}(struct box *box, int *cell, int flag, int n)");
    let (first, second) = (random.pick(ACTIONS), random.pick(ACTIONS));
    let body = if random.one_in(2) {
        first.to_owned()
    } else {
        format!("if (flag) {{ {first} }} else {{ {second} }}")
    };
    let (count, flag, sequel) = (random.below(3), random.below(2), random.pick(SEQUELS));
    let caller = format!(
        "int caller_{number}(int n) {{
  int result = 0, *cell = calloc(1, sizeof *cell);
  struct box box = {{calloc(1, sizeof(int)), {count}}};
  if (!cell || !box.item) abort();
  callee_{number}(&box, cell, {flag}, n);
  {sequel}
  return result;
}}
"
    );
    Pair { declaration, body, caller }
}

/// The pairs that have a defect, each with its checkers.
fn defects(files: &[(&str, &str)]) -> BTreeSet<(String, String)> {
    let run = Project::new(files).run("check --format json --disable 'deadcode.*' .");
    let results: Value = serde_json::from_str(&run.exits_with(1).stdout).unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let reports = results["reports"].as_array().unwrap().iter();
    reports
        .map(|it| (text(&it["function"])["callee_".len()..].to_owned(), text(&it["checker"])))
        .collect()
}

#[test]
fn a_summary_gives_the_reports_of_the_inlined_body() {
    let mut random = Random(1);
    let pairs: Vec<_> = (0..120).map(|number| pair(&mut random, number)).collect();
    let callees = |padding: &str| -> String {
        pairs.iter().map(|it| format!("{} {{ {padding} {} }}\n", it.declaration, it.body)).collect()
    };
    let callers: String =
        pairs.iter().map(|it| format!("{};\n{}", it.declaration, it.caller)).collect();
    let too_large_to_inline = "n ^= n >> 1; ".repeat(120);

    let inlined = defects(&[("a.c", &format!("{PRELUDE}{}{callers}", callees("")))]);
    let summarised =
        defects(&[("a.c", &format!("{PRELUDE}{}{callers}", callees(&too_large_to_inline)))]);
    let elsewhere = defects(&[
        ("a.c", &format!("{PRELUDE}{callers}")),
        ("b.c", &format!("{PRELUDE}{}", callees(""))),
    ]);

    assert!((30..120).contains(&inlined.len()), "{inlined:?}");
    let difference =
        |other: &BTreeSet<_>| Vec::from_iter(inlined.symmetric_difference(other).cloned());
    assert_eq!(difference(&summarised), []);
    assert_eq!(difference(&elsewhere), []);
}

const LIST: &str = "#include <stdlib.h>
struct node { struct node *next; char *name; };
struct node *create(void) { return calloc(1, sizeof(struct node)); }
void destroy(struct node *node) {
  if (!node) return;
  free(node->name);
  free(node);
}
";

const USER: &str = "struct node *create(void);
void destroy(struct node *);
void twice(void) {
  struct node *node = create();
  destroy(node);
  destroy(node);
}
void never(void) { create(); }
";

fn listed_project() -> Project {
    let project = Project::new(&[("list.c", LIST), ("user.c", USER)]);
    let entry = |file| serde_json::json!({"directory": project.path(""), "file": file, "arguments": ["cc", "-c", file]});
    project
        .write("compile_commands.json", Value::from(["list.c", "user.c"].map(entry)).to_string());
    project
}

#[test]
fn summaries_can_be_read() {
    let run = listed_project().run("dump summary list.c");
    assert_eq!(run.exits_with(0).stdout, include_str!("summaries/list.txt"));
}

#[test]
fn reports_depend_on_no_way_of_running() {
    let project = listed_project();
    let whole = project.run("check --format gcc --no-cache -j1");
    assert!(whole.stdout.contains("user.c:6:") && whole.stdout.contains("user.c:8:"), "{whole:?}");
    for arguments in ["-j3", "-j3", "user.c", "user.c list.c"] {
        assert_eq!(project.run(&format!("check --format gcc {arguments}")).stdout, whole.stdout);
    }
    let shard = |part| project.run(&format!("check --format gcc --shard {part}/2")).stdout;
    assert_eq!(shard(1) + &shard(2), whole.stdout);
}

#[test]
fn a_changed_callee_renews_its_cached_callers() {
    let project = listed_project();
    project.run("check --format gcc").prints("user.c:8:");
    project.write(
        "list.c",
        "struct node *create(void) { return 0; }\nvoid destroy(struct node *node) {}",
    );
    project.run("check --format gcc").expect(0, &[]);
}
