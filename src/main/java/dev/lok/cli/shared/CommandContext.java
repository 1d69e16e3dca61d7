package dev.lok.cli.shared;

import dev.lok.cli.view.FindingsView;
import dev.lok.cli.view.SkillProgressView;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Streams;
import dev.lok.db.Database;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.Sha256;
import dev.lok.git.Git;
import dev.lok.journal.Journal;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.project.Project;
import dev.lok.project.Workspace;
import dev.lok.run.RunService;
import dev.lok.run.WorkspaceOptions;
import dev.lok.secret.Secrets;
import dev.lok.skill.SkillLibrary;
import dev.lok.toml.Durations;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/// What a command is given: the global flags, applied.
public final class CommandContext {
  private final GlobalFlags flags;
  private final Environment outer;
  private final Streams streams;
  private final ProcessRunner processes;
  private Console console;
  private List<String> backends = List.of();

  public CommandContext(
      GlobalFlags flags, Environment outer, Streams streams, ProcessRunner processes) {
    this.flags = flags;
    this.outer = outer;
    this.streams = streams;
    this.processes = processes;
    this.console = newConsole();
  }

  public Console console() {
    return console;
  }

  public Streams streams() {
    return streams;
  }

  public ProcessRunner processes() {
    return processes;
  }

  public GlobalFlags flags() {
    return flags;
  }

  /// Turns quiet as if `--quiet` had been given.
  public void quieten() {
    flags.quiet = true;
    console = newConsole();
  }

  public Environment environment() {
    return WorkspaceOptions.enter(outer, flags.directory);
  }

  /// Starts what a run will need, so that it overlaps reading the workflow.
  void warmUp() {
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              Database.warmUp(outer.directories());
              var _ = Sha256.start();
            });
  }

  /// Has these backends take the place of the default ones, unless the list is empty.
  public void choose(List<String> names) {
    backends = names;
  }

  public Git git() {
    return new Git(environment(), processes);
  }

  public Path projectRoot() {
    return Project.rootOf(environment().directory());
  }

  /// Returns the flags that choose the config, team and backends. [#environment] applies `--dir`.
  public WorkspaceOptions workspaceOptions() {
    return new WorkspaceOptions(
        null,
        flags.config == null ? null : environment().resolve(flags.config),
        flags.team,
        backends);
  }

  /// Returns the service that starts, resumes and undoes runs in the command's folder.
  public RunService runs() {
    return new RunService(environment(), processes, console::report, FindingsView::plainText);
  }

  public Journal journal() {
    return new Journal(outer.directories(), console::report);
  }

  /// The time that lies as far back as a flag's value says.
  public Instant ago(String flag, String age) {
    return outer
        .clock()
        .instant()
        .minus(
            Durations.parse(age)
                .orElseThrow(
                    () ->
                        Diagnostic.error(flag + " cannot be `" + age + "`")
                            .help("write it like 12h or 7d")
                            .usageError()));
  }

  /// The settings, which may be shown but not acted on before there is [TrustPrompt].
  public Workspace workspace() {
    return workspaceOptions().open(environment(), flags.trust, processes, console::report);
  }

  /// Prints a command's result in the form that was asked for.
  public ExitCode show(Json.Obj json, List<Line> lines) {
    if (flags.json) {
      emit("result", Json.object().with("status", "ok").withAll(json));
    } else {
      console.result(lines);
    }
    return ExitCode.DONE;
  }

  /// Prints a result that came with problems, and ends with `code`.
  public ExitCode show(Json.Obj json, List<Line> lines, ExitCode code, List<Diagnostic> found) {
    List<Diagnostic> problems = redacted(found);
    Json.Obj whole = json.with("problems", ProblemJson.of(problems));
    if (code != ExitCode.DONE) {
      whole = ProblemJson.failed(whole, new DiagnosticException(code, problems).firstError());
    }
    show(whole, lines);
    problems.forEach(console::report);
    return code;
  }

  /// Prints an event, or without `--events`, the one document.
  void emit(String name, Json.Obj document) {
    Json event = Json.object().with("event", name).withAll(document);
    if (flags.agent != null) {
      flags.agent.events().accept(event);
    } else {
      console.json(flags.events ? event : document, flags.events);
    }
  }

  /// Whether a person is there, and has not ruled out questions.
  public boolean mayAsk() {
    return !flags.yes && !flags.json && console.canAsk();
  }

  public SkillLibrary library(Workspace workspace, boolean global, boolean offline) {
    return new SkillLibrary(workspace, global, offline, new SkillProgressView(console));
  }

  /// The keys among lok's variables. They are known even where the config cannot be read.
  Secrets secrets() {
    return Secrets.in(outer.variables());
  }

  public ExitCode fail(DiagnosticException failure) {
    var e = new DiagnosticException(failure.exitCode(), redacted(failure.diagnostics()));
    console.dropLive();
    e.diagnostics().forEach(console::report);
    if (flags.json) {
      emit("result", ProblemJson.error(e));
    }
    return e.exitCode();
  }

  private List<Diagnostic> redacted(List<Diagnostic> problems) {
    return problems.stream().map(problem -> secrets().redact(problem)).toList();
  }

  private Console newConsole() {
    Console.Verbosity verbosity =
        flags.verbose
            ? Console.Verbosity.VERBOSE
            : flags.quiet ? Console.Verbosity.QUIET : Console.Verbosity.NORMAL;
    return new Console(streams, verbosity, outer, flags.agent == null);
  }
}
