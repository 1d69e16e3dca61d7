/// Starts child processes and threads, and stops everything that they started.
@NullMarked
package dev.lok.process;

import org.jspecify.annotations.NullMarked;
