/// The commands that show and change settings.
@NullMarked
package dev.lok.cli.setup;

import org.jspecify.annotations.NullMarked;
