/// The MCP server. Each tool is a command line of lok's, so the two doors cannot differ.
@NullMarked
package dev.lok.mcp;

import org.jspecify.annotations.NullMarked;
