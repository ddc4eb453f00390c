//! What the server refuses.

use serde_json::json;

use super::harness::{Server, report, result};
use crate::support::Project;

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    let own = format!("http://{}", server.address);
    let body = result(&[]).to_string();
    let store = |header| server.request("POST /api/v1/runs/a/history", &[header], &body).status;
    for header in [
        ("Host", "other.example"),
        ("Host", "localhost.other.example"),
        ("Host", "other.example@localhost"),
        ("Origin", "http://other.example"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
        ("Sec-Fetch-Site", "cross-site"),
    ] {
        assert_eq!(
            (store(header), server.request("GET /", &[header], "").status),
            (403, 403),
            "{header:?}"
        );
    }
    assert_eq!(store(("Content-Type", "text/plain")), 415);
    assert_eq!(server.get("runs")["total"], 0);

    assert_eq!([("Origin", &*own), ("Host", "localhost:9000")].map(store), [201, 201]);
    let link = [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Mode", "navigate")];
    assert_eq!(server.request("GET /reports/1", &link, "").status, 200);
}

#[test]
fn a_server_that_others_could_reach_does_not_start_without_tokens() {
    let project = Project::new(&[]);
    project.run("server --port 0 --host 0.0.0.0").exits_with(2).says("needs access tokens");
    project
        .run("server --port 0 --allow-host cvet.example")
        .exits_with(2)
        .says("needs access tokens");
}

#[test]
fn tokens_have_roles_are_stored_hashed_and_can_be_revoked() {
    let project =
        Project::new(&[("result.json", &result(&[report("a", "a.c", "low")]).to_string())]);
    let add = |arguments| {
        project.run(&format!("server token add {arguments}")).exits_with(0).stdout.trim().to_owned()
    };
    let (writer, reader) = (add("ci --role write"), add("guest --role read"));
    project.run("server token add ci --role read").exits_with(2).says("exists already");
    let database = std::fs::read(project.path("cvet.db")).unwrap();
    assert!(!String::from_utf8_lossy(&database).contains(&writer[5..]));

    let server = Server::start(&project, "--allow-host cvet.example");
    let store = |token| server.run(&project, "store result.json --name main", token);
    store("").exits_with(2).says("needs an access token; set CVET_TOKEN");
    store("cvet_0").exits_with(2).says("not valid");
    store(&reader).exits_with(2).says("may only read");
    store(&writer).exits_with(0);
    server.run(&project, "results main --format gcc", &reader).expect(0, &["a.c:1 core.low"]);

    let send = |line, token: &str, body| {
        server.request(
            line,
            &[("Authorization", &format!("Bearer {token}")), ("Host", "cvet.example")],
            body,
        )
    };
    let comment = r#"{"text": "seen", "author": "someone else"}"#;
    assert_eq!(send("POST /api/v1/hashes/a/comments", &reader, comment).status, 403);
    assert_eq!(send("DELETE /api/v1/runs/main", &reader, "").status, 403);
    assert_eq!(send("POST /api/v1/hashes/a/comments", &writer, comment).json()["author"], "ci");

    for name in ["ci", "guest"] {
        project.run(&format!("server token revoke {name}")).exits_with(0);
    }
    assert_eq!(send("GET /api/v1/runs", &writer, "").status, 401);
    assert_eq!(server.request("GET /api/v1/runs", &[], "").status, 401);
}

#[test]
fn a_large_upload_is_refused_before_it_is_sent() {
    let big = result(&[report("a", "big.c", "low")]).to_string();
    let project = Project::new(&[("result.json", &big), ("big.c", &"\n".repeat(600_000))]);
    let server = Server::start(&project, "--max-upload 1");
    let answer =
        server.request("POST /api/v1/runs/a/history", &[("Content-Length", "1048577")], "");
    assert_eq!(answer.status, 413);
    server.run(&project, "store result.json --name a", "").exits_with(2).says("--max-upload");
    assert_eq!(server.get("runs")["total"], 0);
}

#[test]
fn a_name_from_a_client_is_never_a_path() {
    let project = Project::new(&[("private.c", "not for clients")]);
    let server = Server::start(&project, "");
    let absolute = project.path("private.c").display().to_string();
    server.store("a", &[report("a", "private.c", "low"), report("b", &absolute, "low")]);
    let sources = [
        "api/v1/reports/1/source?file=private.c".to_owned(),
        format!("api/v1/reports/2/source?file={absolute}"),
    ];
    for path in sources.iter().map(String::as_str).chain([
        "assets/../private.c",
        "assets/..%2Fprivate.c",
        "private.c",
    ]) {
        assert_eq!(server.request(&format!("GET /{path}"), &[], "").status, 404, "{path}");
    }
}

#[test]
fn hostile_text_stays_text() {
    const TEXT: &str = "<script>alert(1)</script>'); DROP TABLE reports; --\0\r\nSet-Cookie: a=b";
    let project = Project::new(&[]);
    let server = Server::start(&project, "");
    let mut upload = result(&[report("a", TEXT, "low")]);
    upload["reports"][0]["message"] = TEXT.into();
    upload["sources"] = json!({ TEXT: TEXT, "a.html": TEXT });
    server.post("runs/%3Cb%3E'%22/history", &upload).json();
    server.post("hashes/a/comments", &json!({ "text": TEXT })).json();

    assert_eq!(server.list("message=');+drop", "file"), [TEXT]);
    assert_eq!(server.get("reports/1")["run"], "<b>'\"");
    assert_eq!(server.get("hashes/a/comments")["items"][0]["text"], TEXT);
    let source = server.request("GET /api/v1/reports/1/source?file=a.html", &[], "");
    assert_eq!(source.body, TEXT);
    for header in ["content-type: text/plain", "nosniff", "default-src 'none'"] {
        assert!(source.head.contains(header), "{}", source.head);
    }
    assert_eq!(server.post("runs/a%0D%0Ab/history", &upload).status, 400);
    assert_eq!(server.request("POST /api/v1/runs/a/history", &[], &"[".repeat(9000)).status, 400);
}
