/// `SKILL.md`: reading it as people write it, and checking it against the Agent Skills spec.
@NullMarked
package dev.lok.skill.spec;

import org.jspecify.annotations.NullMarked;
