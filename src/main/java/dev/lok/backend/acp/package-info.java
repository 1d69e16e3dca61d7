/// Asking an agent that speaks the Agent Client Protocol.
@NullMarked
package dev.lok.backend.acp;

import org.jspecify.annotations.NullMarked;
