/// Parses and prints JSON, finds it in prose, and validates it against a schema.
@NullMarked
package dev.lok.json;

import org.jspecify.annotations.NullMarked;
