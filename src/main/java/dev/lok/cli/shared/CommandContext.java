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
import dev.lok.eval.Evaluation;
import dev.lok.files.Sha256;
import dev.lok.git.Git;
import dev.lok.hub.SkillNameResolver;
import dev.lok.journal.Journal;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.project.Project;
import dev.lok.project.Workspace;
import dev.lok.run.RunEnding;
import dev.lok.run.RunService;
import dev.lok.run.WorkspaceOptions;
import dev.lok.secret.Secrets;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.fetched.SkillFinder;
import dev.lok.toml.Durations;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/// Gives a command its console, folder and settings, with the global flags applied.
public final class CommandContext {
  private final GlobalFlags flags;
  private final Environment outer;
  private final Streams streams;
  private final ProcessRunner processes;
  private Console console;
  private List<String> backends = List.of();
  private Json.Obj addedFields = Json.object();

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

  /// Switches to quiet output, as if `--quiet` had been given.
  public void quieten() {
    flags.quiet = true;
    console = newConsole();
  }

  public Environment environment() {
    return WorkspaceOptions.enter(outer, flags.directory);
  }

  /// Returns the environment in which lok was started, before `--dir`.
  Environment outer() {
    return outer;
  }

  /// Prints what another lok process would have printed.
  public void replay(RunEnding.Printed printed) {
    if (!printed.out().isEmpty()) {
      console.result(List.of(Line.of(withoutLastNewline(printed.out()))));
    }
    if (!printed.err().isEmpty()) {
      console.notice(Line.of(withoutLastNewline(printed.err())));
    }
  }

  private static String withoutLastNewline(String text) {
    return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
  }

  /// Loads SQLite and SHA-256 on another thread, while this one reads the workflow.
  void warmUp() {
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              Database.warmUp(outer.directories());
              var _ = Sha256.start();
            });
  }

  /// Replaces the default backends with these, unless the list is empty.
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
    return runs(console::report);
  }

  /// Returns the same service, with its warnings sent elsewhere than to the console.
  public RunService runs(Consumer<Diagnostic> warnings) {
    return new RunService(
        environment(),
        processes,
        warnings,
        FindingsView::plainText,
        skillFinder(console),
        Evaluation::of);
  }

  /// Returns what fetches the skills of a run, and reports that on the given console.
  public SkillFinder skillFinder(Console log) {
    return new SkillFinder(new SkillProgressView(log), SkillNameResolver.forRuns(flags.profile));
  }

  public Journal journal() {
    return new Journal(outer.directories(), console::report);
  }

  /// Returns the time that was `age` ago. `flag` names the option in the error for a bad value.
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

  /// Reads the settings. A command may show them, but must check trust before it acts on them; see
  /// [TrustPrompt].
  public Workspace workspace() {
    return workspaceOptions().open(environment(), flags.trust, processes, console::report);
  }

  /// Whether the result is printed as JSON. A command with a large result builds only that form.
  public boolean printsJson() {
    return flags.json;
  }

  /// Prints a command's result: `json` with `--json`, and `lines` otherwise.
  public ExitCode show(Json.Obj json, List<Line> lines) {
    if (flags.json) {
      emit("result", Json.object().with("status", "ok").withAll(json));
    } else {
      console.result(lines);
    }
    return ExitCode.DONE;
  }

  /// Prints a result and its problems, and returns `code`.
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

  /// Adds fields to the JSON result of the command, however it ends.
  public void addToResult(Json.Obj fields) {
    addedFields = addedFields.withAll(fields);
  }

  /// Prints JSON: an event line with `--events`, and otherwise the command's only document.
  void emit(String name, Json.Obj fields) {
    Json.Obj document = name.equals("result") ? fields.withAll(addedFields) : fields;
    Json event = Json.object().with("event", name).withAll(document);
    if (flags.agent != null) {
      flags.agent.events().accept(event);
    } else {
      console.json(flags.events ? event : document, flags.events);
    }
  }

  /// Whether a person is at the terminal and has not turned questions off with `--yes` or `--json`.
  public boolean mayAsk() {
    return !flags.yes && !flags.json && console.canAsk();
  }

  public SkillLibrary library(Workspace workspace, boolean global, boolean offline) {
    return new SkillLibrary(workspace, global, offline, new SkillProgressView(console));
  }

  /// Returns the secrets in lok's environment variables. These are known even if the config cannot
  /// be read.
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
