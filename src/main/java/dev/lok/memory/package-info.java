/// Facts, relationships and entities that workflows keep for later ones.
@NullMarked
package dev.lok.memory;

import org.jspecify.annotations.NullMarked;
