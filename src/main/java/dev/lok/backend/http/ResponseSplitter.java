package dev.lok.backend.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.ProcessResult;
import dev.lok.process.TaskScope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Splits a response into JSON documents: server-sent events, one document per line, or a single
/// document.
final class ResponseSplitter {
  /// Stands for the `[DONE]` that ends OpenAI's streams.
  static final Json DONE = Json.of("[DONE]");

  private static final int MOST_BYTES = ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB;

  private static final Pattern OTHER_FIELD = Pattern.compile("(id|retry|):");

  private static final Duration LAST_BYTES = Duration.ofMillis(200);

  private final InputStream in;
  private final byte[] buffer = new byte[4096];
  private int taken;
  private int filled;
  private final StringBuilder data = new StringBuilder();
  private final StringBuilder other = new StringBuilder();
  private boolean isErrorEvent;

  /// A line or a document has passed the limit on output.
  static final class TooLongException extends IOException {}

  ResponseSplitter(InputStream body) {
    in = body;
  }

  /// The next document, or null at the end.
  @Nullable Json next() throws IOException {
    for (String line = line(); line != null; line = line()) {
      if (line.startsWith("\uFEFF")) {
        line = line.substring(1);
      }
      if (line.startsWith("error:")) {
        return error(line.substring("error:".length()));
      } else if (line.startsWith("event:")) {
        isErrorEvent = line.substring("event:".length()).strip().equals("error");
      } else if (line.startsWith("data:")) {
        // An event's data may take several lines, and some servers leave out the blank line after.
        String text = append(data, line.substring("data:".length())).toString().strip();
        Optional<Json> event = text.equals("[DONE]") ? Optional.of(DONE) : JsonText.parse(text);
        if (event.isPresent()) {
          data.setLength(0);
          return isErrorEvent ? error(text) : event.get();
        }
      } else if (line.isEmpty() && (isErrorEvent || !data.toString().isBlank())) {
        return error(
            isErrorEvent
                ? data.toString()
                : "the stream held an event that is not JSON: "
                    + MessageText.glimpse(unread(), 300));
      } else if (!line.isEmpty() && !OTHER_FIELD.matcher(line).lookingAt()) {
        Optional<Json> whole = other.isEmpty() ? JsonText.parse(line) : Optional.empty();
        if (whole.isPresent()) {
          return whole.get();
        }
        append(other, line);
      }
    }
    Json last = JsonText.parse(other.toString()).orElse(null);
    if (last != null) {
      other.setLength(0);
    }
    return last;
  }

  /// Text in the response that was not JSON.
  String unread() {
    return (other + "" + data).strip();
  }

  /// Reads the rest of the response, which frees its connection for the next call. A server may
  /// leave the stream open, so the wait is short.
  void skipRest() throws InterruptedException {
    var _ =
        TaskScope.within(
            LAST_BYTES,
            () -> {
              try {
                return in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                return 0L; // The answer is whole, and the next call opens a new connection.
              }
            });
  }

  /// Wraps the text of an error event in the JSON shape that most servers use for errors.
  private static Json error(String text) {
    Json said =
        JsonText.parse(text)
            .filter(parsed -> !parsed.isNull())
            .orElse(Json.of(text.isBlank() ? "the server reported an error" : text.strip()));
    return Json.object().with("error", ServerError.of(said).error());
  }

  private static StringBuilder append(StringBuilder text, String line) throws TooLongException {
    if (text.length() + line.length() > MOST_BYTES) {
      throw new TooLongException();
    }
    return text.append(line).append('\n');
  }

  private @Nullable String line() throws IOException {
    var line = new ByteArrayOutputStream();
    while (true) {
      if (taken == filled) {
        taken = 0;
        filled = Math.max(0, in.read(buffer));
        if (filled == 0) {
          return line.size() == 0 ? null : line.toString(UTF_8).stripTrailing();
        }
      }
      int start = taken;
      while (taken < filled && buffer[taken] != '\n') {
        taken++;
      }
      line.write(buffer, start, taken - start);
      if (line.size() > MOST_BYTES) {
        throw new TooLongException();
      }
      if (taken < filled) {
        taken++;
        return line.toString(UTF_8).stripTrailing();
      }
    }
  }
}
