/// Asks backends for answers, and combines their answers.
@NullMarked
package dev.lok.engine.call;

import org.jspecify.annotations.NullMarked;
