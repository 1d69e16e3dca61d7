package dev.lok.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.WebClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

final class UiCommandTest extends ScenarioTest {
  @Test
  void theBrowserGetsAnAddressThatWorksOnce() throws IOException, InterruptedException {
    lok.tool("xdg-open", "echo \"$1\" >opening && mv opening opened");
    try (var ui = RunningCommand.piped(lok, "ui")) {
      lok.awaitFile("opened");
      var opened = new WebClient(lok.read("opened").strip());
      assertThat(opened.root()).isNotEqualTo(ui.out().strip());
      assertThat(opened.get("").address()).isEqualTo(ui.out().strip() + "runs");
      opened.get("").hasStatus(403);
    }
  }

  @Test
  void aBrowserThatFailsOrIsMissingIsAWarning() throws IOException, InterruptedException {
    try (var ui = RunningCommand.piped(lok, "ui")) {
      ui.await(() -> ui.err().contains("found no browser to open"));
    }
    try (var ui = RunningCommand.piped(lok.tool("web", "exit $1").env("BROWSER", "web 7"), "ui")) {
      ui.await(() -> ui.err().contains("`web 7` failed with exit code 7"));
      new WebClient(ui.out().strip()).get("runs").ok();
    }
  }

  @Test
  void withJsonTheAddressIsTheOnlyDocument() throws IOException, InterruptedException {
    var ui = RunningCommand.piped(lok, "ui", "--no-open", "--json");
    try (ui) {
      ui.await(() -> ui.out().endsWith("}\n"));
    }
    Json result = JsonText.parse(ui.out()).orElseThrow();
    assertThat(result.get("address").string()).matches("http://127\\.0\\.0\\.1:\\d+/\\w{32}/");
    assertThat(ui.err()).doesNotContain("browser");
  }

  @Test
  void aPortThatIsTakenOrImpossibleIsRefused() throws IOException {
    try (var taken = new ServerSocket(0, 0, InetAddress.ofLiteral("127.0.0.1"))) {
      String port = String.valueOf(taken.getLocalPort());
      assertThat(lok.run("ui", "--port", port).exits(1).err())
          .contains("cannot listen on port " + port, "leave out --port");
    }
    assertThat(lok.run("ui", "--port", "70000").exits(2).err()).contains("from 1 to 65535");
  }

  @Test
  void aBrokenConfigStopsTheCommand() {
    assertThat(lok.config("[backends").run("ui").exits(2).err()).contains("lok.toml:1");
  }
}
