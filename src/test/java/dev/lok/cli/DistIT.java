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
import org.junit.jupiter.api.Test;

/// The self-contained binary, on a machine that shows it no Java.
final class DistIT extends ScenarioTest {
  @Test
  void severalFirstStartsUnpackOneJavaAndRunBothHalves() throws IOException, InterruptedException {
    Process build =
        new ProcessBuilder("sh", "src/build/dist.sh", System.getProperty("java.home"))
            .redirectErrorStream(true)
            .start();
    String log = new String(build.getInputStream().readAllBytes(), UTF_8);
    assertThat(build.waitFor()).as(log).isZero();
    assertThat(Path.of("target/dist/man/man1/lok-skill-add.1")).content().contains("accept\\-risk");

    lok.env("JAVA_HOME", "")
        .env("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Xmx32m")
        .env("DIST", Path.of("target/dist/lok").toAbsolutePath().toString())
        .workflow("steps = [{ name = 'a', run = 'readlink /proc/$PPID/exe' }]")
        .sh("! command -v java && for n in 1 2 3; do \"$DIST\" run -q w.toml & done; wait")
        .stderr("");
    assertThat(lok.read("../out").lines())
        .hasSize(3)
        .allMatch(java -> java.contains("/.cache/lok/java/"));
    assertThat(Folders.list(lok.path("~/.cache/lok/java")))
        .filteredOn(Files::isSymbolicLink)
        .hasSize(1);
    assertThat(Folders.list(lok.path("~/.cache/lok/java"))).hasSize(2);
    assertThat(lok.sh("\"$DIST\" report --html").exits(0).out()).contains("<h2>Timeline");
    assertThat(lok.sh("\"$DIST\" runs wait $(\"$DIST\" run w.toml --detach)").exits(0).out())
        .contains("/.cache/lok/java/");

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
      assertThat(web.get(run).ok().text()).contains("Result", "/.cache/lok/java/");
    } finally {
      lok.sh("kill $(cat server)");
    }

    for (String damage :
        List.of(": >lib/modules", "rm lib/server/libjvm.so", "echo junk >bin/java")) {
      lok.sh(
              "(cd ~/.cache/lok/java/unpacked-* && sleep 1 && "
                  + damage
                  + ") && \"$DIST\" --version")
          .exits(0);
      assertThat(Folders.list(lok.path("~/.cache/lok/java"))).hasSize(2);
    }

    lok.file("../kit/SKILL.md", "---\nname: tea\ndescription: Tea.\n---\nBoil.")
        .sh(
            "(cd ../kit && git init -q && git add -A && git commit -qm tea) && \"$DIST\" skill add \"file://$BOX/kit\" && \"$DIST\" skill verify")
        .exits(0);
    assertThat(lok.read(".agents/skills/tea/SKILL.md")).endsWith("Boil.");
  }
}
