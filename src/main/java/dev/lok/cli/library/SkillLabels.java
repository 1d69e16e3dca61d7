package dev.lok.cli.library;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.ops.SkillSummary;
import dev.lok.skill.store.LockEntry;

/// Formats a skill's name, state and compatibility for lists.
public final class SkillLabels {
  private SkillLabels() {}

  public static String title(LibraryEntry entry) {
    return MessageText.glimpse(entry.name(), 64)
        + (entry.kind() == LockEntry.Kind.SKILL
            ? ""
            : " (" + MessageText.keyword(entry.kind()) + ")");
  }

  public static Line origin(LibraryEntry entry) {
    String source = entry.origin() == null ? "" : entry.origin().label();
    return Line.of(
        Style.DIM,
        entry.agentChoice().isMade()
            ? (source + " (" + entry.agentChoice().label() + ")").strip()
            : source);
  }

  public static Line state(OperationResult.State state) {
    Style style =
        switch (state) {
          case OK -> Style.GOOD;
          case UNLOCKED -> Style.DIM;
          default -> Style.CAUTION;
        };
    return Line.of(style, SkillSummary.label(state));
  }

  public static Line compatibility(CompatibilityReport report) {
    Style style =
        switch (report.status()) {
          case OK -> Style.GOOD;
          case DEGRADED -> Style.CAUTION;
          case BLOCKED -> Style.BAD;
        };
    return Line.of(style, report.status().name());
  }
}
