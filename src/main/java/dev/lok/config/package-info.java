/// Reads and merges the config files, and holds the built-in presets and project markers.
@NullMarked
package dev.lok.config;

import org.jspecify.annotations.NullMarked;
