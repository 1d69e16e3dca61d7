/// A skill's files: how they are read from a tree, hashed, compared and merged.
@NullMarked
package dev.lok.skill.content;

import org.jspecify.annotations.NullMarked;
