/// The library of skills and locked workflows, on which the operations in `skill.ops` work.
@NullMarked
package dev.lok.skill;

import org.jspecify.annotations.NullMarked;
