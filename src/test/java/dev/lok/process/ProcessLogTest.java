package dev.lok.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// Each test writes the log that a killed lok would leave about a `sleep` that the test started.
class ProcessLogTest {
  private final String variable =
      "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private final List<Diagnostic> warnings = new ArrayList<>();
  private ProcessLog log;
  private Path file;
  private Process child;

  @BeforeEach
  void aChildAndAnEmptyLog(@TempDir Path home) throws IOException {
    var directories =
        new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC()).directories();
    log = new ProcessLog("run", directories);
    file = Files.createDirectories(directories.state().resolve("running")).resolve("run.processes");
    var builder = new ProcessBuilder("/bin/sh", "-c", "exec setsid sh -c 'echo; exec sleep 600'");
    builder.environment().putAll(Scenario.in(home).environment().variables());
    builder.environment().put(variable, "1");
    child = builder.start();
    assertThat(child.getInputStream().read()).isEqualTo('\n');
  }

  @AfterEach
  void endTheChild() {
    child.destroyForcibly();
  }

  private void endSurvivorsOf(String... lines) throws IOException {
    Files.write(file, List.of(lines));
    log.endSurvivors(warnings::add);
  }

  private String pidLine(String birth) {
    return "pid " + variable + "=2 " + child.pid() + " " + birth;
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "only Linux dates a process by clock ticks")
  void theLoggedBirthIsAlwaysTheOneThatTheSystemGives() throws Exception {
    ProcessRunner runner = new ProcessRunner().loggingTo(log);
    String bootId = Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
    var script = List.of("-c", "read -r stat </proc/$$/stat; set -- $stat; printf %s \"$1 ${22}\"");
    var spec = new ProcessSpec(ShellWords.SH, script, Path.of("/"), Map.of(), "", Duration.ZERO);
    var births = new ArrayList<String>();
    for (int program = 0; program < 100; program++) {
      births.add(runner.run(spec, OutputListener.NONE).stdout() + "@" + bootId);
    }
    assertThat(Files.readAllLines(file))
        .filteredOn(line -> line.startsWith("pid "))
        .map(line -> line.split(" ", 3)[2])
        .isEqualTo(births);
    log.close();
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS may hide the variables of its own `sleep`")
  void aProgramWhoseNumberWasNeverLoggedIsFoundByItsVariable() throws Exception {
    endSurvivorsOf("version 1", "start " + variable + "=1", "pid LOK_CHI");
    assertThat(child.waitFor(30, TimeUnit.SECONDS)).isTrue();
    assertThat(warnings)
        .singleElement()
        .extracting(Diagnostic::message)
        .asString()
        .contains("1 program");
    assertThat(log.exists()).isFalse();
  }

  @Test
  void aProgramWithoutItsVariableIsFoundByItsNumber() throws Exception {
    endSurvivorsOf("version 1", pidLine(ProcessTree.birthOf(child.pid())));
    assertThat(child.waitFor(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void aProcessThatOnlyReusesTheNumberIsLeftAlone() throws IOException {
    endSurvivorsOf("version 1", pidLine("earlier"));
    assertThat(child.isAlive()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void whatAFinishedProgramLeftInTheBackgroundIsLeftAlone() throws IOException {
    endSurvivorsOf("version 1", "start " + variable + "=1", "end " + variable + "=1");
    assertThat(child.isAlive()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLogOfANewerLokIsRefusedAndKept() {
    assertThatThrownBy(() -> endSurvivorsOf("version 2", "start " + variable + "=1"))
        .hasMessageContaining("newer lok");
    assertThat(child.isAlive()).isTrue();
    assertThat(log.exists()).isTrue();
  }
}
