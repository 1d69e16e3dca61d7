package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Server;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddOperationTest extends SkillTest {
  @Test
  void theLockHasTheHashThatTheShellGives() {
    lok.file("../kit/skills/pdf/data.bin", new byte[] {0, 1, '\r', '\n', -1});
    for (String name :
        List.of(
            "B.txt",
            "a.txt",
            "a/b.txt",
            "a-b",
            ".hidden",
            "é 𝒳",
            "ｚ",
            "𝒳",
            "back\\slash",
            "two\nlines")) {
      lok.file("../kit/skills/pdf/" + name, name);
    }
    sh("chmod +x ../kit/skills/pdf/a-b; git config --global core.autocrlf true");
    lok.file("../kit/skills/pdf/SKILL.md", text("pdf", "Body."));
    commit();
    String commit = sh("git -C ../kit rev-parse HEAD");
    skill("add", kit)
        .prints("✓ pdf  added  " + kit + " at " + commit.substring(0, 7) + "  → claude-code")
        .stderr("fetching " + kit + "\n");
    String digest =
        sh(
            "cd .agents/skills/pdf && find . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sed 's,  [.]/,  ,' | sha256sum | cut -c1-64");
    assertThat(lok.read("lok.lock"))
        .endsWith(
            "version = 1\n\n[[skill]]\nname = \"pdf\"\nsource = \""
                + kit
                + "\"\npath = \"skills/pdf\"\ncommit = \""
                + commit
                + "\"\nsha256 = \""
                + digest
                + "\"\n");
    assertThat(
            sh(
                "diff -r ../kit/skills/pdf .claude/skills/pdf; find .agents -type f -perm -100; readlink .claude/skills/pdf; ls -A .agents/skills"))
        .isEqualTo(".agents/skills/pdf/a-b\n../../.agents/skills/pdf\npdf");
  }

  @ParameterizedTest
  @CsvSource({
    "v1, first",
    "v1@pdf, first",
    "feature/x, branch",
    "feature%2Fx, branch",
    "FULL, first",
    "SHORT, first",
    "main, last"
  })
  void aRefPicksTheVersion(String ref, String body) {
    publish("pdf", "first");
    String first =
        sh("cd ../kit; git tag -am v1 v1; git rev-parse HEAD; git checkout -qb feature/x");
    publish("pdf", "branch");
    sh("git -C ../kit checkout -q main");
    publish("pdf", "last");
    skill("add", kit + "#" + ref.replace("FULL", first).replace("SHORT", first.substring(0, 8)))
        .exits(0);
    skill("update").exits(0);
    assertThat(installed("pdf")).isEqualTo(text("pdf", body));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "acme/kit@pdf",
        "acme/kit/skills/pdf",
        "https://github.com/acme/kit/tree/feature/x/skills/pdf",
        "https://github.com/acme/kit/blob/feature/x/skills/pdf/SKILL.md"
      })
  void githubSpellingsFollowInsteadOfRules(String source) {
    publish("other", "Body.");
    publish("pdf", "Body.");
    sh(
        "git -C ../kit branch feature/x; git config --global url."
            + kit
            + ".insteadOf https://github.com/acme/kit.git");
    skill("add", source).exits(0);
    assertThat(names()).containsExactly("pdf");
    assertThat(lok.read("lok.lock"))
        .contains("source = \"https://github.com/acme/kit.git\"", "path = \"skills/pdf\"");
  }

  @Test
  void sshGoesThroughTheUsersOwnCommand() {
    publish("pdf", "Body.");
    lok.tool("tunnel", "for last; do :; done; exec sh -c \"git ${last#git-}\"")
        .env("GIT_SSH_COMMAND", "tunnel")
        .env("GIT_SSH_VARIANT", "ssh");
    skill("add", "git@spoons.example:" + lok.path("../kit")).exits(0);
    assertThat(names()).containsExactly("pdf");
  }

  @Test
  void aServerThatWantsAPasswordFailsAndShowsNone() throws IOException {
    try (var server = new Server().reply(401, "no", "WWW-Authenticate", "Basic realm=\"x\"")) {
      skill("add", server.url() + "/kit.git").exits(1).says("credential helper");
      assertThat(
              skill("add", server.url().replace("//", "//me:hunter22@") + "/kit.git")
                  .exits(1)
                  .err())
          .doesNotContain("hunter22");
    }
  }

  @Test
  void severalSkillsNeedAChoice() {
    lok.file("../kit/SKILL.md", text("top", "Body."))
        .file("../kit/a/b/c/d/e/f/.g/deep/skill.md", "# Deep\n");
    publish("pdf", "Body.");
    skill("add", kit).exits(2).says("has 3 skills:\n  top\n  deep\n  pdf\n");
    skill("add", kit, "--skill", "pfd").exits(2).says("did you mean `pdf`?");
    lok.onTerminal().stdin("9\n2-3\n");
    skill("add", kit, "-y").exits(2);
    skill("add", kit).exits(0).says("`9` is not on the list");
    assertThat(names()).containsExactly("deep", "pdf");
  }

  @Test
  void duplicateNamesAreReportedAndNoneIsDropped() {
    lok.file("../kit/old/pdf-v1/SKILL.md", text("pdf", "Old."));
    publish("pdf", "New.");
    skill("add", kit, "--list").exits(0).says("`pdf` is a duplicate: old/pdf-v1, skills/pdf");
    skill("add", kit, "--skill", "pdf").exits(2).says("--skill ./old/pdf-v1");
    skill("add", kit, "--all").exits(0).says("added as `pdf-v1`");
    assertThat(installed("pdf") + installed("pdf-v1")).contains("New.", "Old.");
  }

  @Test
  void anyNameGetsASafeFolderOfItsOwn() {
    List<String> odd =
        List.of("pdf", "PDF", "../../up", "茶匙", "勺子", "it's", "-rf", "a".repeat(300));
    for (int i = 0; i < odd.size(); i++) {
      lok.file("../kit/s" + i + "/SKILL.md", text("\"" + odd.get(i) + "\"", "Body."));
    }
    skill("add", "../kit", "--all").exits(0);
    assertThat(names()).containsExactlyInAnyOrderElementsOf(odd);
    assertThat(sh("ls .agents/skills").lines())
        .hasSize(odd.size())
        .allMatch(folder -> folder.matches("[a-z0-9][a-z0-9-]{0,63}"));
    skill("verify").exits(0);
    skill("remove", "../../up").exits(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void linksInsideTheSourceBecomeContentAndOthersAreLeftOut(boolean byGit) {
    lok.file("../secret", "private").file("../kit/shared/a.md", "shared");
    sh(
        "mkdir -p ../kit/skills/pdf; cd ../kit/skills/pdf; ln -s ../../shared in; ln -s $BOX/secret out; ln -s ../../../secret up; ln -s .. loop; ln -s self self");
    publish("pdf", "Body.");
    skill("add", byGit ? kit : "../kit")
        .exits(0)
        .says("skills/pdf/out is a link", "skills/pdf/loop is a link");
    assertThat(sh("cd .agents/skills/pdf; find . ! -type d -printf '%y %P\\n' | sort"))
        .isEqualTo("f SKILL.md\nf in/a.md");
  }

  @ParameterizedTest
  @ValueSource(strings = {".agents/skills/mine", ".agents/skills", ".claude/skills/theirs"})
  void aFolderAddedOntoItselfLosesNothing(String source) {
    lok.file(".agents/skills/mine/SKILL.md", text("mine", "Mine."))
        .file(".claude/skills/theirs/SKILL.md", text("theirs", "Theirs."));
    skill("add", source, "--force").exits(0);
    skill("verify").exits(0);
    skill("remove", source.endsWith("theirs") ? "theirs" : "mine").exits(0);
    assertThat(lok.read(".claude/skills/theirs/SKILL.md")).contains("Theirs.");
    assertThat(source.endsWith("theirs") ? installed("mine") : backups()).contains("Mine.");
  }

  @Test
  void aProjectThatIsASkillDoesNotSwallowItsOwnStore() {
    lok.file("SKILL.md", text("top", "Body."));
    skill("add", ".").exits(0);
    assertThat(skill("outdated").exits(0).out()).startsWith("✓ top  ok");
  }

  @Test
  void anObstacleChangesNothingAndForceBacksItUp() {
    publish("a", "Body.");
    publish("b", "Body.");
    lok.file(".claude/skills/b/SKILL.md", "By hand.");
    String before = project();
    skill("add", kit, "--skill", "a,b").exits(1).says(".claude/skills/b is in the way");
    skill("add", kit, "--all", "--force", "--dry-run").exits(0).says("would be backed up");
    assertThat(project()).isEqualTo(before);
    skill("add", kit, "--all", "--force").exits(0).says("is backed up as");
    assertThat(backups()).isEqualTo("By hand.");
    assertThat(lok.path(".claude/skills/b")).isSymbolicLink();
  }

  @Test
  void aTakenNameNeedsAnother() {
    publish("pdf", "Body.");
    lok.file("../other/SKILL.md", text("pdf", "Other."));
    skill("add", kit).exits(0);
    String before = project();
    skill("add", kit).exits(0);
    skill("add", "../other").exits(1).says("the name `pdf` is taken");
    assertThat(project()).isEqualTo(before);
    skill("add", "../other", "--as", "pdf2").exits(0);
    assertThat(installed("pdf2")).contains("Other.");
  }

  @ParameterizedTest
  @CsvSource({
    "version = 3, newer lok",
    "'', no version",
    "<<<<<<< HEAD, unfinished merge",
    "version = [, invalid TOML",
    "version = 1|[[skill]]|name = \"a\"|sha256 = \"../x\", 64 hexadecimal",
    "version = 1|later = 1, unknown key"
  })
  void aLockThatIsNotUnderstoodIsLeftAlone(String lock, String message) {
    publish("pdf", "Body.");
    lok.file("lok.lock", lock.replace('|', '\n'));
    String before = project();
    skill("add", kit).exits(2).says(message);
    assertThat(project()).isEqualTo(before);
  }

  @Test
  void pathsInTheLockNameNoHome() {
    lok.file("~/kit/SKILL.md", text("a", "Body.")).file("vendor/b/SKILL.md", text("b", "Body."));
    skill("add", lok.path("~/kit").toString()).exits(0);
    skill("add", "./vendor/b").exits(0);
    assertThat(lok.read("lok.lock")).contains("source = \"~/kit\"", "source = \"./vendor/b\"");
    sh("rm -r .agents ~/.cache");
    lok.run("-C", "vendor", "skill", "install").exits(0);
    skill("verify").exits(0);
  }

  @Test
  void aCloneCannotAimTheStoreOutOfItself() {
    publish("pdf", "Body.");
    sh("mkdir .agents ../elsewhere; ln -s ../../elsewhere .agents/skills");
    skill("add", kit).exits(2).says("leads out of the project");
    assertThat(lok.path("../elsewhere")).isEmptyDirectory();
    skill("add", kit, "--trust").exits(0);
  }

  @Test
  void theUsersOwnSkillsLiveInTheHome() {
    publish("pdf", "Body.");
    lok.file("lok.toml", "[agents.spy]\nuser_dir = '~/spy'");
    String before = project();
    skill("add", kit, "-g").exits(0);
    assertThat(lok.read("~/.claude/skills/pdf/SKILL.md")).contains("Body.");
    assertThat(lok.read("~/.config/lok/lok.lock")).contains("pdf");
    assertThat(lok.path("~/spy")).doesNotExist();
    assertThat(project()).isEqualTo(before);
  }
}
