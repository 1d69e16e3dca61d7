/// What counts as a secret, and how it is hidden.
@NullMarked
package dev.lok.secret;

import org.jspecify.annotations.NullMarked;
