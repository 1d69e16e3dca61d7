package dev.lok.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Noise;
import dev.lok.scenario.ScenarioTest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EditStepTest extends ScenarioTest {
  private static final String FIX =
      "steps = [{ name = 'fix', prompt = 'Go.', apply_edits = true, %s }]";

  private static String edit(String file, String old, String text) {
    return JsonText.compact(Json.object().with("file", file).with("old", old).with("new", text));
  }

  private String tree() {
    return lok.sh(
            "find . ! -name w.toml -exec ls -ld {} + | awk '{ print $NF, $1 }' | sort; find . -type f ! -name w.toml | sort | xargs sha256sum")
        .out();
  }

  @Test
  void undoAndFailureRestoreEveryByteAndMode() {
    var random = new Random(7);
    lok.backend("m", "cat ../answer");
    for (int round = 0; round < 40; round++) {
      var edits = new ArrayList<String>();
      for (int file = 0; file < 3; file++) {
        String around = Noise.of(random, 8, "a", "\n", "\r\n", "\r", " ", "é", "\t");
        lok.file(
            "f" + file,
            (List.of("", "\uFEFF").get(random.nextInt(2)) + around + "MARK" + around)
                .getBytes(
                    List.of(UTF_8, StandardCharsets.UTF_16, ISO_8859_1).get(random.nextInt(3))));
        edits.add(
            List.of(
                    edit("f" + file, "MARK", Noise.of(random, 4, "x", "\n")),
                    "{\"file\": \"f" + file + "\", \"delete\": true}",
                    edit("new/deep/" + file, "", "x"))
                .get(random.nextInt(3)));
      }
      lok.sh("chmod 755 f0; chmod 600 f1");
      String before = tree();
      int fate = round % 4;
      if (fate == 0) {
        edits.add(edit("f2", "absent", "x"));
      } else if (fate == 1) {
        edits.add(edit("clash", "", "x") + "," + edit("clash/under", "", "x"));
      }
      lok.file("../answer", "{\"edits\": [" + String.join(",", edits) + "]}");
      run(FIX.formatted("verify = '" + (fate == 3) + "'")).exits(fate == 3 ? 0 : 1);
      if (fate == 3) {
        assertThat(tree()).isNotEqualTo(before);
        lok.run("runs", "undo").exits(0);
      }
      assertThat(tree()).as("round " + round).isEqualTo(before);
    }
  }

  @Test
  void undoKeepsLaterChangesOrNamesTheConflict() {
    lok.file("f", "bug\n2\n3\n4\n").replying("m", edit("f", "bug", "fix"));
    run(FIX.formatted("")).exits(0);
    lok.file("f", "mine\n2\n3\n4\n")
        .run("runs", "undo")
        .exits(1)
        .says("conflict with taking back the edits to f");
    lok.file("f", "fix\n2\n3\nmine\n").run("runs", "undo").exits(0);
    assertThat(lok.read("f")).isEqualTo("bug\n2\n3\nmine\n");
    lok.run("runs", "undo").exits(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{ name = 'fix', prompt = 'Go.', apply_edits = true, verify = true, fix_retries = 1 }",
        "{ name = 'q', prompt = 'Go.' }, { name = 'fix', type = 'apply', source = 'steps.q', verify = 'rust', verify_retries = 1, verify_retry_prompt = 'Oh: {{ error }}' }"
      })
  void theModelIsShownTheErrorAndAResumeAppliesNothingTwice(String steps) {
    lok.file("f", "bug\n")
        .file("Cargo.toml", "")
        .tool("cargo", "grep -q good f || { echo it is no good; exit 1; }")
        .backend(
            "m",
            "case $prompt in *'no good'*) echo '"
                + edit("f", "bug", "bug good")
                + "';; *) echo '"
                + edit("f", "bug", "bad")
                + "';; esac");
    run("steps = [" + steps + ", { name = 'gate', depends_on = 'fix', run = 'test -e ready' }]")
        .exits(1);
    lok.run("runs", "resume").exits(1);
    assertThat(lok.prompts("m"))
        .hasSize(2)
        .allMatch(prompt -> prompt.startsWith("Go.") && prompt.contains("\"edits\""));
    lok.run("runs", "undo").exits(0);
    lok.file("ready", "").run("runs", "resume").exits(0);
    assertThat(lok.read("f")).isEqualTo("bug good\n");
  }

  @Test
  void aCheckpointOfVersionOneIsUndone() {
    lok.file("edited", "new\n").file("made", "new\n");
    lok.file(
        "~/.local/state/lok/edits/applied/abc-000000001-key",
        """
        {"version": 1, "root": "%s", "created": [], "files": [
          {"path": "edited", "before": "b2xkCg==", "after": "bmV3Cg==", "mode": "rw-r--r--"},
          {"path": "deleted", "before": "b2xkCg==", "after": null, "mode": "rwx------"},
          {"path": "made", "before": null, "after": "bmV3Cg==", "mode": ""}]}
        """
            .formatted(lok.path("")));
    lok.run("runs", "undo").exits(0);
    assertThat(lok.sh("cat edited deleted; find deleted -printf '%m\\n'; ls").out())
        .isEqualTo("old\nold\n700\ndeleted\nedited\n");
  }

  @Test
  void editingStepsTakeTurns() {
    lok.backend("m", "printf '{\"file\": \"f%s\", \"old\": \"\", \"new\": \"x\"}' $$");
    run("steps = [{ name = 'a', for_each = 'range(4)', concurrency = 4, prompt = 'x', apply_edits = true, verify = 'mkdir busy && sleep 0.05 && rm -r busy' }]")
        .exits(0);
  }

  @Test
  void theSmallestEditThatPassesWins() {
    lok.file("f", "1\n")
        .file("uncommitted", "")
        .replying("wrong", edit("f", "1", "3"))
        .replying("long", edit("f", "1", "2\n2"))
        .replying("short", edit("f", "1", "2"));
    String workflow =
        FIX.formatted(
            "consensus = 'verified', verify = 'touch litter; test -e uncommitted && grep -q N f'");
    String before = tree();
    run(workflow.replace("N", "9")).exits(1).says("no backend's edit passed");
    assertThat(tree()).isEqualTo(before);
    assertThat(
            run(workflow.replace("N", "2"), "--json").exits(0).step("fix").get("answers").items())
        .extracting(answer -> answer.get("status").string())
        .containsExactly("failed", "ok", "ok");
    assertThat(lok.sh("cat f; ls . ../tmp").out())
        .isEqualTo("2\n.:\nf\nuncommitted\nw.toml\n\n../tmp:\n");
  }

  @Test
  void confirmingShowsTheDiffAndWaitsForAYes() {
    lok.file("f", "bug\n").replying("m", edit("f", "bug", "fix"));
    run(FIX.formatted(""), "--confirm-edits").exits(4).says("-bug", "+fix", "--yes");
    lok.onTerminal()
        .stdin("n\n")
        .run("runs", "resume")
        .exits(1)
        .says("\u001b[32m+fix", "you declined");
    assertThat(lok.read("f")).isEqualTo("bug\n");
    lok.run("runs", "resume", "-y").exits(0);
    assertThat(lok.read("f")).isEqualTo("fix\n");
  }

  @Test
  void aWorktreeLeavesTheUsersTreeAlone() {
    lok.file("f", "bug\n")
        .replying("m", edit("f", "bug", "fix"))
        .sh("git init -q; git add f; git commit -qm one; echo mine >>f")
        .exits(0);
    run(FIX.formatted("verify = 'test -e $BOX/ready'"), "--worktree").exits(1);
    String branch =
        lok.file("../ready", "")
            .run("runs", "resume", "--json")
            .exits(0)
            .json()
            .get("branch")
            .string();
    assertThat(lok.sh("cat f; git show " + branch + ":f; git branch --show-current").out())
        .isEqualTo("bug\nmine\nfix\nmain\n");
  }
}
