/// Lays out a diff for the web page: old and new side by side, with the changed words marked.
@NullMarked
package dev.lok.git.diff;

import org.jspecify.annotations.NullMarked;
