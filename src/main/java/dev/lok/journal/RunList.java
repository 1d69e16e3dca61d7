package dev.lok.journal;

import dev.lok.backend.call.Usage;
import dev.lok.db.Row;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Lists runs without their outputs, so that thousands of them can be searched at once.
///
/// @param project the project whose runs are listed, or null for all projects
public record RunList(Journal journal, @Nullable Path project, Secrets secrets) {
  private static final int LONGEST_SUBJECT = 600;
  private static final String TASK = "task=";

  /// A stored recipe has the name of a key's variable, between two NUL characters, for the key.
  private static final Pattern KEY_VARIABLE = Pattern.compile("\0[^\0]*\0?");

  /// Selects what a run was given: its question, or else the words of its command line.
  private static final String GIVEN =
      "coalesce(recipe -> '$.question.prompt', nullif(recipe -> '$.words', '[]'), recipe -> '$.piped')";

  /// One line of the list.
  ///
  /// @param subject the start of the run's question or task, or empty if it has no argument
  public record Item(
      String id,
      Path project,
      String workflow,
      String subject,
      String status,
      Instant started,
      Duration elapsed) {
    /// Whether each word of the text is in the run's id, workflow or subject.
    public boolean matches(String text) {
      String searched = (id + " " + workflow + " " + subject).toLowerCase(Locale.ROOT);
      return Stream.of(text.toLowerCase(Locale.ROOT).split(" ")).allMatch(searched::contains);
    }
  }

  /// Returns the runs, newest first.
  public List<Item> items() {
    return items("?1 IS NULL OR project = ?1", project == null ? null : project.toString());
  }

  public String subjectOf(String run) {
    return items("id = ?", run).stream().map(Item::subject).findFirst().orElse("");
  }

  public Usage usageOf(String run) {
    return journal
        .query("SELECT " + RowMapper.USAGE + " FROM work WHERE run = ?", RowMapper::usage, run)
        .getFirst();
  }

  /// Returns a text that changes when a run starts, ends, is killed or is pruned, and when a
  /// running one finishes a piece of work.
  public String version() {
    return journal.query(
            "SELECT count(*) || ' ' || total(position) || ' ' || total(elapsed) || ' ' || total(length(status)) AS sums FROM runs",
            row -> row.text("sums"))
        + " "
        + journal.query(
            "SELECT id, status, pid, (SELECT max(number) FROM work WHERE run = id) AS work FROM runs WHERE status = 'running'",
            row -> journal.statusOf(row) + row.number("work"));
  }

  private List<Item> items(String condition, @Nullable String value) {
    return journal.query(
        "SELECT id, project, workflow, status, pid, started, elapsed, recipe -> '$.hidden' AS hidden, "
            + GIVEN
            + " AS given FROM runs WHERE "
            + condition
            + " ORDER BY position DESC",
        this::item,
        value);
  }

  private Item item(Row row) {
    return new Item(
        row.text("id"),
        Path.of(row.text("project")),
        row.text("workflow"),
        subject(row),
        journal.statusOf(row),
        Instant.ofEpochMilli(row.number("started")),
        Duration.ofMillis(row.number("elapsed")));
  }

  /// Returns what a run's arguments are about. `do` and a wave name their task, and other commands
  /// put their subject after `--`.
  public static String subjectIn(List<String> words) {
    return words.stream()
        .takeWhile(word -> !word.equals("--"))
        .filter(word -> word.startsWith(TASK))
        .map(word -> word.substring(TASK.length()))
        .findFirst()
        .orElseGet(() -> String.join(" ", words.subList(words.indexOf("--") + 1, words.size())));
  }

  private String subject(Row row) {
    Json given =
        HiddenKeys.masked(
                Json.object().with("given", row.json("given")).with("hidden", row.json("hidden")))
            .get("given");
    List<String> words = given instanceof Json.Arr ? given.texts() : List.of(given.string());
    String text = subjectIn(words);
    String start = text.substring(0, Math.min(text.length(), 4 * LONGEST_SUBJECT));
    return MessageText.glimpse(
        secrets.redact(KEY_VARIABLE.matcher(start).replaceAll(Secrets.MASK)), LONGEST_SUBJECT);
  }
}
