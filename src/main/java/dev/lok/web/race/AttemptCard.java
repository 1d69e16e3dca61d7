package dev.lok.web.race;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.git.FileDiff;
import dev.lok.git.diff.SideBySideDiff;
import dev.lok.json.Json;
import dev.lok.run.attempt.AttemptText;
import dev.lok.web.page.Request;
import dev.lok.worktree.Attempt;
import java.util.List;
import java.util.regex.Pattern;

/// What a view shows of one attempt.
///
/// @param unreadable why the attempt's changes cannot be read, or empty
record AttemptCard(
    Request request, RaceState race, Attempt attempt, List<FileDiff> files, String unreadable) {
  private static final int MOST_SUMMARY_CHARACTERS = 20_000;
  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*[mK]");

  /// One attempt's damaged changes, or a workspace that goes while it is read, hide no other's.
  static AttemptCard read(Request request, RaceState race, Attempt attempt)
      throws InterruptedException {
    try {
      List<FileDiff> files = race.store().changes(attempt, request::warn).fileDiffs();
      return new AttemptCard(request, race, attempt, files, "");
    } catch (DiagnosticException e) {
      return new AttemptCard(request, race, attempt, List.of(), e.firstError().message());
    }
  }

  SideBySideDiff diff() {
    return SideBySideDiff.of(files);
  }

  Json.Obj toJson() {
    Attempt.Progress progress = attempt.progress();
    boolean isUnderWay = attempt.state().isUnderWay();
    String summary = progress.answer().strip();
    return Json.object()
        .with("number", attempt.origin().number())
        .with("address", race.address(attempt).text())
        .with("backend", attempt.backend())
        .with("state", AttemptText.state(attempt))
        .with("tone", tone())
        .with("under_way", isUnderWay)
        .with("won", race.store().reasonFor(attempt).isPresent())
        .with("applied", race.applied().contains(attempt))
        .with("changed_tests", attempt.size().changesTests())
        .with("retries", progress.retries())
        .with("files", files.size())
        .with("added", count('+'))
        .with("removed", count('-'))
        .with("time", isUnderWay ? "…" : MessageText.duration(progress.time()))
        .with("cost", AttemptText.cost(attempt).orElse(isUnderWay ? "…" : "unknown"))
        .with("summary", summary.substring(0, Math.min(summary.length(), MOST_SUMMARY_CHARACTERS)))
        .with("summary_is_cut", summary.length() > MOST_SUMMARY_CHARACTERS)
        .with("check", check())
        .with("problem", problem())
        .with("unreadable", unreadable)
        .with("pick", pick());
  }

  private long count(char sign) {
    return files.stream().flatMap(FileDiff::rows).filter(row -> row.sign() == sign).count();
  }

  private String tone() {
    return switch (attempt.state()) {
      case PASSED -> attempt.check() == null ? "warning" : "ok";
      case FAILED -> "failed";
      case STOPPED -> "neutral";
      case PREPARING, WORKING, VERIFYING -> "running";
    };
  }

  private Json check() {
    Attempt.Check check = attempt.check();
    return check == null
        ? Json.NULL
        : Json.object()
            .with("command", check.command())
            .with("passed", check.passed())
            .with("output", COLOUR_CODE.matcher(check.output()).replaceAll("").strip());
  }

  /// The check's own failure is left out, because its output says the same.
  private String problem() {
    Attempt.Check check = attempt.check();
    String problem = attempt.problem();
    if (problem == null) {
      return "";
    }
    return check != null && !check.passed() && problem.contains("` failed: ") ? "" : problem;
  }

  /// Returns null where the operation is sure to refuse, or would change nothing.
  private Json pick() {
    boolean isOffered =
        !race.run().isRunning()
            && race.branch().isEmpty()
            && !files.isEmpty()
            && !race.applied().contains(attempt)
            && race.isContender(attempt);
    return isOffered
        ? Json.object()
            .with("command", race.command(request, "pick", attempt))
            .with("doubt", AttemptText.doubt(attempt).orElse(""))
        : Json.NULL;
  }
}
