package dev.lok.engine;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.project.Workspace;
import dev.lok.workflow.Action;
import dev.lok.workflow.Inputs;
import dev.lok.workflow.Loader;
import dev.lok.workflow.Source;
import dev.lok.workflow.Workflow;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A workflow with its arguments, checked against this machine and ready to run.
public final class Job {
  /// What the job is for. A preview calls nothing, so what the machine lacks is only a warning.
  public enum Purpose {
    RUN,
    PREVIEW
  }

  private final Workspace workspace;
  private final Workflow workflow;
  private final Inputs inputs;
  private final @Nullable Stubs stubs;
  private final Map<SourceFile, Source> files;

  private Job(
      Workspace workspace,
      Workflow workflow,
      Inputs inputs,
      @Nullable Stubs stubs,
      Map<SourceFile, Source> files) {
    this.workspace = workspace;
    this.workflow = workflow;
    this.inputs = inputs;
    this.stubs = stubs;
    this.files = files;
  }

  /// Loads and checks a workflow, and refuses it with all of its problems at once.
  ///
  /// @param words the arguments as they stand on a command line
  public static Job of(
      Workspace workspace,
      Source source,
      List<String> words,
      @Nullable Path stubFile,
      Purpose purpose,
      Consumer<Diagnostic> warnings) {
    var problems = new Diagnostics();
    var loader = new Loader(workspace.catalog(), workspace.environment(), problems);
    Optional<Job> job =
        loader
            .load(source)
            .flatMap(
                workflow ->
                    problems.attempt(
                        () -> {
                          Stubs stubs =
                              stubFile == null
                                  ? null
                                  : Stubs.read(
                                      stubFile, workflow, workspace.environment(), problems);
                          return new Job(
                              workspace,
                              workflow,
                              Inputs.ofWords(workflow, words, problems),
                              stubs,
                              loader.files());
                        }));
    job.ifPresent(loaded -> loaded.check(purpose, problems));
    problems.refuseIfErrors();
    problems.list().forEach(warnings);
    return job.orElseThrow();
  }

  /// A run of one question.
  public static Job asking(
      Workspace workspace, Action.Query question, Consumer<Diagnostic> warnings) {
    var problems = new Diagnostics();
    var job =
        new Job(
            workspace,
            Workflow.of("ask", question),
            new Inputs(List.of(), Map.of()),
            null,
            Map.of());
    job.check(Purpose.RUN, problems);
    problems.refuseIfErrors();
    problems.list().forEach(warnings);
    return job;
  }

  /// Checks a workflow without arguments. What this machine lacks is only a warning.
  public static Workflow validate(
      Workspace workspace, Source source, Consumer<Diagnostic> warnings) {
    var problems = new Diagnostics();
    Optional<Workflow> workflow =
        new Loader(workspace.catalog(), workspace.environment(), problems).load(source);
    workflow.ifPresent(
        new Preflight(workspace, null, Diagnostic.Severity.WARNING, problems)::checkActions);
    problems.refuseIfErrors();
    problems.list().forEach(warnings);
    return workflow.orElseThrow();
  }

  public Workflow workflow() {
    return workflow;
  }

  /// The workflow files that the job rests on.
  public Map<SourceFile, Source> files() {
    return files;
  }

  /// Runs to the end. An interrupt cancels the run, which then has a result all the same.
  public RunResult run(Consumer<Event> listener) {
    long began = System.nanoTime();
    var run = new Run(workspace, stubs, listener);
    Scheduler.Result result = new Scheduler(run, null, workflow, inputs).run();
    List<Diagnostic> problems =
        result.failures().stream()
            .map(
                failure ->
                    Diagnostic.error(failure.subject() + " failed: " + failure.fault().text())
                        .at(failure.fault().span())
                        .help(failure.fault().help()))
            .toList();
    return new RunResult(
        run.id(),
        workflow.name(),
        result.status(),
        result.outcome().output(),
        result.steps(),
        problems,
        run.usage(),
        Duration.ofNanos(System.nanoTime() - began));
  }

  private void check(Purpose purpose, Diagnostics problems) {
    var preflight =
        new Preflight(
            workspace,
            stubs,
            purpose == Purpose.RUN ? Diagnostic.Severity.ERROR : Diagnostic.Severity.WARNING,
            problems);
    preflight.checkActions(workflow);
    preflight.checkValues(workflow, inputs);
  }
}
