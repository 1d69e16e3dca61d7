/// The roadmap and the specs that `plan`, `spec` and `implement` work through.
@NullMarked
package dev.lok.plan;

import org.jspecify.annotations.NullMarked;
