package dev.lok.journal.html;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.StepEntry;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/// Lays out a run's top-level steps in columns, each to the right of the steps it depends on.
final class GraphLayout {
  private static final int WIDTH = 164;
  private static final int HEIGHT = 48;
  private static final int COLUMN = WIDTH + 50;
  private static final int ROW = HEIGHT + 16;

  private record Cell(int column, int row) {}

  private GraphLayout() {}

  static Json of(List<StepEntry> steps, Function<StepEntry, String> link) {
    var cells = new HashMap<String, Cell>();
    var heights = new HashMap<Integer, Integer>();
    var nodes = new ArrayList<Json>();
    var edges = new ArrayList<String>();
    for (StepEntry step : steps.stream().filter(step -> !step.isNested()).toList()) {
      List<Cell> needs = step.needs().stream().map(cells::get).filter(Objects::nonNull).toList();
      int column = needs.stream().mapToInt(need -> need.column + 1).max().orElse(0);
      var cell = new Cell(column, heights.merge(column, 1, Integer::sum) - 1);
      cells.put(step.address(), cell);
      needs.forEach(need -> edges.add(curve(need, cell)));
      String time = RunSections.time(step);
      nodes.add(
          Json.object()
              .with("x", cell.column * COLUMN)
              .with("y", cell.row * ROW)
              .with("name", step.address())
              .with("label", MessageText.glimpse(step.address(), 18))
              .with("link", link.apply(step))
              .with("status", step.status())
              .with("note", ReportLabels.status(step) + (time.isEmpty() ? "" : " · " + time)));
    }
    return Json.object()
        .with("nodes", new Json.Arr(nodes))
        .with("edges", Json.strings(edges))
        .with("node_width", WIDTH)
        .with("node_height", HEIGHT)
        .with("width", Math.max(0, heights.size() - 1) * COLUMN + WIDTH + 4)
        .with("height", heights.values().stream().reduce(1, Math::max) * ROW - 4);
  }

  /// Returns the SVG path of an edge. An edge that skips a column runs in the gap below its row, so
  /// that it does not pass behind a step.
  private static String curve(Cell from, Cell to) {
    int x = from.column * COLUMN + WIDTH;
    int y = from.row * ROW + HEIGHT / 2;
    int endX = to.column * COLUMN;
    int endY = to.row * ROW + HEIGHT / 2;
    int gap = COLUMN - WIDTH;
    int lane = y + ROW / 2;
    return "M"
        + x
        + " "
        + y
        + (to.column == from.column + 1
            ? bend(x, y, endX, endY)
            : bend(x, y, x + gap, lane) + " H" + (endX - gap) + bend(endX - gap, lane, endX, endY));
  }

  private static String bend(int x, int y, int endX, int endY) {
    int middle = (x + endX) / 2;
    return " C" + middle + " " + y + " " + middle + " " + endY + " " + endX + " " + endY;
  }
}
