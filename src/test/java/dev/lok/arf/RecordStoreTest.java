package dev.lok.arf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordStoreTest extends ScenarioTest {
  @BeforeEach
  void aRepository() {
    lok.file("f", "bug\n")
        .sh(
            "git init -q; git add f; git commit -qm 'Add f'; git clone -q --bare . ../origin; git remote add origin ../origin; git clone -q ../origin ../mate")
        .exits(0);
  }

  private Ending record(String folder, String what) {
    return lok.run(
            "-C", folder, "arf", "record", "--what", what, "--why", "It said \"no\"\n'''twice'''")
        .exits(0);
  }

  @Test
  void recordsOfOneSecondAllSurviveOnAnOrphanBranch() {
    lok.run("arf", "log").exits(2).says("lok arf init");
    lok.run("arf", "init").exits(0);
    lok.run("arf", "init").exits(0);
    record(".", "One");
    record(".", "Two");
    String commit = lok.sh("git rev-parse --short=8 HEAD").out().strip();
    assertThat(
            lok.sh("git ls-tree -r --name-only arf; git status --short; git merge-base main arf")
                .exits(1)
                .out()
                .lines())
        .containsExactly(
            "records/" + commit + "/lok-20260304-050607.toml",
            "records/" + commit + "/lok-20260304-050608.toml");
    assertThat(lok.run("arf", "graph").exits(0).out())
        .containsSubsequence(
            "Add f", "what: One", "why: It said \"no\"", "'''twice'''", "what: Two");
    assertThat(lok.run("arf", "diff", "--full").exits(0).out())
        .containsSubsequence("what: One", "+bug");
  }

  @Test
  void twoClonesThatBeganApartSyncAndLoseNothing() {
    for (String folder : List.of(".", "../mate")) {
      lok.run("-C", folder, "arf", "init").exits(0);
      record(folder, "From " + folder);
    }
    for (String folder : List.of(".", "../mate", ".")) {
      lok.run("-C", folder, "arf", "sync").exits(0);
    }
    assertThat(lok.run("arf", "log", "--json").json().get("records").items())
        .extracting(each -> each.get("what").string())
        .containsExactlyInAnyOrder("From .", "From ../mate");
  }

  @Test
  void theWordsBeforeAnyFenceAreTheReason() {
    lok.replying("m", "It had a bug.\n~~~diff\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-bug\n+fix\n~~~")
        .run("arf", "init")
        .exits(0);
    run("steps = [{ name = 'a', prompt = 'x', apply_edits = true }]").exits(0);
    assertThat(lok.run("arf", "log", "--json").json().get("records").get(0).get("why").string())
        .isEqualTo("It had a bug.");
  }

  @Test
  void appliedEditsRecordThemselves() {
    lok.replying(
            "m",
            "{\"what\": \"Fix f\", \"why\": \"It had a bug\", \"edits\": [{\"file\": \"f\", \"old\": \"bug\", \"new\": \"fix\"}]}")
        .run("arf", "init")
        .exits(0);
    run("steps = [{ name = 'a', prompt = 'x', apply_edits = true }]").exits(0);
    assertThat(lok.run("arf", "log").out())
        .contains("what: Fix f", "why: It had a bug", "backup: lok runs undo");
  }
}
