package dev.lok.web.changes;

import static dev.lok.web.changes.Kit.RISK;
import static dev.lok.web.changes.Kit.STEPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SkillChangesBrowserTest extends BrowserTest {
  private Kit kit;

  @BeforeEach
  void aKit() {
    kit = new Kit(lok);
  }

  @Test
  void skillsAreChosenFromASourceAndARiskIsAccepted() {
    lok.file(
        "../kit/skills/forks/SKILL.md",
        "---\nname: forks\ndescription: |\n  " + AWKWARD + "\n---\n" + AWKWARD + "\n");
    kit.publish(RISK, "knives", "spoons");
    open(web().post("skills/preview", "change", "add", "skill", kit.url()).address())
        .shows("tbody", AWKWARD)
        .checkView("preview-choice")
        .click("[value='0/skills/forks']")
        .click("[value='0/skills/knives']")
        .press("Preview the chosen skills")
        .shows(".preview-card", AWKWARD)
        .click("[name=accept]")
        .checkView("preview-add")
        .press("Apply")
        .shows("#messages", "Added: forks, knives.");
    assertThat(kit.installed("knives")).contains(RISK);
  }

  @Test
  void anUpdateIsPreviewedAgainAfterItsSourceChanges() {
    kit.install("forks", "spoons");
    kit.edit("spoons", STEPS.replace("Count", "Guess"));
    kit.publish(STEPS.replace("Count", "Weigh"), "forks", "spoons");
    open("skills")
        .click("[data-ticks=skill]")
        .press("Update")
        .shows(".preview-card", "Conflict")
        .checkView("preview-update")
        .press("Preview replacing my edits")
        .shows(".preview-edits", "backed up and replaced");
    kit.publish(AWKWARD, "spoons");
    browser
        .press("Apply")
        .shows("#messages", "Nothing was changed.")
        .checkView("preview-stale")
        .press("Preview again")
        .shows("ins", AWKWARD)
        .press("Apply")
        .shows("#messages", "is backed up as");
    assertThat(kit.installed("spoons")).contains(AWKWARD);
  }

  @Test
  void aSkillIsSwitchedOffAndThenRemoved() {
    kit.install("forks");
    open("skills")
        .click("label:has([value='windsurf/forks'])")
        .press("Switch")
        .shows(".preview-card", "Windsurf")
        .press("Apply")
        .shows("#messages", "Turned off for windsurf: forks.");
    assertThat(lok.path(".windsurf/skills/forks")).doesNotExist();
    browser
        .click("[name=skill]")
        .press("Remove")
        .shows(".preview-card", ".claude/skills/forks")
        .checkView("preview-remove")
        .press("Apply")
        .shows("#messages", "Removed: forks.");
    assertThat(lok.path(".agents/skills/forks")).doesNotExist();
  }
}
