package dev.lok.skill;

import dev.lok.config.SkillSettings;
import dev.lok.process.Environment;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.source.SourceAllowlist;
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
  boolean blocks(List<ScanFinding> findings) {
    return findings.stream()
        .anyMatch(
            finding ->
                finding.critical()
                    || user.onWarn() == SkillSettings.OnWarn.FAIL
                    || merged.onWarn() == SkillSettings.OnWarn.FAIL);
  }

  SourceAllowlist allowance(Environment inRoot) {
    return new SourceAllowlist(
        Stream.of(user, merged)
            .flatMap(settings -> Stream.ofNullable(settings.allowedSources()))
            .toList(),
        inRoot);
  }
}
