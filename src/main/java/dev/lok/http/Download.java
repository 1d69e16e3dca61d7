package dev.lok.http;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.FileErrors;
import dev.lok.files.TextFiles;
import dev.lok.process.TaskScope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;

/// Downloads one file into memory.
public final class Download {
  private static final Duration LIMIT = Duration.ofMinutes(10);

  private static final int CHUNK = 64 * 1024;

  private Download() {}

  /// Throws a `DiagnosticException` unless the whole file arrives.
  ///
  /// @param name the file's name in messages, which avoid the address because it may hold a secret
  public static byte[] of(URI url, String name, int mostMib, Http http, Consumer<String> progress)
      throws InterruptedException {
    progress.accept("");
    return TaskScope.within(LIMIT, () -> get(url, name, mostMib, http, progress))
        .orElseThrow(() -> failure(name, "it took over " + MessageText.duration(LIMIT)));
  }

  private static byte[] get(URI url, String name, int mostMib, Http http, Consumer<String> progress)
      throws InterruptedException {
    try {
      Http.Response response = http.send(url, Map.of(), Map.of(), null);
      try (InputStream body = response.body()) {
        if (response.status() != 200) {
          throw failure(name, "HTTP " + response.status());
        }
        var bytes = new ByteArrayOutputStream();
        for (byte[] more = body.readNBytes(CHUNK); more.length > 0; more = body.readNBytes(CHUNK)) {
          if (bytes.size() + more.length > mostMib * TextFiles.MIB) {
            throw failure(name, "it is larger than the limit of " + mostMib + " MiB");
          }
          bytes.writeBytes(more);
          progress.accept(bytes.size() / 1024 + " KiB");
        }
        return bytes.toByteArray();
      }
    } catch (IOException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      throw failure(
          name,
          e instanceof ConnectException
              ? "cannot connect to " + Http.origin(url)
              : FileErrors.reason(e));
    }
  }

  private static DiagnosticException failure(String name, String reason) {
    return Diagnostic.error("cannot download " + name + ": " + reason)
        .help("check the address and your network")
        .failure();
  }
}
