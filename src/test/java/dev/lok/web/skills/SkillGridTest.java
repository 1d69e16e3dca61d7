package dev.lok.web.skills;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebTest;
import java.util.List;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SkillGridTest extends WebTest {
  private SkillFixture skills;

  @BeforeEach
  void agentsAndAKit() {
    skills = SkillFixture.in(lok);
  }

  private List<String> names(String query) {
    return web().get("skills" + query).ok().select("tbody th a").eachText();
  }

  private static List<String> row(Document grid, String name) {
    return grid.select("tr:has([value=" + name + "])")
        .select(".skill-state, .skill-now")
        .eachText();
  }

  @Test
  void aScopeWithNoSkillsSaysHowToAddOne() {
    skills.write("pdf").addAll();
    assertThat(web().get("skills?scope=global").ok().select(".empty").text())
        .contains("lok skill add anthropics/skills -g");
    skills.skill("add", skills.kit(), "-g");
    assertThat(names("?scope=global")).containsExactly("pdf");
  }

  @Test
  void eachCellSaysHowItsAgentHasTheSkill() {
    skills.write("pdf").write("sql").write("csv").write("xml").addAll();
    skills.skill("remove", "sql", "--agent", "windsurf");
    skills.sh("rm .claude/skills/csv .claude/skills/xml .windsurf/skills/xml");
    skills.skill("link", "csv", "--copy", "--agent", "claude");
    skills.sh("rm .windsurf/skills/csv; mkdir .claude/skills/xml; ln -s gone .windsurf/skills/xml");
    Document grid = web().get("skills").ok();
    assertThat(grid.select("thead .skill-column").eachText())
        .containsExactly("Claude Code", "Windsurf", "Codex");
    assertThat(row(grid, "pdf")).containsExactly("locked", "linked", "linked", "shared");
    assertThat(row(grid, "sql")).containsExactly("locked", "linked", "off", "shared");
    assertThat(row(grid, "csv")).containsExactly("locked", "copy", "missing", "shared");
    assertThat(row(grid, "xml")).containsExactly("locked", "its own", "broken link", "shared");
    assertThat(grid.select("[name=cell]").eachAttr("value"))
        .contains("windsurf/sql")
        .doesNotContain("codex/sql", "claude-code/xml");
    assertThat(names("?state=off")).containsExactly("sql");
    assertThat(names("?state=unlinked")).containsExactly("csv", "xml");
  }

  @Test
  void agentsWithOneFolderShareItsSkills() {
    skills.sh("mkdir -p .claude/skills .windsurf; ln -s ../.claude/skills .windsurf/skills");
    skills.write("pdf").addAll();
    assertThat(web().get("skills").ok().select("label.skill-cell").eachAttr("title"))
        .contains("It shares .claude/skills with Windsurf");
  }

  @Test
  void driftFromTheLockIsShownAndFiltered() {
    skills.write("pdf").write("sql").write("csv").addAll();
    skills.sh("echo mine >>.agents/skills/pdf/SKILL.md; rm -r .agents/skills/sql");
    lok.file(".agents/skills/own/SKILL.md", "---\nname: own\ndescription: Folds maps.\n---\n");
    lok.file("draft/SKILL.md", "---\nname: draft\ndescription: Grows.\n---\n");
    skills.skill("add", "./draft", "--live");
    lok.file(".agents/subagents/critic.md", "---\nname: critic\ndescription: Objects.\n---\n");
    Document grid = web().get("skills").ok();
    assertThat(row(grid, "sql")).containsOnly("missing");
    assertThat(row(grid, "critic")).startsWith("not locked", "missing").contains("unsupported");
    assertThat(grid.select("[name=cell]").eachAttr("value"))
        .doesNotContain("claude-code/critic", "claude-code/sql");
    assertThat(names("?state=modified")).containsExactly("pdf");
    assertThat(names("?state=missing")).containsExactly("sql");
    assertThat(names("?state=live")).containsExactly("draft");
    assertThat(names("?state=unlocked")).containsExactly("critic", "own");
    assertThat(names("?state=subagent")).containsExactly("critic");
    assertThat(names("?q=MAPS+own")).containsExactly("own");
    assertThat(web().get("skills?q=nothing").ok().text()).contains("No skill matches");
  }

  @Test
  void pythonStartsOnlyWhenTheUserAsks() {
    lok.tool("python3", "touch " + lok.path("started") + "; exit 1");
    lok.file("../kit/skills/pdf/requirements.txt", "pypdf\n");
    skills.write("pdf").write("csv");
    skills.write("sql", "Asks.", "requires:\n  bins: [no-such-program]\n", "Ask.").addAll();
    skills.sh("rm -f started");
    Document grid = web().get("skills").ok();
    assertThat(grid.select(".skill-check").eachText())
        .containsExactly("Pre-flight OK", "Pre-flight not checked", "Pre-flight blocked");
    assertThat(names("?state=lacking")).containsExactly("pdf", "sql");
    assertThat(lok.path("started")).doesNotExist();
    String full = grid.select("a:contains(Check those)").attr("href");
    assertThat(web().get(full).ok().select(".skill-check").text()).contains("degraded");
  }

  @Test
  void aLongListIsPagedAndKeepsItsFilter() {
    for (int i = 100; i < 160; i++) {
      lok.file(".agents/skills/s" + i + "/SKILL.md", "---\ndescription: Spoons.\n---\n");
    }
    Document first = web().get("skills?q=spoons").ok();
    assertThat(first.select("tbody tr")).hasSize(50);
    String next = first.select("[rel=next]").attr("href");
    assertThat(next).contains("q=spoons");
    assertThat(web().get(next).ok().select("tbody th a").eachText()).hasSize(10).startsWith("s150");
  }

  @Test
  void anUnknownChoiceIsRefused() {
    assertThat(web().get("skills?scope=all").hasStatus(400).text()).contains("project, global");
    assertThat(web().get("skills?state=odd").hasStatus(400).text()).contains("odd");
  }
}
