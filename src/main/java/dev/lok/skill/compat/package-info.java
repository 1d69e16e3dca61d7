/// What a skill needs, and whether this machine has it.
@NullMarked
package dev.lok.skill.compat;

import org.jspecify.annotations.NullMarked;
