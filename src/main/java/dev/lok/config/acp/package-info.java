/// What lok knows of the agents that speak the Agent Client Protocol.
@NullMarked
package dev.lok.config.acp;

import org.jspecify.annotations.NullMarked;
