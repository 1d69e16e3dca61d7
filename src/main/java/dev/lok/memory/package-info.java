/// Stores facts, relationships and entities for later workflow runs.
@NullMarked
package dev.lok.memory;

import org.jspecify.annotations.NullMarked;
