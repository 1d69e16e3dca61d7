/// Child processes and threads: starting them, and ending all that they started.
@NullMarked
package dev.lok.process;

import org.jspecify.annotations.NullMarked;
