-- From this version on, `work.result` and `runs.recipe` may hold markers in the place of keys.

-- A long text of a piece of work. SQLite copies a row several times, so each holds one chunk.
CREATE TABLE chunks (
  position INTEGER PRIMARY KEY,
  run TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number INTEGER NOT NULL, -- of the work
  field INTEGER NOT NULL, -- 0 for `input`, and N for the Nth string in `result`, which is left empty
  text TEXT NOT NULL
);
CREATE INDEX chunks_by_text ON chunks (run, number, field);
