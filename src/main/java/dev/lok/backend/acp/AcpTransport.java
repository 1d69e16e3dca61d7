package dev.lok.backend.acp;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.AgentOptions;
import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.Readiness;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Request;
import dev.lok.backend.call.ResetTimes;
import dev.lok.backend.call.Transport;
import dev.lok.backend.call.Usage;
import dev.lok.backend.call.Warnings;
import dev.lok.backend.cli.CliCommandBuilder;
import dev.lok.backend.cli.SessionTotals;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Sha256;
import dev.lok.files.TempFiles;
import dev.lok.json.Json;
import dev.lok.process.Confinement;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.process.ShellWords;
import dev.lok.worktree.SandboxPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Asks an agent that speaks the Agent Client Protocol. Each call has a process of its own.
public final class AcpTransport implements Transport {
  private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(30);

  private final BackendSettings settings;
  private final BackendSettings.Program program;
  private final Environment environment;
  private final ProcessRunner processes;
  private final SandboxPolicy sandbox;
  private final Warnings warnings;

  public AcpTransport(
      BackendSettings settings,
      BackendSettings.Program program,
      Environment environment,
      ProcessRunner processes,
      SandboxPolicy sandbox) {
    this.settings = settings;
    this.program = program;
    this.environment = environment;
    this.processes = processes;
    this.sandbox = sandbox;
    warnings = new Warnings(settings.name());
  }

  @Override
  public Reply send(Request request, Duration timeout, CallListener listener)
      throws InterruptedException {
    AgentOptions options = request.agent();
    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      // The builder puts the prompt into the command's input, from where it goes into a message.
      ProcessSpec command = command(request, tempFiles);
      listener.detail(command.program() + " " + ShellWords.line(command.arguments()));
      var turn =
          new Turn(new Permissions(options.access(), command.directory()), listener, warnings);
      try (var agent =
          new AgentConnection(
              processes.confinedBy(confinement(options, command.directory(), listener)),
              command,
              turn,
              timeout,
              requireNonNullElse(options.idleTimeout(), Duration.ZERO))) {
        Reply reply = converse(agent, turn, request, command, listener);
        if (!agent.lastErrors().isEmpty()) {
          listener.detail(agent.lastErrors());
        }
        return reply;
      }
    }
  }

  private Reply converse(
      AgentConnection agent, Turn turn, Request request, ProcessSpec command, CallListener listener)
      throws InterruptedException {
    AgentOptions options = request.agent();
    String earlier = options.conversation() == null ? null : options.conversation().session();
    String kept = null;
    Json result = Json.NULL;
    CallFailure failure;
    try {
      AgentSession session = AgentSession.open(agent, command.directory(), earlier);
      configure(session, request, listener);
      kept = session.canGoOn() && (options.keepsSession() || earlier != null) ? session.id() : null;
      result = agent.prompt(session.id(), command.stdin());
      failure = turn.failure(result, settings.preset());
    } catch (AcpFailure e) {
      failure = e.failure();
    }
    if (failure != null) {
      failure = ResetTimes.addedTo(failure, Optional.empty(), environment);
    }
    Usage usage = turn.usage(result);
    if (kept != null) {
      // The id names a file there, and an agent may choose any text as an id.
      usage =
          new SessionTotals(settings.preset(), environment)
              .addedBy(usage, Sha256.hex(settings.name() + "\n" + kept), earlier != null);
    }
    return new Reply(turn.text(), usage, failure, kept);
  }

  private void configure(AgentSession session, Request request, CallListener listener)
      throws AcpFailure, InterruptedException {
    if (request.model() != null && !session.chooseModel(request.model())) {
      warnings.give(
          listener,
          "answers with its usual model: it offers no choice of one, so put its own flag in `args`");
    }
    if (request.agent().effort() != null) {
      String level = MessageText.keyword(request.agent().effort());
      if (!session.chooseEffort(level)) {
        warnings.effortIgnored(listener, "it offers no level `" + level + "`");
      }
    }
  }

  /// Opens a session and sends no prompt. An agent that needs a sign-in says so by then.
  @Override
  public Readiness check() throws InterruptedException {
    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      ProcessSpec command = command(new Request("", null, null, null, null, null), tempFiles);
      Path folder = command.directory();
      CallListener silent = new SilentListener();
      var turn = new Turn(new Permissions(Access.READ, folder), silent, warnings);
      Confinement limits =
          sandbox.forReading(folder, settings.preset().statePaths(), _ -> {}).orElse(null);
      try (var agent =
          new AgentConnection(
              processes.confinedBy(limits), command, turn, CHECK_TIMEOUT, Duration.ZERO)) {
        var _ = AgentSession.open(agent, folder, null);
        return Readiness.ready("opens a session");
      }
    } catch (AcpFailure e) {
      return unready(e.failure());
    } catch (DiagnosticException e) {
      return unready(CallFailure.fatal(e.firstError()));
    }
  }

  private Readiness unready(CallFailure failure) {
    if (failure.kind() != CallFailure.Kind.AUTH) {
      return new Readiness(Readiness.State.BROKEN, failure.cause(), failure.help());
    }
    String signIn = settings.preset().signIn();
    return new Readiness(
        Readiness.State.BROKEN,
        "not signed in: " + failure.cause(),
        signIn.isEmpty() ? "run the program by hand and sign in" : signIn);
  }

  private ProcessSpec command(Request request, TempFiles tempFiles) {
    return new CliCommandBuilder(settings, program, environment, tempFiles, request.agent())
        .buildCall(request, Duration.ZERO);
  }

  /// An agent need not ask before it writes, so a call that only reads is confined too.
  private @Nullable Confinement confinement(
      AgentOptions options, Path directory, CallListener listener) {
    if (options.isWorking() && options.workplace() != null) {
      return options.workplace().confinement();
    }
    return sandbox
        .forReading(directory, settings.preset().statePaths(), problem -> warn(problem, listener))
        .orElse(null);
  }

  private void warn(Diagnostic problem, CallListener listener) {
    String help = problem.help() == null ? "" : "; " + problem.help();
    warnings.give(listener, "may change files without asking: " + problem.message() + help);
  }
}
