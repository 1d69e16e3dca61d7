/// The HTTP client.
@NullMarked
package dev.lok.http;

import org.jspecify.annotations.NullMarked;
