package dev.lok.skill.compat;

import dev.lok.diagnostic.MessageText;
import java.util.List;

/// One thing that a skill needs.
///
/// @param names alternatives, any one of which is enough
/// @param installers the install commands that the skill offers, each as a list of words
public record Requirement(
    Kind kind, List<String> names, boolean optional, List<List<String>> installers) {
  /// The kind of requirement. lok cannot check `OTHER`.
  public enum Kind {
    PROGRAM,
    VARIABLE,
    PYTHON_PACKAGE,
    NODE_PACKAGE,
    MCP_SERVER,
    CAPABILITY,
    OS,
    UNREADABLE,
    OTHER
  }

  Requirement(Kind kind, String name, boolean optional) {
    this(kind, List.of(name), optional, List.of());
  }

  public String label() {
    return MessageText.glimpse(String.join(" or ", names), 200);
  }
}
