CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    file TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    time TEXT NOT NULL,
    user TEXT,
    measurements INTEGER NOT NULL,
    caution TEXT,
    undone TEXT
) STRICT;
CREATE INDEX imports_by_hash ON imports (sha256);

CREATE TABLE inspections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    import INTEGER NOT NULL REFERENCES imports,
    digests BLOB NOT NULL,
    serial TEXT NOT NULL COLLATE NOCASE,
    lot TEXT COLLATE NOCASE,
    time TEXT,
    device TEXT,
    operator TEXT,
    reported TEXT,
    paperwork TEXT NOT NULL
) STRICT;
CREATE INDEX inspections_by_serial ON inspections (serial);

CREATE TABLE subjects (
    id INTEGER PRIMARY KEY,
    digest BLOB NOT NULL UNIQUE,
    description TEXT NOT NULL,
    revision TEXT,
    edition INTEGER NOT NULL,
    instance_uuid TEXT,
    basis TEXT,
    unmatched TEXT
) STRICT;

CREATE TABLE measurements (
    inspection INTEGER NOT NULL,
    number INTEGER NOT NULL,
    subject INTEGER NOT NULL,
    place TEXT NOT NULL,
    value TEXT,
    unit TEXT,
    reported TEXT,
    details TEXT,
    PRIMARY KEY (inspection, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE mappings (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    target TEXT NOT NULL
) STRICT;

CREATE TABLE repeats (
    import INTEGER NOT NULL,
    holder INTEGER NOT NULL,
    PRIMARY KEY (holder, import)
) STRICT, WITHOUT ROWID;

CREATE TABLE exclusions (
    serial TEXT NOT NULL COLLATE NOCASE,
    lot TEXT COLLATE NOCASE,
    target TEXT,
    reason TEXT NOT NULL,
    time TEXT NOT NULL,
    user TEXT
) STRICT;
