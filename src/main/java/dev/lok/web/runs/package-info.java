/// The runs, and one run as it goes.
@NullMarked
package dev.lok.web.runs;

import org.jspecify.annotations.NullMarked;
