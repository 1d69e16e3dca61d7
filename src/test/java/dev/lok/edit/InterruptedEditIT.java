package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

class InterruptedEditIT extends ScenarioTest {
  private Process verifying() throws InterruptedException {
    lok.file("f", "bug\n")
        .replying("m", "{\"file\": \"f\", \"old\": \"bug\", \"new\": \"bug fixed\"}")
        .workflow(
            "steps = [{ name = 'a', prompt = 'x', apply_edits = true, verify = 'test -e verifying || { touch verifying; sleep 20; }' }]");
    Process process = lok.start("exec lok run w.toml");
    lok.awaitFile("verifying");
    lok.run("runs", "list").stderr("");
    return process;
  }

  @Test
  void aSignalRestoresTheFiles() throws InterruptedException {
    Process process = verifying();
    process.destroy();
    lok.finish(process).exits(143);
    assertThat(lok.read("f")).isEqualTo("bug\n");
  }

  @Test
  void afterAKillTheNextLokOffersToRestoreThem() throws InterruptedException {
    verifying().destroyForcibly().waitFor();
    lok.run("runs", "list")
        .says("interrupted before it had verified its edits to f", "lok runs undo");
    lok.onTerminal().stdin("y\n").run("runs", "list").exits(0);
    assertThat(lok.read("f")).isEqualTo("bug\n");
  }

  @Test
  void afterAKillAResumeAppliesTheEditsOnce() throws InterruptedException {
    verifying().destroyForcibly().waitFor();
    lok.run("runs", "resume").exits(0);
    assertThat(lok.read("f")).isEqualTo("bug fixed\n");
    assertThat(lok.prompts("m")).hasSize(1);
  }
}
