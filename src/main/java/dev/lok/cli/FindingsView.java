package dev.lok.cli;

import dev.lok.console.Cells;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Words;
import dev.lok.material.Gap;
import dev.lok.review.Finding;
import dev.lok.review.Place;
import dev.lok.review.Review;
import dev.lok.review.Severity;
import java.util.ArrayList;
import java.util.List;

/// Findings as people read them.
///
/// @param columns where prose wraps
record FindingsView(int columns) {
  List<Line> of(Review review) {
    var lines = new ArrayList<>(of(review.findings()));
    for (String gap : Gap.summary(review.gaps().stream().filter(Gap::failed).toList(), 50)) {
      lines.add(Line.of(Style.BAD, "not reviewed: ").add(gap));
    }
    List<Gap> leftOut = review.gaps().stream().filter(gap -> !gap.failed()).toList();
    for (String gap : Gap.summary(leftOut, 5)) {
      lines.add(Line.of(Style.DIM, "not reviewed: ").add(Style.DIM, gap));
    }
    lines.add(Line.of(Style.BOLD, review.headline()));
    return lines;
  }

  List<Line> of(List<Finding> findings) {
    var lines = new ArrayList<Line>();
    for (Finding finding : findings) {
      Finding.Claim claim = finding.claim();
      Place place = finding.place();
      String mark = !place.isGrounded() ? ", not grounded" : finding.isRefuted() ? ", refuted" : "";
      String gutter = " ".repeat(Integer.toString(place.line()).length());
      lines.add(
          Line.of(
                  mark.isEmpty() ? style(claim.severity()) : Style.DIM,
                  Words.keyword(claim.severity()) + mark + ":")
              .add(Style.BOLD, " " + claim.title()));
      lines.add(
          Line.of(Style.ACCENT, gutter + "--> ")
              .add(Words.glimpse(place.label(), 500))
              .add(Style.DIM, "  " + finding.id()));
      if (place.isGrounded()) {
        lines.add(
            Line.of(Style.ACCENT, place.line() + (place.deleted() ? " - " : " | "))
                .add(Words.glimpse(place.quote(), 300)));
      }
      prose(gutter, Style.PLAIN, claim.detail(), lines);
      prose(gutter, Style.GOOD, claim.fix().isEmpty() ? "" : "fix: " + claim.fix(), lines);
      prose(gutter, Style.DIM, finding.standing(), lines);
      lines.add(Line.EMPTY);
    }
    return lines;
  }

  private void prose(String gutter, Style style, String text, List<Line> lines) {
    String lead = gutter + " = ";
    for (String row : Cells.wrap(text, columns - lead.length() - 1)) {
      lines.add(Line.of(Style.ACCENT, lead).add(style, row.stripTrailing()));
      lead = " ".repeat(lead.length());
    }
  }

  private static Style style(Severity severity) {
    return switch (severity) {
      case CRITICAL -> Style.BAD;
      case IMPORTANT -> Style.GONE;
      case MINOR -> Style.CAUTION;
      case NITPICK -> Style.ACCENT;
    };
  }
}
