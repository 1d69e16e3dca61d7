package dev.lok.review;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/// A repository with a staged bug, and the words to script reviewers with.
abstract class ReviewScenario extends ScenarioTest {
  static final String NOTHING = "{\"findings\": []}";
  static final String LINE = "return sum(xs) / n";

  @BeforeEach
  void stageABug() {
    lok.file("a.py", "def f(xs):\n    check(xs)\n    return 0\n")
        .sh("git init -q && git add -A && git commit -qm start")
        .exits(0);
    lok.file("a.py", "def f(xs):\n    n = len(xs)\n    " + LINE + "\n").sh("git add a.py").exits(0);
  }

  static Json.Obj finding(String file, int line, String severity, String title, String quote) {
    return Json.object()
        .with("file", file)
        .with("line", line)
        .with("severity", severity)
        .with("title", title)
        .with("quote", quote);
  }

  static Json.Obj division() {
    return finding("a.py", 3, "important", "Division by zero on an empty list", LINE)
        .with("detail", "n is 0.")
        .with("fix", "Return early.");
  }

  static String answer(Json... findings) {
    return JsonText.compact(Json.object().with("findings", new Json.Arr(List.of(findings))));
  }

  /// Those fields of each entry of a list, with spaces between.
  static List<String> listed(Ending ending, String list, String... fields) {
    return ending.json().get(list).items().stream()
        .map(
            entry ->
                Stream.of(fields).map(field -> entry.get(field).display()).collect(joining(" ")))
        .toList();
  }
}
