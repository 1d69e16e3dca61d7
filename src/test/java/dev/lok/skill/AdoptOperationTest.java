package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class AdoptOperationTest extends SkillTest {
  private static final String CLAUDE = ".claude/skills/spoon/SKILL.md";
  private static final String CURSOR = ".cursor/skills/spoon/SKILL.md";

  @Test
  void equalCopiesBecomeOneThatKeepsTheKeysThatDescribeIt() {
    lok.file(CLAUDE, text("spoon", "x").replace("name:", "license: MIT\nname:"))
        .file(CURSOR, text("spoon", "x").replace("name:", "metadata:\n  team: tea\nname:"));
    String before = project();
    skill("adopt", "--dry-run").exits(0);
    assertThat(project()).isEqualTo(before);
    skill("adopt").exits(0);
    assertThat(installed("spoon"))
        .contains("license: MIT", "metadata:\n  team: tea")
        .isEqualTo(lok.read(CLAUDE))
        .isEqualTo(lok.read(CURSOR));
    assertThat(lok.path(".claude/skills/spoon")).isSymbolicLink();
    assertThat(backups()).contains("license: MIT", "metadata:");
    before = project();
    skill("adopt").exits(0);
    assertThat(project()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "allowed-tools", "disable-model-invocation", "unheard-of"})
  void aKeyOfOneAgentIsNeverMergedIntoAnothersCopy(String key) {
    lok.file(CLAUDE, text("spoon", "x").replace("name:", key + ": x\nname:"))
        .file(CURSOR, text("spoon", "x"));
    String before = project();
    skill("adopt", "-y").exits(1).says("`" + key + "` for some agents only", "--prefer cursor");
    assertThat(project()).isEqualTo(before);
    skill("adopt", "--prefer", "cursor").exits(0);
    assertThat(installed("spoon")).isEqualTo(text("spoon", "x"));
    assertThat(backups()).contains(key);
  }

  @ParameterizedTest
  @CsvSource({"model, .roo, 1", "model, .gemini, 1", "model, .claude, 0", "allowed-tools, .roo, 0"})
  void anOnlyCopyWaitsIfItsKeyWouldReachAnotherAgent(String key, String agent, int exit) {
    lok.file(CLAUDE, text("spoon", "x").replace("name:", key + ": x\nname:"));
    sh("mkdir -p ~/" + agent);
    skill("adopt", "-y").exits(exit);
    assertThat(names()).hasSize(1 - exit);
    skill("adopt", "--prefer", "claude").exits(0);
    assertThat(installed("spoon")).contains(key);
  }

  @Test
  void copiesThatDifferWaitForAChoice() {
    lok.file(CLAUDE, text("spoon", "silver")).file(CURSOR, text("spoon", "wooden"));
    skill("adopt", "-y").exits(1).says("--prefer claude-code", "--prefer cursor");
    assertThat(lok.read(CLAUDE) + lok.read(CURSOR)).contains("silver", "wooden");
    skill("adopt", "--prefer", "cursor").exits(0);
    assertThat(lok.read(CLAUDE)).contains("wooden");
    assertThat(backups()).contains("silver");
  }

  @Test
  void theListOfSkillsChangesNothingOutsideItsMarks() {
    publish("spoon", "x");
    lok.file("AGENTS.md", "# Ours\r\n\r\nno newline");
    skill("add", kit).exits(0);
    skill("link", "--instructions", "AGENTS.md").exits(0);
    lok.file("AGENTS.md", lok.read("AGENTS.md") + "after  \n");
    assertThat(lok.read("AGENTS.md")).contains(".agents/skills/spoon/SKILL.md");
    skill("remove", "spoon").exits(0);
    assertThat(lok.read("AGENTS.md"))
        .startsWith("# Ours\r\n\r\nno newline\r\n")
        .endsWith("-->\r\nafter  \n")
        .doesNotContain("spoon");
  }

  @Test
  void aLoneMarkIsAnError() {
    lok.file("AGENTS.md", "<!-- lok:skills:begin -->\nmine\n");
    skill("link", "--instructions", "AGENTS.md").exits(1).says("two markers");
    assertThat(lok.read("AGENTS.md")).endsWith("mine\n");
  }

  @Test
  void aPackedSkillHasTheSameBytesEachTimeAndInstalls() {
    lok.file(".agents/skills/spoon/SKILL.md", text("spoon", "x"))
        .file(".agents/skills/spoon/run", "true\n");
    sh("chmod +x .agents/skills/spoon/run");
    skill("pack", "spoon", "-o", "../one.skill").exits(0);
    sh("touch -t 200101010000 .agents/skills/spoon/*");
    skill("pack", "spoon", "-o", "../two.skill").exits(0);
    sh("cmp ../one.skill ../two.skill; rm -r .agents");
    skill("add", "../one.skill").exits(0);
    assertThat(lok.path(".agents/skills/spoon/run")).isExecutable();
  }
}
