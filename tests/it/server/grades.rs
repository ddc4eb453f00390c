//! Filtering and ordering by confidence.

use serde_json::json;

use super::harness::{Server, report};
use crate::support::Project;

#[test]
fn the_surest_come_first_and_no_grade_hides_an_ungraded_report() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    let graded = |hash, severity, grade: &str| {
        let mut report = report(hash, "a.c", severity);
        report["confidence"] = grade.into();
        report
    };
    let mut reports = [
        graded("a", "critical", "possible"),
        report("b", "a.c", "medium"),
        graded("c", "high", "likely"),
        graded("d", "low", "certain"),
    ];
    server.store("main", &reports);
    assert_eq!(server.list("", "hash"), ["d", "c", "b", "a"]);
    assert_eq!(server.list("sort=severity", "hash"), ["a", "c", "b", "d"]);
    assert_eq!(server.list("confidence=certain", "confidence"), [json!("certain"), json!(null)]);
    assert_eq!(server.get("counts")["confidence"].as_array().unwrap().len(), 3);
    assert_eq!(server.request("GET /api/v1/reports?confidence=sure", &[], "").status, 400);
    server.run(&project, "results main --confidence likely,certain", "").says("3 reports");

    reports[0] = graded("a", "critical", "certain");
    server.store("main", &reports);
    assert_eq!(server.list("", "hash"), ["a", "d", "c", "b"]);
}
