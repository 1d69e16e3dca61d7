-- Times are in milliseconds. `started` and `time` count from 1970. The others count the run's
-- elapsed time, without the breaks between attempts.

CREATE TABLE runs (
  position INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  project TEXT NOT NULL,
  workflow TEXT NOT NULL,
  status TEXT NOT NULL,
  pid INTEGER NOT NULL,
  started INTEGER NOT NULL,
  elapsed INTEGER NOT NULL DEFAULT 0,
  recipe TEXT NOT NULL, -- JSON
  error TEXT NOT NULL DEFAULT '',
  output TEXT NOT NULL DEFAULT ''
);
CREATE INDEX runs_by_project ON runs (project);

CREATE TABLE steps (
  position INTEGER PRIMARY KEY,
  run TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  address TEXT NOT NULL,
  nested INTEGER NOT NULL,
  needs TEXT NOT NULL, -- one address a line
  attempt_ms INTEGER NOT NULL, -- when the last attempt that had this step began
  status TEXT NOT NULL DEFAULT 'waiting',
  reused INTEGER NOT NULL DEFAULT 0,
  settled INTEGER NOT NULL DEFAULT 0,
  offset_ms INTEGER NOT NULL DEFAULT 0,
  duration_ms INTEGER NOT NULL DEFAULT 0,
  error TEXT NOT NULL DEFAULT '',
  output TEXT NOT NULL DEFAULT '',
  UNIQUE (run, address)
);

CREATE TABLE work (
  run TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number INTEGER NOT NULL,
  address TEXT NOT NULL,
  within TEXT NOT NULL, -- one address a line
  key TEXT NOT NULL,
  backend TEXT NOT NULL,
  state TEXT NOT NULL,
  time INTEGER NOT NULL,
  offset_ms INTEGER NOT NULL,
  duration_ms INTEGER NOT NULL,
  calls INTEGER NOT NULL,
  input_tokens INTEGER,
  output_tokens INTEGER,
  nanodollars INTEGER,
  cached INTEGER NOT NULL,
  notional INTEGER NOT NULL,
  input TEXT NOT NULL,
  result TEXT NOT NULL, -- JSON
    PRIMARY KEY (run, number)
) WITHOUT ROWID;
