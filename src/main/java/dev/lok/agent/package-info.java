/// Knows where each coding agent looks for skills and lists its MCP servers.
@NullMarked
package dev.lok.agent;

import org.jspecify.annotations.NullMarked;
