package dev.lok.skill;

import dev.lok.config.SkillSettings;
import dev.lok.process.Environment;
import dev.lok.skill.scan.Hazard;
import dev.lok.skill.source.Allowance;
import java.util.List;
import java.util.stream.Stream;

/// What `[skills]` allows. It holds both the user's settings and the project's, and the stricter
/// wins.
///
/// @param merged the project's over the user's
public record SkillPolicy(SkillSettings user, SkillSettings merged) {
  /// Whether searches go to GitHub with no hub for it. Only the user can say so.
  public boolean searchesPublicly() {
    return Boolean.TRUE.equals(user.publicSearch()) && !forbidsPublicSearch();
  }

  public boolean forbidsPublicSearch() {
    return Boolean.FALSE.equals(user.publicSearch()) || Boolean.FALSE.equals(merged.publicSearch());
  }

  /// Whether these findings of a scan keep a skill out until the user accepts the risk.
  boolean blocks(List<Hazard> hazards) {
    return hazards.stream()
        .anyMatch(
            hazard ->
                hazard.critical()
                    || user.onWarn() == SkillSettings.OnWarn.FAIL
                    || merged.onWarn() == SkillSettings.OnWarn.FAIL);
  }

  Allowance allowance(Environment inRoot) {
    return new Allowance(
        Stream.of(user, merged)
            .flatMap(settings -> Stream.ofNullable(settings.allowedSources()))
            .toList(),
        inRoot);
  }
}
