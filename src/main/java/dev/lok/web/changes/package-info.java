/// Changes to skills, each after a preview.
@NullMarked
package dev.lok.web.changes;

import org.jspecify.annotations.NullMarked;
