/// Asking one model one question, through an agent CLI or an HTTP API.
@NullMarked
package dev.lok.backend;

import org.jspecify.annotations.NullMarked;
