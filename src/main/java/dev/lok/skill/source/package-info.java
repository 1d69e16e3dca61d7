/// Parses the sources that skills come from, and fetches them.
@NullMarked
package dev.lok.skill.source;

import org.jspecify.annotations.NullMarked;
