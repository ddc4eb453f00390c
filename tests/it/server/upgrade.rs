//! A database that the first release wrote.

use super::harness::Server;
use crate::generated::first_release;

#[test]
fn an_old_database_keeps_its_reports_reviews_and_sources() {
    let project = first_release();
    let server = Server::start(&project, "");
    let listed = server.run(&project, "results main --format json", "");
    assert_eq!(listed.stdout, project.read("result.json"));
    let id = server.list("review=false_positive", "id");
    let source =
        server.request(&format!("GET /api/v1/reports/{}/source?file=sum.c", id[0]), &[], "");
    assert!(source.body.contains("yyreduce"), "{}", source.body);
    let hash = server.list("review=false_positive", "hash").remove(0);
    let comments = server.get(&format!("hashes/{}/comments", hash.as_str().unwrap()));
    assert_eq!(comments["items"][0]["text"], "No input reduces this rule.");

    project.run("check --generated-code all -o now.json").exits_with(1);
    let stored = server.run(&project, "store now.json --name main", "");
    assert!(!stored.exits_with(0).stderr.contains("warning"), "{}", stored.stderr);
    assert_eq!(server.list("", "detection"), ["unresolved"; 5]);
    assert_eq!(server.list("review=false_positive&file=sum.y", "id"), id);
    assert_eq!(server.list("review=confirmed", "line"), [6]);
}
