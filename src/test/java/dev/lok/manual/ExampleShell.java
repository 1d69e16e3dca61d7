package dev.lok.manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.scenario.Ending;
import dev.lok.scenario.Scenario;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/// Runs the commands of one page, as a reader would type them in `/home/me/shop`.
final class ExampleShell {
  private static final Path SETUPS = Path.of("src/test/resources/manual").toAbsolutePath();
  private static final Pattern RUN_ID = Pattern.compile("\\b[0-9a-f]{12}\\b");

  private final Scenario scenario;
  private final Map<String, String> realIds = new HashMap<>();
  private int lastExitCode;

  /// Runs `common.sh`, and then the page's own setup script if it has one.
  ExampleShell(Scenario scenario, Page page) {
    this.scenario = scenario;
    String own = page.toString().replaceAll("^docs/|\\.md$", "") + ".sh";
    scenario
        .env("SETUPS", SETUPS.toString())
        .sh(
            "set -e; . \"$SETUPS/common.sh\""
                + (Files.exists(SETUPS.resolve(own)) ? "; . \"$SETUPS/" + own + "\"" : ""))
        .exits(0);
  }

  void write(String file, String text) {
    scenario.file(file, text).path(file).toFile().setExecutable(text.startsWith("#!"));
  }

  /// Returns what the command prints on stdout and stderr.
  String run(String typed) {
    if (typed.equals("echo $?")) {
      return lastExitCode + "\n";
    }
    String line =
        RUN_ID.matcher(typed).replaceAll(id -> realIds.getOrDefault(id.group(), id.group()));
    String output = LokLine.parse(line).map(this::runLok).orElseGet(() -> runScript(line));
    return output
        .replace(scenario.path("~/").toString(), "/home/me")
        .replace(scenario.path(".").toString(), "/home/me/shop")
        .replace(scenario.path("..").toString(), "/home/me");
  }

  /// Remembers which run each shown id stands for, so that later commands can name it.
  void pairIds(String shown, String real) {
    List<String> shownIds = ids(shown);
    List<String> ids = ids(real);
    for (int at = 0; at < Math.min(shownIds.size(), ids.size()); at++) {
      realIds.putIfAbsent(shownIds.get(at), ids.get(at));
    }
  }

  private static List<String> ids(String text) {
    return RUN_ID.matcher(text).results().map(MatchResult::group).distinct().toList();
  }

  private String runLok(LokLine line) {
    scenario.later(Duration.ofSeconds(1));
    scenario.stdin(line.before().isEmpty() ? "" : scenario.sh(line.before()).out());
    var terminal = new ByteArrayOutputStream();
    var stdout = line.after().isEmpty() ? terminal : new ByteArrayOutputStream();
    List<String> arguments =
        line.arguments().stream()
            .map(word -> word.startsWith("~/") ? scenario.path(word).toString() : word)
            .toList();
    lastExitCode = scenario.run(arguments, line.variables(), stdout, terminal);
    if (line.after().isEmpty()) {
      return terminal.toString(UTF_8);
    }
    scenario.file("../piped", stdout.toByteArray());
    return terminal.toString(UTF_8) + runScript("cat ../piped |" + line.after());
  }

  private String runScript(String script) {
    Ending ending = scenario.sh("exec 2>&1; " + script);
    lastExitCode = ending.code();
    return ending.out();
  }
}
