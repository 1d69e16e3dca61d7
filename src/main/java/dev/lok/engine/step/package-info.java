/// Runs each type of step.
@NullMarked
package dev.lok.engine.step;

import org.jspecify.annotations.NullMarked;
