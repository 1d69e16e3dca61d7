/// Looks in a skill's text for the known ways to turn an agent against its user.
@NullMarked
package dev.lok.skill.scan;

import org.jspecify.annotations.NullMarked;
