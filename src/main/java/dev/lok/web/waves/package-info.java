/// Waves, their turns and what is next.
@NullMarked
package dev.lok.web.waves;

import org.jspecify.annotations.NullMarked;
