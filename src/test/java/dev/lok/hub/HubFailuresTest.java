package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// Hub commands that must stop, or go on only in part. The hub `team` is an empty repository.
class HubFailuresTest extends ScenarioTest {
  private static final String CONFIG = "~/.config/lok/lok.toml";
  private static final String SKILL = ".agents/skills/tea/SKILL.md";
  private static final String TEA = "---\nname: tea\ndescription: Brews tea.\n---\nBoil.\n";

  private String hub;

  @BeforeEach
  void aHubAndASkill() {
    lok.file(SKILL, TEA).sh("git init -q --bare ../hub.git").exits(0);
    hub = lok.path("../hub.git").toString();
    lok.run("hub", "add", "team", hub).exits(0);
  }

  private void publish() {
    lok.run("skill", "publish", "tea", "--push-mode", "direct").exits(0);
  }

  private String inHub(String command) {
    return lok.sh("git -C ../hub.git " + command).exits(0).out().strip();
  }

  @Test
  void aHubWithABadNameOrATakenNameIsNotSaved() {
    String config = lok.read(CONFIG);
    lok.sh("git init -q --bare ../other.git").exits(0);
    lok.run("hub", "add", "a.b", hub).exits(2).says("`a.b`");
    lok.run("hub", "add", "team", lok.path("../other.git").toString())
        .exits(1)
        .says("lok hub remove team");
    assertThat(lok.read(CONFIG)).isEqualTo(config);
  }

  @Test
  void indexNeedsAFolder() {
    lok.run("hub", "index", "absent").exits(2).says("absent");
  }

  @Test
  void anEmptyCollectionIsAnError() {
    lok.config("[skills.collections]\nnone = []");
    lok.run("skill", "add", "none").exits(2).says("`none` is empty");
  }

  @Test
  void aVersionThatCannotBeBumpedIsNotPublished() {
    lok.file(SKILL, TEA.replace("---\nBoil", "metadata:\n  version: spring\n---\nBoil"));
    assertThat(
            lok.run("skill", "publish", "tea", "--push-mode", "direct", "--bump", "patch")
                .says("`spring`")
                .code())
        .isNotZero();
    assertThat(inHub("for-each-ref")).isEmpty();
  }

  @Test
  void syncDoesNotPublishAnEditThatMakesTheSkillInvalid() {
    publish();
    lok.file(SKILL, "---\nname: tea\n---\nBoil.\n");
    assertThat(lok.run("skill", "sync").says("description").code()).isNotZero();
    assertThat(inHub("rev-list --count main")).isEqualTo("1");
  }

  @Test
  void syncDoesNotTakeADeletedFolderForAnEdit() {
    publish();
    lok.sh("rm -r .agents/skills/tea").exits(0);
    lok.run("skill", "sync").says("lok skill install");
    assertThat(inHub("show main:skills/tea/SKILL.md")).contains("Boil.");
  }

  @Test
  void aBrokenRegistryIsNamedWithItsRepair() {
    publish();
    lok.sh(
            "git clone -q ../hub.git ../clone && cd ../clone && echo '{' >registry.json"
                + " && git commit -qam break && git push -q")
        .exits(0);
    lok.run("skill", "sync").says("registry.json");
    lok.run("hub", "index", "../clone").exits(0).says("backups");
    assertThat(lok.read("../clone/registry.json")).contains("Brews tea.");
  }
}
