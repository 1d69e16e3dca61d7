-- From this version on, `work.result` and `runs.recipe` may contain markers in place of API keys.

-- Long texts of work records, one chunk per row, because SQLite copies each row several times.
CREATE TABLE chunks (
  position INTEGER PRIMARY KEY,
  run TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number INTEGER NOT NULL, -- of the work
  field INTEGER NOT NULL, -- 0 for `input`, and N for the Nth string in `result`, which is left empty
  text TEXT NOT NULL
);
CREATE INDEX chunks_by_text ON chunks (run, number, field);
