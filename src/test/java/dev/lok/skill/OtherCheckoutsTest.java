package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What one person locked and committed works in the clone of another.
class OtherCheckoutsTest extends SkillTest {
  @BeforeEach
  void aRepository() {
    publish("pdf", "Body.");
    sh("git init -q");
  }

  private void cloneWith(String setting) {
    sh("git add -A; git commit -qm all; git clone -q -c " + setting + " . ../clone");
  }

  private Ending skillIn(String folder, String command) {
    return lok.run("-C", folder, "skill", command);
  }

  @ParameterizedTest
  @ValueSource(strings = {"../../common/style", "ROOT/common/style", "file://ROOT/common/style"})
  void aSourceInTheSameRepositoryIsLockedByARelativePath(String source) {
    lok.file("common/style/SKILL.md", text("style", "Brief."))
        .file("apps/web/lok.toml", "")
        .file(".gitignore", ".agents\n.claude\n");
    lok.run("-C", "apps/web", "skill", "add", source.replace("ROOT", sh("pwd"))).exits(0);
    assertThat(lok.read("apps/web/lok.lock")).contains("source = \"../../common/style\"");
    cloneWith("core.symlinks=true");
    sh("rm -r common ~/.cache");
    skillIn("../clone/apps/web", "install").exits(0);
    assertThat(lok.read("../clone/apps/web/.claude/skills/style/SKILL.md")).contains("Brief.");
  }

  @Test
  void anOlderLockWithAnAbsolutePathStillWorks() {
    lok.file("common/style/SKILL.md", text("style", "Brief.")).file("web/lok.toml", "");
    lok.run("-C", "web", "skill", "add", "../common/style").exits(0);
    String old = lok.read("web/lok.lock").replace("\"../", "\"" + sh("pwd") + "/");
    lok.file("web/lok.lock", old);
    sh("rm -r web/.agents ~/.cache");
    skillIn("web", "install").exits(0);
    lok.run("-C", "web", "skill", "add", "../common/style").exits(0);
    assertThat(lok.read("web/lok.lock")).isEqualTo(old);
    lok.run("-C", "web", "skill", "add", "../common/style", "--force").exits(0);
    assertThat(lok.read("web/lok.lock")).contains("\"../common/style\"");
  }

  @Test
  void aSourceOutsideTheRepositoryKeepsItsWholePath() {
    skill("add", "../kit/skills/pdf").exits(0);
    assertThat(lok.read("lok.lock")).doesNotContain("\"../");
  }

  @ParameterizedTest
  @CsvSource({
    "true, .claude/skills/pdf",
    "mkdir .claude; ln -s ../.agents/skills .claude/skills, .claude/skills",
    "mkdir .agents; ln -s .agents .claude, .claude",
    "mkdir -p .agents .claude/skills; ln -s ../.claude/skills .agents/skills, .agents/skills",
    "echo .agents >.gitignore, .claude/skills/pdf"
  })
  void installMendsALinkThatGitCheckedOutAsText(String layout, String link) {
    sh(layout);
    skill("add", kit).exits(0);
    skill("new", "own").exits(0);
    cloneWith("core.symlinks=false");
    assertThat(lok.path("../clone/" + link)).isRegularFile();
    assertThat(skillIn("../clone", "verify").out()).doesNotContain("added", "changed");
    skillIn("../clone", "install").exits(0);
    assertThat(lok.path("../clone/" + link)).isSymbolicLink();
    assertThat(lok.read("../clone/.claude/skills/pdf/SKILL.md")).contains("Body.");
    assertThat(lok.path("../clone/.claude/skills/own/SKILL.md").toFile().exists())
        .isEqualTo(!layout.contains(".gitignore"));
    skillIn("../clone", "verify").exits(0);
    assertThat(sh("git -C ../clone status --porcelain") + backups()).isEmpty();
  }

  @Test
  void removeTakesALinkThatIsText() {
    skill("add", kit).exits(0);
    cloneWith("core.symlinks=false");
    lok.run("-C", "../clone", "skill", "remove", "pdf").exits(0);
    assertThat(lok.path("../clone/.claude/skills")).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({".claude, a note", ".claude/skills, a note", ".claude/skills, ../../kit"})
  void aFileWhereAnAgentsFolderBelongsIsNamedAndStopsNothing(String file, String content) {
    lok.file(file, content).file(".roo/skills/own/SKILL.md", text("own", "Body."));
    sh("mkdir ~/.roo");
    String named = file + " is a file where a folder belongs";
    assertThat(skill("add", kit).exits(0).says(named).out()).doesNotContain("claude");
    for (String command : new String[] {"adopt", "install", "link"}) {
      skill(command).exits(0).says(named);
    }
    skill("link", "--agent", "claude").exits(1).says(named);
    skill("verify").exits(0);
    assertThat(lok.read(".roo/skills/pdf/SKILL.md")).contains("Body.");
    skill("remove", "pdf").exits(0);
    assertThat(lok.read(file)).isEqualTo(content);
  }

  @Test
  void aStoreThatLeadsOutOfTheProjectIsNeitherFilledNorPruned() {
    skill("add", kit).exits(0);
    sh("mv .agents/skills ../outside; ln -s ../../outside .agents/skills; touch ../outside/pdf/x");
    skill("install").exits(2).says("--trust");
    lok.file("lok.lock", "version = 1\n");
    skill("install").exits(1).says("--trust");
    assertThat(lok.path("../outside/pdf/x")).exists();
  }

  @Test
  void aFileWhereTheStoreBelongsIsNamedAndLeavesNothingHalfDone() {
    lok.file(".agents", "a note");
    skill("add", kit).exits(1).says(".agents is a file where a folder belongs");
    assertThat(names()).isEmpty();
    sh("rm .agents");
    skill("add", kit).exits(0);
  }

  @ParameterizedTest
  @CsvSource({
    "source = \"[^\"]*, source = \"file:///nowhere.git",
    "source = \"[^\"]*, source = \"a\\\\u0000b",
    "source = \"[^\"]*, source = \"",
    "path = \"[^\"]*, path = \"../gone",
    "commit = \"\\w{4}, commit = \"0000",
    "commit = .*, ''"
  })
  void oneBadSkillInTheLockDoesNotStopTheRest(String line, String broken) {
    publish("csv", "Body.");
    skill("add", kit, "--all").exits(0);
    lok.file("lok.lock", lok.read("lok.lock").replaceFirst(line, broken));
    sh("rm -r .agents .claude");
    assertThat(skill("install", "--json").json().get("skills").items())
        .extracting(skill -> skill.get("state").string().replace("mismatch", "failed"))
        .containsExactly("failed", "installed");
    assertThat(sh("ls .claude/skills")).isEqualTo("pdf");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {".github/copilot-instructions.md", "docs/règles d'agent.MD", ".clinerules"})
  void aMarkedFileStaysCurrentInAClone(String file) {
    skill("link", "--instructions", file).exits(0);
    cloneWith("core.autocrlf=true");
    lok.run("-C", "../clone", "skill", "add", kit).exits(0);
    assertThat(lok.read("../clone/" + file)).contains("[pdf](.agents/skills/pdf/SKILL.md)");
  }

  @Test
  void aMarkedFileThatGitDoesNotFindStaysCurrentOnThisMachine() {
    lok.file(".gitignore", "private.md\n");
    skill("link", "--instructions", "private.md", "--instructions", "notes.adoc")
        .exits(0)
        .says("only on this machine");
    skill("link", "--trust", "--instructions", "../outside.md", "--instructions", "gone.md")
        .exits(0);
    skill("link", "-g", "--instructions", "~/mine.md").exits(0);
    sh("rm gone.md");
    skill("add", kit).exits(0);
    assertThat(sh("grep -l pdf private.md notes.adoc ../outside.md ~/mine.md").lines())
        .containsExactly("private.md", "notes.adoc", "../outside.md");
    assertThat(lok.path("gone.md")).doesNotExist();
    skill("add", "-g", kit).exits(0);
    assertThat(sh("cat ~/mine.md")).contains("pdf");
  }

  @Test
  void marksThatAreNotThisProjectsListAreLeftAlone() {
    String marks = "<!-- lok:skills:begin -->\n<!-- lok:skills:end -->\n";
    lok.file("docs/example.md", "```\n" + marks + "```\n")
        .file("hook.sh", marks)
        .file("web/lok.toml", "")
        .file("web/AGENTS.md", marks)
        .file(".agents/skills/own/SKILL.md", text("own", marks));
    skill("add", kit).exits(0);
    assertThat(sh("grep -rlF '[pdf]' . || true")).isEmpty();
  }

  @Test
  void theListGoesThroughALinkThatIsText() {
    lok.file("AGENTS.md", "Ours.\n").file("CLAUDE.md", "AGENTS.md");
    skill("link", "--instructions", "CLAUDE.md").exits(0);
    assertThat(lok.read("CLAUDE.md")).isEqualTo("AGENTS.md");
    assertThat(lok.read("AGENTS.md")).contains("lok:skills:begin");
  }
}
