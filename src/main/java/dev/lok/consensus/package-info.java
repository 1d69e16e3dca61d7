/// Combines the answers of several models. This package writes the prompts and counts the votes,
/// and the engine makes the calls.
@NullMarked
package dev.lok.consensus;

import org.jspecify.annotations.NullMarked;
