package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.Content;
import dev.lok.skill.scan.Hazard;
import dev.lok.skill.scan.Scan;
import java.util.List;
import java.util.Optional;

/// What the scan finds in files that are about to be installed or published.
public record Screening(Holding holding, List<Hazard> hazards) {
  /// Leaves out what `accepted` has too, or one accepted risk would block every later version.
  public static Screening of(Holding holding, Content content, Optional<Content> accepted) {
    List<Hazard> known = accepted.map(files -> Scan.of(files, holding.folder())).orElse(List.of());
    return new Screening(
        holding,
        Scan.of(content, holding.folder()).stream()
            .filter(hazard -> known.stream().noneMatch(hazard::repeats))
            .toList());
  }

  /// For files that were screened when they first came.
  static Screening skipped(Holding holding) {
    return new Screening(holding, List.of());
  }

  public boolean blocksUnder(SkillPolicy policy) {
    return policy.blocks(hazards);
  }

  public Receipt blocked() {
    String outcome =
        hazards.stream().anyMatch(Hazard::critical)
            ? "found something critical"
            : "gave a warning, and `on_warn` is \"fail\"";
    return Receipt.of(holding, Receipt.State.BLOCKED)
        .scanned(hazards)
        .because(
            Diagnostic.error("the scan of `" + holding.name() + "` " + outcome)
                .help("read those lines; if they are harmless, pass --accept-risk"));
  }
}
