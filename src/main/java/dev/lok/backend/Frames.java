package dev.lok.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Completion;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Splits a response into JSON documents: server-sent events, one per line, or one in all.
final class Frames {
  /// Stands for the `[DONE]` that ends OpenAI's streams.
  static final Json DONE = Json.of("[DONE]");

  private static final int MOST_BYTES = Completion.MOST_OUTPUT_MIB * TextFiles.MIB;

  private final InputStream in;
  private final StringBuilder data = new StringBuilder();
  private final StringBuilder other = new StringBuilder();
  private String unread = "";

  /// A line or a document has passed the limit on output.
  static final class TooLongException extends IOException {}

  Frames(InputStream body) {
    in = new BufferedInputStream(body, 2048);
  }

  /// The next document, or null at the end.
  @Nullable Json next() throws IOException {
    for (String line = line(); line != null; line = line()) {
      if (line.startsWith("data:")) {
        // An event's data may take several lines, and some servers leave out the blank line after.
        String text = append(data, line.substring("data:".length())).toString().strip();
        Optional<Json> event = text.equals("[DONE]") ? Optional.of(DONE) : JsonText.parse(text);
        if (event.isPresent()) {
          data.setLength(0);
          return event.get();
        }
      } else if (line.isEmpty() && !data.toString().isBlank()) {
        throw new IOException("the stream held an event that is not JSON");
      } else if (!line.isEmpty() && !line.matches("(?s)(event|id|retry|):.*")) {
        Optional<Json> whole = other.isEmpty() ? JsonText.parse(line) : Optional.empty();
        if (whole.isPresent()) {
          return whole.get();
        }
        append(other, line);
      }
    }
    String rest = other.toString();
    other.setLength(0);
    Json last = JsonText.parse(rest).orElse(null);
    if (last == null && !rest.isEmpty()) {
      unread = rest;
    }
    return last;
  }

  /// Text in the response that was not JSON.
  String unread() {
    return unread;
  }

  private static StringBuilder append(StringBuilder text, String line) throws TooLongException {
    if (text.length() + line.length() > MOST_BYTES) {
      throw new TooLongException();
    }
    return text.append(line).append('\n');
  }

  private @Nullable String line() throws IOException {
    var line = new ByteArrayOutputStream();
    int next;
    while ((next = in.read()) >= 0 && next != '\n') {
      if (line.size() >= MOST_BYTES) {
        throw new TooLongException();
      }
      line.write(next);
    }
    return next < 0 && line.size() == 0 ? null : line.toString(UTF_8).stripTrailing();
  }
}
