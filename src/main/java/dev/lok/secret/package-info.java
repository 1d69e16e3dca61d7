/// Recognises secrets and masks them in text.
@NullMarked
package dev.lok.secret;

import org.jspecify.annotations.NullMarked;
