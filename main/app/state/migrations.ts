/** A database's `user_version` is how many of these it has had. Only ever append. */
export const migrations = [
  `CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   CREATE TABLE recent_file (turn INTEGER PRIMARY KEY, file TEXT NOT NULL UNIQUE) STRICT;`,
  `CREATE TABLE query_history (turn INTEGER PRIMARY KEY, sql TEXT NOT NULL UNIQUE) STRICT;
   CREATE TABLE named_query (name TEXT PRIMARY KEY, sql TEXT NOT NULL) STRICT;`,
];
