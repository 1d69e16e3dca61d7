package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PeerLockTest extends SkillTest {
  /// What the npm package `skills` 1.7.4 computes for the files below.
  private static final String PEERS_HASH =
      "6c251ffa34c7489dad5663352153b7659931f684b05d21e29402984abd41b560";

  @Test
  void anImportSaysWhichSkillsHaveChanged() {
    List<String> files =
        List.of(
            "_x.txt",
            "a_b.txt",
            "a-b.txt",
            "a.txt",
            "a/b.txt",
            "a1.txt",
            "B.txt",
            "metadata.json",
            "node_modules/n.js");
    for (int i = 0; i < files.size(); i++) {
      lok.file("../kit/skills/demo/" + files.get(i), (i + 1) + "\n");
    }
    lok.file("../kit/skills/demo/SKILL.md", "---\nname: demo\ndescription: Demo.\n---\n")
        .file(".agents/skills/pdf/SKILL.md", "The peer's copy.");
    sh(
        "ln -s a.txt ../kit/skills/demo/link.txt; git config --global url."
            + kit
            + ".insteadOf https://github.com/acme/kit.git");
    publish("pdf", "Body.");
    String entry =
        "\"NAME\": {\"source\": \"acme/kit\", \"sourceType\": \"github\", \"skillPath\": \"skills/NAME/SKILL.md\", \"computedHash\": \""
            + PEERS_HASH
            + "\"}";
    lok.file(
        "skills-lock.json",
        "{\"version\": 1, \"skills\": {"
            + entry.replace("NAME", "demo")
            + ","
            + entry.replace("NAME", "pdf")
            + "}}");
    assertThat(skill("install").exits(0).err())
        .contains("`pdf` has changed since")
        .doesNotContain("`demo`");
    assertThat(names()).containsExactly("demo", "pdf");
    assertThat(backups()).isEqualTo("The peer's copy.");
    skill("verify").exits(0);
  }
}
