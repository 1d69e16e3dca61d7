package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.engine.Status;
import dev.lok.json.Json;
import dev.lok.skill.Holding;
import dev.lok.skill.Receipt;
import dev.lok.skill.content.Change;
import dev.lok.skill.scan.Hazard;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/// Prints what became of each skill, and works out the exit code.
///
/// @param whenNone what to say if there is no receipt
record ReceiptReport(Invocation invocation, String whenNone, boolean dryRun) {
  ReceiptReport(Invocation invocation, String whenNone) {
    this(invocation, whenNone, false);
  }

  ExitCode show(List<Receipt> receipts) {
    return show(receipts, json -> json, List.of());
  }

  /// With further fields in the JSON document, and further lines after the receipts.
  ExitCode show(List<Receipt> receipts, UnaryOperator<Json.Obj> fields, List<Line> closing) {
    var columns = new Columns();
    receipts.forEach(
        receipt ->
            columns.row(
                sign(receipt.state()).add(Style.BOLD, SkillMarks.title(receipt.holding())),
                Line.of(state(receipt.state())),
                SkillMarks.origin(receipt.holding()),
                Line.of(
                    Style.DIM,
                    receipt.agents().isEmpty() ? "" : "→ " + String.join(", ", receipt.agents()))));
    List<Line> rows = columns.lines();
    var lines = new ArrayList<Line>();
    for (int i = 0; i < receipts.size(); i++) {
      lines.add(rows.get(i));
      lines.addAll(details(receipts.get(i)));
    }
    lines.addAll(closing);
    return invocation.show(
        fields.apply(byKind(receipts, Receipt::holding, Receipt::toJson).with("dry_run", dryRun)),
        lines.isEmpty() ? List.of(Line.of(whenNone)) : lines,
        receipts.stream()
            .map(receipt -> receipt.state().code())
            .max(Comparator.naturalOrder())
            .orElse(ExitCode.DONE),
        receipts.stream().flatMap(receipt -> receipt.problems().stream()).distinct().toList());
  }

  /// `{"skills": […], "workflows": […]}`
  static <T> Json.Obj byKind(
      List<T> items, Function<T, Holding> holding, Function<T, ? extends Json> convert) {
    Json.Obj json = Json.object();
    for (Pin.Kind kind : Pin.Kind.values()) {
      json =
          json.with(
              Words.keyword(kind) + "s",
              Json.array(
                  items.stream().filter(item -> holding.apply(item).kind() == kind).toList(),
                  convert));
    }
    return json;
  }

  private String state(Receipt.State state) {
    return switch (state) {
      case ADDED, UPDATED, MERGED, ADOPTED -> (dryRun ? "would be " : "") + Words.keyword(state);
      case UNLOCKED -> "not locked";
      default -> Words.keyword(state);
    };
  }

  private static Line sign(Receipt.State state) {
    return switch (state) {
      case OUTDATED -> Line.of(Style.CAUTION, "↑ ");
      case UNLOCKED -> Marks.sign(Status.SKIPPED);
      default -> Marks.sign(state.code() == ExitCode.DONE ? Status.OK : Status.FAILED);
    };
  }

  private static List<Line> details(Receipt receipt) {
    var changes = new Columns();
    for (Change change : receipt.changes()) {
      changes.row(
          Line.of(Style.DIM, "    " + Words.keyword(change.kind()).replace('_', ' ')),
          Line.of(change.path().isEmpty() ? receipt.holding().folder() : change.path()));
    }
    var lines = new ArrayList<>(changes.lines());
    if (!receipt.note().isEmpty()) {
      lines.add(Line.of("    " + (receipt.note() + " " + receipt.url()).strip()));
    }
    for (Hazard hazard : receipt.hazards()) {
      lines.add(
          Line.of(
                  hazard.critical() ? Style.BAD : Style.CAUTION,
                  hazard.critical() ? "    critical " : "    warning ")
              .add(hazard.file() + ":" + hazard.line() + ": " + hazard.message()));
      lines.add(Line.of(Style.DIM, "      " + hazard.excerpt()));
    }
    return lines;
  }
}
