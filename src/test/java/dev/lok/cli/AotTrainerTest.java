package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.process.ShellWords;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/// The launcher discards what the trainer prints. If a training command broke, the only sign would
/// be a slower start.
class AotTrainerTest extends ScenarioTest {
  /// The trainer writes to the real streams and adds shutdown hooks, so it gets a JVM of its own.
  private Ending train(String table) {
    var words = new ArrayList<String>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // This passes the coverage agent on, if there is one.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(argument -> argument.startsWith("-javaagent:"))
        .forEach(words::add);
    words.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "--class-path",
            System.getProperty("java.class.path"),
            AotTrainer.class.getName(),
            table));
    Ending ending = lok.env("LC_ALL", "C.UTF-8").sh(ShellWords.line(words)).exits(0);
    assertThat(ending.err()).doesNotContain("error:", "Exception");
    assertThat(lok.path("~/.local")).as("the user's own state").doesNotExist();
    return ending;
  }

  @Test
  void theRunsOfTheTrainingReachTheirLastStep() {
    train("runs").says("✓ second", "✓ third");
  }

  @Test
  void theSkillCommandsOfTheTrainingWorkOnInstalledSkills() {
    assertThat(train("skills").out()).contains("sample-2");
    assertThat(lok.path("skills/project/.agents/skills/sample-2/more.md")).exists();
  }
}
