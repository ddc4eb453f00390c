//! A fixture for each lint check, in the folder of its family.
//!
//! A fixture marks with `// reported` just the lines that its check reports. Its first lines may
//! give `// Flags:` and `// Options:`. A snapshot holds the messages and what all fixes change, and
//! the result must compile.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use cvet::report::{FixSafety, Report};
use cvet::{Analysis, CompileCommand, apply_fixes};

use crate::support::Project;

const MARK: &str = " // reported";
const MAX_ROUNDS: usize = 10;

fn setting<'a>(text: &'a str, key: &str) -> Vec<&'a str> {
    let line = text.lines().find_map(|line| line.strip_prefix(key));
    line.unwrap_or_default().split_whitespace().collect()
}

/// Gives the snapshot, or what is wrong.
fn describe(path: &Path) -> Result<String, String> {
    let marked = std::fs::read_to_string(path).unwrap();
    let [name, check] =
        [path.file_name(), path.file_stem()].map(|it| it.unwrap().to_str().unwrap());
    let (text, flags) = (marked.replace(MARK, ""), setting(&marked, "// Flags:"));
    let project = Project::new(&[]);
    let mut analysis = Analysis::new(project.path(""))
        .cache(Path::new(env!("CARGO_TARGET_TMPDIR")).join("checks"))
        .jobs(1)
        .disable("all")
        .enable(check);
    for (option, value) in
        setting(&marked, "// Options:").iter().filter_map(|it| it.split_once('='))
    {
        analysis = analysis.option(check, option, value);
    }
    let analyze = |text: &str| -> Result<Vec<Report>, String> {
        project.write(name, text);
        let outcome =
            analysis.run(&[CompileCommand::new(project.path(name)).flags(flags.clone())]).unwrap();
        let error = outcome.problems.iter().find(|it| it.is_error);
        error.map_or(Ok(outcome.reports), |error| Err(format!("{error}\n{text}")))
    };

    let mut reports = analyze(&text)?;
    let reported: BTreeSet<_> = reports.iter().map(|it| it.location.line).collect();
    let expected: BTreeSet<_> =
        (1..).zip(marked.lines()).filter(|it| it.1.ends_with(MARK)).map(|it| it.0).collect();
    if reported != expected {
        return Err(format!("lines {reported:?} are reported, and {expected:?} are marked"));
    }
    let mut snapshot = String::new();
    for Report { location, message, fixes, .. } in &reports {
        let fix = fixes.first().map(|it| format!(" [{:?}: {}]", it.safety, it.message));
        _ = writeln!(
            snapshot,
            "{}:{}: {message}{}",
            location.line,
            location.column,
            fix.unwrap_or_default()
        );
    }

    let mut fixed = text.clone();
    for round in 0.. {
        let next = apply_fixes(name, &fixed, &reports, FixSafety::Unsafe);
        if next == fixed {
            break;
        } else if round == MAX_ROUNDS {
            return Err(format!("the fixes do not come to an end:\n{next}"));
        }
        fixed = next;
        reports = analyze(&fixed)?;
    }
    if fixed != text {
        let compiler = if name.ends_with(".c") { "gcc" } else { "g++" };
        let compiled =
            project.shell(&format!("{compiler} -fsyntax-only -w {} {name}", flags.join(" ")));
        if compiled.status != Some(0) {
            return Err(format!("the fixed text does not compile:\n{fixed}{}", compiled.stderr));
        }
        _ = write!(
            snapshot,
            "{}",
            similar::TextDiff::from_lines(&text, &fixed).unified_diff().context_radius(0)
        );
    }
    Ok(snapshot)
}

fn family(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/checks").join(name);
    let mut faults = String::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let check = path.file_stem().unwrap().to_str().unwrap();
        match describe(&path) {
            Ok(snapshot) => {
                insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                    insta::assert_snapshot!(check, snapshot);
                });
            }
            Err(fault) => _ = writeln!(faults, "{check}: {fault}"),
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn bugprone() {
    family("bugprone");
}

#[test]
fn misc() {
    family("misc");
}

#[test]
fn modernize() {
    family("modernize");
}

#[test]
fn performance() {
    family("performance");
}

#[test]
fn readability() {
    family("readability");
}

#[test]
fn guidelines() {
    ["cppcoreguidelines", "google", "hicpp", "llvm"].into_iter().for_each(family);
}
