package dev.lok.backend.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.AgentOptions;
import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.config.Preset;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Watches a program's output. It streams the answer to the listener, and stops a program that is
/// silent for too long, has lost its session, or waits for a sign-in or the end of a usage limit.
final class CliWatcher implements OutputListener {
  private static final Pattern SIGN_IN =
      Pattern.compile(
          "(?i)opening authentication page|url to authori[sz]e|waiting for (auth|log ?in|sign.?in)"
              + "|enter (the |your )?(authori[sz]ation|verification|device|one-time) code"
              + "|(please|press enter to) (log|sign) ?in|(log ?in|sign.?in|authenticate|authori[sz]e)\\b[^\\n]{0,60}\\s+https?://"
              + "|(visit|open) \\S*https?://\\S+[^\\n]{0,40}(log ?in|sign.?in|authenticate|authori[sz]e)");
  private static final Duration SILENCE_BEFORE_GIVING_UP = Duration.ofSeconds(5);

  /// A request to sign in is short. After more plain text than this, the program is answering.
  private static final int MOST_PLAIN_CHARS = 2000;

  private final OutputParser parser;
  private final Preset preset;
  private final @Nullable CallListener listener;
  private final @Nullable EventFollower events;
  private final @Nullable Transcript transcript;
  private final Duration idleTimeout;
  private final @Nullable String expectedSession;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final StringBuilder plain = new StringBuilder();
  private boolean working;
  private @Nullable CallFailure loggedLimit;
  private volatile @Nullable CallFailure reasonToStop;

  /// Watches a status command.
  CliWatcher(OutputParser parser, Preset preset) {
    this.parser = parser;
    this.preset = preset;
    listener = null;
    events = null;
    transcript = null;
    idleTimeout = Duration.ZERO;
    expectedSession = null;
  }

  /// Watches a call.
  ///
  /// @param directory the folder that the program works in
  CliWatcher(
      OutputParser parser,
      Preset preset,
      AgentOptions agent,
      Path directory,
      CallListener listener) {
    this.parser = parser;
    this.preset = preset;
    this.listener = listener;
    events =
        parser instanceof JsonEventParser json
            ? new EventFollower(json, preset.sessionField(), directory, listener)
            : null;
    transcript = events != null && agent.access() != Access.READ ? new Transcript() : null;
    idleTimeout = requireNonNullElse(agent.idleTimeout(), Duration.ZERO);
    expectedSession = preset.replacesUnknownSession() ? Sessions.toResume(agent) : null;
  }

  /// Returns the program's result with the output that this watcher kept, if it kept any.
  ProcessResult completed(ProcessResult done) {
    if (reasonToStop != null && done.ending() == ProcessResult.Ending.EXITED) {
      // The program ended before lok could stop it, and some of its output is missing.
      return new ProcessResult(ProcessResult.Ending.GIVEN_UP, done.exitCode(), "", "");
    }
    if (events != null && done.ending() == ProcessResult.Ending.EXITED) {
      JsonText.parse(line.toString(UTF_8)).ifPresent(events::take);
    }
    return transcript == null ? done : transcript.fill(done, line.toString(UTF_8));
  }

  /// Why this watcher stopped the program.
  CallFailure reasonToStop() {
    return requireNonNull(reasonToStop);
  }

  Optional<String> session() {
    return Optional.ofNullable(events).map(EventFollower::session);
  }

  Optional<Instant> resetsAt() {
    return Optional.ofNullable(events).map(EventFollower::resetsAt);
  }

  @Override
  public boolean wantsCapture() {
    return transcript == null;
  }

  @Override
  public void stdout(byte[] bytes) {
    if (transcript != null
        && transcript.length() + line.size() > ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB) {
      reasonToStop = CallFailure.tooLong();
      return;
    }
    loggedLimit = null;
    int from = 0;
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] == '\n') {
        line.write(bytes, from, i + 1 - from);
        from = i + 1;
        take(line.toString(UTF_8));
        line.reset();
      }
    }
    line.write(bytes, from, bytes.length - from);
  }

  @Override
  public void stderr(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    note(text);
    if (transcript != null) {
      transcript.addStderr(text);
    }
    preset
        .loggedError(text)
        .map(error -> CallFailure.classify(null, error))
        .ifPresent(
            failure -> loggedLimit = failure.kind() == CallFailure.Kind.QUOTA ? failure : null);
  }

  @Override
  public boolean givesUp(Duration silence) {
    CallFailure found = reasonToStop == null ? explain(silence) : null;
    if (found != null) {
      reasonToStop = found;
    }
    return reasonToStop != null;
  }

  /// The failure that a silence of this length amounts to, or null if it is no reason to stop.
  private @Nullable CallFailure explain(Duration silence) {
    if (waitsForSignIn(silence)) {
      return CallFailure.of(CallFailure.Kind.AUTH, "it stopped to ask for a sign-in");
    }
    if (loggedLimit != null && silence.compareTo(SILENCE_BEFORE_GIVING_UP) > 0) {
      return loggedLimit;
    }
    return idleTimeout.isPositive() && silence.compareTo(idleTimeout) > 0
        ? CallFailure.idle(idleTimeout)
        : null;
  }

  private boolean waitsForSignIn(Duration silence) {
    return !working
        && silence.compareTo(SILENCE_BEFORE_GIVING_UP) > 0
        && plain.length() + line.size() < MOST_PLAIN_CHARS
        && SIGN_IN.matcher(plain + line.toString(UTF_8)).find();
  }

  private void take(String text) {
    if (text.startsWith("{")) {
      working = true;
    } else {
      note(text);
    }
    if (events == null) {
      String more = parser.streamed(text);
      if (listener != null && !more.isEmpty()) {
        listener.text(more);
      }
      return;
    }
    Json event = text.startsWith("{") ? JsonText.parse(text).orElse(Json.NULL) : Json.NULL;
    boolean isToolEvent = events.take(event);
    if (expectedSession != null && !session().orElse(expectedSession).equals(expectedSession)) {
      reasonToStop = CallFailure.unknownSession("it started a new session instead of resuming");
    }
    if (transcript != null) {
      transcript.addLine(text, isToolEvent, events.reportsUsage(event));
    }
  }

  private void note(String text) {
    if (plain.length() < MOST_PLAIN_CHARS) {
      plain.append(text);
    }
  }
}
