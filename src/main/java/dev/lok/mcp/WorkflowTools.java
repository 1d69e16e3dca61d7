package dev.lok.mcp;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Failures;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.run.InterruptedEdits;
import dev.lok.run.JsonEvents;
import dev.lok.run.RunListener;
import dev.lok.run.RunOutcome;
import dev.lok.run.RunPrompter;
import dev.lok.run.RunRequest;
import dev.lok.run.RunService;
import dev.lok.run.RunTarget;
import dev.lok.run.WorkspaceOptions;
import dev.lok.secret.Secrets;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/// Does the work of the tools `run_workflow` and `resume_run` through the [RunService].
///
/// @param request the agent's permissions, and the flags that the user gave to the server
/// @param debug receives the details that `--verbose` shows
public record WorkflowTools(RunService runs, RunRequest request, Consumer<String> debug) {
  /// One call of the service.
  @FunctionalInterface
  private interface ServiceCall {
    RunOutcome run(RunListener listener) throws InterruptedException;
  }

  ToolWork start(Json arguments) {
    List<String> words =
        arguments.get("args").fields().entrySet().stream()
            .map(each -> each.getKey() + "=" + each.getValue().display())
            .toList();
    return work(
        listener -> {
          InterruptedEdits.in(runs.environment())
              .forEach(edits -> runs.warnings().accept(edits.warningWithHelp()));
          List<String> backends = WorkspaceOptions.backendNames(arguments.get("backends").texts());
          return runs.start(
              RunTarget.workflow(arguments.get("name").string(), words, null),
              request.withWorkspace(request.workspace().withBackends(backends)),
              RunPrompter.NOBODY,
              listener);
        });
  }

  ToolWork resume(Json arguments) {
    String id = arguments.get("run").string();
    return work(
        listener ->
            runs.resume(
                id.isEmpty() ? null : id, List.of(), request, RunPrompter.NOBODY, listener));
  }

  private ToolWork work(ServiceCall call) {
    return events -> {
      BiConsumer<String, Json.Obj> emit =
          (name, fields) -> events.accept(Json.object().with("event", name).withAll(fields));
      var listener = new JsonEvents(debug, emit);
      emit.accept("result", Failures.recover(() -> result(call.run(listener)), this::error, debug));
    };
  }

  private Json.Obj result(RunOutcome outcome) {
    outcome.problems().forEach(runs.warnings());
    return outcome.toJson();
  }

  private Json.Obj error(DiagnosticException failure) {
    Secrets secrets = Secrets.in(runs.environment().variables());
    var shown =
        new DiagnosticException(
            failure.exitCode(), failure.diagnostics().stream().map(secrets::redact).toList());
    shown.diagnostics().forEach(runs.warnings());
    return ProblemJson.error(shown);
  }
}
