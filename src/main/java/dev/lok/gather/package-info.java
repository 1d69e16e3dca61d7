/// What lok sends to models about a project: diffs, files and logs, in parts, and what it leaves
/// out.
@NullMarked
package dev.lok.gather;

import org.jspecify.annotations.NullMarked;
