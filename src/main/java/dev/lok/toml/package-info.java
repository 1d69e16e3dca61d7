/// TOML as a tree that remembers where each part was written, and typed reading of that tree.
@NullMarked
package dev.lok.toml;

import org.jspecify.annotations.NullMarked;
