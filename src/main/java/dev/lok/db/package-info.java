/// SQLite: opening, migrating and querying a database.
@NullMarked
package dev.lok.db;

import org.jspecify.annotations.NullMarked;
