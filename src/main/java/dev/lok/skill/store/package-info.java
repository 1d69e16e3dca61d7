/// Stores skills on disk: the lock file, the store, the agents' folders, and atomic changes to
/// them.
@NullMarked
package dev.lok.skill.store;

import org.jspecify.annotations.NullMarked;
