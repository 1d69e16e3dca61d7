/// The full-screen list that filters as the user types, and previews the highlighted item.
@NullMarked
package dev.lok.cli.picker;

import org.jspecify.annotations.NullMarked;
