/// A fast parser for common command lines, which leaves every other line to picocli.
@NullMarked
package dev.lok.cli.startup;

import org.jspecify.annotations.NullMarked;
