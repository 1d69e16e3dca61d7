package dev.lok.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/// What lok says when a program, or the user's editor, does not start or fails.
class StartFailureTest extends ScenarioTest {
  private ProcessResult start(Path program, String... arguments)
      throws IOException, InterruptedException {
    return new ProcessRunner()
        .run(
            new ProcessSpec(
                program, List.of(arguments), lok.path("."), Map.of(), "", Duration.ofMinutes(1)),
            OutputListener.NONE);
  }

  private void edit(Map<String, String> variables) throws InterruptedException {
    new Editor(new Environment(lok.path("."), variables, Clock.systemUTC()), new ProcessRunner())
        .open(lok.path("my notes"), false);
  }

  @Test
  void eachRefusalOfTheSystemIsNamed() {
    assertThatThrownBy(() -> start(lok.path("absent"))).hasMessageContaining("does not exist");
    assertThatThrownBy(() -> start(lok.file("plain", "").path("plain")))
        .hasMessageContaining("permission denied");
    assertThatThrownBy(() -> start(ShellWords.SH, "-c", "#".repeat(8 << 20)))
        .isInstanceOfSatisfying(StartException.class, e -> assertThat(e.isTooLong()).isTrue());
  }

  @Test
  void aScriptWithNoInterpreterLineRunsInSh() throws Exception {
    assertThat(lok.file("bare", "echo \"got $1\"\n").path("bare").toFile().setExecutable(true))
        .isTrue();
    assertThat(start(lok.path("bare"), "it").stdout()).isEqualTo("got it\n");
  }

  @Test
  void visualComesBeforeEditorAndMayHoldArguments() throws InterruptedException {
    edit(Map.of("VISUAL", "echo edited >", "EDITOR", "false"));
    assertThat(lok.read("my notes")).isEqualTo("edited\n");
  }

  @Test
  void aMissingOrFailingEditorIsAnError() {
    assertThatThrownBy(() -> edit(Map.of())).hasMessageContaining("EDITOR is not set");
    assertThatThrownBy(() -> edit(Map.of("EDITOR", "exit 3;"))).hasMessageContaining("exit code 3");
  }
}
