-- NULL marks an inspection that was stored before its file was searched for holds.
ALTER TABLE inspections ADD COLUMN holds TEXT;
-- The ledger's last event when the item was stored. Unlike `edition`, it survives a merge.
ALTER TABLE subjects ADD COLUMN ledger_event INTEGER;

-- Why the file's values replace failed ones.
ALTER TABLE imports ADD COLUMN reason TEXT;
-- The file's path from the store's folder.
ALTER TABLE imports ADD COLUMN location TEXT;
-- For a file that was stored afresh, the import whose place in the order it takes.
ALTER TABLE imports ADD COLUMN replaces INTEGER;
-- The first import of the same command, unless it is this one.
ALTER TABLE imports ADD COLUMN added_with INTEGER;

-- The ledger's event that `edition` counts up to.
ALTER TABLE subjects ADD COLUMN history_anchor TEXT;

CREATE TABLE overrules (
    serial TEXT NOT NULL COLLATE NOCASE,
    lot TEXT COLLATE NOCASE,
    target TEXT,
    last_import INTEGER NOT NULL,
    reason TEXT NOT NULL,
    time TEXT NOT NULL,
    user TEXT
) STRICT;

CREATE TABLE layouts (
    headings TEXT PRIMARY KEY,
    settings TEXT NOT NULL
) STRICT;

CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    user TEXT,
    undoes INTEGER REFERENCES events,
    redoes INTEGER REFERENCES events,
    ledger_event_count INTEGER,
    history_anchor TEXT,
    first_characteristic_uuid TEXT
) STRICT;

CREATE TABLE changes (
    event INTEGER NOT NULL REFERENCES events,
    change TEXT NOT NULL
) STRICT;

-- An older store has no history, but it has the time of each import, removal and exclusion.
CREATE VIEW earlier_edits AS
SELECT row_number() OVER (ORDER BY time, rank, position) AS id, time, user, change FROM (
    SELECT time, user, 0 AS rank, id AS position, json_object(
        'change', 'add_results', 'import', id, 'file', file, 'measurements', measurements
    ) AS change FROM imports
    UNION ALL
    SELECT undone, NULL, 1, id, json_object(
        'change', 'remove_results', 'import', id, 'file', file, 'measurements', measurements
    ) FROM imports WHERE undone IS NOT NULL
    UNION ALL
    SELECT time, user, 2, rowid, json_object(
        'change', 'exclude', 'serial', serial, 'lot', lot, 'uuid', target,
        'reason', reason, 'time', time, 'user', user
    ) FROM exclusions
);
INSERT INTO events (id, time, user) SELECT id, time, user FROM earlier_edits;
INSERT INTO changes SELECT id, change FROM earlier_edits ORDER BY id;
DROP VIEW earlier_edits;
