package dev.lok.engine.step;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.Request;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.state.RunContext;
import dev.lok.forge.Forge;
import dev.lok.gather.ContextGatherer;
import dev.lok.gather.GatheredContext;
import dev.lok.json.Json;
import dev.lok.template.Template;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import dev.lok.worktree.AttemptStore;
import dev.lok.worktree.ReplayedCommit;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Everything that the attempts of one working step share.
///
/// @param key identifies the step's work within the run
/// @param requests builds the first request, with or without the instructions for edits as text
/// @param replayed the commit whose work is done again, or null if the work is on the project
record WorkOrder(
    RunContext run,
    Step step,
    StepAddress at,
    String key,
    Access access,
    boolean allowsNoChanges,
    int retries,
    Function<Boolean, Request> requests,
    Verifier verifier,
    EditRules rules,
    @Nullable ReplayedCommit replayed) {
  AttemptStore store() {
    return new AttemptStore(run.workspace().environment());
  }

  /// @param directory the attempt's counterpart of the folder where lok runs
  Request firstRequest(String backend, Path directory) throws InterruptedException {
    boolean inPlace = worksInPlace(backend);
    Request request = requests.apply(!inPlace);
    String prompt = request.prompt();
    if (!inPlace && isWrittenForAgents()) {
      prompt = overview(requests.apply(false).prompt(), backend, directory) + prompt;
    }
    if (!rules.protect().isEmpty()) {
      prompt +=
          Template.fill(
              "engine/protected.txt",
              Json.object().with("patterns", Json.strings(rules.protect())));
    }
    return (inPlace ? request.withoutDefaultTimeout() : request).withPrompt(prompt);
  }

  /// Whether the backend is a program, which can work on files. Any other gives its edits as text.
  boolean worksInPlace(String backend) {
    return run.workspace()
        .backends()
        .settings(backend)
        .filter(settings -> settings.target() instanceof BackendSettings.Program)
        .isPresent();
  }

  /// A step that has its access only from `--access` already puts the files in its prompt.
  private boolean isWrittenForAgents() {
    Action.Query query = step.action().asked();
    return query != null && query.agent().access() != Access.READ;
  }

  /// Returns the files that the task is most likely about, for a backend that cannot read them.
  /// They are no part of [#key], so that a resume keeps its attempts when the files have changed.
  private String overview(String task, String backend, Path directory) throws InterruptedException {
    try {
      // The user's own files already hold the work of a replayed commit.
      GatheredContext files =
          (replayed == null ? run.workspace() : run.workspace().in(directory))
              .gatherer(Forge.Brand.AUTO)
              .collect(
                  ContextGatherer.From.OVERVIEW,
                  "",
                  ContextGatherer.Limits.NONE,
                  task,
                  new LinkedHashMap<>())
              .material();
      run.tell(at, backend + " cannot read files, and is sent " + files.summary());
      return files.toJson().get("text").string() + "\n\n";
    } catch (DiagnosticException e) {
      run.warn(at, backend + " is sent no files: " + e.firstError().message());
      return "";
    }
  }
}
