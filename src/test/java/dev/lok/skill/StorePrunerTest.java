package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The branch `small` locks pdf, and the branch `large`, which is checked out, locks csv too.
class StorePrunerTest extends SkillTest {
  @BeforeEach
  void twoBranches() {
    publish("pdf", "Body.");
    publish("csv", "Body.");
    lok.file(".gitignore", ".agents\n.claude\n.roo\n.lok\n");
    skill("add", kit + "@pdf").exits(0);
    sh("git init -q -b small; git add -A; git commit -qm pdf; git checkout -qb large");
    skill("add", kit + "@csv").exits(0);
    sh("git commit -qam csv");
  }

  private String pathsOfCsv() {
    return sh("find . -name csv | sort");
  }

  @Test
  void skillsLinksAndCopiesFollowTheBranch() {
    skill("link", "--copy", "--agent", "roo").exits(0);
    lok.file(".agents/skills/own/SKILL.md", text("own", "Mine."));
    sh("git checkout -q small");
    assertThat(skill("install").exits(0).out()).containsPattern("csv +removed");
    assertThat(pathsOfCsv()).isEmpty();
    assertThat(names()).containsExactly("pdf", "own");
    assertThat(backups()).isEmpty();
    assertThat(sh("git status --porcelain")).isEmpty();
    assertThat(skill("install").exits(0).out()).doesNotContain("csv");
    skill("verify").exits(0);
    sh("git checkout -q large");
    skill("install").exits(0);
    assertThat(lok.read(".claude/skills/csv/SKILL.md")).contains("Body.");
  }

  @Test
  void editsAreBackedUpAndAnAgentsOwnFolderStays() {
    skill("link", "--copy", "--agent", "roo").exits(0);
    lok.file(".agents/skills/csv/a.md", "In the store.").file(".roo/skills/csv/b.md", "In a copy.");
    sh("rm .claude/skills/csv; git checkout -q small");
    lok.file(".claude/skills/csv/SKILL.md", text("csv", "Body."));
    skill("install").exits(0).says("is backed up as", ".claude/skills/csv stays");
    assertThat(pathsOfCsv()).isEqualTo("./.claude/skills/csv");
    assertThat(backups()).contains("In the store.", "In a copy.");
  }

  @Test
  void theLocksThatWereCheckedOutStandInForALostRecord() {
    skill("link", "--copy", "--agent", "roo").exits(0);
    sh("git checkout -q small; rm -r ~/.local/state");
    skill("install", "pdf").exits(0);
    assertThat(names()).contains("csv");
    skill("install").exits(0).says("is backed up as");
    assertThat(pathsOfCsv()).isEmpty();
  }

  @Test
  void aRenamedProjectFollowsItsLock() {
    lok.file(".agents/skills/csv/__pycache__/a.pyc", "litter");
    sh("git checkout -q small; cp -a . ../renamed");
    lok.run("-C", "../renamed", "skill", "install").exits(0);
    assertThat(sh("find ../renamed -name csv")).isEmpty();
  }

  @Test
  void withNoRecordOtherFilesMayBeTheUsersOwn() {
    lok.file(".agents/skills/csv/SKILL.md", text("csv", "Mine."));
    sh("git checkout -q small; rm -r ~/.local/state");
    skill("install").exits(0).says("cannot tell whose it is");
    assertThat(lok.read(".claude/skills/csv/SKILL.md")).contains("Mine.");
  }

  @Test
  void aSkillThatWasRemovedAndPutBackByHandStays() {
    skill("install").exits(0);
    skill("remove", "csv").exits(0);
    sh("cp -r ../kit/skills/csv .agents/skills");
    skill("install").exits(0);
    assertThat(names()).contains("csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "rm -r ~/.local/state"})
  void whatGitTracksStays(String state) {
    sh("git checkout -q small; git add -f .agents .claude; git commit -qm keep; " + state);
    skill("install").exits(0).says("git tracks it");
    assertThat(sh("git status --porcelain")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "rm -r ~/.local/state"})
  void linksGoOnceGitHasRemovedACommittedSkill(String state) {
    sh("git add -f .agents/skills/csv; git commit -qm keep; git checkout -q small; " + state);
    skill("install").exits(0);
    assertThat(pathsOfCsv()).isEmpty();
    skill("verify").exits(0);
  }

  @Test
  void whatTheUserMadeStays() {
    skill("new", "own").exits(0);
    skill("lock", "own").exits(0);
    sh("git checkout -qf small; rm -r .agents/skills/csv");
    skill("new", "csv").exits(0);
    skill("install").exits(0).says("lok did not put it there");
    assertThat(names()).containsExactly("pdf", "csv", "own");
  }

  @Test
  void aLinkInTheStoreAndTheSourceOfAnotherSkillStay() {
    skill("add", "./.agents/skills/csv", "--as", "twin").exits(0);
    lok.file(
        "lok.lock",
        lok.read("lok.lock").replaceAll("\\[\\[skill]]\nname = \"(csv|pdf)\"[^\\[]*", ""));
    sh("mv .agents/skills/pdf ../work; ln -s ../../../work .agents/skills/pdf");
    skill("install").exits(0).says("the source of another skill", "lok did not put it there");
    assertThat(names()).containsExactly("twin", "csv", "pdf");
  }

  @Test
  void aWorkflowGoesTooAndFilesWhoseSourceIsGoneAreBackedUp() {
    lok.file("../hello.toml", "name = 'hello'\n[[steps]]\nname = 'a'\nshell = 'echo only-copy'\n");
    lok.run("workflow", "add", "../hello.toml").exits(0);
    sh("rm ../hello.toml; git checkout -q lok.lock");
    skill("install").exits(0);
    assertThat(lok.path(".lok/workflows/hello.toml")).doesNotExist();
    assertThat(backups()).contains("only-copy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rm lok.lock", ": >lok.lock"})
  void aMissingOrEmptyLockRemovesNothing(String loss) {
    sh(loss);
    String before = project();
    skill("install").exits(2);
    assertThat(project()).isEqualTo(before);
  }
}
