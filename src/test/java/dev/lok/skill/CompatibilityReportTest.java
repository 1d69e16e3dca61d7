package dev.lok.skill;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class CompatibilityReportTest extends SkillTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      requires: {bins: [sh]} | ok | ''
      requires: {bins: [sh, ladle]} | blocked | ladle
      requires: {anyBins: [ladle, sh]} | ok | ''
      'requires: ["bin:ladle", "env:SOUP"]' | blocked | ladle SOUP
      requires: {mcp: [kitchen]} | blocked | kitchen
      'metadata: {openclaw: {requires: {env: [SOUP]}}}' | blocked | SOUP
      'metadata: "{\\"clawdbot\\": {\\"os\\": [\\"win32\\"]}}"' | blocked | win32
      requires: {config: [a.b]} | degraded | a.b
      """)
  void eachDialectIsRead(String line, String status, String missing) {
    Json checked =
        needing(line)
            .run("skill", "check", "--json")
            .exits(status.equals("blocked") ? 3 : 0)
            .json()
            .get("skills")
            .get(0);
    assertThat(checked.get("status").string()).isEqualTo(status);
    assertThat(
            checked.get("missing").items().stream()
                .map(lack -> lack.get("name").string())
                .collect(joining(" ")))
        .isEqualTo(missing);
    assertThat(checked.get("missing").items())
        .allMatch(lack -> !lack.get("help").string().isEmpty());
  }

  @Test
  void somethingOptionalOnlyDegradesAndNoValueIsPrinted() {
    needing("")
        .env("SOUP", "s3cret")
        .file(
            ".agents/skills/spoon/COMPAT.yaml",
            """
        requires:
          external_services: [{name: SOUP}]
          runtime_capabilities: [{name: bash}]
          code_deps: [{name: broth, required: false}]
        """)
        .tool("python3", "exit 1");
    assertThat(skill("check").exits(0).out())
        .contains("DEGRADED", "python3 -m pip install broth")
        .doesNotContain("s3cret", "SOUP", "bash");
    assertThat(skill("list").out()).contains("DEGRADED");
  }

  @Test
  void aServerInAnAgentsSettingsCounts() {
    needing("requires: {mcp: [kitchen]}")
        .file("~/.codex/config.toml", "[mcp_servers.kitchen]\ncommand = 'x'");
    skill("check").exits(0);
  }

  @Test
  void fixRunsNothingUnasked() {
    needing(
            "metadata: {openclaw: {requires: {bins: [ladle]}, install: [{kind: brew, formula: ladle}]}}")
        .tool("brew", "cp \"$0\" \"$BOX/bin/$2\"");
    skill("check", "--fix").exits(3).says("$ brew install ladle", "--yes");
    skill("check", "--fix", "-y").exits(0);
  }

  @Test
  void inferPrintsADraftThatCheckReads() {
    needing("").replying("a", "{\"system_tools\": [{\"name\": \"ladle\"}]}");
    String draft = skill("check", "spoon", "--infer").exits(0).out();
    assertThat(lok.path(".agents/skills/spoon/COMPAT.yaml")).doesNotExist();
    lok.file(".agents/skills/spoon/COMPAT.yaml", draft);
    assertThat(skill("check").exits(3).out()).contains("ladle");
  }

  @Test
  void aBlockedSkillStopsARunBeforeAnyCall() {
    needing("requires: {bins: [ladle]}").replying("a", "hi");
    run("[[steps]]\nname = 'one'\nprompt = 'x'\n[[steps]]\nname = 'two'\nprompt = '{{ steps.one.output }}'\nskills = ['spoon']")
        .says("BLOCKED", "ladle");
    assertThat(lok.prompts("a")).isEmpty();
  }

  private Scenario needing(String line) {
    return lok.file(
        ".agents/skills/spoon/SKILL.md", text("spoon", "x").replace("name:", line + "\nname:"));
  }
}
