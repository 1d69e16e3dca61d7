package dev.lok.web.page;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.json.ProblemJson;
import dev.lok.run.detach.BackgroundProcess;
import dev.lok.run.detach.Handover;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Carries out a command in a lok process of its own, as `--detach` does. Its run then outlives the
/// request and the server, and takes none of the server's memory.
public record BackgroundRuns(WebContext context) {
  /// Returns once the command has started a run, or has ended without an error and without a run.
  /// An error that kept the run from starting is thrown.
  ///
  /// @param words the command line after `lok`. The command reports its run to the
  ///   `ForegroundLink`.
  /// @param earlierRun the id of the run to resume, or null
  /// @param decisions what the user has approved or declined, as [Handover] takes it
  /// @return `run` with the run's id, or else what the command prints with `--json`
  public Json start(List<String> words, @Nullable String earlierRun, Map<String, Boolean> decisions)
      throws InterruptedException {
    var line = new ArrayList<>(List.of("--json"));
    line.addAll(context.withFlags(words));
    var handover = new Handover(line, context.environment(), Json.object(), earlierRun, decisions);
    return switch (BackgroundProcess.start(handover)) {
      case BackgroundProcess.Started(String run) -> Json.object().with("run", run);
      case BackgroundProcess.Refused refused -> resultOf(refused);
    };
  }

  private static Json resultOf(BackgroundProcess.Refused ended) {
    Json result = JsonText.parse(ended.printed().out()).orElse(Json.NULL);
    List<Diagnostic> problems =
        result.get("problems").items().stream().map(ProblemJson::read).toList();
    if (problems.stream().anyMatch(Diagnostic::isError)) {
      throw new DiagnosticException(ended.exitCode(), problems);
    }
    if (result.isNull()) {
      throw Diagnostic.error(("the run did not start\n" + ended.printed().err()).strip())
          .help("try the command in a terminal")
          .failure();
    }
    return result;
  }
}
