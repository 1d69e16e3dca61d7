/// Describes errors and warnings with their locations and hints. Nothing in this package prints.
@NullMarked
package dev.lok.diagnostic;

import org.jspecify.annotations.NullMarked;
