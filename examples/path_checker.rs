//! A path-sensitive checker: what `db_open` returns is closed once, and not used after that.

use cvet::path::{Call, Path, PathChecker, Value};
use cvet::report::Severity;
use cvet::{Analysis, CompileCommand};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Connection {
    Open,
    Closed,
}

struct ConnectionChecker;

impl PathChecker for ConnectionChecker {
    type State = Connection;

    fn models(&self, function: &str) -> bool {
        matches!(function, "db_open" | "db_query" | "db_close")
    }

    fn after_call(&self, path: &mut dyn Path<Connection>, call: &Call, result: Option<Value>) {
        if let ("db_open", Some(handle)) = (call.name(), result) {
            path.set(handle, Connection::Open);
            path.note(handle, "The connection is opened");
        }
    }

    fn before_call(&self, path: &mut dyn Path<Connection>, call: &Call) {
        let Some(handle) = call.argument(0) else { return };
        match (call.name(), path.get(handle)) {
            ("db_query" | "db_close", Some(Connection::Closed)) => {
                path.report(handle, "The connection is already closed");
                path.stop();
            }
            ("db_close", _) => {
                path.set(handle, Connection::Closed);
                path.note(handle, "The connection is closed");
            }
            _ => {}
        }
    }

    fn is_obligation(&self, state: &Connection) -> bool {
        *state == Connection::Open
    }

    fn lost(&self, path: &mut dyn Path<Connection>, handle: Value, state: &Connection) {
        if *state == Connection::Open && path.bounds(handle) != (0, 0) {
            path.report(handle, "The connection is never closed");
        }
    }
}

const CODE: &str = r#"
struct db *db_open(const char *name);
int db_query(struct db *, const char *text);
void db_close(struct db *);

int count_users(void) {
    struct db *db = db_open("users");
    if (!db) return -1;
    if (db_query(db, "begin") < 0) return -1;
    db_close(db);
    return db_query(db, "count");
}
"#;

fn main() -> Result<(), cvet::Error> {
    let page = "Finds a connection that is used after `db_close`, or never closed.";
    let outcome = Analysis::new(".")
        .checker("example.Connection", Severity::High, page, ConnectionChecker)?
        .source("users.c", CODE)
        .run(&[CompileCommand::new("users.c")])?;

    for report in &outcome.reports {
        println!("{}: {}", report.location, report.message);
        for step in &report.path {
            println!("  {}: {}", step.location, step.message);
        }
    }
    assert!(outcome.reports.iter().map(|report| report.location.line).eq([9, 11]));
    Ok(())
}
