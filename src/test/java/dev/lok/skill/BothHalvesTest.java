package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BothHalvesTest extends SkillTest {
  @Test
  void aStepGivesASkillAndTheFilesThatItNames() {
    lok.replying("m", "ok")
        .file("../kit/skills/pdf/forms.md", "About forms.")
        .file("../kit/skills/pdf/other.md", "Not named.");
    publish("pdf", "Count {{ twice }}. See FORMS.md.");
    String workflow = "steps = [{ name = 'a', skills = ['pdf'], prompt = 'Go.' }]";
    run(workflow).exits(2).says("`pdf` is not installed");
    skill("add", kit, "-g").exits(0);
    run(workflow).prints("ok");
    lok.run("ask", "--skill", "pdf", "Go on.").exits(0);
    assertThat(lok.prompts("m"))
        .hasSize(2)
        .allSatisfy(
            prompt ->
                assertThat(prompt)
                    .containsSubsequence("Count {{ twice }}.", "About forms.", "Go")
                    .doesNotContain("Not named."));
  }

  @Test
  void aSkillCannotLinkAPrivateFileIntoAPrompt() {
    lok.replying("m", "ok")
        .file("../secret", "private")
        .file(".agents/skills/s/SKILL.md", text("s", "See a.md"));
    sh(
        "ln -s $BOX/secret .agents/skills/s/a.md; mkdir .agents/skills/t; ln -s $BOX/secret .agents/skills/t/SKILL.md");
    lok.run("ask", "--skill", "t", "x").exits(2);
    lok.run("ask", "--skill", "s", "x").exits(0);
    assertThat(lok.prompts("m").getFirst()).doesNotContain("private");
  }

  @Test
  void workflowsAreLockedRestoredAndRemovedLikeSkills() throws IOException {
    String workflow = "[[steps]]\nname = 'a'\nrun = 'echo hello'\n";
    lok.file("../kit/flows/greet.toml", workflow).file("../kit/Cargo.toml", "[package]\n");
    commit();
    lok.run("workflow", "add", kit).exits(0);
    try (var server = new Server().reply(200, workflow)) {
      lok.run("workflow", "install", server.url() + "/x/Other.toml").exits(0);
    }
    assertThat(lok.read("lok.lock"))
        .contains(
            "[[workflow]]\nname = \"greet\"",
            sh("sha256sum <.lok/workflows/greet.toml | cut -c1-64"));
    sh("echo '#' >>.lok/workflows/greet.toml; rm .lok/workflows/other.toml");
    assertThat(skill("verify").exits(3).out()).contains("changed  greet.toml", "missing");
    skill("install", "--offline").exits(0);
    lok.run("run", "-q", "other").prints("hello");
    lok.run("workflow", "remove", "greet", "other").exits(0);
    assertThat(lok.path(".lok/workflows")).isEmptyDirectory();
  }
}
