/// Finding skills in hubs, and publishing them there.
@NullMarked
package dev.lok.hub;

import org.jspecify.annotations.NullMarked;
