package dev.lok.skill;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/// A scenario with claude on the machine, and a git repository `../kit` to take skills from.
public abstract class SkillTest extends ScenarioTest {
  protected String kit;

  @BeforeEach
  void claudeAndAKit() {
    sh("mkdir ~/.claude; git init -q ../kit");
    kit = "file://" + lok.path("../kit");
  }

  protected static String text(String name, String body) {
    return "---\nname: " + name + "\ndescription: Counts spoons.\n---\n" + body + "\n";
  }

  /// Commits the skill to the kit, along with whatever else has changed there.
  protected void publish(String name, String body) {
    lok.file("../kit/skills/" + name + "/SKILL.md", text(name, body));
    commit();
  }

  protected void commit() {
    sh("cd ../kit; git add -A; git commit -qm change");
  }

  protected String sh(String script) {
    return lok.sh("set -e; " + script).exits(0).out().strip();
  }

  protected Ending skill(String... arguments) {
    return lok.run(Stream.concat(Stream.of("skill"), Stream.of(arguments)).toArray(String[]::new));
  }

  protected String installed(String name) {
    return lok.read(".agents/skills/" + name + "/SKILL.md");
  }

  protected List<String> names() {
    return skill("list", "--json").exits(0).json().get("skills").items().stream()
        .map(skill -> skill.get("name").string())
        .toList();
  }

  /// Every path in the project, with each file's hash and each link's target.
  protected String project() {
    return sh(
        "find . | sort; find . -type l -print -exec readlink {} \\; | paste - - | sort; find . -type f -print0 | sort -z | xargs -0 -r sha256sum");
  }

  /// All the text in the backups.
  protected String backups() {
    return sh("find ~/.local/state -path '*/backups/*' -type f -exec cat {} +");
  }
}
