/// Reads the edits in a model's answer. It touches no file.
@NullMarked
package dev.lok.edit.parse;

import org.jspecify.annotations.NullMarked;
