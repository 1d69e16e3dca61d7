package dev.lok.web.skills;

import dev.lok.scenario.Scenario;
import java.util.stream.Stream;

/// Three agents, and a git repository of skills. Codex reads the store itself.
record SkillFixture(Scenario lok) {
  static SkillFixture in(Scenario lok) {
    var fixture = new SkillFixture(lok);
    fixture.sh("mkdir -p ~/.claude ~/.codex ~/.codeium/windsurf; git init -q ../kit");
    return fixture;
  }

  String kit() {
    return "file://" + lok.path("../kit");
  }

  /// Writes a skill into the repository. `more` holds further lines of frontmatter.
  SkillFixture write(String name, String description, String more, String body) {
    lok.file(
        "../kit/skills/" + name + "/SKILL.md",
        "---\nname: %s\ndescription: |\n  %s\n%s---\n%s\n"
            .formatted(name, description, more, body));
    return this;
  }

  SkillFixture write(String name) {
    return write(name, "Counts spoons.", "", "Count them.");
  }

  SkillFixture commit() {
    return sh("cd ../kit; git add -A; git commit -qm change");
  }

  SkillFixture addAll() {
    return commit().skill("add", kit(), "--all", "--accept-risk");
  }

  SkillFixture asHub() {
    lok.config("[hubs.team]\nurl = '" + kit() + "'");
    return commit();
  }

  SkillFixture skill(String... words) {
    lok.run(Stream.concat(Stream.of("skill"), Stream.of(words)).toArray(String[]::new)).exits(0);
    return this;
  }

  SkillFixture sh(String script) {
    lok.sh("set -e; " + script).exits(0);
    return this;
  }
}
