package dev.lok.hub.result;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.hub.score.Score;
import dev.lok.hub.score.SkillFacts;
import dev.lok.hub.score.Tier;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.fetched.FetchedSkill;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.scan.SkillScanner;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The score of one skill whose files are at hand, and what the scan finds in them.
public record SkillRating(SkillFacts facts, Score score, List<ScanFinding> findings) {
  /// Returns empty if the entry is not a skill, or if its files cannot be read.
  public static Optional<SkillRating> ofInstalled(LibraryEntry entry, SkillLibrary library) {
    return entry
        .skillFile()
        .flatMap(
            file ->
                new Diagnostics()
                    .attempt(() -> SkillFiles.withoutLitter(entry.place()))
                    .map(
                        content ->
                            of(
                                SkillFacts.UNKNOWN.read(
                                    file, HubEntry.tierOf(entry.origin(), library), null, null),
                                SkillScanner.of(content, entry.folder()),
                                library)));
  }

  /// Rates a skill that is not installed. `listed` is null unless a hub led to it.
  public static SkillRating ofFetched(
      FetchedSkill skill, SourceEntries listing, @Nullable HubEntry listed, SkillLibrary library) {
    SkillFacts known = listed == null ? SkillFacts.UNKNOWN : listed.facts();
    Tier tier = listed == null ? HubEntry.tierOf(skill.origin(), library) : known.tier();
    return of(
        known.read(
            skill.entry().skillFile().orElseThrow(), tier, null, listing.snapshot().committed()),
        skill.findings(),
        library);
  }

  private static SkillRating of(
      SkillFacts facts, List<ScanFinding> findings, SkillLibrary library) {
    return new SkillRating(
        facts, Score.of(facts, library.environment().clock().instant()), findings);
  }

  public Json.Obj toJson() {
    return facts
        .toJson()
        .with("score", score.total())
        .with("score_parts", Json.array(score.parts(), Score.Part::toJson))
        .with("scan", MessageText.keyword(Verdict.of(findings)))
        .with("findings", Json.array(findings, ScanFinding::toJson));
  }
}
