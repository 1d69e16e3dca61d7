package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortabilityTest extends SkillTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      mv SKILL.md skill.md                                     → skill.md is not called SKILL.md
      sed -i '1s/^/\\n/' SKILL.md                              → a blank line before its frontmatter
      sed -i 's/name: pdf/name: My PDF/' SKILL.md              → the name may hold only lowercase
      sed -i "s/spoons/$(printf %01100d 0)/" SKILL.md          → description of over 1024
      echo 'Run ${CLAUDE_PLUGIN_ROOT}/x.sh' >>SKILL.md         → only a Claude Code plugin has
      echo '[Rules](../common/rules.md#top)' >>SKILL.md        → does not contain: ../common/rules.md
      echo '[r]: <../../gone/a b.md>' >>SKILL.md               → does not contain: ../../gone/a b.md
      echo '![Form](img/my%20form.png)' >>SKILL.md             → does not contain: img/my form.png
      mkdir d; echo 'Read `../../common/rules.md`.' >d/more.md → does not contain: ../common/rules.md
      ln -s ../../../elsewhere notes                           → leads out of the source
      """)
  void whatMayNotWorkInAnAgentDrawsAWarning(String change, String warning) {
    lok.file("../kit/skills/common/rules.md", "Be brief.");
    publish("pdf", "Body.");
    sh("cd ../kit/skills/pdf; " + change);
    commit();
    skill("add", kit).exits(0).says(warning);
    skill("verify").exits(0);
  }

  @Test
  void linksThatWorkAndSamplesDrawNone() {
    lok.file("../kit/skills/pdf/docs/a b.md", "[Up](../SKILL.md) [Copied](../../../site/page.md)");
    publish(
        "pdf",
        """
        [a](docs/a%20b.md#x) [b](./docs/) [c](https://x.example/a.md) [d](#top) [e](url) [f]({dir}/x.md)
        `[g](../g.md)` and cd ../build
        ```
        [h](../h.md)
        ```
        """);
    assertThat(skill("add", kit).exits(0).err()).doesNotContain("warning");
  }

  @Test
  void aLinkToAnotherSkillWorksIfThatIsInstalledToo() {
    publish("a", "See [z](../z/SKILL.md).");
    publish("z", "Body.");
    assertThat(skill("add", kit, "--all", "--dry-run").exits(0).err()).doesNotContain("warning");
    skill("add", kit + "@a").exits(0).says("../z/SKILL.md");
    skill("validate", "a").exits(0).says("../z/SKILL.md");
    skill("add", kit + "@z").exits(0);
    assertThat(skill("validate", "a").exits(0).err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
      disable-model-invocation: true                  → 0 → read by Claude Code and OpenClaw
      disallowed-tools: Bash                          → 0 → keep it as it is
      triggers: [spoon]                               → 0 → read by OpenHands
      requires: {bins: [jq]}                          → 0 → read by lok
      metadata: {openclaw: {os: [linux]}}             → 0 → keep it as it is
      metadata: {disable-model-invocation: true}      → 0 → does nothing under `metadata`
      disable_model_invocation: true                  → 3 → did you mean `disable-model-invocation`?
      """)
  void validateSwitchesOffNoKeyThatAnAgentObeys(String line, int code, String advice) {
    lok.file(".agents/skills/s/SKILL.md", text("s\n" + line, "Body."));
    assertThat(skill("validate", "s").exits(code).err())
        .contains(advice)
        .doesNotContain("move it under", "flatten", "`allowed-tools`");
  }
}
