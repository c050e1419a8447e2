-- NULL marks an inspection that was stored before its file was searched for holds.
ALTER TABLE inspections ADD COLUMN holds TEXT;
-- The ledger's last event when the item was stored. Unlike `edition`, it survives a merge.
ALTER TABLE subjects ADD COLUMN ledger_event INTEGER;
