package dev.lok.backend;

import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Words;
import dev.lok.files.Scratch;
import dev.lok.process.Command;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.ShellWords;
import dev.lok.process.StartException;
import java.io.IOException;
import java.time.Duration;

/// Asks a model by running a program.
final class CliTransport implements Transport {
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(30);

  private final BackendSettings settings;
  private final BackendSettings.Program program;
  private final Environment environment;
  private final Processes processes;
  private final Dialect dialect;

  CliTransport(
      BackendSettings settings,
      BackendSettings.Program program,
      Environment environment,
      Processes processes) {
    this.settings = settings;
    this.program = program;
    this.environment = environment;
    this.processes = processes;
    this.dialect = Dialect.of(settings.kind(), program);
  }

  @Override
  public Reply send(Request request, Duration timeout, Progress progress)
      throws InterruptedException {

    try (var scratch = new Scratch(environment.places().temporary())) {
      var call = new CliCall(settings, program, environment, scratch);
      Command command = call.asking(request, timeout);
      progress.detail(
          command.program() + " " + Words.glimpse(ShellWords.line(command.arguments()), 600));
      Completion done = processes.runAndEndLeftovers(command, new CliWatcher(dialect, progress));
      if (!done.stderr().isBlank()) {
        progress.detail(Words.ending(done.stderr(), 20));
      }
      return switch (done.ending()) {
        case EXITED -> {
          Reply reply = dialect.read(done);
          yield new Reply(
              reply.text(), reply.usage().plus(dialect.usageIn(call::readFile)), reply.failure());
        }
        case TIMED_OUT -> Reply.failed(timedOut(done, timeout));
        case TOO_MUCH_OUTPUT -> Reply.failed(Failure.tooLong());
        case GIVEN_UP ->
            Reply.failed(Failure.of(Failure.Kind.AUTH, "it stopped to ask for a sign-in"));
      };
    } catch (IOException e) {
      return Reply.failed(cannotStart(e));
    }
  }

  @Override
  public Readiness check() throws InterruptedException {
    if (settings.preset().status().isEmpty()) {
      String note =
          settings.preset().isUntried()
              ? "; this preset is untried"
              : "; it cannot say whether it is signed in";
      return new Readiness(Readiness.State.UNCHECKED, "installed" + note, null);
    }
    try (var scratch = new Scratch(environment.places().temporary())) {
      Command command =
          new CliCall(settings, program, environment, scratch).askingStatus(STATUS_TIMEOUT);
      Completion done = processes.runAndEndLeftovers(command, new CliWatcher(dialect, null));
      Readiness.State state =
          switch (done.ending()) {
            case EXITED -> dialect.signedIn(done, command.variables());
            case GIVEN_UP -> Readiness.State.BROKEN;
            case TIMED_OUT, TOO_MUCH_OUTPUT -> Readiness.State.UNCHECKED;
          };
      return switch (state) {
        case READY -> Readiness.ready("signed in");
        case UNCHECKED ->
            new Readiness(
                state,
                "installed; it did not confirm a sign-in",
                "if calls fail, " + settings.preset().signIn());
        case BROKEN, MISSING -> new Readiness(state, "not signed in", settings.preset().signIn());
      };
    } catch (IOException e) {
      Failure failure = cannotStart(e);
      return new Readiness(Readiness.State.BROKEN, failure.cause(), failure.help());
    }
  }

  /// A CLI that retries by itself can spend the whole time on an error that deserves a mention.
  private static Failure timedOut(Completion done, Duration timeout) {
    String last = Words.ending(done.stderr(), 40) + "\n" + Words.ending(done.stdout(), 3);
    Failure.Kind seen = Failure.classify(null, last).kind();
    Failure failure = Failure.timedOut(timeout);
    return seen == Failure.Kind.FATAL
        ? failure
        : Failure.of(
            Failure.Kind.TIMEOUT,
            failure.cause() + "; its last output points to a " + seen.label() + " error");
  }

  private Failure cannotStart(IOException e) {
    boolean tooLong = e instanceof StartException start && start.isTooLong();
    return Failure.fatal(
        "cannot start `" + program.command() + "`: " + e.getMessage(),
        (tooLong ? "if it can read stdin, set `prompt_via = \"stdin\"`" : "check `command`")
            + " under [backends."
            + settings.name()
            + "]");
  }
}
