package dev.lok.skill.spec;

import dev.lok.diagnostic.Diagnostic;
import java.util.ArrayList;
import java.util.List;

/// Finds things in a `SKILL.md` that lok accepts but an agent may not.
public final class Portability {
  private Portability() {}

  /// Returns warnings in addition to those from reading the file.
  public static List<Diagnostic> of(SkillFile skill, byte[] bytes) {
    String place = skill.file().name();
    var faults = new ArrayList<String>();
    if (!place.endsWith(SkillFile.NAME)) {
      faults.add("is not called " + SkillFile.NAME + ", in capitals");
    }
    if (skill.troubles().isEmpty() && (skill.name().isEmpty() || skill.description().isEmpty())) {
      faults.add("has no " + (skill.name().isEmpty() ? "name" : "description"));
    }
    if (SpecValidator.startsLate(skill, bytes)) {
      faults.add("has a byte-order mark or a blank line before its frontmatter");
    }
    if (!skill.name().isEmpty()) {
      SpecValidator.faultOfName(skill.name())
          .ifPresent(fault -> faults.add("breaks the spec: the name " + fault));
    }
    if (skill.description().codePoints().count() > SpecValidator.LONGEST_DESCRIPTION) {
      faults.add("has a description of over " + SpecValidator.LONGEST_DESCRIPTION + " characters");
    }
    var warnings = new ArrayList<Diagnostic>();
    faults.forEach(
        fault ->
            warnings.add(Diagnostic.warning(place + " " + fault + ", so agents may not load it")));
    warnings.addAll(foreignPaths(skill));
    return warnings;
  }

  /// Returns a warning for each path that will not exist once lok has installed the skill.
  static List<Diagnostic> foreignPaths(SkillFile skill) {
    return Dialects.paths().entrySet().stream()
        .filter(path -> skill.file().text().contains(path.getKey()))
        .map(
            path ->
                Diagnostic.warning(
                        skill.file().name()
                            + " uses "
                            + path.getKey()
                            + ", which only "
                            + path.getValue().string()
                            + " has")
                    .help("a path from the skill's own folder works in every agent"))
        .toList();
  }
}
