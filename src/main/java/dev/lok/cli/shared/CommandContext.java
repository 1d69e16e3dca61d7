package dev.lok.cli.shared;

import dev.lok.cli.view.ProblemJson;
import dev.lok.cli.view.SkillProgressView;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Streams;
import dev.lok.db.Database;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.FileErrors;
import dev.lok.files.Sha256;
import dev.lok.git.Git;
import dev.lok.journal.Journal;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.project.Project;
import dev.lok.project.Workspace;
import dev.lok.secret.Secrets;
import dev.lok.skill.SkillLibrary;
import dev.lok.toml.Durations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    if (flags.directory == null) {
      return outer;
    }
    try {
      Path directory = outer.resolve(flags.directory).toRealPath();
      if (!Files.isDirectory(directory)) {
        throw new IOException("it is not a folder");
      }
      return outer.in(directory);
    } catch (IOException e) {
      throw Diagnostic.error("cannot work in " + flags.directory + ": " + FileErrors.reason(e))
          .help("check the path after --dir")
          .usageError();
    }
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

  /// The global flags that decide what a run does, for [#returnTo].
  Json.Obj whereabouts() {
    return Json.object()
        .with("directory", environment().directory().toString())
        .with(
            "config", flags.config == null ? null : environment().resolve(flags.config).toString())
        .with("team", flags.team)
        .with("backends", Json.strings(backends));
  }

  /// Works where an earlier run did, and with its config and team unless others are named now.
  public void returnTo(Json earlier) {
    Json now = whereabouts();
    flags.config = newest("config", now, earlier);
    flags.team = newest("team", now, earlier);
    flags.directory = earlier.get("directory").string();
    backends = backends.isEmpty() ? earlier.get("backends").texts() : backends;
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
    Environment environment = environment();
    return Workspace.open(
            environment,
            flags.config == null ? null : environment.resolve(flags.config),
            flags.team,
            flags.trust,
            processes,
            console::report)
        .choosing(backends, console::report);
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
      emit(
          "result",
          Json.object()
              .with("status", "error")
              .with("error", ProblemJson.of(e.firstError()))
              .with("problems", ProblemJson.of(e.diagnostics())));
    }
    return e.exitCode();
  }

  private List<Diagnostic> redacted(List<Diagnostic> problems) {
    return problems.stream().map(problem -> secrets().redact(problem)).toList();
  }

  private static @Nullable String newest(String key, Json now, Json earlier) {
    String value = (now.get(key).string().isEmpty() ? earlier : now).get(key).string();
    return value.isEmpty() ? null : value;
  }

  private Console newConsole() {
    Console.Verbosity verbosity =
        flags.verbose
            ? Console.Verbosity.VERBOSE
            : flags.quiet ? Console.Verbosity.QUIET : Console.Verbosity.NORMAL;
    return new Console(streams, verbosity, outer, flags.agent == null);
  }
}
