/// Opens, migrates and queries SQLite databases.
@NullMarked
package dev.lok.db;

import org.jspecify.annotations.NullMarked;
