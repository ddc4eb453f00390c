//! Storing, filtering, reviewing and comparing.

use serde_json::{Value, json};

use super::harness::{Server, report, result};
use crate::support::{DEREFERENCES, DIVIDES, Project};

fn sample() -> [Value; 3] {
    [report("a", "src/a.c", "high"), report("b", "src/b.c", "low"), report("c", "lib/c.c", "high")]
}

#[test]
fn detection_follows_the_history_of_a_run() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    let [a, b, c] = sample();
    let detections = || server.list("sort=file", "detection");
    server.store("main", &[a.clone(), b.clone()]);
    assert_eq!(detections(), ["new", "new"]);
    let id = server.list("file=src/a.c", "id");
    server.store("main", &[report("a", "src/a2.c", "high"), c.clone()]);
    assert_eq!(detections(), ["new", "unresolved", "resolved"]);
    assert_eq!(server.list("file=src/a2.c", "id"), id);
    let last = server.store("main", &[a, b]);
    assert_eq!(detections(), ["resolved", "unresolved", "reopened"]);
    assert_eq!(
        ["new", "unresolved", "reopened", "resolved"].map(|it| last[it].clone()),
        [0, 1, 1, 1]
    );
    assert_eq!(server.get("runs/main/history?limit=1&offset=2")["items"][0]["new"], 2);
    assert_eq!(server.get("runs")["items"][0]["trend"], json!([2, 2, 2]));
}

#[test]
fn each_count_is_taken_under_the_other_filters() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    server.store("main", &sample());
    server.store("old", &sample()[..1]);
    let query = "run=main&severity=high&file=src";
    assert_eq!(server.list(query, "hash"), ["a"]);
    let counts = server.get(&format!("counts?{query}"));
    let ones = |values: [&str; 2]| json!(values.map(|value| json!({ "value": value, "count": 1 })));
    assert_eq!(counts["severity"], ones(["high", "low"]));
    assert_eq!(counts["file"], ones(["lib/c.c", "src/a.c"]));
    assert_eq!(counts["run"], ones(["main", "old"]));

    assert_eq!(server.list("run=main&message=DEFECT+b&checker=core&analyzer=cvet", "hash"), ["b"]);
    assert_eq!(server.list("run=main&since=2001-01-01&offset=1&limit=1", "hash"), ["a"]);
    assert_eq!(server.get("reports?until=2001-01-01")["total"], 0);
    for (query, status) in [
        ("sevrity=high", 400),
        ("severity=hgih", 400),
        ("limit=-1", 400),
        ("change=new", 400),
        ("run=nope", 404),
    ] {
        assert_eq!(
            server.request(&format!("GET /api/v1/reports?{query}"), &[], "").status,
            status,
            "{query}"
        );
    }
}

#[test]
fn reviews_follow_the_hash_and_outlive_runs_and_restarts() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    let mut reports = sample();
    reports[1]["confirmed"] = "seen in a crash".into();
    server.store("main", &reports);
    server
        .post("hashes/a/comments", &json!({ "status": "false_positive", "text": "never null" }))
        .json();
    assert_eq!(server.post("hashes/none/comments", &json!({ "text": "?" })).status, 404);
    assert_eq!(server.request("DELETE /api/v1/runs/main", &[], "").status, 204);
    drop(server);

    let server = Server::start(&project, "");
    server.store("branch", &reports);
    assert_eq!(server.list("sort=file", "review"), ["unreviewed", "false_positive", "confirmed"]);
    assert_eq!(server.get("hashes/a/comments")["items"][0]["text"], "never null");
    assert_eq!(server.get("hashes/b/comments")["total"], 1);
    let statistics = server.get("statistics");
    assert_eq!(statistics["timeline"][1]["open"], json!({ "high": 1, "low": 1 }));
    assert_eq!(statistics["checkers"][0]["false_positive"], 1);
}

#[test]
fn two_runs_are_compared() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    server.store("main", &sample()[..2]);
    server.store("feature%2Fx", &sample()[1..]);
    let query = "run=feature/x&baseline=main&sort=file";
    assert_eq!(server.list(query, "change"), ["new", "resolved", "unresolved"]);
    assert_eq!(server.list(&format!("{query}&change=resolved"), "run"), ["main"]);
}

#[test]
fn the_command_line_stores_lists_and_gates() {
    let project = Project::new(&[("a.c", DIVIDES)]);
    let server = Server::start(&project, "");
    let run = |arguments: &str| server.run(&project, arguments, "");
    run("check --format json -o result.json").exits_with(1);
    let stored = run("store result.json --name 'feature/a b'");
    let url = stored.exits_with(0).stdout.lines().last().unwrap();
    assert_eq!(run("results 'feature/a b' --format json").stdout, project.read("result.json"));
    run("results 'feature/a b' --format gcc --review false-positive").expect(0, &[]);
    run("results other").exits_with(2).says("no run named `other`");

    run(&format!("check --format gcc --baseline {url}")).expect(0, &[]);
    project.write("a.c", format!("{DEREFERENCES}{DIVIDES}"));
    run(&format!("check --format gcc --baseline {url}")).expect(1, &["a.c:1 core.NullDereference"]);
    assert!(
        run("results 'feature/a b'").stdout.contains(DIVIDES.trim()),
        "shows the stored source"
    );
    run("store result.json --name stale").exits_with(0).says("'a.c' changed after the analysis");

    run("check --format json -o result.json").exits_with(1);
    run("store result.json --name branch").exits_with(0);
    let hash = server.list("checker=core.NullDereference", "hash").remove(0);
    let review = json!({ "status": "intentional" });
    server.post(&format!("hashes/{}/comments", hash.as_str().unwrap()), &review).json();
    run(&format!("check --format gcc --baseline {url}")).expect(0, &[]);

    project.write("bad.json", result(&[report("", "a.c", "low")]).to_string());
    run("store bad.json --name bad").exits_with(2).says("the hash of report 1 is empty");
}
