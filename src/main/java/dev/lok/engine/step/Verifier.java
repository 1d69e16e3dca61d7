package dev.lok.engine.step;

import dev.lok.config.Team;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.DefaultVerifyCommands;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.RunContext;
import dev.lok.process.ProcessRunner;
import dev.lok.template.Scope;
import dev.lok.template.ShellTemplate;
import dev.lok.workflow.EditOptions;
import dev.lok.workflow.Step;
import dev.lok.worktree.Attempt;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Runs a step's `verify`.
record Verifier(RunContext run, Step step, StepAddress at, EditOptions.Verify verify, Scope scope) {
  /// How many lines of each stream an attempt keeps, and its agent is shown.
  private static final int MOST_OUTPUT_LINES = 120;

  private static final int MOST_OUTPUT_CHARS = 16_000;

  private static final int COMMAND_NOT_FOUND = 127;

  /// How dash and bash report a program that is not on the PATH.
  private static final Pattern NOT_FOUND =
      Pattern.compile("(?m): ([^\\s/:]+): (?:command )?not found$");

  /// What a check in a workspace said, and the error if it failed.
  record Result(Attempt.@Nullable Check check, Optional<StepError> error) {}

  /// Runs the check in `directory`, and returns the error if it fails.
  Optional<StepError> check(Path directory) throws InterruptedException {
    Optional<ShellTemplate> script = script(directory);
    if (script.isEmpty()) {
      return lackOfCheck();
    }
    run.tell(at, "verifying with " + MessageText.glimpse(script.get().text(), 60));
    return errorOf(
        script.get(), new ShellRunner(run, step, at).runIn(directory, script.get(), scope));
  }

  /// Runs the check in a workspace. The command is detected in the user's own folder first, so that
  /// an agent cannot escape it by deleting a file such as `package.json`.
  Result checkWorkspace(Path directory, ProcessRunner confined, Runnable onStart)
      throws InterruptedException {
    Optional<ShellTemplate> script =
        script(run.workspace().environment().directory()).or(() -> script(directory));
    if (script.isEmpty()) {
      return new Result(
          null,
          verify instanceof EditOptions.Detected(boolean required) && required
              ? lackOfCheck()
              : Optional.empty());
    }
    onStart.run();
    ActionResult result =
        new ShellRunner(run, step, at, confined).runIn(directory, script.get(), scope);
    Optional<StepError> error = errorOf(script.get(), result).map(run.redactor()::redacted);
    return new Result(
        new Attempt.Check(
            run.redactor().secrets().mask(script.get().text().strip()),
            error.isEmpty(),
            outputOf(result)),
        error);
  }

  /// The text of the check as it is found in the user's folder, or empty if there is none.
  String command() {
    return script(run.workspace().environment().directory()).map(ShellTemplate::text).orElse("");
  }

  /// Compares an agent's `work` with what is `left` of it after the check. A check that takes all
  /// of it back, or deletes a file of the project, has not judged that work. One that takes back a
  /// part may only have tidied up, so that is a warning.
  Optional<StepError> damageTo(ChangeSet work, ChangeSet left, String backend) {
    List<String> deleted = except(left.deletedPaths(), work.deletedPaths());
    List<String> undone = except(work.paths(), left.paths());
    if (deleted.isEmpty() && undone.isEmpty()) {
      return Optional.empty();
    }
    String what =
        deleted.isEmpty()
            ? "`verify` took back the changes to " + EditRules.named(undone)
            : "`verify` deleted " + EditRules.named(deleted);
    if (deleted.isEmpty() && !left.isEmpty()) {
      run.warn(at, backend + ": " + what + ", so they are left out");
      return Optional.empty();
    }
    return Optional.of(
        StepError.of(
            "verify",
            Diagnostic.error(what).help("use a command that leaves the agent's files in place")));
  }

  private static List<String> except(List<String> paths, List<String> others) {
    Set<String> excluded = Set.copyOf(others);
    return paths.stream().filter(path -> !excluded.contains(path)).toList();
  }

  /// Warns that edits go unchecked although a check was wanted, or returns an error if one is
  /// required.
  Optional<StepError> lackOfCheck() {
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

  private static Optional<StepError> errorOf(ShellTemplate script, ActionResult result) {
    Optional<String> missing = missingProgram(script, result);
    if (missing.isPresent()) {
      return Optional.of(
          StepError.of(
              "verify",
              Diagnostic.error(
                      "the check cannot run, since there is no program `" + missing.get() + "`")
                  .help("install it, or name another command in `verify` or with --verify")));
    }
    return Optional.ofNullable(result.error())
        .map(
            failed ->
                StepError.of(
                    "verify",
                    "`" + MessageText.glimpse(script.text(), 60) + "` failed: " + failed.cause(),
                    "resume to ask again, or say more in the prompt or spec"));
  }

  /// Returns a program that the check itself names and the shell did not find on the PATH. No edit
  /// can repair that. A missing file, or a program that the project's own scripts call, may be the
  /// agent's mistake, and so is worth a retry.
  private static Optional<String> missingProgram(ShellTemplate script, ActionResult result) {
    if (!(result.trace() instanceof ActionResult.Exit(int code, _, String stderr))
        || code != COMMAND_NOT_FOUND) {
      return Optional.empty();
    }
    List<String> words = List.of(script.text().split("[\\s;&|()]+", -1));
    return NOT_FOUND
        .matcher(stderr)
        .results()
        .map(match -> match.group(1))
        .filter(words::contains)
        .findFirst();
  }

  private String outputOf(ActionResult result) {
    var parts = new ArrayList<String>();
    if (result.trace() instanceof ActionResult.Exit(_, String stdout, String stderr)) {
      Stream.of(stdout, stderr)
          .filter(text -> !text.isEmpty())
          .map(this::endOf)
          .forEach(parts::add);
    }
    if (result.error() != null) {
      parts.add("(" + result.error().cause().lines().findFirst().orElse("") + ")");
    }
    return String.join("\n", parts);
  }

  private String endOf(String output) {
    String end = MessageText.ending(run.redactor().secrets().mask(output), MOST_OUTPUT_LINES);
    return end.substring(Math.max(0, end.length() - MOST_OUTPUT_CHARS));
  }

  /// A blank command, as from `--verify "$UNSET"`, counts as none, because it would always pass.
  private Optional<ShellTemplate> script(Path directory) {
    Team team = run.workspace().project().team();
    return switch (verify) {
      case EditOptions.Unverified _ -> Optional.empty();
      case EditOptions.Given(ShellTemplate script) -> Optional.of(script);
      case EditOptions.Detected _ ->
          DefaultVerifyCommands.choose(run.options().edits().verify(), team, directory)
              .map(ShellTemplate::literal);
    };
  }
}
