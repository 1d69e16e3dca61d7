/// The project that a command runs in: its root, its settings, its team, and the trust in it.
@NullMarked
package dev.lok.project;

import org.jspecify.annotations.NullMarked;
