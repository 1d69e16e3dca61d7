package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Words;
import dev.lok.skill.Holding;
import dev.lok.skill.Receipt;
import dev.lok.skill.compat.Fitness;
import dev.lok.skill.store.Pin;

/// How lists show a skill's name, its state and whether it can work here.
final class SkillMarks {
  private SkillMarks() {}

  static String title(Holding holding) {
    return Words.glimpse(holding.name(), 64)
        + (holding.kind() == Pin.Kind.WORKFLOW ? " (workflow)" : "");
  }

  static Line origin(Holding holding) {
    return Line.of(Style.DIM, holding.origin() == null ? "" : holding.origin().label());
  }

  static Line state(Receipt.State state) {
    return switch (state) {
      case OK -> Line.of(Style.GOOD, "locked");
      case UNLOCKED -> Line.of(Style.DIM, "not locked");
      default -> Line.of(Style.CAUTION, Words.keyword(state));
    };
  }

  static Line fitness(Fitness fitness) {
    Style style =
        switch (fitness.status()) {
          case OK -> Style.GOOD;
          case DEGRADED -> Style.CAUTION;
          case BLOCKED -> Style.BAD;
        };
    return Line.of(style, fitness.status().name());
  }
}
