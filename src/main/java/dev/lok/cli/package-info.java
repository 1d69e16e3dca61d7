/// The command line: it parses, calls one operation, and renders the result.
@NullMarked
package dev.lok.cli;

import org.jspecify.annotations.NullMarked;
