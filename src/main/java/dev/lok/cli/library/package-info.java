/// The flags and printing that the commands for skills and locked workflows share.
@NullMarked
package dev.lok.cli.library;

import org.jspecify.annotations.NullMarked;
