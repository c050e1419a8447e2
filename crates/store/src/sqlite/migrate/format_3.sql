-- NULL marks an inspection that was stored before its file was searched for holds.
ALTER TABLE inspections ADD COLUMN holds TEXT;
