package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Runs the self-contained lok's real unpacking script on two tiny archives.
final class UnpackJavaTest extends ScenarioTest {
  private static final int HEADER_SIZE = 16_000;
  private static final String CACHE = "~/.cache/lok/java";

  @BeforeEach
  void packArchives() {
    lok.file("java/bin/java", "java")
        .file("java/lib/modules", "modules")
        .file("java/lib/server/libjvm", "jvm")
        .file("java/conf/security/policy", "policy")
        .file("app/null", "jar")
        .file("app/runs.aot", "cache")
        .sh("chmod +x java/bin/java && tar -czf java.tgz -C java . && tar -czf app.tgz -C app .")
        .exits(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm lib/runs.aot",
        "rm lib/server/libjvm",
        "touch -t 200101010000 whole-* && echo junk >lib/runs.aot",
        ": >lib/modules && touch whole-*",
        "touch lib/null whole-*"
      })
  void damagedOrRedatedFilesAreUnpackedAgain(String damage) throws IOException {
    Path before = start("aaaa1111");
    assertThat(start("aaaa1111")).isEqualTo(before);
    lok.sh("cd " + CACHE + "/aaaa1111 && " + damage).exits(0);

    Path after = start("aaaa1111");

    assertThat(before).doesNotExist();
    assertThat(after.resolve("lib/runs.aot")).hasContent("cache");
    assertThat(Files.getLastModifiedTime(after.resolve("lib/null")).toInstant())
        .isEqualTo(Instant.parse("2000-01-01T00:00:00Z"));
  }

  @Test
  void aNewVersionRemovesOnlyThoseThatAreNeitherRecentNorRunning() throws IOException {
    // Other tests' processes are visible too, so the names must be unlike anything that they hold.
    String unused = "unused" + ProcessHandle.current().pid();
    Path gone = start(unused);
    Path running = start("running1");
    Path recent = start("recent1");
    lok.sh("cd " + CACHE + " && touch -t 202001010000 unpacked-* unpacked-*/used").exits(0);
    start("recent1");

    Process jvm = lok.talkTo("read line # running1");
    try {
      start("new1");
    } finally {
      jvm.destroy();
    }

    assertThat(List.of(running, recent)).allMatch(Files::isDirectory);
    assertThat(Folders.list(gone.getParent()))
        .hasSize(6)
        .noneMatch(path -> path.getFileName().toString().contains(unused));
  }

  @Test
  void aCacheFolderThatTheJvmWouldMisreadIsPassedOver() throws IOException {
    lok.tool("id", "echo 7").env("XDG_CACHE_HOME", lok.path("a:b").toString());

    assertThat(start("aaaa1111").getParent()).hasFileName("lok-java-7");
  }

  @Test
  void aDownloadThatWasCutShortLeavesNothing() throws IOException {
    write("aaaa1111");
    lok.sh("head -c $(($(wc -c <binary) - 60)) binary >short && sh short")
        .exits(2)
        .says("cannot unpack");

    assertThat(Folders.list(lok.path(CACHE))).isEmpty();
  }

  /// Starts a version, and returns the real folder of its files.
  private Path start(String version) throws IOException {
    write(version);
    return Path.of(lok.sh("sh binary").exits(0).out().strip()).toRealPath();
  }

  private void write(String version) throws IOException {
    String header =
        Files.readString(Path.of("src/main/sh/unpack-java.sh"))
                .replace("@ID@", version)
                .replace("@JAR_TIME@", "200001010000")
                .replace("@START@", Integer.toString(HEADER_SIZE + 1))
                .replace("@JAVA_SIZE@", Long.toString(Files.size(lok.path("java.tgz"))))
                .replace("@LOK_SIZE@", Long.toString(Files.size(lok.path("app.tgz"))))
            + "find_java && echo \"$lok_java_home\"; exit\n";
    lok.file("header", header + "\n".repeat(HEADER_SIZE - header.length()))
        .sh("cat header java.tgz app.tgz >binary")
        .exits(0);
  }
}
