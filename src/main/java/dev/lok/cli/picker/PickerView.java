package dev.lok.cli.picker;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.console.TextWidth;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Terminals;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Lays a [PickerState] out as the rows of a screen.
final class PickerView {
  /// With fewer columns, the preview goes below the list.
  private static final int SIDE_BY_SIDE_COLUMNS = 79;

  /// With fewer rows for the two of them, a preview below the list is left out.
  private static final int STACKED_ROWS = 7;

  /// More characters than a preview can show.
  private static final int MOST_PREVIEWED = 20_000;

  private final String question;
  private final PickerState state;
  private final int nameWidth;
  private final Map<Integer, String> texts = new HashMap<>();
  private int firstListed;
  private int listRows = 1;

  PickerView(String question, PickerState state) {
    this.question = question;
    this.state = state;
    nameWidth =
        state.items().stream().mapToInt(item -> Line.of(item.name()).width()).max().orElse(0);
  }

  /// Returns how many rows the list had when it was last drawn.
  int listRows() {
    return listRows;
  }

  /// Returns one line for each row. A low screen gives up the question first, then the keys, and
  /// then the filter.
  List<Line> lines(Terminals.Size size) {
    int rows = size.rows();
    int columns = size.columns();
    var lines = new ArrayList<Line>();
    if (rows >= 6) {
      lines.addAll(wrapped(Style.BOLD, question, columns, rows / 6));
    }
    if (rows >= 2) {
      lines.add(filterLine(columns));
    }
    List<Line> keys = keys(columns).stream().limit(rows < 3 ? 0 : Math.max(1, rows / 4)).toList();
    lines.addAll(body(rows - lines.size() - keys.size(), columns));
    lines.addAll(keys);
    return lines.stream().map(line -> line.shortened(columns)).toList();
  }

  private Line filterLine(int columns) {
    String count =
        state.matches().size()
            + " of "
            + state.items().size()
            + (state.ticked().isEmpty() ? "" : ", " + state.ticked().size() + " ticked");
    Line label = Line.of(Style.ACCENT, "Filter: ");
    // The end of a long filter stays in view, since that is where the user types.
    String typed = state.filter();
    while (!typed.isEmpty() && label.add(typed).width() >= columns) {
      typed = typed.substring(typed.offsetByCodePoints(0, 1));
    }
    Line line = label.add(typed).add(Style.ACCENT, "_");
    int room = columns - line.width();
    return room > count.length() ? line.add(Line.of(Style.DIM, count).alignedRight(room)) : line;
  }

  private List<Line> keys(int columns) {
    var hints = new ArrayList<>(List.of(hint("Enter", "confirm"), hint("Esc", "leave")));
    if (state.allowsSeveral()) {
      hints.addAll(List.of(hint("Tab", "tick"), hint("Ctrl-A", "all")));
    }
    hints.add(hint("↑↓ PgUp PgDn", "move"));
    var lines = new ArrayList<Line>();
    for (Line hint : hints) {
      boolean fits = !lines.isEmpty() && lines.getLast().width() + 3 + hint.width() <= columns;
      lines.add(fits ? lines.removeLast().add("   ").add(hint) : hint);
    }
    return lines;
  }

  private static Line hint(String key, String effect) {
    return Line.of(Style.BOLD, key).add(Style.DIM, " " + effect);
  }

  private List<Line> body(int rows, int columns) {
    if (columns >= SIDE_BY_SIDE_COLUMNS) {
      int listWidth = columns * 2 / 5;
      List<Line> list = list(rows, listWidth);
      List<Line> preview = preview(rows, columns - listWidth - 3);
      var lines = new ArrayList<Line>();
      for (int row = 0; row < rows; row++) {
        lines.add(list.get(row).padTo(listWidth).add(Style.DIM, " │ ").add(preview.get(row)));
      }
      return lines;
    }
    if (rows < STACKED_ROWS) {
      return list(rows, columns);
    }
    var lines = new ArrayList<>(list(Math.clamp(state.items().size(), 1, rows / 2), columns));
    lines.add(Line.of(Style.DIM, "─".repeat(columns)));
    lines.addAll(preview(rows - lines.size(), columns));
    return lines;
  }

  /// Scrolls only as far as it takes to keep the highlighted item in view.
  private List<Line> list(int rows, int columns) {
    listRows = rows;
    List<Integer> matches = state.matches();
    firstListed =
        Math.clamp(
            Math.min(firstListed, matches.size() - rows),
            Math.max(0, state.cursor() - rows + 1),
            state.cursor());
    var lines = new ArrayList<Line>();
    if (matches.isEmpty()) {
      lines.add(Line.of(Style.CAUTION, "  Nothing matches.").shortened(columns));
    }
    for (int at = firstListed; at < matches.size() && lines.size() < rows; at++) {
      lines.add(row(matches.get(at), at == state.cursor(), columns));
    }
    return filled(lines, rows);
  }

  private Line row(int index, boolean isHighlighted, int columns) {
    PickerItem item = state.items().get(index);
    Line line = Line.of(Style.ACCENT, isHighlighted ? "> " : "  ");
    if (state.allowsSeveral()) {
      boolean isTicked = state.ticked().contains(index);
      line = line.add(isTicked ? Style.GOOD : Style.DIM, isTicked ? "[x] " : "[ ] ");
    }
    Line name = Line.of(isHighlighted ? Style.ACCENT : Style.PLAIN, oneLine(item.name()));
    line = line.add(name.padTo(Math.min(nameWidth, columns / 2)));
    boolean hasRoom = columns - line.width() >= 10;
    return (hasRoom ? line.add(Style.DIM, "  " + oneLine(item.description())) : line)
        .shortened(columns);
  }

  private List<Line> preview(int rows, int columns) {
    var lines = new ArrayList<Line>();
    state
        .highlighted()
        .ifPresent(
            index -> {
              PickerItem item = state.items().get(index);
              lines.addAll(wrapped(Style.BOLD, oneLine(item.name()), columns, 2));
              lines.addAll(wrapped(Style.PLAIN, item.description(), columns, (rows + 1) / 2));
              lines.add(Line.EMPTY);
              String text = texts.computeIfAbsent(index, _ -> textOf(item));
              lines.addAll(wrapped(Style.DIM, text, columns, rows));
            });
    return filled(lines, rows);
  }

  private static String textOf(PickerItem item) {
    try {
      return start(item.text().get());
    } catch (DiagnosticException e) {
      return "The text cannot be read: " + e.firstError().message();
    } catch (UncheckedIOException e) {
      return "The text cannot be read: " + e.getMessage();
    }
  }

  private static List<Line> wrapped(Style style, String text, int columns, int mostRows) {
    return TextWidth.wrap(TextWidth.neutralise(start(text)), columns).stream()
        .limit(mostRows)
        .map(row -> Line.of(style, row))
        .toList();
  }

  private static List<Line> filled(List<Line> lines, int rows) {
    var all = new ArrayList<>(lines);
    while (all.size() < rows) {
      all.add(Line.EMPTY);
    }
    return all.subList(0, rows);
  }

  private static String oneLine(String text) {
    return TextWidth.neutralise(start(text).replaceAll("\\s+", " "));
  }

  private static String start(String text) {
    return text.substring(0, Math.min(text.length(), MOST_PREVIEWED));
  }
}
