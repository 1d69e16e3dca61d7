package dev.lok.engine;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import dev.lok.journal.StepEntry;
import dev.lok.journal.Transcript;
import dev.lok.json.Json;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.workflow.Inputs;
import dev.lok.workflow.Loader;
import dev.lok.workflow.Source;
import dev.lok.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
  private final Json.Obj recipe;

  private Job(
      Workspace workspace,
      Workflow workflow,
      Inputs inputs,
      @Nullable Stubs stubs,
      Map<SourceFile, Source> files,
      Json.Obj recipe) {
    this.workspace = workspace;
    this.workflow = workflow;
    this.inputs = inputs;
    this.stubs = stubs;
    this.files = files;
    this.recipe = recipe;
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
    Json.Obj recipe =
        Json.object()
            .with("name", source.name())
            .with("origin", Words.keyword(source.origin()))
            .with("file", Objects.toString(source.file(), null))
            .with("words", Json.strings(words))
            .with("stub", Objects.toString(stubFile, null));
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
                              workspace.forTask(source.name()),
                              workflow,
                              Inputs.ofWords(workflow, words, problems),
                              stubs,
                              loader.files(),
                              recipe);
                        }));
    job.ifPresent(
        loaded -> {
          var found = new Diagnostics();
          loaded.check(purpose, found);
          found.list().forEach(problem -> problems.add(loaded.shown(problem)));
        });
    problems.refuseIfErrors();
    problems.list().forEach(warnings);
    return job.orElseThrow();
  }

  /// A run of one question.
  public static Job asking(
      Workspace workspace, Question question, Purpose purpose, Consumer<Diagnostic> warnings) {
    var problems = new Diagnostics();
    var job =
        new Job(
            workspace,
            Workflow.of("ask", question.toAction()),
            new Inputs(List.of(), Map.of()),
            null,
            Map.of(),
            Json.object().with("question", question.toJson()));
    job.check(purpose, problems);
    problems.refuseIfErrors();
    problems.list().forEach(warnings);
    return job;
  }

  /// The job of an earlier run, with its workflow as the files have it now.
  public static Job again(
      Workspace workspace,
      Transcript past,
      List<String> from,
      Purpose purpose,
      Consumer<Diagnostic> warnings) {
    Json recipe = Veil.restore(past.run().recipe(), past.run().id(), workspace);
    Job job =
        recipe.get("question").isNull()
            ? of(
                workspace,
                new Source(
                    recipe.get("name").string(),
                    Source.Origin.valueOf(recipe.get("origin").string().toUpperCase(Locale.ROOT)),
                    path(recipe.get("file"))),
                recipe.get("words").texts(),
                path(recipe.get("stub")),
                purpose,
                warnings)
            : asking(workspace, Question.of(recipe.get("question")), purpose, warnings);
    for (String step : from) {
      if (!job.workflow.hasPath(step)
          && past.steps().stream().noneMatch(entry -> entry.address().equals(step))) {
        throw Diagnostic.error("there is no step `" + step + "`")
            .help(Spelling.help(step, past.steps().stream().map(StepEntry::address).toList()))
            .refusal();
      }
    }
    return recipe.get("by_command").isTrue() ? job.startedByCommand() : job;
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

  /// This job with its steps running in another folder. The settings stay those of the project.
  public Job in(Path directory) {
    return new Job(workspace.in(directory), workflow, inputs, stubs, files, recipe);
  }

  public Workflow workflow() {
    return workflow;
  }

  public Workspace workspace() {
    return workspace;
  }

  /// The workflow files that the job rests on.
  public Map<SourceFile, Source> files() {
    return files;
  }

  /// This job as a command such as `lok diff` starts it, without the user naming the workflow.
  public Job startedByCommand() {
    return new Job(workspace, workflow, inputs, stubs, files, recipe.with("by_command", true));
  }

  /// This job, once the project is trusted as far as the job needs. Refuses otherwise.
  public Job trusted(boolean byAgent, Trust.Consent consent) {
    Trust.Starter starter =
        byAgent
            ? Trust.Starter.AGENT
            : recipe.get("by_command").isTrue() ? Trust.Starter.COMMAND : Trust.Starter.USER;
    var run =
        new Trust.Run(
            starter,
            recipe.get("origin").string().equals(Words.keyword(Source.Origin.PROJECT)),
            files,
            stubs == null ? Panel.everyBackend(workflow, workspace) : Set.of());
    return new Job(
        new Trust(workspace).admit(run, consent), workflow, inputs, stubs, files, recipe);
  }

  /// Whether the run's output stands for it, and not each step's.
  public boolean hasOneResult() {
    return workflow.output() != null || files.isEmpty();
  }

  /// Runs to the end. An interrupt cancels the run, which then has a result all the same.
  public RunResult run(
      Terms terms,
      @Nullable Resumption earlier,
      Consumer<Event> listener,
      Consumer<Diagnostic> warnings) {
    return new Attempt(this, terms, earlier, warnings).run(listener);
  }

  /// A place in lok's own workflow is of no use to someone who has never seen it.
  Diagnostic shown(Diagnostic problem) {
    Source source = problem.span() == null ? null : files.get(problem.span().file());
    return source != null && source.origin() == Source.Origin.BUILT_IN ? problem.at(null) : problem;
  }

  Inputs inputs() {
    return inputs;
  }

  @Nullable Stubs stubs() {
    return stubs;
  }

  /// What [#again] needs.
  Json.Obj recipe() {
    return recipe;
  }

  private static @Nullable Path path(Json json) {
    return json.isNull() ? null : Path.of(json.string());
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
