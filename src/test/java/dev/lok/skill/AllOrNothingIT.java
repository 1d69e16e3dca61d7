package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AllOrNothingIT extends SkillTest {
  private static final int SKILLS = 300;

  @Test
  void aKilledAddIsWholeOrUndone() throws Exception {
    IntStream.range(0, SKILLS)
        .forEach(i -> lok.file("../kit/s" + i + "/SKILL.md", text("s" + i, "Body.")));
    commit();
    // In turn: while it stages, when the first skill is in place, and when the last is.
    for (String sign : List.of(".agents/skills", ".agents/skills/s0", ".claude/skills/s99")) {
      sh("rm -rf .agents .claude lok.lock");
      lok.file(".claude/skills/s1/SKILL.md", "By hand.");
      String before = project();
      Process add = lok.start("exec lok skill add --all --force " + kit);
      while (add.isAlive() && !Files.exists(lok.path(sign))) {
        Thread.onSpinWait();
      }
      add.destroyForcibly().waitFor();
      if (names().isEmpty()) {
        assertThat(project()).isEqualTo(before);
      } else {
        assertThat(names()).hasSize(SKILLS);
        skill("verify").exits(0);
        assertThat(project()).doesNotContain(".lok-");
      }
    }
  }

  @Test
  void addsSideBySideLoseNoEntry() {
    List.of("a", "b", "c", "d").forEach(name -> publish(name, "Body."));
    sh("for s in a b c d; do lok skill add " + kit + "@$s & done; wait");
    assertThat(names()).containsExactly("a", "b", "c", "d");
    skill("verify").exits(0);
    assertThat(lok.path("~/.config/jgit")).doesNotExist();
  }
}
