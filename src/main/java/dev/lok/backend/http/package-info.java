/// Calls HTTP APIs, and parses their responses.
@NullMarked
package dev.lok.backend.http;

import org.jspecify.annotations.NullMarked;
