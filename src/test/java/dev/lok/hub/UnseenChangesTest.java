package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.Scenario;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Ann and Bob share the skill `tea` through a hub, and Bob must never undo what Ann did.
final class UnseenChangesTest extends ScenarioTest {
  private static final String FOLDER = ".agents/skills/tea/";
  private static final String SKILL = FOLDER + "SKILL.md";
  private static final String HEAD = "---\nname: tea\ndescription: Makes tea.\n---\n";
  private static final String LOSE_STATE = "rm -rf ~/.local/state ~/.cache";
  private static final String COMMIT = "git add -A; git commit -qm work";

  private Scenario ann;
  private Scenario bob;

  @BeforeEach
  void bothHaveTea(@TempDir Path second) {
    ann = lok;
    bob = Scenario.in(second);
    sh(ann, "git init -q --bare ../hub.git; git config --global user.email ann@example.com");
    ann.run("hub", "add", "team", ann.path("../hub.git").toString()).exits(0);
    bob.run("hub", "add", "team", ann.path("../hub.git").toString()).exits(0);
    ann.file(SKILL, HEAD + "water\n1\n2\n3\nleaves\n4\n5\n6\ncup\n")
        .file(FOLDER + "run", "true\n")
        .run("skill", "publish", "tea")
        .exits(0);
    bob.run("skill", "add", "tea").exits(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sed -i s/water/milk/ SKILL.md",
        "sed -i /water/d SKILL.md",
        "sed -i '5s/$/\\nmilk/' SKILL.md",
        "sed -i '5{h;d;};7G' SKILL.md",
        "echo x >new",
        "rm run",
        "chmod +x run"
      })
  void withNoRecordAPulledLockUndoesNothing(String change) {
    sh(ann, "cd " + FOLDER + "; " + change);
    sync(ann).exits(0);
    pullLock();
    sh(bob, LOSE_STATE);
    replace(bob, "cup", "mug");
    String before = inHub("rev-parse main");
    sync(bob).exits(1).says("cannot tell whether you undid it", "lok skill update tea");
    publish(bob).exits(1).says("cannot tell whether you undid it");
    assertThat(inHub("rev-parse main")).isEqualTo(before);
    bob.run("skill", "update", "tea").exits(0).says("now has it", "is backed up as");
    sync(bob).exits(0);
    assertThat(inHub("diff -U0 main~1 main -- skills").lines().skip(5))
        .containsExactly("-cup", "+mug");
  }

  @Test
  void aRenamedProjectPublishesAnEditThatUndoesNothing() {
    annSyncs("water", "milk");
    sync(bob).exits(0);
    replace(bob, "cup", "mug");
    sh(bob, "mkdir ../renamed; mv .agents lok.lock ../renamed; rm -r ~/.cache");
    bob.run("-C", "../renamed", "skill", "sync").exits(0);
    assertThat(hubText()).contains("milk", "mug");
  }

  @Test
  void aSyncWithNothingToDoRenewsTheRecord() {
    annSyncs("water", "milk");
    sh(ann, LOSE_STATE);
    sync(ann).exits(0);
    annSyncs("milk", "cream");
    assertThat(hubText()).contains("cream");
  }

  @Test
  void theProjectsCommitsShowWhatItsFilesHaveHad() {
    annSyncs("water", "milk");
    sync(bob).exits(0);
    sh(bob, "git init -q; " + COMMIT);
    replace(bob, "milk", "cream");
    sh(bob, COMMIT + "; " + LOSE_STATE);
    sync(bob).exits(0);
    assertThat(hubText()).contains("cream");
  }

  @Test
  void anOlderBranchOfTheProjectUndoesNothing() {
    sh(bob, "git init -q; " + COMMIT + "; git branch old");
    annSyncs("water", "milk");
    sync(bob).exits(0);
    sh(bob, COMMIT + "; git checkout -q old");
    replace(bob, "cup", "mug");
    publish(bob).exits(1).says("is not based on");
    sync(bob).exits(0);
    assertThat(hubText()).contains("milk", "mug");
  }

  @Test
  void aFileThatACommitMissedIsNotDeletedFromTheHub() {
    sh(bob, "git init -q; " + COMMIT);
    ann.file(FOLDER + "kinds.md", "Green.\n");
    annSyncs("water", "milk");
    sync(bob).exits(0);
    sh(bob, "git commit -qam sync; git clean -fq .agents");
    sync(bob).exits(1).says("cannot tell");
    assertThat(inHub("show main:skills/tea/kinds.md")).isEqualTo("Green.");
  }

  @Test
  void goingBackToAnEarlierVersionNeedsForceUnlessTheChangeWasOnesOwn() {
    annSyncs("water", "milk");
    annSyncs("milk", "water");
    annSyncs("cup", "mug");
    sync(bob).exits(0);
    replace(bob, "mug", "cup");
    sync(bob).exits(1).says("publish --force tea");
    publish(bob, "--force").exits(0);
    assertThat(hubText()).contains("water", "cup");
  }

  @Test
  void aSkillThatMovedInTheHubKeepsItsHistory() {
    annSyncs("water", "milk");
    inClone("git mv skills/tea drinks; git commit -qm move");
    annSyncs("leaves", "herbs");
    pullLock();
    sh(bob, LOSE_STATE);
    sync(bob).exits(1);
    bob.run("skill", "update").exits(0);
    assertThat(bob.read(SKILL)).contains("milk", "herbs");
  }

  @Test
  void lockDoesNotPassStaleFilesOffAsEdits() {
    annSyncs("water", "milk");
    pullLock();
    replace(bob, "cup", "mug");
    bob.run("skill", "lock").exits(1).says("lok skill update tea");
    bob.run("skill", "update", "tea").exits(0);
    bob.run("skill", "lock").exits(0);
    sync(bob).exits(0);
    assertThat(hubText()).contains("milk", "mug");
  }

  @Test
  void acceptedEditsOutliveAPulledLock() {
    replace(bob, "cup", "mug");
    bob.run("skill", "lock").exits(0);
    annSyncs("water", "milk");
    pullLock();
    sync(bob).exits(0);
    assertThat(hubText()).contains("milk", "mug");
  }

  @Test
  void aChangedModeOutlivesAnUpdate() {
    sh(bob, "chmod +x " + FOLDER + "run");
    annSyncs("water", "milk");
    sync(bob).exits(0);
    assertThat(inHub("ls-tree main:skills/tea run")).startsWith("100755");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aForcePushThatDroppedTheLockedVersionStopsSync(boolean isCacheCold) {
    annSyncs("water", "milk");
    inClone("git reset -q --hard HEAD~1; echo x >skills/tea/new; " + COMMIT);
    sh(ann, isCacheCold ? LOSE_STATE : "true");
    sync(ann).exits(1).says("was rewritten", "update --force tea");
    replace(ann, "cup", "mug");
    publish(ann).exits(1).says("was rewritten");
    replace(ann, "mug", "cup");
    ann.run("skill", "update", "--force", "tea").exits(0);
    assertThat(ann.read(SKILL)).contains("water");
    assertThat(sh(ann, "grep -rh milk ~/.local/state/lok/backups")).isEqualTo("milk");
    sync(ann).exits(0);
  }

  @Test
  void aLockFromAfterAForcePushDoesNotTakeTheOnlyCopyOfAnEdit() {
    annSyncs("water", "milk");
    inClone("git reset -q --hard HEAD~1; echo x >skills/tea/new; " + COMMIT);
    sync(bob).exits(0);
    ann.file("lok.lock", bob.read("lok.lock"));
    sync(ann).exits(1).says("was rewritten");
    assertThat(ann.read(SKILL)).contains("milk");
  }

  @Test
  void aCheckoutWithoutModesDoesNotUndoAModeThatTheHubHasChanged() {
    sh(bob, "git init -q; git config core.fileMode false; " + COMMIT);
    inClone("chmod +x skills/tea/run; " + COMMIT);
    replace(bob, "cup", "mug");
    publish(bob).exits(0);
    assertThat(inHub("ls-tree main:skills/tea run")).startsWith("100755");
  }

  @Test
  void aForcePushThatKeptTheLockedFilesStopsNothing() {
    inClone("git commit -q --amend -m reworded; echo x >skills/tea/new; " + COMMIT);
    sh(ann, LOSE_STATE + "; git -C ../hub.git gc -q --prune=now");
    annSyncs("water", "milk");
    assertThat(inHub("show main:skills/tea/new main:skills/tea/SKILL.md")).contains("x\n", "milk");
  }

  @Test
  void aRemovedSkillComesBackOnlyByForce() {
    inClone("git rm -qr skills/tea; git commit -qm withdraw");
    replace(bob, "cup", "mug");
    sync(bob).exits(1).says("is no longer in");
    publish(bob).exits(1).says("has been removed from hub `team`");
    assertThat(inHub("ls-tree main skills")).isEmpty();
    publish(bob, "--force").exits(0);
    assertThat(hubText()).contains("mug");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherSkillOfTheSameNameReplacesNeither(boolean isLocked) {
    bob.run("skill", "remove", "tea").exits(0);
    bob.file(SKILL, HEAD + "Buy it.\n");
    if (isLocked) {
      bob.run("skill", "lock", "tea").exits(0);
    }
    publish(bob).exits(1).says("another name");
    pullLock();
    sync(bob).exits(1).says("an edit or another skill");
    publish(bob).exits(1);
    assertThat(bob.read(SKILL)).contains("Buy it.");
    assertThat(hubText()).contains("water");
  }

  @Test
  void aMergedProposalThatTheTeamTookBackIsNotSentAgain() {
    replace(bob, "cup", "mug");
    mergeProposal();
    sync(ann).exits(0);
    replace(ann, "mug", "cup");
    publish(ann, "--force").exits(0);
    sync(bob).exits(0);
    assertThat(hubText()).doesNotContain("mug");
  }

  @Test
  void filesThatDroppedTheirProposalDoNotUndoIt() {
    replace(bob, "cup", "mug");
    mergeProposal();
    bob.run("skill", "install").exits(0);
    replace(bob, "water", "milk");
    sync(bob).exits(1).says("cannot tell");
    publish(bob).exits(1);
    bob.run("skill", "update").exits(0);
    sync(bob).exits(0);
    assertThat(hubText()).contains("milk", "mug");
  }

  @Test
  void aSquashedProposalIsNoSignOfHavingSeenWhatCameBeforeIt() {
    replace(bob, "cup", "mug");
    annSyncs("water", "milk");
    annSyncs("cup", "mug");
    pullLock();
    sh(bob, LOSE_STATE);
    bob.run("skill", "sync", "--push-mode", "pr").exits(1).says("cannot tell");
    assertThat(inHub("for-each-ref refs/heads/lok")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"autocrlf, true", "autocrlf, input", "fileMode, false", "symlinks, false"})
  void gitsSettingsAreNoEditAndSpoilNone(String setting, String value) {
    inClone(
        "cd skills/tea; chmod +x run; mkdir docs; printf 'a\\r\\nb\\r\\n' >dos.txt; echo a >docs/a.md; ln -s ../run docs/run; "
            + COMMIT);
    sync(bob).exits(0);
    String git = "git -c core." + setting + "=" + value;
    sh(
        bob,
        "ln -sf ../run "
            + FOLDER
            + "docs/run; git init -q; "
            + git
            + " add -A; git commit -qm work; git clone -q -c core."
            + setting
            + "="
            + value
            + " . ../clone");
    String before = inHub("rev-parse main");
    bob.run("-C", "../clone", "skill", "sync").exits(0);
    bob.run("-C", "../clone", "skill", "publish", "tea", "--push-mode", "direct").exits(0);
    assertThat(inHub("rev-parse main")).isEqualTo(before);

    annSyncs("water", "milk");
    sh(
        bob,
        "cd ../clone/" + FOLDER + "; sed -i s/cup/mug/ SKILL.md; sed -i s/a/c/ dos.txt docs/a.md");
    bob.run("-C", "../clone", "skill", "sync").exits(0);
    assertThat(inHub("diff --numstat --summary main~1 main -- skills").lines())
        .containsExactly(
            "1\t1\tskills/tea/SKILL.md", "1\t1\tskills/tea/docs/a.md", "1\t1\tskills/tea/dos.txt");
    assertThat(inHub("show main:skills/tea/dos.txt main:skills/tea/docs/a.md"))
        .isEqualTo("c\r\nb\r\nc");
    assertThat(hubText()).contains("milk\n", "mug").doesNotContain("\r");
  }

  @Test
  void aLinkInTheHubFollowsItsTargetAndOutlivesIt() {
    inClone("ln -s run skills/tea/start; " + COMMIT);
    sync(bob).exits(0);
    bob.file(FOLDER + "run", "false\n");
    sync(bob).exits(0);
    sync(bob).exits(0);
    assertThat(inHub("ls-tree main:skills/tea start")).startsWith("120000");
    assertThat(bob.read(FOLDER + "start")).isEqualTo("false\n");
    sh(bob, "rm -r .agents");
    bob.run("skill", "install").exits(0);

    sh(bob, "rm " + FOLDER + "run");
    sync(bob).exits(0);
    assertThat(inHub("show main:skills/tea/start")).isEqualTo("false");
  }

  @Test
  void syncNamesANewSkillOnce() {
    annPublishes("rota");
    assertThat(sync(bob).exits(0).out()).contains("+ rota  new in hub `team`", "skill add NAME");
    assertThat(sync(bob).exits(0).out()).doesNotContain("rota");
    annPublishes("menu");
    assertThat(bob.run("skill", "sync", "--json").exits(0).json().get("new_skills").items())
        .map(entry -> entry.get("name").string())
        .containsExactly("menu");
    assertThat(sync(ann).exits(0).out()).doesNotContain("new in hub");
  }

  @Test
  void aSkillThatWasThereBeforeTheLockIsNotNew() {
    annPublishes("rota");
    bob.run("skill", "remove", "tea").exits(0);
    bob.run("skill", "add", "rota").exits(0);
    assertThat(sync(bob).exits(0).out()).doesNotContain("new in hub");
  }

  private void annPublishes(String name) {
    ann.file(".agents/skills/" + name + "/SKILL.md", HEAD.replace("tea", name) + "Body.\n")
        .run("skill", "publish", name, "--push-mode", "direct")
        .exits(0);
  }

  private void mergeProposal() {
    bob.run("skill", "publish", "tea").exits(0);
    inHub("update-ref refs/heads/main " + inHub("rev-parse --branches=lok"));
  }

  private void annSyncs(String from, String to) {
    replace(ann, from, to);
    sync(ann).exits(0);
  }

  private void pullLock() {
    bob.file("lok.lock", ann.read("lok.lock"));
  }

  /// Works in a clone of the hub, and force-pushes the result.
  private void inClone(String script) {
    sh(ann, "git clone -q ../hub.git ../edit; cd ../edit; " + script + "; git push -qf");
  }

  private String hubText() {
    return inHub("show main:skills/tea/SKILL.md");
  }

  private String inHub(String command) {
    return sh(ann, "git -C ../hub.git " + command);
  }

  private static void replace(Scenario user, String from, String to) {
    user.file(SKILL, user.read(SKILL).replace(from, to));
  }

  private static Ending sync(Scenario user) {
    return user.run("skill", "sync");
  }

  private static Ending publish(Scenario user) {
    return user.run("skill", "publish", "tea", "--push-mode", "direct");
  }

  private static Ending publish(Scenario user, String flag) {
    return user.run("skill", "publish", "tea", "--push-mode", "direct", flag);
  }

  private static String sh(Scenario user, String script) {
    return user.sh("set -e; " + script).exits(0).out().strip();
  }
}
