/// Searches hubs for skills, and publishes skills to them.
@NullMarked
package dev.lok.hub;

import org.jspecify.annotations.NullMarked;
