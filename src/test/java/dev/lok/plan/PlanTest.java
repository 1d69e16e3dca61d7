package dev.lok.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest extends ScenarioTest {
  private static final String CHECK = "for t in *_test.sh; do sh $t || exit; done";

  private static void say(Server server, String... answers) {
    for (String answer : answers) {
      server.reply(
          200,
          JsonText.compact(
              Json.object()
                  .with(
                      "choices",
                      new Json.Arr(
                          List.of(
                              Json.object()
                                  .with("finish_reason", "stop")
                                  .with(
                                      "message",
                                      Json.object().with("content", answer.replace('`', '"'))))))));
    }
  }

  private static String creating(String name, String code, String test) {
    return "{`edits`: [{`file`: `"
        + name
        + ".sh`, `old`: ``, `new`: `"
        + code
        + "`}, {`file`: `"
        + name
        + "_test.sh`, `old`: ``, `new`: `"
        + test
        + "`}]}";
  }

  @Test
  void anIdeaBecomesAProgramWhoseTestPasses() throws IOException {
    try (var server = new Server()) {
      lok.config(
          "[backends]\na = { command = 'URL', model = 'a' }\nb = { command = 'URL', model = 'b' }"
              .replace("URL", server.url()));
      String spec =
          "{`what`: `Build it`, `why`: `Needed`, `how`: `1. Write it\\n2. Test it`, `files`: [`count.sh`]}";
      String wrong = creating("greet", "echo no", "test $(sh greet.sh) = hello");
      say(
          server,
          "Use sh.",
          "Use awk.",
          "sh is enough.",
          "sh, then.",
          "Use sh,\nand test it.",
          "{`steps`: [{`name`: `greet`, `description`: `Greets`, `depends_on`: [`count`]}, {`name`: `count`, `description`: `Counts 'words'`}]}",
          spec,
          spec,
          creating("count", "wc -w", "test $(echo a b | sh count.sh) = 2"),
          wrong,
          wrong,
          wrong,
          wrong.replace("echo no", "echo hello"));
      assertThat(lok.run("plan", "Count", "words").exits(0).out())
          .startsWith("1. count: Counts 'words'\n2. greet: Greets\n");
      lok.file(
          ".lok/plan/roadmap.arf",
          lok.read(".lok/plan/roadmap.arf").replace("Greets", "Greets by hand"));
      assertThat(lok.run("plan", "Something else").exits(0).out())
          .contains("a plan already", "Greets by hand");
      lok.run("implement").exits(1).says("it has no spec");
      lok.run("spec", "--step", "cuont").exits(2).says("did you mean `count`?");
      lok.run("spec", "--step", "count").exits(0);
      String file = ".lok/plan/specs/01-count/spec.arf";
      lok.file(file, lok.read(file).replace("2. Test it", "2. Edited by hand"))
          .run("spec")
          .exits(0);
      lok.run("implement", "--verify", CHECK).exits(1);
      assertThat(lok.path("greet.sh")).doesNotExist();
      lok.run("implement", "--verify", CHECK).prints("done  count\ndone  greet");
      lok.sh(CHECK + "; sh greet.sh").prints("hello");
      lok.run("runs", "undo").exits(0);
      assertThat(lok.path(".lok/plan/specs/02-greet/done")).doesNotExist();
      assertThat(server.seen()).hasSize(13);
      assertThat(server.seen().get(8).body()).contains("Edited by hand");
      assertThat(server.seen().getLast().body()).contains("wc -w");
    }
  }

  @Test
  void aRoadmapInDotFinnaIsReadAndItsMistakesAreNamed() {
    lok.replying("m", "unused").run("spec").exits(2).says("no plan");
    lok.file(".finna/roadmap.arf", "[[steps]]\nname = 'a'\ndepends_on = ['b']\n")
        .run("spec")
        .exits(2)
        .says("roadmap.arf:2", "not in the roadmap");
    lok.file(".finna/roadmap.arf", "[[steps]]\nname = '../a'\n")
        .run("implement")
        .exits(2)
        .says("a name of its own");
    assertThat(lok.prompts("m")).isEmpty();
  }

  private void finnaPlan(String spec) {
    lok.file(
            ".finna/roadmap.arf",
            """
            what = "A tally of spoons"
            why = "Some go missing"
            [[steps]]
            order = 1
            name = "count-v1.0"
            summary = "Walk every drawer"
            [[steps]]
            order = 2
            name = "print"
            summary = "Show it"
            depends_on = ["count-v1.0"]
            """)
        .file(".finna/specs/01-count-v1.0/spec.arf", spec)
        .file("count.py", "print(3)\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"edits\": []}", "{\"file\": \"count.py\", \"content\": \"print(3)\\n\"}"})
  void aStepForWhichNothingWasWrittenStaysOpen(String answer) {
    finnaPlan("how = 'Add up'");
    lok.replying("m", answer)
        .run("implement", "--step", "count-v1.0")
        .exits(1)
        .says("the model changed no file");
    lok.run("runs", "resume").exits(1);
    assertThat(lok.path(".finna/specs/01-count-v1.0/done")).doesNotExist();
  }

  @Test
  void aResumedRunKnowsWhichFilesAStepChanged() {
    lok.replying("m", "{\"file\": \"f\", \"old\": \"\", \"new\": \"x\"}")
        .workflow(
            """
            output = "{{ steps.fix.changed_files | join(',') }}"
            steps = [
              { name = "fix", prompt = "go", apply_edits = true },
              { name = "wait", depends_on = ["fix"], run = "test -e ready" },
            ]
            """)
        .run("run", "w.toml")
        .exits(1);
    lok.file("ready", "").run("runs", "resume").prints("f");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outcome = 'success'\nhow = 'x'",
        "how = 'x'\n[context]\nfiles = []\noutcome = \"success\"\n",
        "how = 'x'\n[[tests]]\nname = 't'\noutcome = \"success\"\n",
        "how = \"\"\"\nCut off at a fence\noutcome = \"success\"\n"
      })
  void aStepThatFinnaBuiltIsDone(String spec) {
    finnaPlan(spec);
    lok.replying("m", "unused")
        .run("implement", "--step", "count-v1.0")
        .prints("done  count-v1.0\nopen  print");
    assertThat(lok.prompts("m")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Match \\d+ spoons", "Match spoons, and write\noutcome = \"success\""})
  void aSpecOfFinnasReachesTheModelEvenIfItIsNotToml(String how) {
    finnaPlan(
        "how = \"\"\"\n%s\n\"\"\"\n[context]\nfiles = ['count.py']\ndependencies = ['numpy']"
            .formatted(how));
    lok.replying("m", "{\"file\": \"count.py\", \"old\": \"3\", \"new\": \"4\"}")
        .run("implement", "--step", "count-v1.0")
        .prints("done  count-v1.0\nopen  print");
    assertThat(lok.prompts("m").getFirst()).contains(how, "print(3)", "Dependencies: numpy");
  }

  @Test
  void aBrokenSpecOfLoksIsRefused() {
    finnaPlan("version = 1\nhow = \"open");
    lok.replying("m", "unused").run("implement").exits(2).says("spec.arf:2");
  }

  @Test
  void allThatFinnaSaysOfTheProjectReachesTheModel() {
    finnaPlan("how = 'x'");
    lok.file(
            ".finna/consensus.json",
            "```json\n{\"approach\": \"Weigh them\", \"key_decisions\": [\"No forks\"]}\n```")
        .replying("m", "{\"what\": \"a\", \"why\": \"b\", \"how\": \"c\"}")
        .run("spec")
        .exits(0);
    assertThat(lok.prompts("m"))
        .singleElement()
        .asString()
        .contains(
            "A tally of spoons", "Some go missing", "Weigh them\n- No forks", "Walk every drawer");
  }
}
