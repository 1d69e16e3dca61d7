package dev.lok.journal;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// Finds reviews in the journal. It does not mark them as such, so a review is recognised by the
/// headline with which a review step's output starts.
public record StoredReviews(Journal journal) {
  /// The built-in workflows that review. Their runs count before any step has written a headline.
  public static final Set<String> WORKFLOWS =
      Set.of(
          "audit",
          "diff",
          "diff-fix",
          "hunt",
          "hunt-fix",
          "pr",
          "pr-fix",
          "review-pr",
          "review-pr-inline");

  private static final String HAS_HEADLINE =
      "(substr(output, 1, 16) GLOB '[*][*][1-9]* finding[s:]*' OR output LIKE '**No %findings.%'"
          + " OR output LIKE '**There is nothing to review.%' OR output LIKE '**%The review is incomplete.**%')";

  /// A backend that a run called, and how many of its calls gave no answer that could be used.
  public record Caller(String backend, long calls, long failed) {}

  /// Returns the ids of the project's reviews, newest first. The cases of an evaluation are no
  /// reviews of the project.
  public List<String> ids(Path project) {
    return journal.query(
        "SELECT id FROM runs WHERE project = ? AND workflow NOT GLOB 'eval-review*'"
            + " AND (workflow IN (SELECT value FROM json_each(?))"
            + " OR EXISTS (SELECT 1 FROM steps WHERE run = runs.id AND "
            + HAS_HEADLINE
            + ")) ORDER BY position DESC",
        row -> row.text("id"),
        project.toString(),
        JsonText.compact(Json.strings(WORKFLOWS)));
  }

  /// Returns the Markdown that the run's review steps wrote.
  public List<String> reports(String run) {
    return journal.query(
        "SELECT output FROM steps WHERE run = ? AND "
            + HAS_HEADLINE
            + " GROUP BY output ORDER BY min(position)",
        row -> row.text("output"),
        run);
  }

  public List<Caller> callers(String run) {
    return journal.query(
        "SELECT backend, count(*) AS calls, sum(state != 'ok') AS failed FROM work"
            + " WHERE run = ? AND backend != '' GROUP BY backend ORDER BY backend",
        row -> new Caller(row.text("backend"), row.number("calls"), row.number("failed")),
        run);
  }

  /// Returns the prompts that the run's steps sent. Each is loaded only when the stream gets to it.
  public Stream<String> prompts(String run) {
    return journal
        .query(
            "SELECT min(number) AS first FROM work WHERE run = ? AND backend != '' AND state = 'ok'"
                + " GROUP BY address ORDER BY first",
            row -> row.number("first"),
            run)
        .stream()
        .flatMap(number -> journal.work(run, "number = " + number).stream())
        .map(WorkRecord::input);
  }
}
