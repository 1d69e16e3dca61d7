package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// What `lok ask` does when stdin gives it no prompt.
class AskInputTest extends ScenarioTest {
  @BeforeEach
  void aBackend() {
    lok.replying("a", "answer");
  }

  @Test
  void aStdinThatStaysOpenAndSilentIsGivenUpWithAWarning() throws Exception {
    try (var command = RunningCommand.piped(lok, "ask", "question")) {
      command.await(() -> command.out().contains("answer"));
      command.finish().exits(0).says("warning", "--no-stdin");
    }
    assertThat(lok.prompts("a")).containsExactly("question");
  }

  @Test
  void aStdinThatCannotBeReadStopsTheQuestion() {
    lok.stdin(
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("it is broken");
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            return read();
          }
        });
    lok.run("ask", "question").exits(2).says("stdin", "it is broken");
    assertThat(lok.prompts("a")).isEmpty();
  }

  @Test
  void aDashAndNoStdinContradictEachOther() {
    lok.stdin("question").run("ask", "--no-stdin", "-").exits(2).says("--no-stdin");
    assertThat(lok.prompts("a")).isEmpty();
  }
}
