/// The request, reply and failure of one call, for any kind of backend.
@NullMarked
package dev.lok.backend.call;

import org.jspecify.annotations.NullMarked;
