package dev.lok.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.WebClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// The self-contained binary, on a machine that shows it no Java.
final class DistIT extends ScenarioTest {
  private static final String UNPACKED = "~/.cache/lok/java";

  /// Prints the cache that lok's JVM has mapped. A JVM unmaps a cache that it refuses.
  private static final String SHOW_CACHE =
      """
      [[steps]]
      name = 'cache'
      run = '''
      { cat /proc/$PPID/maps || /usr/sbin/lsof -p $PPID; } 2>/dev/null | grep -o '/.*[.]aot$' | sort -u
      '''
      """;

  private static final String SHIPPED_CACHE = ".*/lok/java/unpacked-[^/]*/lib/runs.aot";

  @BeforeAll
  static void build() throws IOException, InterruptedException {
    Process build =
        new ProcessBuilder("sh", "src/build/dist.sh", System.getProperty("java.home"))
            .redirectErrorStream(true)
            .start();
    String log = new String(build.getInputStream().readAllBytes(), UTF_8);
    assertThat(build.waitFor()).as(log).isZero();
    assertThat(Path.of("target/dist/man/man1/lok-skill-add.1")).content().contains("accept\\-risk");
  }

  /// The copy has another place, name and time than the file that was built.
  @BeforeEach
  void install() throws IOException {
    Path copy = Files.copy(Path.of("target/dist/lok"), lok.path("../my lok"));
    lok.env("JAVA_HOME", "")
        .env("DIST", Files.createSymbolicLink(lok.path("../link"), copy).toString())
        .workflow(SHOW_CACHE);
  }

  @Test
  void severalFirstStartsUnpackOnceAndUseTheShippedCaches() throws IOException {
    lok.env("CI", "")
        .env("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Xmx32m")
        .sh("! command -v java && for n in 1 2 3; do \"$DIST\" run -q w.toml & done; wait")
        .stderr("");

    assertThat(lok.read("../out").lines()).hasSize(3).allMatch(line -> line.matches(SHIPPED_CACHE));
    assertThat(unpacked()).hasSize(2).filteredOn(Files::isSymbolicLink).hasSize(1);
    assertThat(dist("runs wait $(\"$DIST\" run w.toml --detach)")).containsPattern(SHIPPED_CACHE);
    assertThat(lok.path("~/.cache/lok/start")).doesNotExist();

    // From here on the JVM fails on a cache that it refuses, and notes the machine code in one.
    lok.sh(
            """
            cd ~/.cache/lok/java/unpacked-*/bin && mv java .java && cat >java <<'END'
            #!/bin/sh
            for word; do
              shift
              [ "$word" != -Xlog:disable ] || word=-Xlog:aot*=debug:$BOX/jvm.log
              set -- "$@" "$word"
            done
            exec "${0%/*}/.java" -XX:AOTMode=on "$@"
            END
            chmod +x java && touch ../whole-*""")
        .exits(0);
    for (String command : List.of("skill list", "status")) {
      dist(command);
      assertThat(lok.read("../jvm.log"))
          .contains(
              command.equals("status") ? "runs.aot" : "skills.aot", "AOT Code Cache is empty");
    }
  }

  @Test
  void runsTheTourARaceAWaveASkillAndThePage() throws IOException {
    assertThat(dist("run -q tour")).contains("found no backend");

    lok.backend("one", "echo one >made; echo Done.")
        .backend("two", "echo two >made; echo Done.")
        .file(".lok/waves/tidy.toml", "version = 1\nbackends = ['one']\nargs.task = 'Tidy.'\n")
        .sh("git init -q && git add -A && git commit -qm start")
        .exits(0);
    dist("trust");
    assertThat(dist("wave run tidy")).contains("delivered to lok/tidy/");
    dist("do -b one,two --verify 'grep two made' Make");
    assertThat(lok.read("made")).isEqualTo("two\n");
    assertThat(dist("report --html")).contains("<h2>Timeline");
    // A scheduler must be given the program, and not the jar that it unpacked.
    assertThat(dist("wave install --on cron --print")).contains("/my lok");

    String page =
        lok.sh(
                """
                "$DIST" ui --no-open >address 2>/dev/null & server=$!
                until [ -s address ]; do sleep 0.1; done
                echo $server >server; cat address""")
            .out();
    try {
      var web = new WebClient(page.strip());
      String run = web.get("runs").ok().selectFirst("tbody a").attr("href");
      assertThat(web.get(run).ok().text()).contains("Timeline");
    } finally {
      lok.sh("kill $(cat server)");
    }

    lok.file("../kit/SKILL.md", "---\nname: tea\ndescription: Tea.\n---\nBoil.")
        .sh("cd ../kit && git init -q && git add -A && git commit -qm tea")
        .exits(0);
    dist("skill add \"file://$BOX/kit\" && \"$DIST\" skill verify");
    assertThat(lok.read(".agents/skills/tea/SKILL.md")).endsWith("Boil.");
  }

  private String dist(String arguments) {
    return lok.sh("\"$DIST\" " + arguments).exits(0).out();
  }

  private List<Path> unpacked() throws IOException {
    return Folders.list(lok.path(UNPACKED));
  }
}
