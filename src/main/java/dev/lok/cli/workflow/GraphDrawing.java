package dev.lok.cli.workflow;

import static java.util.stream.Collectors.joining;

import dev.lok.cli.shared.WorkflowDescriber;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.engine.PlannedStep;
import dev.lok.workflow.Action;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.StringJoiner;

/// Draws a workflow's steps and the links between them.
record GraphDrawing(List<PlannedStep> steps) {
  /// A lane is a column for one vertical line. With more lanes than this, the graph is unreadable.
  private static final int MOST_LANES = 24;

  /// Draws one row for each step. A lane runs down from a step to the last step that depends on it.
  List<Line> forTerminal() {
    List<String> drawn = lanes();
    var columns = new Columns();
    for (int i = 0; i < steps.size(); i++) {
      PlannedStep planned = steps.get(i);
      if (i > 0 && !drawn.isEmpty()) {
        columns.row(Line.of(Style.ACCENT, drawn.get(2 * i - 1)));
      }
      columns.row(
          Line.of(Style.ACCENT, drawn.isEmpty() ? "●" : drawn.get(2 * i)),
          Line.of(Style.BOLD, planned.step().name()),
          WorkflowDescriber.details(planned));
    }
    return columns.lines();
  }

  String mermaid() {
    var ids = new HashMap<String, String>();
    var text = new StringJoiner("\n  ", "flowchart TD\n  ", "");
    for (PlannedStep planned : steps) {
      String id = "s" + ids.size();
      ids.put(planned.step().name(), id);
      text.add(
          id
              + "[\""
              + mermaidText(planned.step().name())
              + "<br/>"
              + mermaidText(kind(planned))
              + "\"]");
      planned.step().needs().forEach(need -> text.add(ids.get(need) + " --> " + id));
    }
    return text.toString();
  }

  String dot() {
    var text = new StringJoiner("\n  ", "digraph workflow {\n  node [shape=box];\n  ", "\n}");
    for (PlannedStep planned : steps) {
      String name = dotText(planned.step().name());
      text.add("\"" + name + "\" [label=\"" + name + "\\n" + dotText(kind(planned)) + "\"];");
      planned
          .step()
          .needs()
          .forEach(need -> text.add("\"" + dotText(need) + "\" -> \"" + name + "\";"));
    }
    return text.toString();
  }

  /// Returns each step's row and the row under it, or nothing if the graph is too wide.
  private List<String> lanes() {
    var uses = new HashMap<String, Integer>();
    steps.forEach(
        planned -> planned.step().needs().forEach(need -> uses.merge(need, 1, Integer::sum)));
    var lanes = new ArrayList<>(Collections.nCopies(MOST_LANES, ""));
    var rows = new ArrayList<String>();
    for (PlannedStep planned : steps) {
      List<String> before = List.copyOf(lanes);
      List<Integer> joined = planned.step().needs().stream().map(before::indexOf).sorted().toList();
      joined.stream()
          .filter(lane -> uses.merge(before.get(lane), -1, Integer::sum) == 0)
          .forEach(lane -> lanes.set(lane, ""));
      int own =
          joined.stream()
              .filter(lane -> lanes.get(lane).isEmpty())
              .findFirst()
              .orElse(lanes.indexOf(""));
      if (own < 0) {
        return List.of();
      }
      rows.add(row(lanes, joined, own));
      lanes.set(own, uses.containsKey(planned.step().name()) ? planned.step().name() : "");
      rows.add(
          lanes.stream()
              .map(lane -> lane.isEmpty() ? "  " : "│ ")
              .collect(joining())
              .stripTrailing());
    }
    return rows;
  }

  private static String row(List<String> lanes, List<Integer> joined, int own) {
    int left = joined.isEmpty() ? own : Math.min(own, joined.getFirst());
    int right = joined.isEmpty() ? own : Math.max(own, joined.getLast());
    var row = new StringBuilder();
    for (int lane = 0; lane < lanes.size(); lane++) {
      boolean goesOn = !lanes.get(lane).isEmpty();
      if (lane == own) {
        row.append('●');
      } else if (joined.contains(lane)) {
        row.append((goesOn ? "├┼┤" : "╰┴╯").charAt(lane == left ? 0 : lane == right ? 2 : 1));
      } else {
        row.append(goesOn ? '│' : lane > left && lane < right ? '─' : ' ');
      }
      row.append(lane >= left && lane < right ? '─' : ' ');
    }
    return row.toString().stripTrailing();
  }

  private static String kind(PlannedStep planned) {
    return planned.step().action() instanceof Action.Shell ? "shell" : planned.work();
  }

  private static String mermaidText(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || " -_,.()".indexOf(c) >= 0
                    ? Character.toString(c)
                    : "#" + c + ";")
        .collect(joining());
  }

  private static String dotText(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"");
  }
}
