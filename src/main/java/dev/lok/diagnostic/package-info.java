/// What went wrong, where, and what to do next. Nothing here prints.
@NullMarked
package dev.lok.diagnostic;

import org.jspecify.annotations.NullMarked;
