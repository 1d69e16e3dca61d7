/// Reads, hashes, compares and merges a skill's files.
@NullMarked
package dev.lok.skill.content;

import org.jspecify.annotations.NullMarked;
