package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.scan.SkillScanner;
import java.util.List;
import java.util.Optional;

/// The security findings in files that are about to be installed or published.
public record ScanVerdict(LibraryEntry entry, List<ScanFinding> findings) {
  /// Scans the files, ignoring findings that the `accepted` version also has. Otherwise one
  /// accepted risk would block every later version.
  public static ScanVerdict of(
      LibraryEntry entry, SkillFiles content, Optional<SkillFiles> accepted) {
    List<ScanFinding> known =
        accepted.map(files -> SkillScanner.of(files, entry.folder())).orElse(List.of());
    return new ScanVerdict(
        entry,
        SkillScanner.of(content, entry.folder()).stream()
            .filter(finding -> known.stream().noneMatch(finding::repeats))
            .toList());
  }

  /// Returns an empty verdict, for files that were scanned when they were first added.
  public static ScanVerdict skipped(LibraryEntry entry) {
    return new ScanVerdict(entry, List.of());
  }

  public boolean blocksUnder(SkillPolicy policy) {
    return policy.blocks(findings);
  }

  public OperationResult blocked() {
    String outcome =
        findings.stream().anyMatch(ScanFinding::critical)
            ? "found something critical"
            : "gave a warning, and `on_warn` is \"fail\"";
    return OperationResult.of(entry, OperationResult.State.BLOCKED)
        .scanned(findings)
        .because(
            Diagnostic.error("the scan of `" + entry.name() + "` " + outcome)
                .help("read those lines; if they are harmless, pass --accept-risk"));
  }
}
