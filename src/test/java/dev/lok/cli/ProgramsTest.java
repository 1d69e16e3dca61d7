package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import java.util.List;
import org.junit.jupiter.api.Test;

/// What scripts and CI read.
final class ProgramsTest extends ScenarioTest {
  private static final String EVIL =
      "::error::a\n \u200B:\u200B:add-mask::b\rx ##[error]c\r::stop-commands::d";

  @Test
  void eventsComeAsLinesAndEndWithTheResult() {
    lok.replying("a", "hi\nthere");
    List<Json> events =
        lok.run("ask", "x", "--events")
            .exits(0)
            .out()
            .lines()
            .map(line -> JsonText.parse(line).orElseThrow())
            .toList();
    assertThat(events.stream().map(event -> event.get("event").string()))
        .containsExactly(
            "run_started", "step_started", "call_started", "call_ended", "step_ended", "result");
    assertThat(events.getLast().get("run")).isEqualTo(events.getFirst().get("run"));
    assertThat(events.getLast().get("output").string()).isEqualTo("hi\nthere");
    assertThat(lok.run("run", "--events", "--nope").exits(2).out())
        .hasLineCount(1)
        .startsWith("{\"event\":\"result\",\"status\":\"error\"");
  }

  @Test
  void inActionsAModelGivesNoCommand() {
    lok.replying("a", EVIL)
        .env("GITHUB_ACTIONS", "true")
        .env("GITHUB_STEP_SUMMARY", "summary.md")
        .file("summary.md", "before\n");
    Ending asked = lok.run("ask", "x").exits(0);
    assertThat(commands(asked))
        .hasSize(2)
        .endsWith("::endgroup::")
        .first()
        .asString()
        .startsWith("::group::✓ ask");
    assertThat(lok.read("summary.md")).startsWith("before\n").contains("## lok ask: ok", "```");
    Ending json = lok.run("ask", "x", "--json", "-q");
    assertThat(commands(json)).isEmpty();
    assertThat(json.json().get("output").string()).isEqualTo(EVIL);
  }

  @Test
  void inActionsErrorsAndFindingsAreAnnotatedOnce() {
    lok.env("GITHUB_ACTIONS", "true")
        .file("a.py", "x = 1 / 0\n")
        .replying(
            "a",
            "{\"findings\": [{\"file\": \"a.py\", \"title\": \"Odd\", \"severity\": \"critical\", \"quote\": \"x = 1 / 0\"}]}");
    assertThat(commands(run("[[steps]]\nname = 1").exits(2)))
        .first()
        .asString()
        .startsWith("::error file=w.toml,line=2,");
    for (String format : List.of("text", "github")) {
      assertThat(commands(lok.run("hunt", "a.py", "-q", "--format", format).exits(0)))
          .singleElement()
          .asString()
          .startsWith("::error file=a.py,line=1,");
    }
  }

  @Test
  void theBuiltInSkillsQuestionsReviewsAndRacesWork() {
    String script =
        """
        case $prompt in
          *"the smallest change that does the whole task"*) echo $$ >>src/date.py; echo Done.;;
          *) echo '{"findings": []}';;
        esac""";
    lok.backend("a", script)
        .backend("b", script)
        .tool("make", "true")
        .file("src/pay.py", "x = 1\n")
        .sh("git init -q; git add -A; git commit -qm one; echo 'y = 2' >>src/pay.py")
        .exits(0);
    lok.tool("lok", "").run("skill", "add", "builtin").exits(0);
    String text = lok.read(".agents/skills/lok/SKILL.md");
    lok.run("skill", "validate", "lok").exits(0);
    // The later sections need hubs, waves and a history, so ExamplesTest only parses them.
    List<String> shown =
        text.substring(0, text.indexOf("## Skills"))
            .lines()
            .filter(line -> line.startsWith("lok ") && !line.endsWith("."))
            .map(line -> line.replaceAll(" +#.*| ID\\b| --detach", ""))
            .map(line -> line.replace("claude", "a").replace("codex", "b"))
            .toList();
    assertThat(shown).hasSizeGreaterThan(10);
    shown.forEach(line -> lok.run(CommandTreeTest.words("-y " + line.substring(4))).exits(0));
  }

  @Test
  void updateRefreshesTheBuiltInSkill() {
    lok.run("skill", "add", "builtin").exits(0);
    String now = lok.read(".agents/skills/lok/SKILL.md");
    String older = SkillFiles.of("SKILL.md", Blob.of(now + "Older.\n")).digest();
    lok.file(".agents/skills/lok/SKILL.md", now + "Older.\n")
        .file("lok.lock", lok.read("lok.lock").replaceAll("[0-9a-f]{64}", older));
    lok.run("skill", "update").exits(0);
    assertThat(lok.read(".agents/skills/lok/SKILL.md")).isEqualTo(now);
  }

  /// The lines that the runner would obey.
  private static List<String> commands(Ending ending) {
    return (ending.err() + ending.out())
        .lines()
        .map(line -> line.replace("\u200B", "").strip())
        .filter(line -> line.startsWith("::") || line.contains("##["))
        .toList();
  }
}
