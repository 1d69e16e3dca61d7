/// Handles all terminal input and output. No other package uses the standard streams.
@NullMarked
package dev.lok.console;

import org.jspecify.annotations.NullMarked;
