package dev.lok.cli.library;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.hub.result.SkillRating;
import dev.lok.hub.result.Verdict;
import dev.lok.hub.score.Score;
import dev.lok.skill.scan.ScanFinding;
import java.util.ArrayList;
import java.util.List;

/// Explains one skill's score and the verdict of its scan.
public record ScoreView(SkillRating rating) {
  public List<Line> lines() {
    Score score = rating.score();
    List<ScanFinding> findings = rating.findings();
    var parts = new Columns();
    for (Score.Part part : score.parts()) {
      parts.row(
          Line.of("  " + part.name()),
          Line.of((part.points() == null ? "?" : part.points()) + "/" + part.most())
              .alignedRight(5),
          Line.of(Style.DIM, part.reason()));
    }
    var lines = new ArrayList<Line>();
    lines.add(
        Line.of(Style.DIM, "score   ")
            .add(Style.BOLD, String.valueOf(score.total()))
            .add(
                ", from " + score.points() + " of the " + score.most() + " points that are known"));
    lines.addAll(parts.lines());
    lines.add(Line.of(Style.DIM, "scan    ").add(SearchTable.verdict(Verdict.of(findings))));
    findings.forEach(
        found ->
            lines.add(Line.of("  " + found.file() + ":" + found.line() + "  " + found.message())));
    return lines;
  }
}
