/// The one owner of the standard streams.
@NullMarked
package dev.lok.console;

import org.jspecify.annotations.NullMarked;
