/// The words in which the terminal and the web page describe waves and their turns.
@NullMarked
package dev.lok.wave.report;

import org.jspecify.annotations.NullMarked;
