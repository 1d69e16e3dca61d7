/// Starts, resumes and undoes runs, for the terminal and the MCP server alike. Begin at
/// [RunService]. Nothing here parses a command line or prints.
@NullMarked
package dev.lok.run;

import org.jspecify.annotations.NullMarked;
