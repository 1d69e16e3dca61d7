package dev.lok.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.db.Database;
import dev.lok.files.LokDirectories;
import dev.lok.json.Json;
import dev.lok.scenario.ScenarioTest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirstSchemaTest extends ScenarioTest {
  /// The key that the first release gave to step `a` below.
  private static final String WORK =
      "4e7fec3984c73e5c9671406b03a25e1569e095b143cef7763a6e43583442eb9d";

  private Database journal() {
    return Database.open(
        lok.path("~/.local/state/lok/journal.db"),
        "journal/schema",
        LokDirectories.of(Map.of("HOME", lok.path("~/").toString())));
  }

  @ParameterizedTest
  @CsvSource({
    "echo short, '', 1",
    "printf %070000d 1, '', 2",
    "echo $SHOP_API_KEY, '', 2",
    "echo short, dummy-0b7d2c91e84a5f36, 2"
  })
  void theJournalIsMigratedOnlyForWhatTheFirstReleaseWouldMisread(
      String script, String argument, int version) {
    lok.env("SHOP_API_KEY", "dummy-4f1c9a7e52b03d68")
        .config("[backends.openai]\nmodel = 'm'\napi_key = 'dummy-0b7d2c91e84a5f36'");
    String steps = "steps = [{ name = 'a', if = 'arg.1', run = '" + script + "' }]";
    run(steps, argument + "x").exits(0);
    lok.run("runs", "show").exits(0);
    try (Database database = journal()) {
      assertThat(database.version()).isEqualTo(version);
    }
  }

  @Test
  void aRunWithALongOutputAndAKeyInItsRowResumes() {
    String key = "dummy-4f1c9a7e52b03d68";
    String output = key + " \0NAME\0 <*0123456789ab*> " + "x".repeat(200_000);
    run(
            """
        steps = [{ name = 'a', run = 'echo {{ arg.1 }} >>ran' },
                 { name = 'b', stdin = '{{ steps.a.output }}', run = 'test -e ready && cat >got' }]
        """,
            "it's")
        .exits(1);
    try (Database database = journal()) {
      database.update(
          "UPDATE work SET key = ?, result = ? WHERE address = 'a'",
          WORK,
          Json.object()
              .with("output", output)
              .with("exit", Json.object().with("code", 0).with("stderr", "")));
      assertThat(database.version()).isOne();
    }
    lok.env("SHOP_API_KEY", key).file("ready", "");
    assertThat(lok.run("report").exits(0).out()).contains(output.replace(key, "***"));
    lok.run("runs", "resume").exits(0);
    assertThat(lok.read("got")).isEqualTo(output);
    assertThat(lok.read("ran")).hasLineCount(1);
  }
}
