package dev.lok.cli.library;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.hub.result.FigureLabels;
import dev.lok.hub.result.SearchResult;
import dev.lok.hub.result.Verdict;
import dev.lok.hub.score.SkillFacts;
import dev.lok.hub.score.Tier;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Lays out search results in 80 columns. Each has a line of figures, and a line that describes it.
public record SearchTable(LocalDate today) {
  /// What the other columns leave of 80.
  private static final int WIDEST_NAME = 25;

  private static final Line UNKNOWN = Line.of(Style.DIM, "?");

  public List<Line> lines(List<SearchResult> results) {
    int width =
        Math.clamp(
            results.stream().mapToInt(result -> name(result).width()).max().orElse(0),
            "SKILL".length(),
            WIDEST_NAME);
    var lines = new ArrayList<Line>();
    lines.add(
        Line.of(
            Style.DIM,
            Line.of("SKILL").padTo(width).text()
                + "  SCORE  TIER       STARS  INSTALLS  UPDATED   SCAN"));
    for (SearchResult result : results) {
      Line name = name(result);
      // A name is never cut to fit, because the user has to type it.
      if (name.width() > width) {
        lines.add(name);
        name = Line.EMPTY;
      }
      lines.add(name.padTo(width).add(figures(result)));
      HubEntry entry = result.entry();
      String hub = (entry.hub() + " " + MessageText.glimpse(entry.version(), 20)).strip();
      lines.add(
          Line.of("  ")
              .add(Style.ACCENT, hub)
              .add(
                  Style.DIM,
                  entry.alsoIn().isEmpty() ? "" : ", also in " + String.join(", ", entry.alsoIn()))
              .add("  " + MessageText.glimpse(entry.description(), 200)));
    }
    return lines;
  }

  public static Line verdict(@Nullable Verdict scan) {
    return switch (scan) {
      case null -> UNKNOWN;
      case CLEAN -> Line.of(Style.GOOD, "clean");
      case WARNING -> Line.of(Style.CAUTION, "warning");
      case CRITICAL -> Line.of(Style.BAD, "critical");
    };
  }

  private static Line name(SearchResult result) {
    return Line.of(Style.BOLD, MessageText.glimpse(result.entry().name(), 64));
  }

  private Line figures(SearchResult result) {
    SkillFacts facts = result.entry().facts();
    Style ofTier = facts.tier() == Tier.COMMUNITY ? Style.PLAIN : Style.GOOD;
    return Line.of(String.valueOf(result.score()))
        .alignedRight(7)
        .add("  ")
        .add(Line.of(ofTier, MessageText.keyword(facts.tier())).padTo(9))
        .add(count(facts.stars()).alignedRight(7))
        .add(count(facts.installs()).alignedRight(10))
        .add("  ")
        .add(age(facts.updated()).padTo(10))
        .add(verdict(result.scan()));
  }

  private static Line count(@Nullable Long number) {
    return number == null ? UNKNOWN : Line.of(FigureLabels.count(number));
  }

  private Line age(@Nullable LocalDate day) {
    return day == null ? UNKNOWN : Line.of(FigureLabels.age(day, today));
  }
}
