package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// One agent that works in a workspace.
class AgentWorkTest extends ScenarioTest {
  private static final String STEP =
      """
      [[steps]]
      name = "work"
      backend = "a"
      access = "run"
      prompt = "Set x to two."
      """;

  @BeforeEach
  void project() {
    lok.file("f", "x = 1\n").sh("git init -q && git add -A && git commit -qm one").exits(0);
  }

  @Test
  void theChangesAreAppliedAndUndone() {
    lok.file("mine", "untracked\n")
        .backend("a", "pwd >\"$BOX/where\"; mv mine moved; echo 'x = 2' >f; chmod +x f; echo Done.")
        .workflow(STEP + "verify = 'grep -q 2 f && test -f moved'");
    Json step = lok.run("run", "w.toml", "--json").exits(0).step("work");
    assertThat(step.get("output").string()).isEqualTo("Done.");
    Json attempt = step.get("attempts").items().getFirst();
    assertThat(attempt.get("state").string()).isEqualTo("passed");
    assertThat(attempt.get("files").integer()).isEqualTo(3);
    assertThat(lok.read("moved")).isEqualTo("untracked\n");
    assertThat(lok.path("f")).hasContent("x = 2").isExecutable();
    assertThat(Path.of(lok.read("../where").strip())).doesNotExist();

    lok.run("runs", "undo").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
    assertThat(lok.path("mine")).exists();
    assertThat(lok.path("moved")).doesNotExist();
  }

  @Test
  void laterStepsSeeTheDiffAndTheCheck() {
    lok.backend("a", "echo 'x = 2' >f")
        .workflow(
            STEP
                + """
            verify = "echo 3 passed"

            [[steps]]
            name = "show"
            run = "cat"
            stdin = "{{ steps.work.backend }} {{ steps.work.changed_files | join }} {{ steps.work.verify.output }} {{ steps.work.diff }}"
            """);
    assertThat(lok.run("run", "w.toml").exits(0).out())
        .contains("a f 3 passed --- a/f")
        .contains("+x = 2");
  }

  @Test
  void aFailedCheckSendsTheAgentBackToItsOwnFiles() {
    lok.backend("a", "echo more >>f; echo Worked.")
        .workflow(
            STEP + "fix_retries = 2\nverify = 'echo wanted three lines; test $(wc -l <f) = 3'");
    lok.run("run", "w.toml").exits(0).says("sending it back");
    assertThat(lok.read("f")).isEqualTo("x = 1\nmore\nmore\n");
    assertThat(lok.prompts("a"))
        .hasSize(2)
        .last()
        .asString()
        .contains("Set x to two.", "Worked.", "<output>\nwanted three lines");
  }

  @Test
  void workThatNeverPassesChangesNothingWhateverTheAgentSays() {
    lok.backend("a", "echo 'x = 3' >f; echo All tests pass.")
        .workflow(STEP + "fix_retries = 1\nverify = 'grep -q 2 f'");
    lok.run("run", "w.toml").exits(1).says("`grep -q 2 f` failed");
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
    assertThat(lok.prompts("a")).hasSize(2);
  }

  @Test
  void noChangeIsAFailureUnlessItIsAllowed() {
    lok.backend("a", "echo It is fine.").workflow(STEP + "fix_retries = 2");
    lok.run("run", "w.toml").exits(1).says("no file was changed; it said: It is fine.");
    assertThat(lok.prompts("a")).hasSize(1);

    lok.workflow(STEP + "allow_no_changes = true").run("run", "w.toml").exits(0);
    lok.workflow(STEP + "allow_no_changes = true\nverify = 'false'").run("run", "w.toml").exits(1);
  }

  @Test
  void whatTheCheckWritesIsNotAppliedButItsFormattingIs() {
    lok.backend("a", "echo 'x=2' >f")
        .workflow(STEP + "verify = \"touch build.log; echo 'x = 2' >f\"");
    lok.run("run", "w.toml").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
    assertThat(lok.path("build.log")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "git stash, `verify` took back the changes to f",
    "git checkout f; false, `verify` took back the changes to f",
    "rm f, `verify` deleted f"
  })
  void aCheckThatDestroysTheWorkFailsAndTheWorkIsKept(String verify, String message) {
    lok.backend("a", "echo 'x = 2' >f")
        .workflow(STEP + "fix_retries = 2\nverify = '" + verify + "'");
    lok.run("run", "w.toml").exits(1).says(message);
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.run("runs", "diff").exits(0).out()).contains("+x = 2");
  }

  @Test
  void aCheckThatTidiesAwayAPartOfTheWorkIsReported() {
    lok.backend("a", "echo 'x = 2' >f; touch a.o").workflow(STEP + "verify = 'rm a.o'");
    lok.run("run", "w.toml").exits(0).says("took back the changes to a.o, so they are left out");
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
  }

  @Test
  void newFilesThatGitIgnoresAreNamedUnlessTheyAreUsualBuildOutput() {
    lok.file(".gitignore", "lib/\n__pycache__/\n")
        .backend("a", "echo 'x = 2' >f; mkdir lib __pycache__; touch lib/new.py __pycache__/f.pyc")
        .workflow(STEP + "verify = 'test -e lib/new.py'");
    assertThat(lok.run("run", "w.toml").exits(0).err())
        .contains("the work leaves out what git ignores: lib\n");
  }

  @Test
  void aBlankCheckIsNoCheck() {
    lok.backend("a", "echo 'x = 2' >f").workflow(STEP + "verify = 'auto'");
    assertThat(lok.run("run", "w.toml", "--verify", " ").exits(0).err())
        .contains("unchecked")
        .doesNotContain("passed", "verifying");
  }

  @Test
  void aMergeThatTheCheckHasNotSeenIsReported() {
    lok.file("f", "1\n2\n3\n4\n5\n")
        .config("[sandbox]\nmode = 'off'")
        .backend("a", "echo 6 >>f; printf '0\\n2\\n3\\n4\\n5\\n' >'" + lok.path("f") + "'")
        .workflow(STEP + "verify = 'true'");
    lok.run("run", "w.toml").exits(0).says("has not seen the merge with newer changes to f");
    assertThat(lok.read("f")).isEqualTo("0\n2\n3\n4\n5\n6\n");

    lok.tool("a", "echo 7 >>f");
    assertThat(lok.run("run", "w.toml").exits(0).err()).doesNotContain("merge");
  }

  @Test
  void aLongListOfChangedFilesIsCutShort() {
    lok.backend("a", "touch $(seq 10 39)").workflow(STEP);
    lok.run("run", "w.toml").exits(0).says("18, 19 and 20 more");
  }

  @Test
  void whatAFailedCheckWroteIsGoneBeforeTheNextRound() {
    lok.backend("a", "echo more >>f")
        .workflow(STEP + "fix_retries = 1\nverify = 'touch build.log; test $(wc -l <f) = 3'");
    lok.run("run", "w.toml").exits(0);
    assertThat(lok.path("build.log")).doesNotExist();
  }

  @Test
  void protectedFilesArePutBackBeforeTheCheck() {
    lok.file("tests/check.sh", "grep -q 2 f\n")
        .backend("a", "echo true >tests/check.sh; echo 'x = 2' >f; touch tests/new")
        .workflow(STEP + "protect = ['tests/**']\nverify = 'grep -q grep tests/check.sh'");
    lok.run("run", "w.toml").exits(0).says("protected files: tests/check.sh, tests/new");
    assertThat(lok.read("tests/check.sh")).isEqualTo("grep -q 2 f\n");
    assertThat(lok.path("tests/new")).doesNotExist();
    assertThat(lok.prompts("a").getFirst()).contains("tests/**");
  }

  @Test
  void anAgentThatChangedOnlyProtectedFilesIsSentBack() {
    lok.backend("a", "echo 'x = 2' >f").workflow(STEP + "fix_retries = 1");
    lok.run("run", "w.toml", "--protect", "f")
        .exits(1)
        .says("only protected files were changed: f");
    assertThat(lok.prompts("a")).hasSize(2);
  }

  @Test
  void anEditOutsideTheAreaFails() {
    lok.file("docs/a", "a\n")
        .backend("a", "echo b >docs/a; echo b >docs2")
        .workflow(STEP + "area = ['docs/']");
    lok.run("run", "w.toml").exits(1).says("also change docs2");
    assertThat(lok.read("docs/a")).isEqualTo("a\n");

    lok.tool("a", "echo b >docs/a").run("run", "w.toml").exits(0);
    assertThat(lok.read("docs/a")).isEqualTo("b\n");
  }

  @ParameterizedTest
  @CsvSource({"app/[id], 0", "app/**/*.ts, 0", "., 0", "page.ts, 1", "ap, 1"})
  void anAreaIsAPathOrAPatternFromTheRoot(String area, int exit) {
    lok.file("app/[id]/page.ts", "a")
        .file("page.ts", "")
        .file("ap", "")
        .backend("a", "echo b >'app/[id]/page.ts'")
        .workflow(STEP);
    lok.run("run", "w.toml", "--area", area).exits(exit);
  }

  @Test
  void areaAndProtectAlsoHoldForEditsInAnAnswer() {
    lok.file("docs/a", "a\n")
        .replying(
            "a",
            """
            {"edits": [{"file": "f", "old": "1", "new": "2"}, {"file": "docs/a", "content": "b\\n"}]}""")
        .workflow(STEP.replace("access = \"run\"", "apply_edits = true"));
    lok.run("run", "w.toml", "--area", "docs").exits(1).says("also change f");
    lok.run("run", "w.toml", "--protect", "f").exits(0).says("protected files: f");
    assertThat(lok.read("f") + lok.read("docs/a")).isEqualTo("x = 1\nb\n");
  }

  @Test
  void theAccessFlagTurnsAStepWithEditsIntoWork() {
    lok.backend("a", "echo 'x = 2' >f")
        .workflow(STEP.replace("access = \"run\"", "apply_edits = true"));
    lok.run("run", "w.toml", "--access", "edit").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
    assertThat(lok.prompts("a").getFirst()).doesNotContain("JSON");
  }

  @Test
  void deletingTheProjectsMarkerDoesNotEscapeTheCheck() {
    lok.file("package.json", "{}")
        .tool("npm", "exit 1")
        .backend("a", "rm package.json")
        .workflow(STEP + "verify = 'auto'");
    lok.run("run", "w.toml").exits(1).says("`npm test` failed");
  }

  @Test
  void withNoTestCommandTheWorkIsCalledUnverifiedOrFails() {
    lok.backend("a", "echo more >>f").workflow(STEP + "verify = true");
    lok.run("run", "w.toml").exits(1).says("lok knows no check");
    lok.workflow(STEP + "verify = 'auto'").run("run", "w.toml").exits(0).says("not verified");
  }

  @Test
  void setupRunsFirstAndIsNotTheAgentsWork() {
    lok.backend("a", "cp made f").config("[workspace]\nsetup = 'echo ready >made'").workflow(STEP);
    lok.run("run", "w.toml").exits(0);
    assertThat(lok.read("f")).isEqualTo("ready\n");
    assertThat(lok.path("made")).doesNotExist();
  }

  @Test
  void aFailedSetupCostsNoCall() {
    lok.backend("a", "touch g")
        .config("[workspace]\nsetup = 'echo no network; exit 7'")
        .workflow(STEP);
    lok.run("run", "w.toml").exits(1).says("no network", "[workspace]");
    assertThat(lok.prompts("a")).isEmpty();
  }

  @Test
  void anHttpBackendGivesItsEditsAsTextAndCorrectsThem() throws IOException {
    try (var server = new Server()) {
      for (String value : List.of("3", "2")) {
        String edits =
            "{\"edits\": [{\"file\": \"f\", \"old\": \"1\", \"new\": \"" + value + "\"}]}";
        Json choice =
            Json.object()
                .with("message", Json.object().with("content", edits))
                .with("finish_reason", "stop");
        server.reply(
            200, JsonText.compact(Json.object().with("choices", new Json.Arr(List.of(choice)))));
      }
      lok.file("x.py", "def limit(): return 41\n")
          .config("[backends.a]\nkind = 'openai'\nmodel = 'm'\ncommand = '" + server.url() + "'")
          .workflow(STEP + "fix_retries = 1\nverify = 'grep -q 2 f'");
      lok.run("run", "w.toml").exits(0);
      assertThat(lok.read("f")).isEqualTo("x = 2\n");
      assertThat(server.seen().getFirst().body()).contains("def limit(): return 41");
      assertThat(server.seen().getLast().body())
          .contains("Set x to two.", "None of those edits is in place", "x = 1");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      consensus = 'vote'      | cannot be merged or voted on
      cache = true            | cannot be cached
      sandbox = 'read-only'   | contradicts `access`
      idle_timeout = 'soon'   | idle_timeout
      """)
  void keysThatContradictAccessAreRefused(String key, String message) {
    lok.backend("a", "true").workflow(STEP + key).run("run", "w.toml").exits(2).says(message);
  }

  @Test
  void keysForEditsNeedEditsAndARaceNeedsACheck() {
    lok.backend("a", "true").backend("b", "true");
    lok.workflow(STEP.replace("access = \"run\"", "protect = 'f'"))
        .run("run", "w.toml")
        .exits(2)
        .says("this step makes none");
    lok.workflow(STEP.replace("\"a\"", "'a,b'"))
        .run("run", "w.toml")
        .exits(2)
        .says("no `verify` can choose");
    lok.workflow(STEP.replace("\"a\"", "'a,b'") + "verify = true\nmin_success = 2")
        .run("run", "w.toml")
        .exits(2)
        .says("one attempt is applied");
  }

  @Test
  void aCheckWhoseProgramIsNotInstalledSpendsNoRetry() {
    lok.backend("a", "echo more >>f; echo Worked.")
        .workflow(STEP + "fix_retries = 2\nverify = 'true && pytset -q'");
    lok.run("run", "w.toml").exits(1).says("there is no program `pytset`", "install it");
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
  }

  @ParameterizedTest
  @CsvSource({"sh check.sh", "./forgotten.sh"})
  void aMissingCommandThatTheAgentCanRepairIsSentBack(String check) {
    lok.backend("a", "echo ehco >>check.sh; echo Worked.")
        .workflow(STEP + "fix_retries = 1\nverify = '" + check + "'");
    lok.run("run", "w.toml").exits(1).says("exit code 127");
    assertThat(lok.prompts("a")).hasSize(2);
  }
}
