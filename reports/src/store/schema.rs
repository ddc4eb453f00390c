//! Creates the schema and keeps it up to date.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rusqlite::{Connection, TransactionBehavior};

use super::{PATIENCE, Result, StoreError};

/// Entry `n` leads from version `n` to version `n + 1`. A released entry never changes.
pub(super) const MIGRATIONS: &[&str] =
    &[include_str!("schema-1.sql"), include_str!("schema-2.sql")];

const APPLICATION_ID: i32 = i32::from_be_bytes(*b"cvet");

pub(super) fn open(path: &Path, migrations: &[&str]) -> Result<Connection> {
    check_header(path, migrations)?;
    let mut connection = Connection::open(path)?;
    connection.busy_timeout(PATIENCE)?;

    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let pragma = |name| transaction.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let version = pragma("user_version")? as usize;
    if pragma("schema_version")? != 0 {
        check(pragma("application_id")?, version, migrations)?;
    }
    for (index, migration) in migrations.iter().enumerate().skip(version) {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", index + 1)?;
    }
    transaction.commit()?;

    // The log lets people read during a store. The large cache keeps a store's indexes in memory.
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
         PRAGMA cache_size = -65536; PRAGMA journal_size_limit = 67108864;",
    )?;
    Ok(connection)
}

/// Looks at the file before SQLite does, which writes to a database even to recover or close it.
fn check_header(path: &Path, migrations: &[&str]) -> Result<()> {
    let mut header = Vec::new();
    if File::open(path).and_then(|file| file.take(100).read_to_end(&mut header)).unwrap_or(0) == 0 {
        return Ok(());
    }
    if header.len() < 100 || !header.starts_with(b"SQLite format 3\0") {
        return Err(StoreError::Foreign);
    }
    let field = |offset: usize| i32::from_be_bytes(header.as_chunks().0[offset / 4]);
    let (tables_changed, version, application) = (field(40), field(60), field(68));
    if tables_changed == 0 && version == 0 {
        Ok(())
    } else {
        check(application, version as usize, migrations)
    }
}

fn check(application: i32, version: usize, migrations: &[&str]) -> Result<()> {
    if version > migrations.len() && application == APPLICATION_ID {
        Err(StoreError::NewerSchema { found: version, known: migrations.len() })
    } else if application == APPLICATION_ID {
        Ok(())
    } else {
        Err(StoreError::Foreign)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: &str = "CREATE TABLE a (x); INSERT INTO a VALUES (7);";
    const SECOND: &str = "ALTER TABLE a ADD COLUMN y DEFAULT 8;";

    #[test]
    fn a_migration_keeps_the_data_and_a_failed_one_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("db");
        open(&path, &[FIRST]).unwrap();
        assert!(open(&path, &[FIRST, SECOND, "not SQL"]).is_err());
        open(&path, &[FIRST]).unwrap();
        let connection = open(&path, &[FIRST, SECOND]).unwrap();
        assert_eq!(connection.query_row("SELECT x + y FROM a", [], |row| row.get(0)), Ok(15));
    }

    #[test]
    fn newer_and_foreign_files_are_refused_untouched() {
        let folder = tempfile::tempdir().unwrap();
        let [newer, foreign, text] =
            ["newer", "foreign", "text"].map(|name| folder.path().join(name));
        open(&newer, &[FIRST, SECOND]).unwrap();
        Connection::open(&foreign).unwrap().execute_batch(FIRST).unwrap();
        std::fs::write(&text, "notes").unwrap();
        for (path, words) in
            [(newer, "version 2"), (foreign, "not a database"), (text, "not a database")]
        {
            let before = std::fs::read(&path).unwrap();
            assert!(open(&path, &[FIRST]).unwrap_err().to_string().contains(words));
            assert_eq!(std::fs::read(&path).unwrap(), before);
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }
}
