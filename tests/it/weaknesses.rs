//! Makes `docs/cwe.md` from the checkers' pages and from their reports on the corpus.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use cvet_checkers::{ALL, Profile};

use crate::support::Project;

const INTRODUCTION: &str = "# Weaknesses

Which checkers find which entries of the [Common Weakness Enumeration](https://cwe.mitre.org/). A checker is listed
under the numbers on its [page](checkers.md), and under any other that it gives a report in `corpus/checkers`. That it is
listed does not mean that it finds every case. A checker outside the default profile has its own in parentheses, and a
lint check that must be enabled has \"opt-in\". `make bless` writes this page.

| CWE | What goes wrong | Checkers |
|---|---|---|
";

const DESCRIPTIONS: &[(u32, &str)] = &[
    (20, "Untrusted input is used unchecked"),
    (119, "An access outside a buffer"),
    (120, "A copy that does not fit its buffer"),
    (129, "An unchecked index"),
    (131, "A buffer's size is computed wrongly"),
    (170, "A string lacks its terminator"),
    (190, "An integer overflows"),
    (195, "A negative number becomes a large unsigned one"),
    (252, "A result is not checked"),
    (369, "Division by zero"),
    (401, "Memory leaks"),
    (415, "Memory is freed twice"),
    (416, "Memory is used after it is freed"),
    (457, "A value is used before it is set"),
    (475, "An argument makes a function's behaviour undefined"),
    (476, "A null pointer is dereferenced"),
    (561, "Code that never runs"),
    (562, "The address of a local outlives it"),
    (563, "A value is stored and never used"),
    (590, "What is freed was not allocated"),
    (628, "A call has wrong arguments"),
    (664, "A resource is used outside its lifetime"),
    (667, "A lock is taken or released wrongly"),
    (672, "A resource is used after it has ended"),
    (685, "A call has too few arguments"),
    (686, "An argument is of the wrong type"),
    (687, "An argument has a value that is not allowed"),
    (690, "An unchecked result is dereferenced"),
    (758, "Reliance on undefined behaviour"),
    (761, "What is freed is not the start of its block"),
    (762, "An allocator and a deallocator do not match"),
    (775, "A descriptor or a handle leaks"),
    (789, "An allocation of unbounded size"),
    (824, "A pointer is used before it is set"),
    (825, "A pointer outlives its object"),
    (833, "A deadlock"),
    (843, "An object is used as another type"),
    (910, "A descriptor or a handle is used after it is closed"),
    (1284, "A size or a count that is not valid"),
    (1335, "A shift by an invalid amount"),
    (1341, "A descriptor or a handle is closed twice"),
];

fn numbers_in(text: &str) -> impl Iterator<Item = u32> {
    let digits = |rest: &str| rest.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok();
    text.split("CWE-").skip(1).filter_map(digits)
}

fn page() -> String {
    let corpus = format!("{}/corpus/checkers", env!("CARGO_MANIFEST_DIR"));
    let command = "check --no-config --no-ctu --enable sensitive,security --format json";
    let run = Project::new(&[]).run(&format!("{command} {}", shlex::try_quote(&corpus).unwrap()));
    let results: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let mut rows: BTreeMap<u32, BTreeSet<String>> = BTreeMap::new();
    for info in ALL {
        let reports = results["reports"].as_array().unwrap().iter();
        let seen =
            reports.filter(|it| it["checker"] == info.name).filter_map(|it| it["cwe"].as_u64());
        let profile = if info.profile == Profile::Default {
            String::new()
        } else {
            format!(" ({})", info.profile)
        };
        for number in seen.map(|it| it as u32).chain(info.cwe).chain(numbers_in(info.description)) {
            rows.entry(number).or_default().insert(format!("`{}`{profile}", info.name));
        }
    }
    for lint in cvet_lint::builtin_lints() {
        let remark = if lint.is_default() { "" } else { " (opt-in)" };
        for number in numbers_in(lint.page()) {
            rows.entry(number).or_default().insert(format!("`{}`{remark}", lint.name()));
        }
    }
    let mut page = INTRODUCTION.to_owned();
    for (number, checkers) in rows {
        let description = DESCRIPTIONS.iter().find(|it| it.0 == number).map_or("", |it| it.1);
        let link = format!("https://cwe.mitre.org/data/definitions/{number}.html");
        writeln!(
            page,
            "| [{number}]({link}) | {description} | {} |",
            Vec::from_iter(checkers).join(", ")
        )
        .unwrap();
    }
    page
}

#[test]
fn the_page_of_weaknesses_is_current() {
    let (path, page) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/cwe.md"), page());
    if std::env::var_os("CVET_BLESS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let advice = "run `CVET_BLESS=1 cargo test --workspace --test it weaknesses`";
    assert_eq!(std::fs::read_to_string(path).unwrap(), page, "{advice}");
}
