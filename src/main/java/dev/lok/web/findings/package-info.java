/// What reviews have found, in its code.
@NullMarked
package dev.lok.web.findings;

import org.jspecify.annotations.NullMarked;
