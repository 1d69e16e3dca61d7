/// The commands about earlier runs and what they stored.
@NullMarked
package dev.lok.cli.runs;

import org.jspecify.annotations.NullMarked;
