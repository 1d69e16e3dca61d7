/// Git: the system's own for transport, and JGit for objects, diffs and merges.
@NullMarked
package dev.lok.git;

import org.jspecify.annotations.NullMarked;
