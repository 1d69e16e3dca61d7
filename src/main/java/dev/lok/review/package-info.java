/// Checks review findings against the code, then merges, ranks and renders them.
@NullMarked
package dev.lok.review;

import org.jspecify.annotations.NullMarked;
