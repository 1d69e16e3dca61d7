package dev.lok.skill.compat;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import java.util.List;

/// What one skill lacks on this machine.
public record CompatibilityReport(List<Lack> lacks) {
  /// From best to worst.
  public enum Status {
    OK,
    DEGRADED,
    BLOCKED
  }

  /// Something that is missing, and how to get it.
  ///
  /// @param command the words of a command that installs it here; none if lok knows of none
  /// @param file the list of packages that asks for it; empty if the skill declares it itself
  public record Lack(Requirement requirement, String advice, List<String> command, String file) {
    Lack(Requirement requirement, String advice, List<String> command) {
      this(requirement, advice, command, "");
    }

    public String title() {
      return MessageText.keyword(requirement.kind())
              .replace('_', ' ')
              .replace("mcp", "MCP")
              .replace("python", "Python")
              .replace("node", "Node")
          + " "
          + requirement.label();
    }

    Json toJson() {
      return Json.object()
          .with("kind", MessageText.keyword(requirement.kind()))
          .with("name", requirement.label())
          .with("optional", requirement.optional())
          .with("file", file.isEmpty() ? null : file)
          .with("help", advice)
          .with("command", command.isEmpty() ? null : ShellWords.line(command));
    }
  }

  public Status status() {
    return lacks.isEmpty()
        ? Status.OK
        : lacks.stream().allMatch(lack -> lack.requirement.optional())
            ? Status.DEGRADED
            : Status.BLOCKED;
  }

  public Json.Obj addedTo(Json.Obj skill) {
    return skill
        .with("status", MessageText.keyword(status()))
        .with("missing", Json.array(lacks, Lack::toJson));
  }
}
