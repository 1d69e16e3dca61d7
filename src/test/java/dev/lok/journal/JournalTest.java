package dev.lok.journal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.db.Database;
import dev.lok.files.LokDirectories;
import dev.lok.json.Json;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JournalTest extends ScenarioTest {
  private static final String FILE = "~/.local/state/lok/journal.db";
  private static final String ONE = "steps = [{ name = 'a', run = 'echo ran' }]";

  private List<Json> runs() {
    return lok.run("runs", "list", "--json").exits(0).json().get("runs").items();
  }

  @Test
  void itIsPrivateAndHoldsNoKeyOrVariable() throws IOException {
    lok.replying("m", "ok")
        .env("PLACE", "spoon-drawer")
        .env("MY_TOKEN", "hunter2hunter2")
        .env("UNUSED", "fork-drawer");
    run(
            """
        output = "{{ env.PLACE }}"
        steps = [{ name = 'a', prompt = '{{ env.PLACE | upper }} {{ arg.1 }}' },
                 { name = 'b', depends_on = 'a', for_each = '[env.PLACE]', env.X = '{{ item }}', run = 'test {{ arg.1 }} = $MY_TOKEN && test -e ready' }]
        """,
            "hunter2hunter2")
        .exits(1);
    lok.file("ready", "").run("runs", "resume", "-q").prints("spoon-drawer");
    assertThat(lok.prompts("m")).hasSize(1);
    assertThat(new String(Files.readAllBytes(lok.path(FILE)), ISO_8859_1).toLowerCase(Locale.ROOT))
        .contains("${place}")
        .doesNotContain("drawer", "hunter2");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(lok.path(FILE))))
        .isEqualTo("rw-------");
  }

  @Test
  void aDamagedFileIsSetAside() {
    lok.file(FILE, "not a database, but the user's all the same");
    assertThat(run(ONE).prints("ran").err())
        .containsOnlyOnce("warning")
        .contains("cannot be resumed");
    assertThat(lok.sh("cat " + FILE + ".damaged-*").out()).startsWith("not a database");
    assertThat(runs()).hasSize(1);
  }

  @Test
  void aRunGoesOnWithoutAJournal() {
    lok.file("~/.local/state", "a file, so no folder can be made");
    assertThat(run("steps = [{ name = 'a', run = 'touch ran; false' }]").exits(1).err())
        .containsOnlyOnce("cannot be resumed")
        .doesNotContain("resume:");
    assertThat(lok.path("ran")).exists();
  }

  @Test
  void aNewerJournalIsLeftAlone() throws IOException {
    run(ONE).exits(0);
    try (Database database =
        Database.open(
            lok.path(FILE),
            "journal/schema",
            LokDirectories.of(Map.of("HOME", lok.path("~/").toString())))) {
      database.script("PRAGMA user_version = 999");
    }
    byte[] before = Files.readAllBytes(lok.path(FILE));
    run(ONE).prints("ran").says("newer lok");
    assertThat(lok.path(FILE)).hasBinaryContent(before);
  }

  @Test
  void pruningLeavesNoTraceOfOldRuns() {
    run(ONE.replace("ran", "ancient")).exits(0);
    lok.later(Duration.ofDays(31));
    run(ONE).exits(0);
    lok.run("runs", "prune").prints("Deleted 1 run older than 30d.");
    lok.sh("cat " + FILE + "* | grep -a ancient").exits(1);
    lok.run("runs", "prune", runs().getFirst().get("id").string().substring(0, 5)).exits(0);
    assertThat(runs()).isEmpty();
  }

  @Test
  void modelTextStaysTextInEveryView() {
    String hostile = "</pre><script>alert(1)</script>\n````\n# {{ x }}";
    lok.replying("a", hostile).replying("b", "fine");
    run("name = '<b>|w'\nsteps = [{ name = '<i>\"s', backend = 'a,b', consensus = 'all', prompt = 'Why?' }]")
        .exits(0);
    assertThat(lok.run("runs", "show").exits(0).out()).contains("> Why?", hostile, "fine");
    assertThat(lok.run("report").exits(0).out())
        .startsWith("# \\<b\\>\\|w")
        .contains("`````text\n" + hostile + "\n`````");
    assertThat(lok.run("report", "--html").exits(0).out())
        .contains("&lt;/pre&gt;&lt;script&gt;", "&lt;i&gt;&quot;s", "<svg")
        .doesNotContain("<script", "<i>", "<b>", "http:", "https:");
  }
}
