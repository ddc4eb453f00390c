-- One row, whose number grows with every change.
CREATE TABLE revision (number INTEGER NOT NULL) STRICT;
INSERT INTO revision VALUES (0);

CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE
) STRICT;

-- One store of a run. Ids are never used again, as they tell whether a cached index is current.
CREATE TABLE snapshots (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    summary TEXT NOT NULL
) STRICT;
CREATE INDEX snapshots_of_run ON snapshots (run);

CREATE TABLE sources (
    id INTEGER PRIMARY KEY,
    digest BLOB NOT NULL UNIQUE,
    text TEXT NOT NULL
) STRICT;

CREATE TABLE files (
    snapshot INTEGER NOT NULL REFERENCES snapshots ON DELETE CASCADE,
    name TEXT NOT NULL,
    source INTEGER NOT NULL,
    PRIMARY KEY (snapshot, name)
) STRICT, WITHOUT ROWID;

-- A report of a run, as the last store that had it gave it. Ids are in links, so never used again.
CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    snapshot INTEGER NOT NULL,
    hash TEXT NOT NULL,
    file TEXT NOT NULL,
    checker TEXT NOT NULL,
    message TEXT NOT NULL,
    analyzer TEXT NOT NULL,
    severity TEXT NOT NULL,
    detection TEXT NOT NULL,
    detected_at TEXT NOT NULL,
    resolved_at TEXT,
    line INTEGER NOT NULL,
    column INTEGER NOT NULL
) STRICT;
CREATE INDEX reports_of_run ON reports (run);
CREATE INDEX reports_of_hash ON reports (hash);

-- The whole report as JSON, apart from the columns that lists read.
CREATE TABLE bodies (
    report INTEGER PRIMARY KEY REFERENCES reports ON DELETE CASCADE,
    json TEXT NOT NULL
) STRICT;

CREATE TABLE reviews (
    hash TEXT PRIMARY KEY,
    status TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE comments (
    id INTEGER PRIMARY KEY,
    hash TEXT NOT NULL,
    author TEXT,
    created_at TEXT NOT NULL,
    status TEXT,
    text TEXT NOT NULL
) STRICT;
CREATE INDEX comments_of_hash ON comments (hash);

CREATE TABLE tokens (
    name TEXT PRIMARY KEY,
    role TEXT NOT NULL,
    created_at TEXT NOT NULL,
    digest BLOB NOT NULL UNIQUE
) STRICT;
