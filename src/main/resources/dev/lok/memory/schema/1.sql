CREATE TABLE memories (
  id INTEGER PRIMARY KEY AUTOINCREMENT, -- so that a forgotten id never comes to mean something else
  scope TEXT NOT NULL,
  kind TEXT NOT NULL,
  identity TEXT NOT NULL,
  fields TEXT NOT NULL, -- JSON
  history TEXT NOT NULL, -- JSON
  updated INTEGER NOT NULL,
  UNIQUE (scope, kind, identity)
);

CREATE VIRTUAL TABLE search USING fts5 (words, tokenize = 'porter unicode61');
