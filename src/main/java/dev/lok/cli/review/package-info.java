/// The commands that review or explain code.
@NullMarked
package dev.lok.cli.review;

import org.jspecify.annotations.NullMarked;
