/// Reads the edits in a model's answer, applies them all or not at all, and takes them back.
@NullMarked
package dev.lok.edit;

import org.jspecify.annotations.NullMarked;
