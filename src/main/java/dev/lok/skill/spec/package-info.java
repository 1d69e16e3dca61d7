/// Parses `SKILL.md` files leniently, and checks them against the Agent Skills specification.
@NullMarked
package dev.lok.skill.spec;

import org.jspecify.annotations.NullMarked;
