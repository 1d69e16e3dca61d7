package dev.lok.web.skills;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SkillsBrowserTest extends BrowserTest {
  private SkillFixture skills;

  @BeforeEach
  void aKit() {
    lok.file("../kit/skills/pdf/scripts/fill.py", "print(\"" + AWKWARD + "\")\n");
    skills =
        SkillFixture.in(lok)
            .write(
                "pdf",
                "Fills in PDF forms, and extracts their text and tables.",
                "version: 1.2.0\nlicense: MIT\nrequires:\n  bins: [no-such-program]\n",
                "# PDF forms\n\nRead the form first.\n\n1. List its **fields**.\n2. Run `scripts/fill.py`.\n")
            .write(
                "changelog", "Writes a changelog from the commits since the last tag.", "", "Go.")
            .write("sql-review", "Reviews a migration for locks and lost data.", "", "Read it.")
            .write("odd", AWKWARD, "", AWKWARD);
  }

  @Test
  void theGridFiltersTicksAndFollowsAnotherLok() {
    skills.addAll().sh("mkdir ~/.cursor ~/.gemini; echo Mine. >>.agents/skills/changelog/SKILL.md");
    open("skills").shows("tbody", AWKWARD).click("[value='claude-code/pdf']");
    skills.skill("remove", "sql-review", "--agent", "windsurf");
    browser.shows("tr:has([value=sql-review])", "off").shows(".skill-cell", "turn off");
    browser.checkView("skills-grid").type("[name=q]", "migration").shows("#skill-count", "1 of 4");
    assertThat(browser.texts("tbody th a")).containsExactly("sql-review");
  }

  @Test
  void aSkillShowsItsFilesAndNewEdits() {
    skills.addAll();
    open("skills").press("pdf").shows(".markdown", "Read the form first.");
    skills.sh("echo '3. Check the result.' >>.agents/skills/pdf/SKILL.md");
    browser.shows("#skill-edits ins", "Check the result.").checkView("skills-show");
    browser.press("scripts/fill.py").shows("#skill-file pre", AWKWARD);
    browser.click("[value='windsurf/pdf']").press("Switch");
    browser.shows(".command", "lok skill remove pdf --agent windsurf");
  }

  @Test
  void aSearchLeadsToASkillThatIsNotInstalled() {
    skills.asHub().skill("add", "pdf");
    open("skills/search").press("Search").shows("tbody", "installed").checkView("skills-search");
    browser.press("odd").shows(".heading", AWKWARD).checkView("skills-listed");
    browser.press("Add").shows(".command", "lok skill add " + skills.kit());
  }
}
