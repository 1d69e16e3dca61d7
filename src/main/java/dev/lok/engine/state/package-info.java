/// The state that the steps of one run share.
@NullMarked
package dev.lok.engine.state;

import org.jspecify.annotations.NullMarked;
