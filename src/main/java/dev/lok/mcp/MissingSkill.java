package dev.lok.mcp;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.hub.SkillNameResolver;
import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import dev.lok.skill.spec.FolderNames;
import java.util.List;

/// Tells an agent how the user can get a skill that is not installed.
final class MissingSkill {
  private static final int MOST_PLACES = 5;

  private MissingSkill() {}

  /// Returns the skills with this name from the result of a search.
  static List<Json> named(String name, Json search) {
    return search.get("skills").items().stream()
        .filter(skill -> FolderNames.areAlike(skill.get("name").string(), name))
        .toList();
  }

  static Json inHubs(String name, List<Json> skills) {
    return error(
        name,
        skills.stream()
            .map(MissingSkill::command)
            .distinct()
            .limit(MOST_PLACES)
            .collect(joining("` or `")));
  }

  static Json error(String name, String command) {
    return ResultPager.error(
        "the skill `" + MessageText.glimpse(name, 64) + "` is not installed",
        "ask the user to run `" + command + "`, and then call load_skill again");
  }

  /// Returns the command that installs the skill. The name comes from a hub, so it is quoted and
  /// placed where it cannot be read as a source or a flag.
  private static String command(Json skill) {
    String name = skill.get("name").string();
    return "lok skill add "
        + ShellWords.line(
            SkillNameResolver.isName(name)
                ? List.of(name, "--hub", skill.get("hub").string())
                : List.of("--skill=" + name, "--", skill.get("source").string()));
  }
}
