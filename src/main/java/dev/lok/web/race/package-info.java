/// A race's attempts, side by side.
@NullMarked
package dev.lok.web.race;

import org.jspecify.annotations.NullMarked;
