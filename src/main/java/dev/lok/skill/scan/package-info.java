/// Scans a skill's text for known ways of turning an agent against its user.
@NullMarked
package dev.lok.skill.scan;

import org.jspecify.annotations.NullMarked;
