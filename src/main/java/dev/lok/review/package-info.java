/// Findings: how they are checked against the code, merged, ranked and written out.
@NullMarked
package dev.lok.review;

import org.jspecify.annotations.NullMarked;
