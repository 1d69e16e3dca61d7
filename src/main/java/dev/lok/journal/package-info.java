/// Records runs, caches answers, and renders reports of recorded runs.
@NullMarked
package dev.lok.journal;

import org.jspecify.annotations.NullMarked;
