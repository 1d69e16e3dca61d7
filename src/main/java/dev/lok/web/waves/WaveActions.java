package dev.lok.web.waves;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.wave.StopOutcome;
import dev.lok.wave.WaveService;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.file.WaveTrust;
import dev.lok.web.page.Address;
import dev.lok.web.page.BackgroundRuns;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Runs, stops and starts the wave that a request names.
record WaveActions(Request request, WaveService waves, String name) {
  static WaveActions of(Request request) {
    return new WaveActions(request, WaveViews.of(request).waves(), request.get("wave"));
  }

  /// Returns once the first turn has a run. The turns go on in a process of their own, which checks
  /// the fingerprint again before each of them.
  Redirect run() throws InterruptedException {
    String shown = request.get("shown");
    new WaveTrust(waves.workspace())
        .requireAsShown(new WaveCatalog(waves.workspace()).load(name), shown);
    Json result =
        new BackgroundRuns(request.context())
            .start(List.of("wave", "run", name), null, Map.of(shown, true));
    if (!result.get("run").isNull()) {
      return done(
          "run", "Started run " + result.get("run").string() + ". It goes on if you end lok ui.");
    }
    Json outcome = result.get("waves").items().stream().findFirst().orElse(Json.NULL);
    List<Diagnostic> problems =
        Stream.concat(outcome.get("problems").items().stream(), Stream.of(result.get("error")))
            .filter(problem -> !problem.isNull())
            .map(ProblemJson::read)
            .distinct()
            .toList();
    if (!problems.isEmpty()) {
      throw new DiagnosticException(ExitCode.USAGE, problems);
    }
    return done("run", "No turn started: " + outcome.get("reason").string() + ".");
  }

  Redirect stop() throws InterruptedException {
    StopOutcome outcome = waves.stop(name);
    if (outcome.warning() != null) {
      request.warn(outcome.warning());
    }
    String ended = outcome.endedRun() == null ? "" : "Ended run " + outcome.endedRun() + ". ";
    return done("stop", ended + "Wave " + name + " is stopped until you start it again.");
  }

  Redirect start() throws InterruptedException {
    boolean wasHeld = waves.start(name).isPresent();
    return done(
        "start", "Wave " + name + (wasHeld ? " goes on at the next tick." : " was not stopped."));
  }

  private Redirect done(String action, String text) {
    return new Redirect(
        request.find("from").isPresent() ? Address.of("waves") : Address.of("waves", name),
        Notice.of(text, request.command("wave", action, name)));
  }
}
