/// Where skills come from: the spellings of a source, and fetching what they name.
@NullMarked
package dev.lok.skill.source;

import org.jspecify.annotations.NullMarked;
