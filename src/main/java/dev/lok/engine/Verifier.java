package dev.lok.engine;

import dev.lok.config.Team;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.edit.Checks;
import dev.lok.template.Scope;
import dev.lok.template.Script;
import dev.lok.workflow.Editing;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.Optional;

/// Runs a step's `verify`.
record Verifier(Run run, Step step, Address at, Editing.Verify verify, Scope scope) {
  /// Why the files under `directory` do not pass, if they do not.
  Optional<Fault> check(Path directory) throws InterruptedException {
    Optional<Script> script = script(directory);
    if (script.isEmpty()) {
      if (verify instanceof Editing.Detected(boolean required)) {
        Diagnostic none =
            Diagnostic.error("lok knows no check for this project")
                .help("name a command in `verify`, or pass --verify");
        if (required) {
          return Optional.of(Fault.of("verify", none));
        }
        run.warn(at, "the edits are not verified, since " + none.message() + "; " + none.help());
      }
      return Optional.empty();
    }
    run.tell(at, "verifying with " + Words.glimpse(script.get().text(), 60));
    Fault fault = new ShellRunner(run, step, at).runIn(directory, script.get(), scope).fault();
    return Optional.ofNullable(fault)
        .map(
            failed ->
                Fault.of(
                    "verify",
                    "`" + Words.glimpse(script.get().text(), 60) + "` failed: " + failed.cause(),
                    "resume to ask again, or say more in the prompt or spec"));
  }

  private Optional<Script> script(Path directory) {
    Team team = run.workspace().project().team();
    return switch (verify) {
      case Editing.Unverified _ -> Optional.empty();
      case Editing.Given(Script script) -> Optional.of(script);
      case Editing.Detected _ ->
          Optional.ofNullable(run.terms().edits().verify())
              .or(() -> Optional.ofNullable(team).map(Team::verify))
              .or(() -> Checks.detect(directory))
              .map(command -> Script.literal(Checks.ofLanguage(command).orElse(command)));
    };
  }
}
