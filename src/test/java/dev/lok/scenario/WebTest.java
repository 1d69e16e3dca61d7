package dev.lok.scenario;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;

/// Serves the scenario's project with `lok ui`, in the test's process.
public abstract class WebTest extends ScenarioTest {
  /// Text that would become markup or script if anything failed to escape it.
  protected static final String AWKWARD =
      "<img src=x onerror=document.title='broken'></pre></textarea><script>document.title='broken'</script>\"'&amp; {{ 7*7 }}";

  private RunningCommand server;

  /// Starts the page on first use, so that the test can set variables before it.
  protected WebClient web() {
    try {
      if (server == null) {
        server = RunningCommand.piped(lok, "ui", "--no-open");
        server.await(() -> server.out().endsWith("\n"));
      }
      return new WebClient(server.out().strip());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @AfterEach
  void stopThePage() throws IOException {
    if (server != null) {
      server.close();
    }
  }
}
