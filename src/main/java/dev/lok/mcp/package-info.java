/// The MCP server. `run_workflow` and `resume_run` call [dev.lok.run.RunService] directly. The
/// other tools run one of lok's commands, so that a tool and its command cannot differ.
@NullMarked
package dev.lok.mcp;

import org.jspecify.annotations.NullMarked;
