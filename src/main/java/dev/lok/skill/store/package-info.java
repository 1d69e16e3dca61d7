/// Where skills live: the lock, the store, the agents' folders, and changing them all at once.
@NullMarked
package dev.lok.skill.store;

import org.jspecify.annotations.NullMarked;
