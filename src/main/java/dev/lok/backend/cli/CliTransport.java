package dev.lok.backend.cli;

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
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Diagnostic;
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
import java.util.Optional;

/// Asks a model by running a program.
public final class CliTransport implements Transport {
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(30);

  private final BackendSettings settings;
  private final BackendSettings.Program program;
  private final Environment environment;
  private final ProcessRunner processes;
  private final OutputParser parser;
  private final Warnings warnings;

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
    this.warnings = new Warnings(settings.name());
  }

  @Override
  public Reply send(Request request, Duration timeout, CallListener listener)
      throws InterruptedException {
    AgentOptions agent = request.agent();
    String resumed = Sessions.toResume(agent);
    if (resumed != null && !(settings.preset().hasSessions() && Sessions.isId(resumed))) {
      return Reply.failed(
          CallFailure.unknownSession(
              "it cannot resume the session " + MessageText.glimpse(resumed, 80)));
    }
    if (agent.effort() != null && settings.preset().when("effort").isNull()) {
      warnings.effortIgnored(listener, "lok cannot pass `effort` to this program");
    }
    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      var call = new CliCommandBuilder(settings, program, environment, tempFiles, agent);
      call.replacedUserFlags().forEach(flag -> warnings.flagReplaced(listener, flag));
      ProcessSpec command = call.buildCall(request, timeout);
      listener.detail(
          command.program() + " " + MessageText.glimpse(ShellWords.line(command.arguments()), 600));
      var watcher = new CliWatcher(parser, settings.preset(), agent, command.directory(), listener);
      ProcessResult done =
          watcher.completed(
              processes
                  .confinedBy(agent.workplace() == null ? null : agent.workplace().confinement())
                  .runAndEndLeftovers(command, watcher));
      if (!done.stderr().isBlank()) {
        listener.detail(MessageText.ending(done.stderr(), 20));
      }
      Reply reply = read(done, timeout, watcher);
      if (resumed != null && reply.failure() != null && forgotSession(reply.failure(), done)) {
        return Reply.failed(CallFailure.unknownSession(reply.failure().cause()));
      }
      String session = watcher.session().filter(_ -> agent.keepsSession()).orElse(resumed);
      Usage usage = reply.usage().plus(parser.usageIn(call::readFile));
      return new Reply(
          reply.text(),
          session == null
              ? usage
              : new SessionTotals(settings.preset(), environment)
                  .addedBy(usage, session, resumed != null),
          reply.failure() == null
              ? null
              : ResetTimes.addedTo(reply.failure(), watcher.resetsAt(), environment),
          session);
    } catch (IOException e) {
      return Reply.failed(cannotStart(e));
    }
  }

  private Reply read(ProcessResult done, Duration timeout, CliWatcher watcher) {
    return switch (done.ending()) {
      case EXITED -> explainRefusal(parser.read(done), done);
      case TIMED_OUT -> Reply.failed(withLastError(CallFailure.timedOut(timeout), done));
      case TOO_MUCH_OUTPUT -> Reply.failed(CallFailure.tooLong());
      case GIVEN_UP -> Reply.failed(withLastError(watcher.reasonToStop(), done));
    };
  }

  private Reply explainRefusal(Reply reply, ProcessResult done) {
    return Optional.ofNullable(reply.failure())
        .flatMap(failure -> settings.preset().refusedAccount(failure.cause() + done.stderr()))
        .map(refusal -> Reply.failed(CallFailure.fatal(refusal).as(CallFailure.Kind.AUTH)))
        .orElse(reply);
  }

  private boolean forgotSession(CallFailure failure, ProcessResult done) {
    return failure.isUnknownSession()
        || (done.ending() == ProcessResult.Ending.EXITED
            && settings.preset().meansUnknownSession(failure.cause() + "\n" + done.stderr()));
  }

  @Override
  public Readiness check() throws InterruptedException {
    if (settings.preset().status().isEmpty()) {
      String note =
          settings.preset().isUntried()
              ? "; untried, so even a question may change files"
              : "; it cannot say whether it is signed in";
      return new Readiness(Readiness.State.UNCHECKED, "installed" + note, null);
    }
    try (var tempFiles = new TempFiles(environment.directories().temporary())) {
      ProcessSpec command =
          new CliCommandBuilder(settings, program, environment, tempFiles, AgentOptions.DEFAULT)
              .buildStatusCheck(STATUS_TIMEOUT);
      ProcessResult done =
          processes.runAndEndLeftovers(command, new CliWatcher(parser, settings.preset()));
      Diagnostic refusal = settings.preset().refusedAccount(done.stderr()).orElse(null);
      if (refusal != null) {
        return new Readiness(Readiness.State.BROKEN, refusal.message(), refusal.help());
      }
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

  /// A CLI may have spent the whole time before a timeout retrying after another error, so the
  /// message names that error.
  private static CallFailure withLastError(CallFailure failure, ProcessResult done) {
    String last =
        MessageText.ending(done.stderr(), 40) + "\n" + MessageText.ending(done.stdout(), 3);
    CallFailure.Kind seen = CallFailure.classify(null, last).kind();
    return failure.kind() != CallFailure.Kind.TIMEOUT || seen == CallFailure.Kind.FATAL
        ? failure
        : failure.withCause(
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
