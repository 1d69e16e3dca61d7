package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The model's answer is what real git prints.
class GitDiffTest extends ScenarioTest {
  private static final String FIX =
      "steps = [{ name = 'fix', prompt = 'Go.', apply_edits = true, verify = '%s' }]";

  private static final String EVERY_KIND_OF_CHANGE =
      """
      git mv moved 'new place'; git mv picture picture2
      git mv rewritten café; echo more >>café
      cp source copy; echo end >>copy; sed -i 1d source
      chmod +x plain; chmod -x script
      : >empty; printf 'no newline' >'q"uote'; echo run >tool; chmod +x tool
      git rm -q gone was-empty link; echo >>unended
      """;

  @BeforeEach
  void commitSomeFiles() {
    lok.file("picture", new byte[] {0, 1, 2})
        .backend("m", "cat ../answer")
        .sh(
            """
            git init -q; echo w.toml >.git/info/exclude
            for name in moved rewritten source plain script gone; do
              for n in 1 2 3 4 5 6 7 8 9; do echo "$name line $n"; done >$name
            done
            chmod +x script; : >was-empty; printf x >unended; ln -s plain link
            git add -A; git commit -qm one
            """)
        .exits(0);
  }

  private String tree() {
    return lok.sh("git add -A; git write-tree; git reset -q").exits(0).out();
  }

  /// Gives the tree that the changes make, and leaves the files as they were committed.
  private String answerWith(String changes, String diff) {
    lok.sh(changes + "\ngit add -A; " + diff + " >../answer").exits(0);
    String changed = tree();
    lok.sh("git add -A; git reset -q --hard " + lok.sh("git rev-list --max-parents=0 HEAD").out())
        .exits(0);
    return changed;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git diff --cached -C -C",
        "git diff --cached -M --no-prefix",
        "git -c diff.mnemonicPrefix=true -c core.quotePath=false diff --cached -M",
        "git commit -qm two; git format-patch -1 -C --stdout"
      })
  void appliesWhatGitWritesAndTakesItBack(String diff) {
    String before = tree();
    String changed = answerWith(EVERY_KIND_OF_CHANGE, diff);
    run(FIX.formatted("false")).exits(1).says("verify error");
    assertThat(tree()).isEqualTo(before);
    run(FIX.formatted("true")).exits(0);
    assertThat(tree()).isEqualTo(changed);
    lok.run("runs", "undo").exits(0);
    assertThat(tree()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
      echo x >>picture   → true                → is binary
      ln -s plain other  → true                → only write an ordinary file
      git rm -q gone     → echo mine >>gone    → does not show the text that the file holds
      git rm -q was-empty → echo mine >was-empty → does not show the text that the file holds
      git mv moved other → echo mine >other    → other exists
      """)
  void refusesWhatItCannotApplyAsMeant(String change, String meanwhile, String reason) {
    answerWith("echo more >>plain; " + change, "git diff --cached -M");
    lok.sh(meanwhile).exits(0);
    String before = tree();
    run(FIX.formatted("true")).exits(1).says(reason);
    assertThat(tree()).isEqualTo(before);
  }

  @Test
  void theDiffToConfirmShowsModesAndLinks() {
    answerWith("chmod +x plain; git rm -q link", "git diff --cached");
    run(FIX.formatted("true"), "--confirm-edits")
        .exits(4)
        .says("old mode 100644", "new mode 100755", "deleted file mode 120000");
  }

  @Test
  void undoKeepsAModeThatTheUserSetSince() {
    answerWith("echo more >>plain", "git diff --cached");
    run(FIX.formatted("true")).exits(0);
    lok.sh("chmod 700 plain").exits(0);
    lok.run("runs", "undo").exits(0);
    assertThat(lok.sh("find plain -printf %m; grep -c more plain").out()).isEqualTo("7000\n");
  }
}
