/// Reads the roadmap and specs that `plan`, `spec` and `implement` use.
@NullMarked
package dev.lok.plan;

import org.jspecify.annotations.NullMarked;
