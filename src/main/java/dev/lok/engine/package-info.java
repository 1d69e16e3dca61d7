/// Runs a checked workflow. It reports through [dev.lok.engine.event.Event]s and never prints.
@NullMarked
package dev.lok.engine;

import org.jspecify.annotations.NullMarked;
