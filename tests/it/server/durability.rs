//! A store is there whole or not at all.

use std::fs;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use serde_json::Value;

use super::harness::{Server, report, result};
use crate::support::Project;

fn reports(prefix: &str, count: usize) -> Vec<Value> {
    (0..count).map(|number| report(&format!("{prefix}{number}"), "big.c", "low")).collect()
}

#[test]
fn a_kill_in_the_middle_of_a_store_leaves_no_part_of_it() {
    const COUNT: usize = 2000;
    let upload = result(&reports("new", COUNT)).to_string();
    let project =
        Project::new(&[("result.json", &upload), ("big.c", &"int filler;\n".repeat(200_000))]);
    let server = Server::start(&project, "");
    server.store("main", &reports("old", 3));

    let log_size = || fs::metadata(project.path("cvet.db-wal")).unwrap().len();
    let size_before = log_size();
    let mut command =
        project.command(&format!("store result.json --name main --url {}", server.address));
    let mut client = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // The kill comes as the first pages of the transaction reach the disk.
    while log_size() == size_before && client.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_micros(200));
    }
    drop(server);
    let was_confirmed = client.wait().unwrap().success();
    assert!(log_size() > size_before);

    let server = Server::start(&project, "");
    let count =
        |query: &str| server.get(&format!("reports?{query}"))["total"].as_u64().unwrap() as usize;
    let state = (
        server.get("runs/main")["stores"].clone(),
        count("detection=new"),
        count("detection=resolved"),
    );
    assert!(
        state == (2.into(), COUNT, 3) || (state == (1.into(), 3, 0) && !was_confirmed),
        "{state:?}"
    );
    server.store("main", &reports("old", 3));
}

#[test]
fn concurrent_stores_are_all_kept_and_never_seen_in_part() {
    let project = Project::new(&[]);
    let servers = [Server::start(&project, ""), Server::start(&project, "")];
    thread::scope(|scope| {
        for (number, server) in servers.iter().cycle().take(6).enumerate() {
            scope.spawn(move || {
                server.store(&format!("own{number}"), &reports("a", 50));
                server.store("shared", &reports(&format!("{number}."), 50));
                assert_eq!(server.get("reports?run=shared&detection=new")["total"], 50);
            });
        }
    });
    assert_eq!(servers[0].get("runs/shared")["stores"], 6);
    assert_eq!(servers[1].get("reports?limit=0")["total"], 12 * 50);
}

#[test]
fn a_newer_database_is_refused_untouched() {
    const USER_VERSION: usize = 60;
    let project = Project::new(&[]);
    project.run("server token list").exits_with(0);
    let mut bytes = fs::read(project.path("cvet.db")).unwrap();
    bytes[USER_VERSION..][..4].copy_from_slice(&99u32.to_be_bytes());
    project.write("cvet.db", &bytes);
    project.run("server --port 0").exits_with(2).says("schema version 99");
    assert_eq!(fs::read(project.path("cvet.db")).unwrap(), bytes);
}
