package dev.lok.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.function.Supplier;

/// Tells a browser, through server-sent events, each time that its view is out of date.
///
/// The runs and skills belong to other processes, so the stream asks for the view's version again
/// and again.
final class ChangeStream {
  private static final Duration PAUSE = Duration.ofMillis(300);

  private ChangeStream() {}

  /// Sends the version now and after each change, until the browser leaves.
  static void send(Supplier<String> version, OutputStream browser)
      throws IOException, InterruptedException {
    String sent = "";
    while (true) {
      String current = version.get();
      // Only a write shows that the browser has gone, so a comment stands in for no news.
      browser.write((current.equals(sent) ? ":\n\n" : "data: " + current + "\n\n").getBytes(UTF_8));
      browser.flush();
      sent = current;
      Thread.sleep(PAUSE);
    }
  }
}
