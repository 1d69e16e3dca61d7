package dev.lok.console;

import dev.lok.process.Environment;
import java.util.Optional;
import java.util.regex.Pattern;

/// Escapes text from models and scripts, so that the GitHub Actions runner cannot mistake it for a
/// workflow command in the log.
final class ActionsLogEscaper {
  /// Matches invisible characters, which the runner ignores when it looks for a command.
  private static final String UNSEEN = "[\\p{Z}\\p{C}\\p{M}&&[^\\r\\n]]*+";

  private static final Pattern COMMAND =
      Pattern.compile(
          "(?m)^" + UNSEEN + ":(?=" + UNSEEN + ":)|#(?=" + UNSEEN + "#" + UNSEEN + "\\[)");

  private ActionsLogEscaper() {}

  /// Whether lok writes to an Actions log. A lok started by a workflow step does not, because its
  /// output goes to that step.
  static boolean isRunning(Environment environment) {
    return environment.variable("GITHUB_ACTIONS").equals(Optional.of("true"))
        && environment.variables().keySet().stream()
            .noneMatch(name -> name.startsWith("LOK_CHILD_"));
  }

  /// Changes `::x` to `:\:x`, and the older form `##[x]` to `#\#[x]`.
  static String defused(String text) {
    return COMMAND.matcher(text).replaceAll("$0\\\\");
  }

  /// Escapes JSON without changing its data. Only `#` matters, because no line of JSON starts with
  /// a colon.
  static String defusedJson(String json) {
    return json.replace("#", "\\u0023");
  }
}
