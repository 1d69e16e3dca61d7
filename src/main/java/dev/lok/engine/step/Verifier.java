package dev.lok.engine.step;

import dev.lok.config.Team;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.DefaultVerifyCommands;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.RunContext;
import dev.lok.template.Scope;
import dev.lok.template.ShellTemplate;
import dev.lok.workflow.EditOptions;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.Optional;

/// Runs a step's `verify`.
record Verifier(RunContext run, Step step, StepAddress at, EditOptions.Verify verify, Scope scope) {
  /// Runs the check in `directory`, and returns the error if it fails.
  Optional<StepError> check(Path directory) throws InterruptedException {
    Optional<ShellTemplate> script = script(directory);
    if (script.isEmpty()) {
      if (verify instanceof EditOptions.Detected(boolean required)) {
        Diagnostic none =
            Diagnostic.error("lok knows no check for this project")
                .help("name a command in `verify`, or pass --verify");
        if (required) {
          return Optional.of(StepError.of("verify", none));
        }
        run.warn(at, "the edits are not verified, since " + none.message() + "; " + none.help());
      }
      return Optional.empty();
    }
    run.tell(at, "verifying with " + MessageText.glimpse(script.get().text(), 60));
    StepError error = new ShellRunner(run, step, at).runIn(directory, script.get(), scope).error();
    return Optional.ofNullable(error)
        .map(
            failed ->
                StepError.of(
                    "verify",
                    "`"
                        + MessageText.glimpse(script.get().text(), 60)
                        + "` failed: "
                        + failed.cause(),
                    "resume to ask again, or say more in the prompt or spec"));
  }

  private Optional<ShellTemplate> script(Path directory) {
    Team team = run.workspace().project().team();
    return switch (verify) {
      case EditOptions.Unverified _ -> Optional.empty();
      case EditOptions.Given(ShellTemplate script) -> Optional.of(script);
      case EditOptions.Detected _ ->
          Optional.ofNullable(run.options().edits().verify())
              .or(() -> Optional.ofNullable(team).map(Team::verify))
              .or(() -> DefaultVerifyCommands.detect(directory))
              .map(
                  command ->
                      ShellTemplate.literal(
                          DefaultVerifyCommands.ofLanguage(command).orElse(command)));
    };
  }
}
