package dev.lok.console;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/// Aligns rows of cells into columns.
public final class Columns {
  private final List<List<Line>> rows = new ArrayList<>();

  public Columns row(Line... cells) {
    int used = cells.length;
    while (used > 0 && cells[used - 1].width() == 0) {
      used--;
    }
    rows.add(List.of(cells).subList(0, used));
    return this;
  }

  public List<Line> lines() {
    var widths = new HashMap<Integer, Integer>();
    for (List<Line> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths.merge(i, row.get(i).width(), Math::max);
      }
    }
    var lines = new ArrayList<Line>();
    for (List<Line> row : rows) {
      Line line = Line.EMPTY;
      for (int i = 0; i < row.size(); i++) {
        int width = widths.getOrDefault(i, 0);
        line =
            line.add(i == row.size() - 1 || width == 0 ? row.get(i) : row.get(i).padTo(width + 2));
      }
      lines.add(line);
    }
    return lines;
  }
}
