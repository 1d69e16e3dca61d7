/// JSON values: parsing, printing, finding them in prose, and checking them against a schema.
@NullMarked
package dev.lok.json;

import org.jspecify.annotations.NullMarked;
