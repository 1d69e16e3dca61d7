package dev.lok.material;

import dev.lok.diagnostic.Words;
import dev.lok.forge.Forge;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/// The failed checks of a pull request, each with as much of its log as fits a part.
record CheckLogs(Forge.Checks checks) {
  private static final Pattern COLOUR_OR_NUL = Pattern.compile("\\e\\[[\\d;]*[A-Za-z]|\0");

  Material toMaterial() {
    var gaps = new ArrayList<Gap>();
    var failed = new ArrayList<Json>();
    for (Forge.FailedCheck check : checks.failed()) {
      List<String> lines = COLOUR_OR_NUL.matcher(check.log()).replaceAll("").lines().toList();
      List<String> end = ending(lines);
      int cut = lines.size() - end.size();
      if (!check.lack().isEmpty()) {
        gaps.add(Gap.leftOut(check.name(), check.lack()));
      } else if (cut > 0) {
        gaps.add(Gap.leftOut(check.name(), "the first " + cut + " lines of its log"));
      }
      failed.add(
          Json.object()
              .with("name", check.name())
              .with("url", check.url())
              .with("log", String.join("\n", end).strip()));
    }
    return new Material(
        failed.size()
            + " of "
            + Words.count(checks.total(), "check")
            + " failed"
            + (checks.pending() == 0 ? "" : ", with " + checks.pending() + " still running"),
        Json.object().with("checks", new Json.Arr(failed)),
        gaps);
  }

  /// A log says at its end why it failed.
  private static List<String> ending(List<String> lines) {
    return lines.isEmpty()
        ? lines
        : Parts.split(lines.reversed(), line -> line).getFirst().reversed();
  }
}
