/// Runs agent CLIs, and parses what they print.
@NullMarked
package dev.lok.backend.cli;

import org.jspecify.annotations.NullMarked;
