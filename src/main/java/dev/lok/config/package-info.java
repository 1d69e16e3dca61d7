/// Settings: the layers of files, the presets under them, and the user's consent to a project's.
@NullMarked
package dev.lok.config;

import org.jspecify.annotations.NullMarked;
