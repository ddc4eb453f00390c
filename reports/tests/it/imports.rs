//! The importers, on what the real tools printed; see `imports/record.sh`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use cvet_reports::{FileSources, ImportError, Report, Tool, finish};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/imports")
}

fn recorded(name: &str) -> String {
    std::fs::read_to_string(folder().join("recorded").join(name)).unwrap()
}

fn import(tool: &str, output: impl AsRef<[u8]>) -> Result<Vec<Report>, ImportError> {
    let sources = FileSources::new(folder().join("project"));
    let reports =
        tool.parse::<Tool>().unwrap().import(output.as_ref(), Path::new("/project"), &sources)?;
    Ok(finish(reports, &sources))
}

const RECORDINGS: [(&str, &str); 13] = [
    ("plist", "clang.plist"),
    ("sarif", "clang.sarif"),
    ("clang-tidy", "clang-tidy.txt"),
    ("cppcheck", "cppcheck.xml"),
    ("cppcheck", "cppcheck.txt"),
    ("gcc", "gcc.txt"),
    ("gcc", "gcc.json"),
    ("asan", "asan.txt"),
    ("pylint", "pylint.txt"),
    ("pylint", "pylint.json"),
    ("pylint", "pylint2.json"),
    ("golint", "golint.txt"),
    ("spotbugs", "spotbugs.xml"),
];

#[test]
fn every_tool() {
    let mut text = String::new();
    for (tool, name) in RECORDINGS {
        writeln!(text, "== {name}").unwrap();
        for report in import(tool, recorded(name)).unwrap() {
            let Report { location, severity, message, analyzer, checker, function, cwe, .. } =
                &report;
            writeln!(
                text,
                "{location} {severity}: {message} [{analyzer} {checker}] {function:?} {cwe:?}"
            )
            .unwrap();
            for step in &report.path {
                writeln!(
                    text,
                    "  {} {} {:?}: {}",
                    step.depth, step.location, step.kind, step.message
                )
                .unwrap();
            }
        }
    }
    insta::assert_snapshot!(text);
}

#[test]
fn a_drawn_path_reads_as_the_same_path_in_json() {
    let paths = |name| {
        let reports = import("gcc", recorded(name)).unwrap();
        reports.into_iter().map(|report| (report.location, report.path)).collect::<Vec<_>>()
    };
    assert_eq!(paths("gcc.txt"), paths("gcc.json"));
}

#[test]
fn output_saved_by_powershell_reads_the_same() {
    for (tool, name) in RECORDINGS {
        let text = format!("\u{FEFF}{}", recorded(name).replace('\n', "\r\n"));
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(import(tool, utf16).unwrap(), import(tool, recorded(name)).unwrap(), "{name}");
    }
}

#[test]
fn a_truncated_or_foreign_document_is_an_error() {
    for (tool, name) in RECORDINGS.into_iter().filter(|it| !it.1.ends_with(".txt")) {
        let whole = recorded(name);
        assert!(import(tool, &whole.as_bytes()[..whole.len() / 2]).is_err(), "{name}");
        assert!(import("golint", &whole).is_err(), "{name}");
    }
    for (tool, name) in [
        ("sarif", "pylint2.json"),
        ("plist", "cppcheck.xml"),
        ("pylint", "gcc.json"),
        ("gcc", "pylint.json"),
    ] {
        assert!(matches!(import(tool, recorded(name)), Err(ImportError::Expected(_))), "{name}");
    }
}
