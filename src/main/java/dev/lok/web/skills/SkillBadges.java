package dev.lok.web.skills;

import dev.lok.diagnostic.MessageText;
import dev.lok.hub.result.Verdict;
import dev.lok.json.Json;
import dev.lok.skill.OperationResult;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.ops.SkillSummary;

/// The word and the tone of each state that the skill views show.
final class SkillBadges {
  private SkillBadges() {}

  static Json.Obj of(OperationResult.State state) {
    String tone =
        switch (state) {
          case OK, UNLOCKED -> "neutral";
          case LIVE -> "accent";
          case MISSING -> "failed";
          default -> "warning";
        };
    return of(tone, SkillSummary.label(state));
  }

  static Json.Obj of(CompatibilityReport report) {
    return switch (report.status()) {
      case OK -> of("ok", "OK");
      case DEGRADED -> of("warning", "degraded");
      case BLOCKED -> of("failed", "blocked");
    };
  }

  static Json.Obj of(Verdict verdict) {
    String tone =
        switch (verdict) {
          case CLEAN -> "ok";
          case WARNING -> "warning";
          case CRITICAL -> "failed";
        };
    return of(tone, MessageText.keyword(verdict));
  }

  static Json.Obj of(String tone, String label) {
    return Json.object().with("tone", tone).with("label", label);
  }
}
