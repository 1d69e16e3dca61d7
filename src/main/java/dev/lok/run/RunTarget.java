package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.project.Workspace;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Says what to run. [RunService] opens the workspace, and the target loads a workflow in it.
@FunctionalInterface
public interface RunTarget {
  /// Loads and checks the workflow. Throws a `DiagnosticException` with all of its problems.
  PreparedWorkflow prepare(
      Workspace workspace, PreparedWorkflow.Purpose purpose, Consumer<Diagnostic> warnings)
      throws InterruptedException;

  /// Returns the target of `lok run NAME ARG...`.
  ///
  /// @param name the name of a workflow, or the path of its file
  /// @param arguments each is `key=value` or positional; after a `--` all are positional
  /// @param stubFile a file of answers that replace the backends, or null
  static RunTarget workflow(String name, List<String> arguments, @Nullable String stubFile) {
    return (workspace, purpose, warnings) ->
        PreparedWorkflow.of(
            workspace,
            workspace.catalog().find(name),
            arguments,
            stubFile == null ? null : workspace.environment().resolve(stubFile),
            purpose,
            warnings);
  }
}
