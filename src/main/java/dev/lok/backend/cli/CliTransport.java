package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.Readiness;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Request;
import dev.lok.backend.call.Transport;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TempFiles;
import dev.lok.process.Environment;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.process.ShellWords;
import dev.lok.process.StartException;
import java.io.IOException;
import java.time.Duration;

/// Asks a model by running a program.
public final class CliTransport implements Transport {
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(30);

  private final BackendSettings settings;
  private final BackendSettings.Program program;
  private final Environment environment;
  private final ProcessRunner processes;
  private final OutputParser parser;

  public CliTransport(
      BackendSettings settings,
      BackendSettings.Program program,
      Environment environment,
      ProcessRunner processes) {
    this.settings = settings;
    this.program = program;
    this.environment = environment;
    this.processes = processes;
    this.parser = OutputParser.named(settings.preset().parser(), program);
  }

  @Override
  public Reply send(Request request, Duration timeout, CallListener listener)
      throws InterruptedException {

    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      var call = new CliCommandBuilder(settings, program, environment, tempFiles);
      ProcessSpec command = call.buildCall(request, timeout);
      listener.detail(
          command.program() + " " + MessageText.glimpse(ShellWords.line(command.arguments()), 600));
      ProcessResult done = processes.runAndEndLeftovers(command, new CliWatcher(parser, listener));
      if (!done.stderr().isBlank()) {
        listener.detail(MessageText.ending(done.stderr(), 20));
      }
      return switch (done.ending()) {
        case EXITED -> {
          Reply reply = parser.read(done);
          yield new Reply(
              reply.text(), reply.usage().plus(parser.usageIn(call::readFile)), reply.failure());
        }
        case TIMED_OUT -> Reply.failed(timedOut(done, timeout));
        case TOO_MUCH_OUTPUT -> Reply.failed(CallFailure.tooLong());
        case GIVEN_UP ->
            Reply.failed(CallFailure.of(CallFailure.Kind.AUTH, "it stopped to ask for a sign-in"));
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
    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      ProcessSpec command =
          new CliCommandBuilder(settings, program, environment, tempFiles)
              .buildStatusCheck(STATUS_TIMEOUT);
      ProcessResult done = processes.runAndEndLeftovers(command, new CliWatcher(parser, null));
      Readiness.State state =
          switch (done.ending()) {
            case EXITED -> parser.signedIn(done, command.variables());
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
      CallFailure failure = cannotStart(e);
      return new Readiness(Readiness.State.BROKEN, failure.cause(), failure.help());
    }
  }

  /// The failure for a timeout. A CLI may have spent the whole time retrying after another error,
  /// so the message names that error.
  private static CallFailure timedOut(ProcessResult done, Duration timeout) {
    String last =
        MessageText.ending(done.stderr(), 40) + "\n" + MessageText.ending(done.stdout(), 3);
    CallFailure.Kind seen = CallFailure.classify(null, last).kind();
    CallFailure failure = CallFailure.timedOut(timeout);
    return seen == CallFailure.Kind.FATAL
        ? failure
        : CallFailure.of(
            CallFailure.Kind.TIMEOUT,
            failure.cause() + "; its last output points to a " + seen.label() + " error");
  }

  private CallFailure cannotStart(IOException e) {
    boolean tooLong = e instanceof StartException start && start.isTooLong();
    return CallFailure.fatal(
        "cannot start `" + program.command() + "`: " + e.getMessage(),
        (tooLong ? "if it can read stdin, set `prompt_via = \"stdin\"`" : "check `command`")
            + " under [backends."
            + settings.name()
            + "]");
  }
}
