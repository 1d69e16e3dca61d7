package dev.lok.cli.setup;

import dev.lok.backend.HealthCheck;
import dev.lok.backend.call.Access;
import dev.lok.backend.call.Readiness;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.config.work.SandboxSettings;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Status;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// What `lok doctor` found, as text and as JSON.
///
/// @param sandboxProblem why the sandbox does not work, or null if it does
record DoctorReport(
    List<HealthCheck> checks, SandboxSettings.Mode sandboxMode, @Nullable String sandboxProblem) {

  List<String> readyDefaults() {
    return usable(HealthCheck::isDefault);
  }

  /// A user who has a backend gets one line for all the missing ones, unless `showsAll` is true.
  List<Line> lines(boolean showsAll) {
    boolean isBrief = !showsAll && !readyDefaults().isEmpty();
    var columns = new Columns();
    var missing = new ArrayList<String>();
    for (HealthCheck check : checks) {
      Readiness readiness = check.readiness();
      boolean isWanted = check.isDefault() || check.backend().declared();
      if (isBrief && !isWanted && readiness.state() == Readiness.State.MISSING) {
        missing.add(check.backend().name());
      } else {
        columns.row(
            sign(readiness.state()).add(Style.BOLD, check.backend().name()),
            Line.of(readiness.detail()).add(advice(readiness.fix())));
      }
    }
    var lines = new ArrayList<>(columns.lines());
    if (!missing.isEmpty()) {
      lines.add(
          sign(Readiness.State.MISSING)
              .add("not installed: " + String.join(", ", missing))
              .add(advice("-v says how")));
    }
    lines.add(Line.EMPTY);
    lines.addAll(summary());
    lines.add(sandbox());
    return lines;
  }

  Json.Obj toJson() {
    return Json.object()
        .with("backends", Json.array(checks, DoctorReport::toJson))
        .with(
            "sandbox",
            Json.object()
                .with("works", sandboxProblem == null)
                .with("mode", MessageText.keyword(sandboxMode))
                .with("problem", sandboxProblem));
  }

  private List<Line> summary() {
    var lines = new ArrayList<Line>();
    addList(lines, "Ready and asked by default", readyDefaults());
    if (lines.isEmpty()) {
      lines.add(Line.of("No default backend is ready. Any one of the above is enough."));
    }
    addList(lines, "Asked only if you choose them", usable(check -> !check.isDefault()));
    addList(
        lines,
        "Can edit files and run commands",
        usable(check -> check.access().orElse(List.of()).contains(Access.RUN)));
    addList(
        lines, "May edit and run, if the program does", usable(check -> check.access().isEmpty()));
    return lines;
  }

  private static void addList(List<Line> lines, String label, List<String> names) {
    if (!names.isEmpty()) {
      lines.add(Line.of(label + ": " + String.join(", ", names) + "."));
    }
  }

  private Line sandbox() {
    if (sandboxProblem == null) {
      return sandboxMode == SandboxSettings.Mode.OFF
          ? Line.of(Style.CAUTION, "The sandbox works here, but your config turns it off.")
          : Line.of("The sandbox works: it refused a write outside its folder.");
    }
    return Line.of(Style.CAUTION, "The sandbox does not work here, because " + sandboxProblem + ".")
        .add(
            sandboxMode == SandboxSettings.Mode.REQUIRED
                ? " Your config requires it, so no agent can work."
                : " A working agent can write wherever you can.");
  }

  private List<String> usable(Predicate<HealthCheck> which) {
    return checks.stream()
        .filter(check -> check.readiness().isUsable() && which.test(check))
        .map(check -> check.backend().name())
        .toList();
  }

  private static Line advice(@Nullable String text) {
    return text == null ? Line.EMPTY : Line.of(Style.DIM, " → " + text);
  }

  private static Line sign(Readiness.State state) {
    return switch (state) {
      case READY -> StatusSymbols.sign(Status.OK);
      case UNCHECKED -> Line.of(Style.CAUTION, "? ");
      case BROKEN -> StatusSymbols.sign(Status.FAILED);
      case MISSING -> StatusSymbols.sign(Status.SKIPPED);
    };
  }

  private static Json toJson(HealthCheck check) {
    return Json.object()
        .with("name", check.backend().name())
        .with("kind", check.backend().kind())
        .with("default", check.isDefault())
        .with("state", MessageText.keyword(check.readiness().state()))
        .with("detail", check.readiness().detail())
        .with("help", check.readiness().fix())
        .with("warnings", ProblemJson.of(check.warnings()))
        .with(
            "access",
            check
                .access()
                .<Json>map(
                    levels -> Json.array(levels, level -> Json.of(MessageText.keyword(level))))
                .orElse(Json.NULL));
  }
}
