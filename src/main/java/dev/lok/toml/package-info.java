/// Parses TOML into a tree that keeps source positions, and reads typed values from that tree.
@NullMarked
package dev.lok.toml;

import org.jspecify.annotations.NullMarked;
