/// Finds the settings and files of a project that need the user's consent, and stores that consent.
@NullMarked
package dev.lok.config.trust;

import org.jspecify.annotations.NullMarked;
