/// The commands that put a question to backends.
@NullMarked
package dev.lok.cli.ask;

import org.jspecify.annotations.NullMarked;
