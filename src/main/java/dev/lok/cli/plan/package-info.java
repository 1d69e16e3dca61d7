/// The commands that plan work, and that show reasoning records.
@NullMarked
package dev.lok.cli.plan;

import org.jspecify.annotations.NullMarked;
