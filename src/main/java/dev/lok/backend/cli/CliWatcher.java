package dev.lok.backend.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.backend.call.CallListener;
import dev.lok.process.OutputListener;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Streams a program's answer to the listener, and notices when it waits for someone to sign in.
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
  private final @Nullable CallListener listener;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final StringBuilder plain = new StringBuilder();
  private boolean working;

  CliWatcher(OutputParser parser, @Nullable CallListener listener) {
    this.parser = parser;
    this.listener = listener;
  }

  @Override
  public void stdout(byte[] bytes) {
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
    note(new String(bytes, UTF_8));
  }

  @Override
  public boolean givesUp(Duration silence) {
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
    String more = parser.streamed(text);
    if (listener != null && !more.isEmpty()) {
      listener.text(more);
    }
  }

  private void note(String text) {
    if (plain.length() < MOST_PLAIN_CHARS) {
      plain.append(text);
    }
  }
}
