package dev.lok.skill.compat;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import java.util.List;

/// The requirements of one skill that this machine does not meet.
public record CompatibilityReport(List<Lack> lacks) {
  /// The overall result, ordered from best to worst.
  public enum Status {
    OK,
    DEGRADED,
    BLOCKED
  }

  /// A missing requirement, and how to get it.
  ///
  /// @param command the command that installs it, or an empty list if lok knows none
  /// @param file the dependency file that lists it, or empty if the skill declares it directly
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

    /// Returns what follows the title, such as ` (optional)`. It may be empty.
    public String remark() {
      if (file.isEmpty()) {
        return requirement.optional() ? " (optional)" : "";
      }
      return requirement.kind() == Requirement.Kind.UNREADABLE
          ? ""
          : " (" + MessageText.glimpse(file, 100) + ")";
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
