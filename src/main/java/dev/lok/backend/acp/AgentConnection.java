package dev.lok.backend.acp;

import com.agentclientprotocol.sdk.json.TypeRef;
import com.agentclientprotocol.sdk.spec.AcpClientSession;
import com.agentclientprotocol.sdk.spec.AcpSchema;
import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/// Sends requests to one agent and waits for the answers, within the time limits of a call.
final class AgentConnection implements AutoCloseable {
  private static final TypeRef<Json> JSON = new TypeRef<>() {};
  private static final Duration POLL = Duration.ofMillis(100);

  /// The SDK needs a limit for each request. The limits that count are checked here.
  private static final Duration NEVER = Duration.ofDays(365);

  /// How long an agent has to end a cancelled turn, and then to save its session and exit.
  private static final Duration GRACE = Duration.ofSeconds(2);

  /// An agent may print a banner. One that prints plain text and then waits so long is asking
  /// something of a person.
  private static final Duration SILENCE_AFTER_TEXT = Duration.ofSeconds(20);

  private static final String NOT_ACP =
      "check that the backend's `command` and `args` start the agent in its ACP mode, such as"
          + " `gemini --acp` or `opencode acp`";

  private final AgentProcess process;
  private final JsonLines transport;
  private final AcpClientSession session;
  private final Turn turn;
  private final Duration timeout;
  private final Duration idleTimeout;
  private final long started = System.nanoTime();
  private volatile boolean hasSpoken;

  /// The latest line that was no message, unless a message has come since.
  private volatile String strayLine = "";

  /// Starts the agent. A limit of zero is none.
  AgentConnection(
      ProcessRunner processes,
      ProcessSpec command,
      Turn turn,
      Duration timeout,
      Duration idleTimeout) {
    this.turn = turn;
    this.timeout = timeout;
    this.idleTimeout = idleTimeout;
    process = new AgentProcess(processes, command, this::receive);
    transport = new JsonLines(process::send);
    AcpClientSession.RequestHandler<Json> permissions =
        request -> Mono.fromSupplier(() -> turn.answerPermission((Json) request));
    AcpClientSession.NotificationHandler updates =
        notice -> Mono.fromRunnable(() -> turn.update((Json) notice));
    session =
        new AcpClientSession(
            NEVER,
            transport,
            Map.of(AcpSchema.METHOD_SESSION_REQUEST_PERMISSION, permissions),
            Map.of(AcpSchema.METHOD_SESSION_UPDATE, updates),
            Function.identity());
    process.start();
  }

  Json request(String method, Json parameters) throws AcpFailure, InterruptedException {
    return await(send(method, parameters));
  }

  /// Runs a turn, and cancels it if the wait ends early.
  Json prompt(String sessionId, String text) throws AcpFailure, InterruptedException {
    Json.Obj target = Json.object().with("sessionId", sessionId);
    Json block = Json.object().with("type", "text").with("text", text);
    turn.begin(sessionId);
    CompletableFuture<Json> answer =
        send(AcpSchema.METHOD_SESSION_PROMPT, target.with("prompt", new Json.Arr(List.of(block))));
    try {
      return await(answer);
    } finally {
      turn.end();
      if (!answer.isDone()) {
        var _ = session.sendNotification(AcpSchema.METHOD_SESSION_CANCEL, target).subscribe();
        var _ =
            CompletableFuture.anyOf(answer, process.lost())
                .handle((_, _) -> true)
                .completeOnTimeout(false, GRACE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
      }
    }
  }

  /// Waits until the agent has sent nothing for `quiet`, or at most ten times as long.
  void awaitQuiet(Duration quiet) throws InterruptedException {
    for (int i = 0; i < 10 && process.silence().compareTo(quiet) < 0; i++) {
      Thread.sleep(quiet);
    }
  }

  boolean hasReplayedTurns() {
    return turn.hasSeenReplay();
  }

  String lastErrors() {
    return process.lastErrors();
  }

  @Override
  public void close() {
    process.stop(GRACE);
    session.close();
  }

  private CompletableFuture<Json> send(String method, Json parameters) {
    var answer = new CompletableFuture<Json>();
    var _ =
        session
            .sendRequest(method, parameters, JSON)
            .subscribe(answer::complete, answer::completeExceptionally);
    return answer;
  }

  private void receive(String line) {
    if (transport.receive(line)) {
      hasSpoken = true;
      strayLine = "";
    } else if (!line.isBlank()) {
      strayLine = MessageText.glimpse(line, 300);
      turn.strayLine(line);
    }
  }

  private Json await(CompletableFuture<Json> answer) throws AcpFailure, InterruptedException {
    CompletableFuture<Object> event = CompletableFuture.anyOf(answer, process.lost());
    while (true) {
      try {
        var _ = event.get(POLL.toMillis(), TimeUnit.MILLISECONDS);
        if (answer.isDone()) {
          return answer.get();
        }
        throw stopped(process.lost().get());
      } catch (TimeoutException e) {
        checkLimits();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof AcpClientSession.AcpError error) {
          throw AcpFailure.answered(
              error.getCode(), error.getError().message(), (Json) error.getData());
        }
        throw new IllegalStateException("a request to an agent failed", e);
      }
    }
  }

  private void checkLimits() throws AcpFailure {
    Duration silence = process.silence();
    if (turn.isTooLong()) {
      throw new AcpFailure(CallFailure.tooLong());
    }
    if (timeout.isPositive() && System.nanoTime() - started > timeout.toNanos()) {
      throw stopped(CallFailure.timedOut(timeout));
    }
    if (idleTimeout.isPositive() && silence.compareTo(idleTimeout) > 0) {
      throw stopped(CallFailure.idle(idleTimeout));
    }
    if (!turn.hasBegun() && !strayLine.isEmpty() && silence.compareTo(SILENCE_AFTER_TEXT) > 0) {
      throw stopped(CallFailure.of(CallFailure.Kind.FATAL, "the agent stopped to wait for input"));
    }
  }

  /// Adds what the agent printed in place of an answer, which often says why none came.
  private AcpFailure stopped(CallFailure reason) {
    CallFailure failure = reason;
    if (!strayLine.isEmpty()) {
      failure =
          failure.withCause(failure.cause() + "; it printed, outside the protocol: " + strayLine);
      if (CallFailure.classify(null, strayLine).kind() == CallFailure.Kind.AUTH) {
        failure = CallFailure.of(CallFailure.Kind.AUTH, failure.cause());
      }
    }
    boolean isUnexplained =
        failure.kind() == CallFailure.Kind.FATAL || failure.kind() == CallFailure.Kind.TIMEOUT;
    return new AcpFailure(!hasSpoken && isUnexplained ? failure.withHelp(NOT_ACP) : failure);
  }
}
