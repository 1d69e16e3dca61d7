package dev.lok.skill.ops;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.compat.CompatibilityChecker;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.spec.SkillFile;
import java.util.List;

/// The facts about one skill that a list shows.
public record SkillSummary(
    LibraryEntry entry,
    String description,
    OperationResult.State state,
    List<String> agents,
    CompatibilityReport report) {
  public static SkillSummary of(
      LibraryEntry entry, SkillLibrary library, CompatibilityChecker checker) {
    return new SkillSummary(
        entry,
        entry.definition().map(SkillFile::summary).orElse(""),
        VerifyOperation.stateOf(entry, library),
        library.agentsOf(entry),
        entry.compatibility(checker));
  }

  /// Returns the words for how a skill's files compare with the lock.
  public static String label(OperationResult.State state) {
    return switch (state) {
      case OK -> "locked";
      case LIVE -> "live, not hashed";
      case UNLOCKED -> "not locked";
      default -> MessageText.keyword(state);
    };
  }

  public Json.Obj toJson() {
    return report
        .addedTo(entry.toJson())
        .with("description", description)
        .with("state", MessageText.keyword(state))
        .with("agents", Json.strings(agents));
  }
}
