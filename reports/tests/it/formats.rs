use std::path::Path;

use cvet_reports::{Format, Location, Report, Results, Severity, Tool, finish, write_summary};
use serde_json::{Value, json};

use crate::sample::{self, hostile_report, render, reports};

#[test]
fn pretty() {
    insta::assert_snapshot!(render(Format::Pretty, &reports()));
}

#[test]
fn pretty_survives_lost_files_and_control_characters() {
    let lost = |location| Report::new("core.X", Severity::Low, "lost", location);
    let places = [
        Location::new("gone.c", 3, 4),
        Location::new("src/main.c", 900, 1),
        Location::new("src/main.c", 12, 15),
    ];
    insta::assert_snapshot!(render(
        Format::Pretty,
        &[&places.map(lost)[..], &[hostile_report()]].concat()
    ));
}

#[test]
fn gcc() {
    insta::assert_snapshot!(render(Format::Gcc, &reports()));
}

#[test]
fn summary() {
    let mut output = Vec::new();
    write_summary(&reports(), &mut output).unwrap();
    insta::assert_snapshot!(String::from_utf8(output).unwrap());
}

/// The snapshot also pins the hashes, which users keep in their baselines.
#[test]
fn json() {
    let output = render(Format::Json, &reports());
    assert_eq!(Results::from_json(output.as_bytes()).unwrap().reports, reports());
    insta::assert_snapshot!(output);
}

fn read_back(format: Format, tool: Tool, reports: &[Report]) -> Vec<Report> {
    let output = render(format, reports);
    let sources = sample::sources();
    finish(tool.import(output.as_bytes(), Path::new("/project"), &sources).unwrap(), &sources)
}

#[test]
fn sarif_keeps_hashes_paths_and_fixes() {
    let mut reports = [vec![hostile_report()], reports()].concat();
    for report in &mut reports {
        report.macro_expansions.clear();
        report.inputs.clear();
    }
    assert_eq!(read_back(Format::Sarif, Tool::Sarif, &reports), reports);
}

#[test]
fn sarif_counts_columns_in_utf16() {
    let log: Value = serde_json::from_str(&render(Format::Sarif, &reports())).unwrap();
    let place = &log["runs"][0]["results"][1]["locations"][0]["physicalLocation"];
    assert_eq!(place["region"], json!({ "startLine": 12, "startColumn": 25 }));
    assert_eq!(place["artifactLocation"], json!({ "uri": "src/main.c", "uriBaseId": "SRCROOT" }));
}

#[test]
fn plist_keeps_hashes_and_paths() {
    let essence = |report: Report| (report.hash, report.severity, report.path);
    let read = read_back(Format::Plist, Tool::Plist, &reports());
    assert!(read.into_iter().map(essence).eq(reports().into_iter().map(essence)));
    let read = read_back(Format::Plist, Tool::Plist, &[hostile_report()]);
    assert_eq!(read[0].message, sample::HOSTILE.replace('\x1b', "\u{FFFD}"));
}

#[test]
fn code_climate_fingerprints_differ_between_files() {
    let mut reports = vec![reports().remove(0); 2];
    reports[1].location.file = "copy.c".into();
    let issues: Value = serde_json::from_str(&render(Format::CodeClimate, &reports)).unwrap();
    assert_ne!(issues[0]["fingerprint"], issues[1]["fingerprint"]);
    assert_eq!(
        issues[0]["location"],
        json!({ "path": "src/main.c", "lines": { "begin": 6, "end": 6 } })
    );
    assert_eq!(issues[0]["severity"], "blocker");
}
