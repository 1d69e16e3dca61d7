/// Reads, writes and locks files safely.
@NullMarked
package dev.lok.files;

import org.jspecify.annotations.NullMarked;
