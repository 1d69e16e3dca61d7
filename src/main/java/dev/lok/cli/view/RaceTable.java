package dev.lok.cli.view;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.run.attempt.AttemptText;
import dev.lok.worktree.Attempt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/// Lays out the attempts at one step as a table, with the winner first.
///
/// @param columns the width that the table must fit
public record RaceTable(List<Attempt> attempts, int columns) {
  private static final List<String> HEADINGS =
      List.of("  backend", "tests", "files", "lines", "time", "cost");

  public List<Line> lines() {
    List<Attempt> ranked =
        attempts.stream().sorted(Comparator.comparing(attempt -> !hasWon(attempt))).toList();
    var rows = new ArrayList<List<Line>>();
    rows.add(HEADINGS.stream().map(heading -> Line.of(Style.DIM, heading)).toList());
    ranked.forEach(attempt -> rows.add(cells(attempt)));
    var grid = new Grid(rows, column -> column >= 2);
    var lines =
        new ArrayList<>(
            Stream.of("   ", "  ", " ")
                .map(gap -> grid.lines(Line.of(gap)))
                .filter(table -> Grid.fit(table, columns))
                .findFirst()
                .orElseGet(() -> ranked.stream().flatMap(RaceTable::stacked).toList()));
    if (attempts.stream().anyMatch(attempt -> attempt.size().changesTests())) {
      lines.add(Line.of(Style.CAUTION, "  *").add(Style.DIM, " changed existing tests"));
    }
    return lines;
  }

  private static List<Line> cells(Attempt attempt) {
    return List.of(
        name(attempt),
        tests(attempt),
        Line.of(Integer.toString(attempt.size().files())),
        AttemptLabels.lines(attempt.size()),
        Line.of(MessageText.duration(attempt.progress().time())),
        AttemptText.cost(attempt).map(Line::of).orElse(Line.of(Style.DIM, "unknown")));
  }

  /// Returns an attempt as three short lines, for a terminal that is too narrow for the table.
  private static Stream<Line> stacked(Attempt attempt) {
    return Stream.of(
        name(attempt).add(Style.DIM, "  tests: ").add(tests(attempt)),
        Line.of("    ").add(AttemptLabels.size(attempt.size())),
        Line.of(
            "    "
                + MessageText.duration(attempt.progress().time())
                + ", "
                + AttemptText.cost(attempt).orElse("cost unknown")));
  }

  private static Line name(Attempt attempt) {
    return hasWon(attempt)
        ? Line.of(Style.GOOD, "★ ").add(Style.BOLD, attempt.backend())
        : Line.of("  " + attempt.backend());
  }

  /// An attempt can fail before its tests run, and then the tests have not failed.
  private static Line tests(Attempt attempt) {
    Attempt.Check check = attempt.check();
    Line word =
        attempt.state() == Attempt.State.FAILED && (check == null || check.passed())
            ? Line.of(Style.GONE, check == null ? "not run" : "refused")
            : AttemptLabels.state(attempt);
    return attempt.size().changesTests() ? word.add(Style.CAUTION, "*") : word;
  }

  private static boolean hasWon(Attempt attempt) {
    return attempt.verdict() == Attempt.Verdict.WON;
  }
}
