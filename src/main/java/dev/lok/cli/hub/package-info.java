/// The commands that find skills in hubs, and publish them there.
@NullMarked
package dev.lok.cli.hub;

import org.jspecify.annotations.NullMarked;
