package dev.lok.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.files.Folders;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What a confined `sh` can and cannot write. Only the folder `in` is writable.
class ConfinementTest extends ScenarioTest {
  private final ProcessRunner free = new ProcessRunner();

  @BeforeEach
  void makeFolders() {
    Optional<String> obstacle = ProcessRunner.whyCannotConfine();
    assumeTrue(obstacle.isEmpty(), () -> "this machine cannot confine: " + obstacle.orElseThrow());
    lok.file("in/kept", "old\n").file("out/kept", "old\n");
  }

  private ProcessRunner confined(String... more) {
    var writable = new ArrayList<>(List.of(lok.path("in")));
    List.of(more).forEach(name -> writable.add(lok.path(name)));
    return free.confinedBy(new Confinement(writable));
  }

  private ProcessResult start(ProcessRunner runner, Path program, String... arguments)
      throws IOException, InterruptedException {
    return runner.run(
        new ProcessSpec(
            program,
            List.of(arguments),
            lok.path("."),
            lok.environment().variables(),
            "",
            Duration.ofMinutes(1)),
        OutputListener.NONE);
  }

  private String sh(ProcessRunner runner, String script) throws IOException, InterruptedException {
    return start(runner, ShellWords.SH, "-c", script).stdout();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo new >out/new",
        "echo new >out/kept",
        "echo more >>out/kept",
        "rm out/kept",
        "mkdir out/folder",
        "ln -s kept out/link",
        "mv in/kept out/kept",
        "mv out/kept in/taken",
        "ln out/kept in/same && echo new >in/same",
        "ln -s ../out/kept in/link && echo new >in/link",
        "sh -c 'sh -c \"echo new >out/new\"'"
      })
  void aWriteOutsideIsHeld(String write) throws Exception {
    assertThat(sh(confined(), "(" + write + ") || echo held")).isEqualTo("held\n");
    assertThat(Folders.list(lok.path("out"))).containsExactly(lok.path("out/kept"));
    assertThat(lok.read("out/kept")).isEqualTo("old\n");
  }

  @Test
  void everyKindOfWriteInsideLandsAndAllCanBeRead() throws Exception {
    String script =
        """
        set -e; cd in; mkdir -p a/b; cat ../out/kept >a/b/new; echo short >kept
        ln a/b/new linked; ln -s kept link; mv a/b moved; rmdir a; rm link; echo done
        """;
    assertThat(sh(confined(), script)).isEqualTo("done\n");
    assertThat(lok.read("in/moved/new")).isEqualTo("old\n");
    assertThat(lok.read("in/kept")).isEqualTo("short\n");
  }

  @Test
  void aSingleFileCanBeRewrittenButNotReplaced() throws Exception {
    String script = "echo new >out/kept; echo draft >out/kept.tmp || echo held";
    assertThat(sh(confined("out/kept"), script)).isEqualTo("held\n");
    assertThat(lok.read("out/kept")).isEqualTo("new\n");
  }

  @Test
  @EnabledOnOs(
      value = OS.LINUX,
      disabledReason = "A rule of macOS can name a path that does not exist")
  void aPathThatIsGoneIsSkipped() throws Exception {
    sh(confined("absent", "out/kept/below"), "echo new >in/new; mkdir absent");
    assertThat(lok.path("in/new")).exists();
    assertThat(lok.path("absent")).doesNotExist();
  }

  @Test
  void aScriptWithNoInterpreterLineIsConfinedToo() throws Exception {
    Path bare = lok.file("bare", "echo new >out/new; echo new >in/new\n").path("bare");
    assertThat(bare.toFile().setExecutable(true)).isTrue();
    start(confined(), bare);
    assertThat(lok.path("in/new")).exists();
    assertThat(lok.path("out/new")).doesNotExist();
  }

  @Test
  void otherRunnersStayFree() throws Exception {
    sh(confined(), "true");
    sh(free, "echo new >out/first");
    sh(confined().confinedBy(null), "echo new >out/second");
    assertThat(lok.path("out/first")).exists();
    assertThat(lok.path("out/second")).exists();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aProgramThatDoesNotStartIsReported() {
    assertThatThrownBy(() -> start(confined(), lok.path("absent")))
        .hasMessageContaining("does not exist");
  }

  /// A confined thread has the flag `NoNewPrivs`, and passes it to the threads that it starts.
  @Test
  @EnabledOnOs(OS.LINUX)
  void noThreadOfLokStaysConfined() throws Exception {
    assumeTrue(flaggedThreads().isEmpty(), "the tests already run with no_new_privs");
    Callable<String> flag = () -> sh(confined(), "grep NoNewPrivs /proc/self/status");
    try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      for (var seen : threads.invokeAll(Collections.nCopies(20, flag))) {
        assertThat(seen.get()).isEqualTo("NoNewPrivs:\t1\n");
      }
    }
    // The kernel may still list a thread that has just ended.
    assertThat(flaggedThreads()).allMatch(status -> status.contains("confined-spawn"));
  }

  private static List<String> flaggedThreads() {
    var flagged = new ArrayList<String>();
    for (Path thread : Folders.list(Path.of("/proc/self/task"))) {
      try {
        flagged.add(Files.readString(thread.resolve("status")));
      } catch (IOException e) {
        // The thread has ended.
      }
    }
    return flagged.stream().filter(status -> status.contains("NoNewPrivs:\t1")).toList();
  }
}
