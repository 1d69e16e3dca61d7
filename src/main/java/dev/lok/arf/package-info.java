/// Keeps reasoning records in the Agent Reasoning Format, on the orphan branch `arf`.
@NullMarked
package dev.lok.arf;

import org.jspecify.annotations.NullMarked;
