/// Where each coding agent looks for skills, and keeps its MCP servers.
@NullMarked
package dev.lok.agent;

import org.jspecify.annotations.NullMarked;
