package dev.lok.backend.http;

import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/// A scenario with a loopback server of its own for each test.
abstract class ServedScenarioTest extends ScenarioTest {
  Server server;

  @BeforeEach
  void startServer() throws IOException {
    server = new Server();
  }

  @AfterEach
  void stopServer() {
    server.close();
  }
}
