/// Works with git repositories. The system's git does transfers, and JGit reads objects, diffs and
/// merges.
@NullMarked
package dev.lok.git;

import org.jspecify.annotations.NullMarked;
