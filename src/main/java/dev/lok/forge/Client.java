package dev.lok.forge;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.process.Command;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.Watcher;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// A forge's CLI, which knows the user's account.
record Client(String program, Environment environment, Processes processes) {
  private static final Duration LIMIT = Duration.ofMinutes(5);

  boolean isInstalled() {
    return environment.findProgram(program).isPresent();
  }

  Client required() {
    if (!isInstalled()) {
      throw Diagnostic.error("this needs the program `" + program + "`, which was not found")
          .help("install it, and sign in with `" + program + " auth login`")
          .refusal();
    }
    return this;
  }

  /// Every JSON value that it prints; with `--paginate` there is one for each page.
  List<Json> json(List<String> arguments, String stdin) throws InterruptedException {
    String said = run(arguments, stdin);
    List<Json> values = JsonFinder.all(said).stream().map(JsonFinder.Found::value).toList();
    if (values.isEmpty()) {
      throw failure(arguments, "it printed no JSON, only: " + Words.glimpse(said, 200));
    }
    return values;
  }

  String run(List<String> arguments, String stdin) throws InterruptedException {
    var variables = new HashMap<>(environment.variables());
    variables.keySet().removeAll(List.of("GH_FORCE_TTY", "CLICOLOR_FORCE"));
    variables.putAll(Map.of("NO_COLOR", "1", "GH_PROMPT_DISABLED", "1", "NO_PROMPT", "1"));
    try {
      Completion done =
          processes.run(
              new Command(
                  environment.findProgram(program).orElseThrow(),
                  arguments,
                  environment.directory(),
                  variables,
                  stdin,
                  LIMIT),
              Watcher.NONE);
      if (!done.succeeded()) {
        throw failure(
            arguments,
            done.ending() == Completion.Ending.EXITED
                ? Words.ending(done.stderr().isBlank() ? done.stdout() : done.stderr(), 4)
                : "it took too long, or printed too much");
      }
      return done.stdout();
    } catch (IOException e) {
      throw failure(arguments, String.valueOf(e.getMessage()));
    }
  }

  private DiagnosticException failure(List<String> arguments, String reason) {
    return Diagnostic.error(
            "`" + program + " " + String.join(" ", arguments.subList(0, 2)) + "` failed: " + reason)
        .help("check the number and the repository, and that " + program + " is signed in")
        .failure();
  }
}
