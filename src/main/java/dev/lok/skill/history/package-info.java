/// Finds the version in a source's git history that an edited skill is based on.
@NullMarked
package dev.lok.skill.history;

import org.jspecify.annotations.NullMarked;
