package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// Runs the real launch script with a stand-in for Java that only writes the cache file.
final class LauncherCacheTest extends ScenarioTest {
  @BeforeEach
  void writeLauncher() throws IOException {
    lok.env("CI", "")
        .file(
            "launcher",
            "find_java() { lok_java_home=$PWD/jdk; }\n"
                + Files.readString(Path.of("src/main/sh/launch.sh"))
                + Files.readString(Path.of("src/main/sh/local-cache.sh")))
        .file(
            "jdk/bin/java",
            "#!/bin/sh\nfor word; do case $word in -XX:AOTCacheOutput=*) echo cache >\"${word#*=}\" ;; esac; done\n")
        .sh("chmod +x jdk/bin/java")
        .exits(0);
  }

  @Test
  void buildingACacheRemovesThoseOfBinariesThatAreGone() throws IOException {
    installAndRun("kept/lok");
    installAndRun("old [1] *\nversion/lok");
    Files.delete(lok.path("old [1] *\nversion/lok"));

    installAndRun("new/lok");

    assertThat(cacheOf("old [1] *\nversion")).doesNotExist();
    assertThat(cacheOf("kept/lok").resolve("jdk/runs.aot")).exists();
    assertThat(cacheOf("new/lok").resolve("jdk/runs.aot")).exists();
  }

  @Test
  void anUnfinishedCacheIsRemovedOnlyIfItsBinaryIsGone() throws IOException {
    lok.file("kept/lok", "");
    Path running = Files.createDirectories(cacheOf("kept/lok").resolve("jdk/busy/runs.aot.lok"));
    Files.createDirectories(cacheOf("gone/lok").resolve("jdk/busy/runs.aot.lok"));

    installAndRun("new/lok");

    assertThat(running).exists();
    assertThat(cacheOf("gone")).doesNotExist();
  }

  @Test
  void aFolderThatReplacedABinaryKeepsTheCachesBelowIt() throws IOException {
    installAndRun("app");
    Files.delete(lok.path("app"));

    installAndRun("app/jdk/lok");

    assertThat(cacheOf("app").resolve("jdk/runs.aot")).doesNotExist();
    assertThat(cacheOf("app/jdk/lok").resolve("jdk/runs.aot")).exists();
  }

  @Test
  void aLinkOutOfTheCacheFolderIsNotFollowed() throws IOException {
    lok.file("outside/jdk/runs.aot", "mine").file("outside/jdk/runs.aot.lok/note", "mine");
    Files.createDirectories(cacheOf("gone"));
    Files.createSymbolicLink(cacheOf("gone/lok"), lok.path("outside"));

    installAndRun("new/lok");

    assertThat(lok.read("outside/jdk/runs.aot")).isEqualTo("mine");
  }

  /// Returns when the launcher's background job has built both caches.
  private void installAndRun(String binary) {
    lok.file(binary, lok.read("launcher"))
        .env("BINARY", lok.path(binary).toString())
        .env("CACHE", cacheOf(binary).resolve("jdk").toString())
        .sh(
            "sh \"$BINARY\" doctor; until [ -d \"$CACHE/skills.aot.whole\" ] && [ ! -d \"$CACHE/busy\" ]; do sleep 0.05; done")
        .exits(0);
  }

  private Path cacheOf(String binary) {
    return Path.of(lok.path("~/.cache/lok/start").toString() + lok.path(binary));
  }
}
