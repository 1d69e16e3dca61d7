/// Reads a skill's requirements, and checks whether this machine meets them.
@NullMarked
package dev.lok.skill.compat;

import org.jspecify.annotations.NullMarked;
