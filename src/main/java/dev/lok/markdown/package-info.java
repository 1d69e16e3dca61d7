/// Reads the parts of Markdown that models' answers and skills are made of.
@NullMarked
package dev.lok.markdown;

import org.jspecify.annotations.NullMarked;
