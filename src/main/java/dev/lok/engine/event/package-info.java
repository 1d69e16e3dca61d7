/// The events and results that a run produces.
@NullMarked
package dev.lok.engine.event;

import org.jspecify.annotations.NullMarked;
