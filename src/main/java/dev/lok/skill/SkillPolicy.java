package dev.lok.skill;

import dev.lok.config.SkillSettings;
import dev.lok.process.Environment;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.source.SourceAllowlist;
import java.util.List;
import java.util.stream.Stream;

/// What the `[skills]` settings allow. The stricter of the user's and the project's settings wins.
///
/// @param merged the project's settings applied on top of the user's
public record SkillPolicy(SkillSettings user, SkillSettings merged) {
  /// Whether searches also go to public GitHub without a hub for it. Only the user's config can
  /// enable this.
  public boolean searchesPublicly() {
    return Boolean.TRUE.equals(user.publicSearch()) && !forbidsPublicSearch();
  }

  public boolean forbidsPublicSearch() {
    return Boolean.FALSE.equals(user.publicSearch()) || Boolean.FALSE.equals(merged.publicSearch());
  }

  /// Whether these scan findings block a skill until the user accepts the risk.
  boolean blocks(List<ScanFinding> findings) {
    return findings.stream().anyMatch(finding -> finding.critical() || failsOnWarning());
  }

  public boolean failsOnWarning() {
    return user.onWarn() == SkillSettings.OnWarn.FAIL
        || merged.onWarn() == SkillSettings.OnWarn.FAIL;
  }

  SourceAllowlist allowance(Environment inRoot) {
    return new SourceAllowlist(
        Stream.of(user, merged)
            .flatMap(settings -> Stream.ofNullable(settings.allowedSources()))
            .toList(),
        inRoot);
  }
}
