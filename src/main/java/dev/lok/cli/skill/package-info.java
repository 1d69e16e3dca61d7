/// The commands that work on installed skills.
@NullMarked
package dev.lok.cli.skill;

import org.jspecify.annotations.NullMarked;
