/// Collects diffs, files and logs for models, splits them into prompts, and reports what was left
/// out.
@NullMarked
package dev.lok.gather;

import org.jspecify.annotations.NullMarked;
