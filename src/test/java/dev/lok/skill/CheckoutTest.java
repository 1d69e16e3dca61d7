package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// A project that commits its skills, checked out with other people's git settings.
class CheckoutTest extends SkillTest {
  private static final String PDF = ".agents/skills/pdf/";
  private static final String LINES = "one\n2\n3\n4\nfive";

  @BeforeEach
  void aKitWithBothLineEndings() {
    lok.file("../kit/skills/pdf/run.bat", "echo one\r\necho two\r\n");
    lok.file("../kit/skills/pdf/run.sh", "true\n");
    sh("chmod +x ../kit/skills/pdf/run.sh; git init -q; echo .claude >.gitignore");
    publish("pdf", LINES);
  }

  /// Commits, and then has git write every file anew on a machine that lok has not seen.
  private void checkOut(String settings) {
    sh("git add -A; git commit -qm skills; " + settings);
    sh("git ls-files -z | xargs -0 rm; git checkout -q .; rm -rf ~/.cache ~/.local");
  }

  private void assertNoEdits() {
    String lock = lok.read("lok.lock");
    assertThat(skill("list", "--json").json().get("skills").items())
        .allMatch(skill -> skill.get("state").string().equals("ok"));
    skill("verify").exits(0);
    assertThat(skill("diff").exits(0).out()).doesNotContain("---");
    skill("lock").exits(0);
    skill("update").exits(0);
    assertThat(lok.read("lok.lock")).isEqualTo(lock);
  }

  private void hub() {
    sh("git init -q --bare ../hub.git");
    lok.run("hub", "add", "team", "file://" + lok.path("../hub.git")).exits(0);
    sh("mkdir -p .agents/skills; cp -r ../kit/skills/pdf .agents/skills");
  }

  private String inHub(String command) {
    return sh("git -C ../hub.git " + command);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config core.autocrlf true",
        "git config --global core.autocrlf true",
        "echo '* text eol=crlf' >.git/info/attributes",
        "git -c core.autocrlf=input add --renormalize .; git commit -qm lf",
        "git config core.fileMode false; git add --chmod=-x .agents; git commit -qm modes"
      })
  void aCheckoutHasNoEditsAndInstallGivesTheLockedBytes(String settings) {
    skill("add", kit).exits(0);
    checkOut("mkdir -p .git/info; " + settings);
    assertNoEdits();
    skill("install").exits(0).stderr("");
    sh("diff -r ../kit/skills/pdf " + PDF + "; test -x " + PDF + "run.sh");
  }

  @Test
  void withNoCacheAndNoSourceTheHashAloneIsEnough() {
    skill("add", kit).exits(0);
    checkOut("git config core.autocrlf true; mv ../kit ../gone");
    skill("verify").exits(0).says("Git has changed line endings");
    skill("install", "--offline").exits(0).stderr("");
    sh("diff -r ../gone/skills/pdf " + PDF);
  }

  @Test
  void aRealEditIsSeenAloneAndMerges() {
    skill("add", kit).exits(0);
    checkOut("git config core.autocrlf true");
    sh("sed -i s/one/mine/ " + PDF + "SKILL.md " + PDF + "run.bat");
    assertThat(skill("verify").exits(3).out().lines().skip(1))
        .containsExactly("    changed  SKILL.md", "    changed  run.bat");
    assertThat(skill("diff").exits(0).out()).contains("-one\n+mine\n").doesNotContain("-five");
    publish("pdf", LINES.replace("five", "theirs"));
    skill("update").exits(0);
    assertThat(installed("pdf")).isEqualTo(text("pdf", "mine\n2\n3\n4\ntheirs"));
    assertThat(lok.read(PDF + "run.bat")).isEqualTo("echo mine\r\necho two\r\n");
  }

  @Test
  void editsLockedWithCrlfVerifyForAColleagueWithLf() {
    skill("add", kit).exits(0);
    checkOut("git config core.autocrlf true");
    sh("sed -i s/one/mine/ " + PDF + "SKILL.md");
    lok.file(PDF + "new.md", "new\r\n");
    skill("lock").exits(0);
    skill("verify").exits(0);
    checkOut("git config core.autocrlf false");
    skill("verify").exits(0);
    assertThat(skill("verify").err()).doesNotContain("line endings");
  }

  @Test
  void aLineEndingThatGitCannotHaveChangedIsAnEdit() {
    skill("add", kit).exits(0);
    checkOut("true");
    sh("sed -i 's/\\r//' " + PDF + "run.bat");
    assertThat(skill("verify").exits(3).out()).contains("changed  run.bat");
    sh("git checkout -q .; echo '* -text' >.gitattributes; sed -i 's/$/\\r/' " + PDF + "run.sh");
    assertThat(skill("verify").exits(3).out()).contains("changed  run.sh");
  }

  @Test
  void aWorkflowAndAnAgentsCopyAreReadTheSameWay() {
    lok.file("../kit/hello.toml", "[[steps]]\nname = 'a'\nshell = 'true'\n");
    commit();
    lok.run("workflow", "add", kit).exits(0);
    skill("add", kit, "--copy").exits(0);
    sh("rm .gitignore");
    checkOut("git config core.autocrlf true");
    assertNoEdits();
    publish("pdf", "Newer.");
    skill("update").exits(0);
    assertThat(lok.read(".claude/skills/pdf/SKILL.md")).contains("Newer.");
  }

  @Test
  void aSourceFolderInTheProjectGivesTheSameBytesInEveryCheckout() {
    sh("cp -r ../kit/skills/pdf src; ln -s run.sh src/go; echo .agents >>.gitignore");
    skill("add", "./src").exits(0);
    checkOut(
        "git config core.autocrlf true; git config core.symlinks false; git config core.fileMode false; mv .agents ../first");
    sh("chmod -x src/run.sh");
    skill("install").exits(0);
    sh("diff -r ../first .agents; test -x " + PDF + "run.sh");
    assertNoEdits();
    sh("sed -i s/one/newer/ src/SKILL.md");
    skill("update").exits(0);
    assertThat(installed("pdf")).isEqualTo(text("pdf", LINES.replace("one", "newer")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config core.autocrlf true",
        "git config core.symlinks false",
        "git add --chmod=-x " + PDF + "run.sh; git commit -qm modes"
      })
  void syncPushesNothingButARealEdit(String settings) {
    hub();
    sh("ln -s run.bat " + PDF + "go.bat");
    skill("publish", "pdf", "--push-mode", "direct").exits(0);
    String tip = inHub("rev-parse HEAD");
    checkOut(settings);
    assertNoEdits();
    skill("sync").exits(0);
    assertThat(inHub("rev-parse HEAD")).isEqualTo(tip);
    sh("sed -i s/one/mine/ " + PDF + "SKILL.md");
    skill("sync").exits(0);
    assertThat(inHub("diff --numstat --summary " + tip + " HEAD -- skills"))
        .isEqualTo("1\t1\tskills/pdf/SKILL.md");
    skill("verify").exits(0);
  }

  @Test
  void aDiskThatMakesEveryFileExecutableIsNoEditButAChmodIs() {
    hub();
    skill("publish", "pdf", "--push-mode", "direct").exits(0);
    checkOut("git config core.fileMode false");
    sh("chmod -R +x " + PDF);
    skill("sync").exits(0);
    assertThat(inHub("rev-list --count HEAD")).isEqualTo("1");
    sh("git config core.fileMode true; chmod -x " + PDF + "*");
    skill("sync").exits(0);
    assertThat(inHub("ls-tree -r HEAD")).doesNotContain("100755");
  }

  @Test
  void aBumpReachesAFileWithCrlf() {
    hub();
    skill("publish", "pdf", "--push-mode", "direct").exits(0);
    checkOut("git config core.autocrlf true");
    skill("publish", "pdf", "--push-mode", "direct", "--bump", "major").exits(0);
    assertThat(installed("pdf")).contains("1.0.0");
    skill("verify").exits(0);
  }

  @Test
  void aLinkWrittenAsTextIsNotLockedAsAFile() {
    sh(
        "mkdir -p .agents/skills; cp -r ../kit/skills/pdf .agents/skills; ln -s run.sh "
            + PDF
            + "go");
    checkOut("git config core.symlinks false");
    skill("lock", "pdf").exits(1).says("holds a symlink, go");
  }
}
