package dev.lok.scenario;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/// Gives each test a fresh [Scenario].
@Timeout(180)
public abstract class ScenarioTest {
  protected Scenario lok;

  @BeforeEach
  void freshScenario(@TempDir Path folder) {
    lok = Scenario.in(folder);
  }

  /// Runs the workflow, and prints its output alone.
  protected Ending run(String workflow, String... arguments) {
    return lok.workflow(workflow)
        .run(
            Stream.concat(Stream.of("run", "-q", "w.toml"), Stream.of(arguments))
                .toArray(String[]::new));
  }
}
