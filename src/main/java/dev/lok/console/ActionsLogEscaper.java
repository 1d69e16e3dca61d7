package dev.lok.console;

import dev.lok.process.Environment;
import java.util.Optional;
import java.util.regex.Pattern;

/// The runner of GitHub Actions obeys lines in the log, so others' text must not look like one.
final class ActionsLogEscaper {
  /// The runner's comparisons pass over invisible characters.
  private static final String UNSEEN = "[\\p{Z}\\p{C}\\p{M}&&[^\\r\\n]]*+";

  private static final Pattern COMMAND =
      Pattern.compile(
          "(?m)^" + UNSEEN + ":(?=" + UNSEEN + ":)|#(?=" + UNSEEN + "#" + UNSEEN + "\\[)");

  private ActionsLogEscaper() {}

  /// What a lok inside a step of lok's prints goes to that step, and not to the log.
  static boolean isRunning(Environment environment) {
    return environment.variable("GITHUB_ACTIONS").equals(Optional.of("true"))
        && environment.variables().keySet().stream()
            .noneMatch(name -> name.startsWith("LOK_CHILD_"));
  }

  /// `::x` becomes `:\:x`, and the older form `##[x]` becomes `#\#[x]`.
  static String defused(String text) {
    return COMMAND.matcher(text).replaceAll("$0\\\\");
  }

  /// The same data, since no line of JSON starts with a colon.
  static String defusedJson(String json) {
    return json.replace("#", "\\u0023");
  }
}
