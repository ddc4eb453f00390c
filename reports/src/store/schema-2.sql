-- Empty for a report without a grade.
ALTER TABLE reports ADD COLUMN confidence TEXT NOT NULL DEFAULT '';
